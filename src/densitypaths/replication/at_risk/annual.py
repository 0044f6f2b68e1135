"""Sections 6.2 and 6.3: from densities by origin to scored forecasts of the annual average."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import copula_and_benchmark, rank_correlations, realised_pits
from densitypaths.dependence.copula import independent_scores
from densitypaths.errors import InputError
from densitypaths.evaluation.scores import LEVELS, SCORES, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.smoothing import smooth_density
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.at_risk.tables import coverage_table, matrices_table, pits_table, summary_table
from densitypaths.replication.running.iterations import generator, map_in_workers
from densitypaths.replication.settings import METHODS
from densitypaths.replication.summaries import labelled

Tables = dict[str, pd.DataFrame]
_UNDRAWN_TAIL = 0.0005  # the probability on each side that the curve of a density leaves out


@dataclass(frozen=True)
class AnnualDensities:
    """Densities up to one year ahead at consecutive origins, and the annual average that follows each origin.

    The annual average is `observed` plus the sum over the horizons of `weights` times the outcomes.
    """

    origins: pd.PeriodIndex
    marginals: Marginals  # (origin, horizon)
    outcomes: Floats  # (origin, horizon), NaN where not yet known
    weights: Floats  # (horizon)
    observed: Floats  # (origin): the part of the average that is known at the origin
    realised: Floats  # (origin): the whole average
    imposed: Floats | None = None  # a correlation matrix to use in place of the estimated ones


class _YearInputs(NamedTuple):
    """What step 3 of Algorithm 1 needs to forecast one year's average, and the outcome."""

    marginals: Marginals  # (horizon)
    matrix: Floats
    weights: Floats
    observed: float
    realised: float


class _YearResults(NamedTuple):
    """One year's part of the tables `forecasts` and `densities`, for both methods."""

    forecasts: list[dict[str, object]]
    curves: list[pd.DataFrame]


def scored_origins(densities: AnnualDensities, first_year: int) -> Ints:
    """Return the rows of the origins that end a year and are followed by a whole year of outcomes."""
    origins = densities.origins
    has_all_outcomes = ~np.isnan(densities.outcomes).any(axis=1)
    rows = np.flatnonzero((origins.month == 12) & (origins.year + 1 >= first_year) & has_all_outcomes)
    if len(rows) < 2:
        raise InputError(f"The sample has fewer than two whole years from first_year {first_year}.")
    return rows


def annual_tables(
    densities: AnnualDensities, scoring: AnnualScoring, variant: str, seed: int, threads: int = 1
) -> Tables:
    """Forecast each calendar year from the end of the year before by Algorithm 1, and score the forecasts."""
    return annual_tables_by_variant({variant: densities}, scoring, seed, threads)[variant]


def annual_tables_by_variant(
    variants: Mapping[str, AnnualDensities], scoring: AnnualScoring, seed: int, threads: int = 1
) -> dict[str, Tables]:
    """Return the `annual_tables` of several variants.

    The work is divided by year, because all variants forecast a year from the same Normal draws.
    """
    pits = {
        name: realised_pits(densities.marginals, densities.outcomes) for name, densities in variants.items()
    }
    inputs = {name: _inputs_by_year(densities, pits[name], scoring) for name, densities in variants.items()}

    tasks: dict[int, dict[str, _YearInputs]] = defaultdict(dict)
    for name, by_year in inputs.items():
        for year, year_inputs in by_year.items():
            tasks[year][name] = year_inputs
    forecast_year = partial(_forecast_year, scoring.draws, seed)
    finished = map_in_workers(forecast_year, list(tasks.items()), threads, "Annual averages")
    results = dict(zip(tasks, finished, strict=True))

    tables_by_variant = {}
    for name, by_year in inputs.items():
        forecasts = pd.DataFrame([row for year in by_year for row in results[year][name].forecasts])
        tables = {
            "summary": summary_table(forecasts, scoring.resamples, seed),
            "forecasts": forecasts,
            "densities": pd.concat([curve for year in by_year for curve in results[year][name].curves]),
            "matrices": matrices_table({year: by_year[year].matrix for year in by_year}),
            "pits": pits_table(pits[name], variants[name].origins),
            "coverage": coverage_table(forecasts),
        }
        tables_by_variant[name] = {key: labelled(table, variant=name) for key, table in tables.items()}
    return tables_by_variant


def _inputs_by_year(
    densities: AnnualDensities, pits: Floats, scoring: AnnualScoring
) -> dict[int, _YearInputs]:
    """Estimate the matrix at the end of each year, and return the inputs by the year that is forecast."""
    rows = scored_origins(densities, scoring.first_year)
    if densities.imposed is None:
        matrices = rank_correlations(pits, rows, scoring.t_r)
    else:
        matrices = np.array([densities.imposed] * len(rows))
    return {
        densities.origins[row].year + 1: _YearInputs(
            densities.marginals[row],
            matrix,
            densities.weights,
            densities.observed[row],
            densities.realised[row],
        )
        for row, matrix in zip(rows, matrices, strict=True)
    }


def _forecast_year(
    draws: int, seed: int, task: tuple[int, dict[str, _YearInputs]]
) -> dict[str, _YearResults]:
    """Forecast and score one year's average under each variant, by the copula and by the benchmark."""
    year, variants = task
    horizons = len(next(iter(variants.values())).weights)
    normals = independent_scores(horizons, draws, generator(seed, "annual", year))
    results = {}
    for name, inputs in variants.items():
        by_method = copula_and_benchmark(
            inputs.marginals, inputs.matrix, inputs.weights[None], np.array([inputs.observed]), normals
        )
        results[name] = _YearResults(forecasts=[], curves=[])
        for method, targets in zip(METHODS, by_method, strict=True):
            average = targets[0]  # the only target
            labels = {"year": year, "method": method}
            results[name].forecasts.append(labels | _quantiles_and_scores(average, inputs.realised))
            values, density = smooth_density(average, _UNDRAWN_TAIL)
            results[name].curves.append(pd.DataFrame(labels | {"value": values, "density": density}))
    return results


def _quantiles_and_scores(forecast: Marginals, outcome: float) -> dict[str, float]:
    q05, q50, q95 = forecast.quantiles([0.05, 0.5, 0.95])
    scores = grid_scores(np.asarray(outcome), forecast.quantiles(LEVELS))
    return {
        "outcome": float(outcome),
        "pit": float(forecast.pit(outcome)),
        "q05": q05,
        "q50": q50,
        "q95": q95,
        **dict(zip(SCORES, scores, strict=True)),
    }
