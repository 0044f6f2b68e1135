"""What the two at-risk applications share: from densities by origin to scored annual-average forecasts."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import copula_and_benchmark, rank_correlations, realised_pits
from densitypaths.dependence.copula import independent_scores
from densitypaths.errors import InputError
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import LEVELS, SCORES, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.smoothing import smooth_density
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.running.iterations import generator
from densitypaths.replication.settings import METHODS
from densitypaths.replication.summaries import block_counts, labelled

Tables = dict[str, pd.DataFrame]
_UNDRAWN_TAIL = 0.0005  # the probability on each side that a density's curve leaves out
_FEWEST_YEARS_TO_TEST = 10  # with fewer, the Normal approximation and the block resamples mean nothing


@dataclass(frozen=True)
class AnnualDensities:
    """Densities for one year ahead at consecutive origins, and the annual average that each origin implies."""

    origins: pd.PeriodIndex
    marginals: Marginals  # (origin, horizon)
    outcomes: Floats  # (origin, horizon), NaN where not yet known
    weights: Floats  # on the horizons
    observed: Floats  # the part of the average that is known at each origin
    realised: Floats  # the whole average
    imposed: Floats | None = None  # a matrix to use in place of the estimated ones


def scored_origins(densities: AnnualDensities, first_year: int) -> Ints:
    """The rows of the year ends that a whole year of outcomes follows."""
    origins, whole = densities.origins, ~np.isnan(densities.outcomes).any(axis=1)
    rows = np.flatnonzero((origins.month == 12) & (origins.year + 1 >= first_year) & whole)
    if len(rows) < 2:
        raise InputError(f"The sample has fewer than two whole years from first_year {first_year}.")
    return rows


def annual_tables(densities: AnnualDensities, scoring: AnnualScoring, variant: str, seed: int) -> Tables:
    """Forecast each calendar year from the end of the one before by Algorithm 1, and score the forecasts."""
    rows = scored_origins(densities, scoring.first_year)
    pits = realised_pits(densities.marginals, densities.outcomes)
    if densities.imposed is None:
        matrices = rank_correlations(pits, rows, scoring.t_r)
    else:
        matrices = np.array([densities.imposed] * len(rows))

    horizons = len(densities.weights)
    forecasts, curves, correlations = [], [], []
    for row, matrix in zip(rows, matrices, strict=True):
        year = densities.origins[row].year + 1
        normals = _normals_of(year, horizons, scoring.draws, seed)
        averages = copula_and_benchmark(
            densities.marginals[row], matrix, densities.weights[None], densities.observed[[row]], normals
        )
        for method, targets in zip(METHODS, averages, strict=True):
            labels, average = {"year": year, "method": method}, targets[0]
            forecasts.append(labels | _described(average, densities.realised[row]))
            value, density = smooth_density(average, _UNDRAWN_TAIL)
            curves.append(pd.DataFrame(labels | {"value": value, "density": density}))
        correlations += [(year, i + 1, j + 1, matrix[i, j]) for i in range(horizons) for j in range(i)]

    scored = pd.DataFrame(forecasts)
    cells = pd.MultiIndex.from_product(
        [densities.origins.astype(str), range(1, horizons + 1)], names=["origin", "horizon"]
    )
    tables = {
        "summary": _summary(scored, scoring.resamples, seed),
        "forecasts": scored,
        "densities": pd.concat(curves),
        "matrices": pd.DataFrame(correlations, columns=["year", "horizon", "other_horizon", "correlation"]),
        "pits": pd.DataFrame({"pit": pits.ravel()}, cells).dropna().reset_index(),
    }
    return {name: labelled(table, variant=variant) for name, table in tables.items()}


@cache
def _normals_of(year: int, horizons: int, draws: int, seed: int) -> Floats:
    """Every variant forecasts a year from the same independent Normals, so a job draws them once."""
    return independent_scores(horizons, draws, generator(seed, "annual", year))


def _described(forecast: Marginals, outcome: Floats) -> dict[str, float]:
    return (
        {"outcome": float(outcome), "pit": float(forecast.pit(outcome))}
        | dict(zip(("q05", "q50", "q95"), forecast.quantiles([0.05, 0.5, 0.95]), strict=True))
        | dict(zip(SCORES, grid_scores(outcome, forecast.quantiles(LEVELS)), strict=True))
    )


def _summary(scored: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    """Each score's ratio and, given years enough, its test and a 95% interval from block resamples of the years."""
    copula, benchmark = (  # (score, year)
        scored.loc[scored["method"] == method, list(SCORES)].to_numpy().T for method in METHODS
    )
    years = copula.shape[1]
    ratios = pd.DataFrame(
        {"score": SCORES, "ratio": copula.sum(axis=1) / benchmark.sum(axis=1), "years": years}
    )
    if years < _FEWEST_YEARS_TO_TEST:
        return ratios.assign(p_value=np.nan, low=np.nan, high=np.nan)
    counts = block_counts(years, resamples, generator(seed, "years"))
    low, high = np.quantile((counts @ copula.T) / (counts @ benchmark.T), [0.025, 0.975], axis=0)
    return ratios.assign(p_value=equal_accuracy(copula - benchmark, 0), low=low, high=high)
