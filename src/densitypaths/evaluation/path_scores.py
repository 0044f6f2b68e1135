"""Proper scoring rules for whole paths, from draws (..., horizon, draw) and outcomes (..., horizon)."""

import zlib

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel


def path_scores(outcomes: Floats, paths: Floats, rounds: int = 1) -> Floats:
    """Return the energy score and the variogram score, along a new first axis.

    Notes
    -----
    For the outcome y, and two independent draws X and X' of the path,

        energy    = E||X - y|| - E||X - X'|| / 2,
        variogram = sum over i < j of (|y_i - y_j|^(1/2) - E|X_i - X_j|^(1/2))^2.

    E||X - X'|| is estimated by pairing each draw with one other in each of the `rounds`. One round is enough for a
    mean over many forecasts.
    """
    horizons, draws = paths.shape[-2:]
    flat = np.ascontiguousarray(outcomes.reshape(-1, horizons), dtype=float)
    # Any fixed pairing of Sobol points is biased, so pairs change with the outcomes, and stay the same across methods.
    permutation = np.random.default_rng(zlib.crc32(flat.tobytes())).permutation(draws)
    found = score_paths(np.ascontiguousarray(paths.reshape(-1, horizons, draws)), flat, permutation, rounds)
    return found.reshape(2, *outcomes.shape[:-1])


def score_paths_plainly(paths: Floats, outcomes: Floats, permutation: Ints, rounds: int) -> Floats:
    """Compute the results of `score_paths` in plain numpy, for the tests.

    The draws are put in the order of `permutation`. Each round pairs every draw with the one a fixed number of places
    further on, wrapping round at the end, and that number grows by one from round to round.
    """
    found = []
    for forecast, (X, y) in enumerate(zip(paths[..., permutation], outcomes, strict=True)):
        shifts = 1 + (forecast * rounds + np.arange(rounds)) % (len(permutation) - 1)
        to_outcome = np.linalg.norm(X - y[:, None], axis=0).mean()
        to_partner = np.mean([np.linalg.norm(X - np.roll(X, -shift, axis=1), axis=0) for shift in shifts])
        i, j = np.triu_indices(len(y), 1)
        misses = np.sqrt(np.abs(y[i] - y[j])) - np.sqrt(np.abs(X[i] - X[j])).mean(axis=1)
        found.append((to_outcome - to_partner / 2, (misses**2).sum()))
    return np.transpose(found)


@kernel
def score_paths(paths: Floats, outcomes: Floats, permutation: Ints, rounds: int) -> Floats:
    """Return the energy and variogram scores (score, forecast) of paths (forecast, horizon, draw)."""
    count, horizons, draws = paths.shape
    found, squares = np.zeros((2, count)), np.empty(draws)
    # The shuffled draws are stored twice in a row, so that their partners form a slice and the loops vectorise.
    repeated = np.empty((horizons, 2 * draws))
    for forecast in range(count):
        X, y = paths[forecast], outcomes[forecast]
        squares[:] = 0.0
        for i in range(horizons):
            for s in range(draws):
                squares[s] += (X[i, s] - y[i]) ** 2
            for s in range(draws):
                repeated[i, s] = repeated[i, draws + s] = X[i, permutation[s]]
            for j in range(i):
                expected = 0.0
                for s in range(draws):
                    expected += np.sqrt(abs(X[i, s] - X[j, s]))
                found[1, forecast] += (np.sqrt(abs(y[i] - y[j])) - expected / draws) ** 2
        to_outcome, to_partner = _mean_root(squares), 0.0
        for turn in range(forecast * rounds, (forecast + 1) * rounds):
            shift = 1 + turn % (draws - 1)
            squares[:] = 0.0
            for i in range(horizons):
                own, partner = repeated[i, :draws], repeated[i, shift : shift + draws]
                for s in range(draws):
                    squares[s] += (own[s] - partner[s]) ** 2
            to_partner += _mean_root(squares) / rounds
        found[0, forecast] = to_outcome - to_partner / 2
    return found


@kernel
def _mean_root(squares: Floats) -> float:
    """Return the mean of the square roots."""
    total = 0.0
    for s in range(len(squares)):
        total += np.sqrt(squares[s])
    return total / len(squares)
