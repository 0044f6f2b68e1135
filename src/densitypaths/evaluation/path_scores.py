"""Proper scores for whole paths, from draws (..., horizon, draw) and outcomes (..., horizon). Lower is better."""

import zlib

import numpy as np

from densitypaths.arrays import Floats, Ints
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
    circle = np.random.default_rng(zlib.crc32(flat.tobytes())).permutation(draws)
    found = score_paths(np.ascontiguousarray(paths.reshape(-1, horizons, draws)), flat, circle, rounds)
    return found.reshape(2, *outcomes.shape[:-1])


def score_paths_plainly(paths: Floats, outcomes: Floats, circle: Ints, rounds: int) -> Floats:
    """What `score_paths` computes: (score, forecast), from paths (forecast, horizon, draw).

    The draws stand in a circle, and each round pairs them with those one place further on than the round before.
    """
    found = []
    for forecast, (X, y) in enumerate(zip(paths[..., circle], outcomes, strict=True)):
        shifts = 1 + (forecast * rounds + np.arange(rounds)) % (len(circle) - 1)
        to_outcome = np.linalg.norm(X - y[:, None], axis=0).mean()
        to_partner = np.mean([np.linalg.norm(X - np.roll(X, -shift, axis=1), axis=0) for shift in shifts])
        i, j = np.triu_indices(len(y), 1)
        misses = np.sqrt(np.abs(y[i] - y[j])) - np.sqrt(np.abs(X[i] - X[j])).mean(axis=1)
        found.append((to_outcome - to_partner / 2, (misses**2).sum()))
    return np.transpose(found)


@kernel
def score_paths(paths: Floats, outcomes: Floats, circle: Ints, rounds: int) -> Floats:
    count, horizons, draws = paths.shape
    found, squares = np.zeros((2, count)), np.empty(draws)
    twice_round = np.empty(
        (horizons, 2 * draws)
    )  # so that a draw's partners are a slice, and loops vectorise
    for forecast in range(count):
        X, y = paths[forecast], outcomes[forecast]
        squares[:] = 0.0
        for i in range(horizons):
            for s in range(draws):
                squares[s] += (X[i, s] - y[i]) ** 2
            for s in range(draws):
                twice_round[i, s] = twice_round[i, draws + s] = X[i, circle[s]]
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
                own, partner = twice_round[i, :draws], twice_round[i, shift : shift + draws]
                for s in range(draws):
                    squares[s] += (own[s] - partner[s]) ** 2
            to_partner += _mean_root(squares) / rounds
        found[0, forecast] = to_outcome - to_partner / 2
    return found


@kernel
def _mean_root(squares: Floats) -> float:
    total = 0.0
    for s in range(len(squares)):
        total += np.sqrt(squares[s])
    return total / len(squares)
