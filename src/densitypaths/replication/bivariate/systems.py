"""Section 6.1: quarterly forecasts from monthly regressions, for random pairs of FRED-MD series."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import cast

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import rank_correlations, transformed
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import LEVELS, SCORES, grid_scores
from densitypaths.marginals.normal import Normal
from densitypaths.models.ols import direct_ols
from densitypaths.replication.iterations import Settings, generator
from densitypaths.replication.periods import position
from densitypaths.targets import shifted

HORIZONS = 12
_LEADS = np.arange(1, HORIZONS + 1)
_LOGGED, TWICE_INTEGRATED = (5, 6), (3, 6)  # FRED-MD's transformation codes
COLUMNS = [
    "variant",
    "sample",
    "lags",
    "series",
    "partner",
    "quarter",
    "score",
    "gain",
    "p_value",
    "determinant",
]


def draw_pairs(groups: pd.Series, per_pairing: int, seed: int) -> list[tuple[str, str]]:
    """Equally many pairs from each two groups, without replacement until a pairing runs out."""
    pairs = []
    for a, b in combinations(sorted(groups.unique()), 2):
        possible = list(product(sorted(groups.index[groups == a]), sorted(groups.index[groups == b])))
        rng = generator(seed, "pairs", a, b)
        order = np.concatenate(
            [rng.permutation(len(possible)) for _ in range(per_pairing // len(possible) + 1)]
        )
        pairs += [possible[i] for i in order[:per_pairing]]
    return pairs


def monthly_forecasts(
    levels: pd.DataFrame, codes: pd.Series, sample_start: str, settings: Settings, with_bic: bool = True
) -> Iterator[tuple[str, int, Normal, Floats]]:
    """(lag rule, which series, densities, outcomes) of cumulative growth, at each month from the first origin."""
    changes, growth = [], []
    for name in levels:
        level = np.log(levels[name].to_numpy()) if codes[name] in _LOGGED else levels[name].to_numpy()
        change = np.diff(level, prepend=np.nan)
        twice = codes[name] in TWICE_INTEGRATED
        changes.append(np.diff(change, prepend=np.nan) if twice else change)
        growth.append(shifted(level, _LEADS) - level[:, None] - (_LEADS * change[:, None] if twice else 0))
    fixed, most = settings["fixed_lags"], settings["max_lags"]
    lagged = np.stack([shifted(change, -np.arange(most)) for change in changes], axis=-1)
    first = position(levels, settings, "first_origin")
    origins, window = np.arange(first, len(levels) - 1), first - levels.index.get_loc(sample_start) + 1
    sizes = range(2, 2 * most + 1, 2) if with_bic else [2 * fixed]
    fits = direct_ols(
        lagged.reshape(len(levels), -1), np.hstack(growth), np.tile(_LEADS, 2), origins, window, sizes
    )
    rules = {str(fixed): fits.model(2 * fixed)} | ({"bic": fits.best_by_bic(sizes)} if with_bic else {})
    for rule, densities in rules.items():
        for which, outcomes in enumerate(growth):
            yield rule, which, densities[:, which * HORIZONS : (which + 1) * HORIZONS], outcomes[origins]


def quarterly_design(first: int, stop: int, variant: Settings) -> tuple[Ints, Floats, int]:
    """The origins, the weights (quarter, horizon), and the number of PIT vectors in a matrix."""
    late = int(variant["origin_month"] == "first")  # then the first quarter has one month observed
    weights = ((_LEADS + late - 1) // 3 == np.arange(4)[:, None]) / 3
    return np.arange(first + late, stop, 3), weights, variant["t_r"] - HORIZONS + 1


def quarterly_forecasts(
    densities: Normal, outcomes: Floats, first: int, variant: Settings
) -> tuple[list[Normal], Floats, Floats]:
    """Copula and benchmark densities (origin, quarter), the outcomes (NaN if not yet known), and the matrices.

    The paper's target is the quarter's mean cumulative growth plus terms known at the origin, which no score sees.
    """
    origins, weights, count = quarterly_design(first, len(outcomes), variant)
    matrices = rank_correlations(densities.pit(outcomes), origins, count)
    forecasts = [
        cast(Normal, transformed(densities[origins], matrix, weights, np.zeros(4), None))
        for matrix in (matrices, np.eye(HORIZONS))
    ]
    return forecasts, np.where(weights > 0, outcomes[origins, None, :] * weights, 0).sum(axis=-1), matrices


def each_system(
    levels: pd.DataFrame, codes: pd.Series, settings: Settings, pair: tuple[str, str], with_bic: bool = True
) -> Iterator[tuple[tuple[str, str, str, str, str], list[Normal], Floats, Floats]]:
    """The first five COLUMNS and the quarterly forecasts, for each way to forecast one of the pair."""
    first = (pd.Period(settings["first_evaluation"]) - pd.Period(settings["first_origin"])).n
    for sample, start in settings["samples"].items():
        for rule, which, densities, outcomes in monthly_forecasts(
            levels[list(pair)], codes, start, settings, with_bic
        ):
            for variant in settings["variants"]:
                system = (variant["name"], sample, rule, pair[which], pair[1 - which])
                yield system, *quarterly_forecasts(densities, outcomes, first, variant)


def evaluate_pair(
    levels: pd.DataFrame, codes: pd.Series, settings: Settings, pair: tuple[str, str]
) -> list[tuple]:
    """Rows of COLUMNS, for both directions of the pair."""
    rows = []
    for system, forecasts, realised, matrices in each_system(levels, codes, settings, pair):
        losses = np.stack([grid_scores(realised, forecast.quantiles(LEVELS)) for forecast in forecasts])
        determinant = np.median(np.linalg.det(matrices))
        for quarter in range(4):
            copula, benchmark = losses[:, :, ~np.isnan(realised[:, quarter]), quarter]
            gains = 100 * (1 - copula.sum(axis=1) / benchmark.sum(axis=1))
            cells = zip(SCORES, gains, equal_accuracy(copula - benchmark, quarter), strict=True)
            rows += [(*system, quarter + 1, *cell, determinant) for cell in cells]
    return rows
