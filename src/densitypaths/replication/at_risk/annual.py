"""What the two at-risk applications share: from densities by origin to scored annual-average forecasts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import rank_correlations, transformed
from densitypaths.dependence.copula import independent_scores
from densitypaths.errors import InputError
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import LEVELS, SCORES, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.smoothing import smooth_density
from densitypaths.replication.iterations import Settings, generator
from densitypaths.replication.summaries import block_counts

Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class History:
    """Densities for one year ahead at consecutive origins, and the annual average that each origin implies."""

    origins: pd.PeriodIndex
    marginals: Marginals  # (origin, horizon)
    outcomes: Floats  # (origin, horizon), NaN where not yet known
    weights: Floats  # on the horizons
    observed: Floats  # the part of the average that is known at each origin
    realised: Floats  # the whole average


def scored_origins(history: History, first_year: int) -> Ints:
    """The rows of the year ends that a whole year of outcomes follows."""
    origins, whole = history.origins, ~np.isnan(history.outcomes).any(axis=1)
    rows = np.flatnonzero((origins.month == 12) & (origins.year + 1 >= first_year) & whole)
    if len(rows) < 2:
        raise InputError(f"The sample has fewer than two whole years from first_year {first_year}.")
    return rows


def annual_tables(history: History, t_r: int | None, settings: Settings, seed: int) -> Tables:
    """Forecast each calendar year from the end of the one before, and score the forecasts."""
    pits = history.marginals.pit(history.outcomes)
    horizons, origins = pits.shape[1], history.origins
    rows = scored_origins(history, settings["first_year"])
    forecasts, densities, correlations = [], [], []
    for row, matrix in zip(rows, rank_correlations(pits, rows, t_r), strict=True):
        year = origins[row].year + 1
        outcome = history.realised[row]
        scores = independent_scores(horizons, settings["draws"], generator(seed, "annual", year))
        for method, dependence in (("copula", matrix), ("benchmark", np.eye(horizons))):
            total = transformed(
                history.marginals[row], dependence, history.weights[None], history.observed[[row]], scores
            )[0]
            forecasts.append(
                {"year": year, "method": method, "outcome": outcome, "pit": float(total.pit(outcome))}
                | dict(zip(("q05", "q50", "q95"), total.quantiles([0.05, 0.5, 0.95]), strict=True))
                | dict(zip(SCORES, grid_scores(outcome, total.quantiles(LEVELS)), strict=True))
            )
            value, density = smooth_density(total, 0.0005)
            densities.append(
                pd.DataFrame({"year": year, "method": method, "value": value, "density": density})
            )
        correlations += [(year, i + 1, j + 1, matrix[i, j]) for i in range(horizons) for j in range(i)]
    scored = pd.DataFrame(forecasts)
    index = pd.MultiIndex.from_product(
        [origins.astype(str), range(1, horizons + 1)], names=["origin", "horizon"]
    )
    return {
        "summary": _summary(scored, settings["resamples"], seed),
        "forecasts": scored,
        "densities": pd.concat(densities),
        "matrices": pd.DataFrame(correlations, columns=["year", "horizon", "other_horizon", "correlation"]),
        "pits": pd.DataFrame({"pit": pits.ravel()}, index).dropna().reset_index(),
    }


def _summary(scored: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    copula, benchmark = (
        scored.loc[scored["method"] == m, list(SCORES)].to_numpy().T for m in ("copula", "benchmark")
    )
    counts = block_counts(copula.shape[1], resamples, generator(seed, "years"))
    low, high = np.quantile((counts @ copula.T) / (counts @ benchmark.T), [0.025, 0.975], axis=0)
    return pd.DataFrame(
        {
            "score": SCORES,
            "ratio": copula.sum(axis=1) / benchmark.sum(axis=1),
            "years": copula.shape[1],
            "p_value": equal_accuracy(copula - benchmark, 0),
            "low": low,
            "high": high,
        }
    )
