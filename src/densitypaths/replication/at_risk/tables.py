"""Sections 6.2 and 6.3: the tables that describe the annual forecasts.

The table `forecasts` has a row for each year and method, with the outcome, three quantiles and the scores.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.running.iterations import generator
from densitypaths.replication.summaries import block_counts

_MIN_YEARS_TO_TEST = 10  # with fewer, neither the Normal approximation nor the block bootstrap is reliable


def losses_by_method(forecasts: pd.DataFrame) -> tuple[Floats, Floats]:
    """Return the copula's and the benchmark's losses, each of shape (score, year)."""
    losses = forecasts.set_index("method")[list(SCORES)]
    return losses.loc["copula"].to_numpy().T, losses.loc["benchmark"].to_numpy().T


def summary_table(forecasts: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    """Tabulate the ratio of the copula's summed loss to the benchmark's, for each scoring rule.

    With enough years, the table also has the p-value of equal accuracy, and a 95% block-bootstrap interval.
    """
    copula, benchmark = losses_by_method(forecasts)
    years = copula.shape[1]
    ratios = pd.DataFrame(
        {"score": SCORES, "ratio": copula.sum(axis=1) / benchmark.sum(axis=1), "years": years}
    )
    if years < _MIN_YEARS_TO_TEST:
        return ratios.assign(p_value=np.nan, low=np.nan, high=np.nan)
    counts = block_counts(years, resamples, generator(seed, "years"))  # (resample, year)
    resampled_ratios = (counts @ copula.T) / (counts @ benchmark.T)
    low, high = np.quantile(resampled_ratios, [0.025, 0.975], axis=0)
    # Forecasts one year ahead do not overlap, so the test allows for no autocorrelation.
    return ratios.assign(p_value=equal_accuracy(copula - benchmark, 0), low=low, high=high)


def coverage_table(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Count the years whose outcome lies inside each method's central 90% interval."""
    is_covered = forecasts["outcome"].between(forecasts["q05"], forecasts["q95"])
    by_method = is_covered.groupby(forecasts["method"], sort=False)
    return by_method.agg(covered="sum", forecasts="size", coverage="mean").reset_index()


def matrices_table(matrices: Mapping[int, Floats]) -> pd.DataFrame:
    """Tabulate the lower triangle of the correlation matrix behind each year's forecast."""
    rows = [
        (year, row + 1, column + 1, matrix[row, column])
        for year, matrix in matrices.items()
        for row in range(len(matrix))
        for column in range(row)
    ]
    return pd.DataFrame(rows, columns=["year", "horizon", "other_horizon", "correlation"])


def pits_table(pits: Floats, origins: pd.PeriodIndex) -> pd.DataFrame:
    """Tabulate the PITs (origin, horizon) whose outcomes are known."""
    horizons = range(1, pits.shape[1] + 1)
    index = pd.MultiIndex.from_product([origins.astype(str), horizons], names=["origin", "horizon"])
    return pd.DataFrame({"pit": pits.ravel()}, index).dropna().reset_index()
