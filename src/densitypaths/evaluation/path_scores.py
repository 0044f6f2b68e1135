"""Proper scores for whole paths, from draws (..., horizon, draw) and outcomes (..., horizon). Lower is better."""

import zlib

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel


def path_scores(outcomes: Floats, paths: Floats, rounds: int = 1) -> Floats:
    """Both of scores.PATH_SCORES along a new first axis.

    Energy is E|X - y| - E|X - X'| / 2. Variogram is the sum over pairs of horizons of the squared difference between
    |y_i - y_j|^(1/2) and its expectation (Scheuerer and Hamill, 2015).

    Each draw is paired with one other in each of the `rounds`. One will do for a mean over many forecasts.
    """
    horizons, draws = paths.shape[-2:]
    flat = np.ascontiguousarray(outcomes.reshape(-1, horizons), dtype=float)
    # Any fixed pairing of Sobol points is biased, so pairs change with the outcomes, and stay the same across methods.
    cycle = np.random.default_rng(zlib.crc32(flat.tobytes())).permutation(draws).astype(np.uint64)
    found = _score(np.ascontiguousarray(paths.reshape(-1, horizons, draws)), flat, cycle, rounds)
    return found.reshape(2, *outcomes.shape[:-1])


@kernel
def _score(paths: Floats, outcomes: Floats, cycle: np.ndarray, rounds: int) -> Floats:
    count, horizons, draws = paths.shape
    found, partners = np.zeros((2, count)), np.empty(draws, np.uint64)
    for m in range(count):
        to_outcome, spread = np.zeros(draws), 0.0
        for i in range(horizons):
            for s in range(draws):
                to_outcome[s] += (paths[m, i, s] - outcomes[m, i]) ** 2
            for j in range(i):
                expected = 0.0
                for s in range(draws):
                    expected += np.sqrt(abs(paths[m, i, s] - paths[m, j, s]))
                found[1, m] += (np.sqrt(abs(outcomes[m, i] - outcomes[m, j])) - expected / draws) ** 2
        for turn in range(m * rounds, (m + 1) * rounds):
            for s in range(draws):
                partners[cycle[s]] = cycle[(s + 1 + turn % (draws - 1)) % draws]
            to_partner = np.zeros(draws)
            for i in range(horizons):
                for s in range(draws):
                    to_partner[s] += (paths[m, i, s] - paths[m, i, partners[s]]) ** 2
            spread += np.sqrt(to_partner).mean()
        found[0, m] = np.sqrt(to_outcome).mean() - spread / rounds / 2
    return found
