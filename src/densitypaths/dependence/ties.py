"""Correlations where point masses, as of counts, tell only between which bounds a Normal score lay.

The middle of a jump is a poor stand-in for the score, and weakens every correlation. The polychoric correlation
asks instead which correlation makes the observed pairs of intervals likely.
"""

from functools import cache

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import FEWEST_PAIRS, zero_where_unknown

_CERTAIN = 1 - 1e-9  # a forecast with all its mass on the outcome says nothing about dependence
_WIDTH, _CELLS = 1 / 16, 128  # Normal scores from -4 to 4 are rounded to cells this wide
_EDGES = _WIDTH * (np.arange(_CELLS + 1) - _CELLS / 2)
_INTERVALS = len(_EDGES) ** 2
_CORRELATIONS = np.sin(np.linspace(-1.51, 1.51, 101))  # closest near 1, where small differences matter
_SPREADS = 2 ** np.linspace(-1, 1.5, 26)
_BATCH = 20_000  # pairs of intervals at a time, which bounds the memory
_STRAY = (
    1e-3  # the share of pairs taken to be independent, so that one wild outcome cannot veto a correlation
)


def hidden_share(jumps: Floats) -> float:
    """The share of a uniform PIT's variance that lies within the jumps: their mean squared size."""
    sizes = jumps[jumps < _CERTAIN]
    return float(np.mean(sizes**2)) if len(sizes) else 0.0


def polychoric(low: Floats, high: Floats) -> Floats:
    """Pairwise correlations of Normal scores (origin, horizon) known to lie from `low` to `high`. NaN is missing.

    Each is the mean of a grid of correlations, weighted by their likelihood. The matrix may not be a valid one.
    """
    telling = ndtr(high) - ndtr(low) < _CERTAIN  # false where missing too
    low, high = np.where(telling, low, -np.inf), np.where(telling, high, np.inf)
    spreads = _spreads(low, high)
    intervals = _intervals(low / spreads, high / spreads)

    # Pairs of intervals recur, so the likelihood of each distinct pair is worked out once.
    first, second = np.triu_indices(low.shape[1], 1)
    pairs, which = np.unique((intervals[:, first] * _INTERVALS + intervals[:, second]).T, return_inverse=True)
    starts = len(low) * np.arange(len(first) + 1)
    tallies = csr_array((np.ones(which.size), which.ravel(), starts), (len(first), len(pairs)))
    log_likelihood = np.zeros((len(first), len(_CORRELATIONS)))
    for start in range(0, len(pairs), _BATCH):
        batch = slice(start, start + _BATCH)
        part = tallies if len(pairs) <= _BATCH else tallies[:, batch]
        log_likelihood += part @ _log_chances(*np.divmod(pairs[batch], _INTERVALS))

    weights = np.exp(log_likelihood - log_likelihood.max(axis=1, keepdims=True))
    matrix = np.eye(low.shape[1])
    matrix[first, second] = matrix[second, first] = weights @ _CORRELATIONS / weights.sum(axis=1)
    return zero_where_unknown(matrix, telling.T.astype(float) @ telling >= FEWEST_PAIRS)


def _spreads(low: Floats, high: Floats) -> Floats:
    """The likeliest standard deviation of each horizon's scores, so that forecasts need not have the right width."""
    half_cell = np.where(high - low < _WIDTH, _WIDTH / 2, 0)  # gives a point a probability
    spreads = _SPREADS[:, None, None]
    chances = ndtr((high + half_cell) / spreads) - ndtr((low - half_cell) / spreads)
    prior = -2 * np.log(_SPREADS[:, None]) ** 2  # settles on 1 where the intervals cannot tell
    return _SPREADS[np.argmax(np.log(chances + 1e-12).sum(axis=1) + prior, axis=0)]


def _intervals(low: Floats, high: Floats) -> Ints:
    """Each interval as one number, made of those of two edges that are at least one cell apart."""
    start, stop = (((bound - _EDGES[0]) / _WIDTH).clip(0, _CELLS) for bound in (low, high))
    narrow = stop - start < 1
    first = np.where(narrow, np.floor((start + stop) / 2), start.round()).clip(0, _CELLS - 1)
    last = np.maximum(np.where(narrow, 0, stop.round()), first + 1)
    return (first * len(_EDGES) + last).astype(np.int64)


def _log_chances(left: Ints, right: Ints) -> Floats:
    """The log probabilities (pair, correlation) of these pairs of intervals."""
    cdf, (a, b), (c, d) = _bivariate_cdf(), np.divmod(left, len(_EDGES)), np.divmod(right, len(_EDGES))
    chances = (cdf[b, d] - cdf[a, d] - cdf[b, c] + cdf[a, c]).clip(1e-16)
    independent = chances[:, [len(_CORRELATIONS) // 2]]
    return np.log(chances + _STRAY * independent)


@cache
def _bivariate_cdf() -> Floats:
    """The standard bivariate Normal's cdf (edge, edge, correlation), by summing its density over the cells."""
    middles = _EDGES[:-1] + _WIDTH / 2
    x, y, r = middles[:, None, None], middles[None, :, None], _CORRELATIONS
    density = np.exp(-(x**2 - 2 * r * x * y + y**2) / (2 * (1 - r**2)))
    summed = (density / density.sum(axis=(0, 1))).cumsum(axis=0).cumsum(axis=1)
    return np.pad(summed, ((1, 0), (1, 0), (0, 0)))
