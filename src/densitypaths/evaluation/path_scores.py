"""Proper scores for whole paths, from draws (..., horizon, draw) and outcomes (..., horizon). Lower is better."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel

PATH_SCORES = ("energy", "variogram")


def path_scores(outcomes: Floats, paths: Floats) -> Floats:
    """Both of PATH_SCORES along a new first axis.

    Energy is E|X - y| - E|X - X'| / 2. Variogram is the sum over pairs of horizons of the squared difference between
    |y_i - y_j|^(1/2) and its expectation (Scheuerer and Hamill, 2015).
    """
    horizons, draws = paths.shape[-2:]
    # Neighbours in a Sobol sequence are not independent, so each draw's partner is picked at random.
    cycle = np.random.default_rng(0).permutation(draws)
    misses = (paths - outcomes[..., None]).reshape(-1, horizons, draws).take(cycle, axis=-1)
    found = _score(misses, np.ascontiguousarray(outcomes.reshape(-1, horizons), dtype=float))
    return found.reshape(2, *outcomes.shape[:-1])


@kernel
def _score(misses: Floats, outcomes: Floats) -> Floats:
    count, horizons, draws = misses.shape
    found = np.zeros((2, count))
    for m in range(count):
        to_outcome, to_next = np.zeros(draws), np.zeros(draws - 1)
        for i in range(horizons):
            for s in range(draws):
                to_outcome[s] += misses[m, i, s] ** 2
            for s in range(draws - 1):
                to_next[s] += (misses[m, i, s + 1] - misses[m, i, s]) ** 2
            for j in range(i):
                gap, expected = outcomes[m, i] - outcomes[m, j], 0.0
                for s in range(draws):
                    expected += np.sqrt(abs(misses[m, i, s] - misses[m, j, s] + gap))
                found[1, m] += (np.sqrt(abs(gap)) - expected / draws) ** 2
        found[0, m] = np.sqrt(to_outcome).mean() - np.sqrt(to_next).mean() / 2
    return found
