"""Proper scores for whole paths, from draws (..., horizon, draw) and outcomes (..., horizon). Lower is better."""

from functools import cache

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel


def path_scores(outcomes: Floats, paths: Floats) -> Floats:
    """Both of scores.PATH_SCORES along a new first axis.

    Energy is E|X - y| - E|X - X'| / 2. Variogram is the sum over pairs of horizons of the squared difference between
    |y_i - y_j|^(1/2) and its expectation (Scheuerer and Hamill, 2015).
    """
    horizons, draws = paths.shape[-2:]
    flat = np.ascontiguousarray(outcomes.reshape(-1, horizons), dtype=float)
    found = _score(np.ascontiguousarray(paths.reshape(-1, horizons, draws)), flat, _partners(draws))
    return found.reshape(2, *outcomes.shape[:-1])


@cache
def _partners(draws: int) -> np.ndarray:
    """Another draw for each, at random: neighbours in a Sobol sequence are not independent."""
    cycle = np.random.default_rng(0).permutation(draws).astype(np.uint64)
    return np.roll(cycle, 1)[np.argsort(cycle)]


@kernel
def _score(paths: Floats, outcomes: Floats, partners: np.ndarray) -> Floats:
    count, horizons, draws = paths.shape
    found = np.zeros((2, count))
    for m in range(count):
        to_outcome, to_partner = np.zeros(draws), np.zeros(draws)
        for i in range(horizons):
            for s in range(draws):
                to_outcome[s] += (paths[m, i, s] - outcomes[m, i]) ** 2
                to_partner[s] += (paths[m, i, s] - paths[m, i, partners[s]]) ** 2
            for j in range(i):
                expected = 0.0
                for s in range(draws):
                    expected += np.sqrt(abs(paths[m, i, s] - paths[m, j, s]))
                found[1, m] += (np.sqrt(abs(outcomes[m, i] - outcomes[m, j])) - expected / draws) ** 2
        found[0, m] = np.sqrt(to_outcome).mean() - np.sqrt(to_partner).mean() / 2
    return found
