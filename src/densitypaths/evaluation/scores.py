"""Proper scores for density forecasts. Lower is better."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats

LEVELS = np.arange(1, 100) / 100
_WEIGHTS = {
    "crps": np.full(len(LEVELS), 0.02),
    "qwcrps": 0.02 * (2 * LEVELS - 1) ** 2,
    "qs10": np.isclose(LEVELS, 0.1) * 1.0,
    "qs90": np.isclose(LEVELS, 0.9) * 1.0,
}
SCORES = tuple(_WEIGHTS)
PATH_SCORES = ("energy", "variogram")
_MATRIX = np.column_stack(list(_WEIGHTS.values()))


def quantile_score(outcome: ArrayLike, quantile: ArrayLike, level: ArrayLike) -> Floats:
    """(y - q) (tau - 1{y < q})."""
    miss = np.asarray(outcome, dtype=float) - np.asarray(quantile)
    return miss * (np.asarray(level) - (miss < 0))


def grid_scores(outcome: Floats, quantiles: Floats) -> Floats:
    """All of SCORES along a new first axis, from quantiles at LEVELS along the last."""
    return np.moveaxis(quantile_score(outcome[..., None], quantiles, LEVELS) @ _MATRIX, -1, 0)


def crps(outcome: ArrayLike, draws: ArrayLike) -> Floats:
    """The CRPS of the empirical distribution of the draws (last axis): E|X - y| - E|X - X'| / 2."""
    miss = np.sort(np.asarray(draws, dtype=float), axis=-1) - np.asarray(outcome, dtype=float)[..., None]
    count = miss.shape[-1]
    spread = miss @ ((2 * np.arange(count) + 1 - count) / count**2)
    return np.abs(miss, out=miss).mean(axis=-1) - spread
