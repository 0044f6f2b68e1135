"""Polychoric correlations, for outcomes that fall on point masses, as counts do.

Such an outcome shows only that its normal score lay within an interval. Taking the middle of the interval would weaken
every correlation. The polychoric correlation rests instead on the likelihood of the observed pairs of intervals.
"""

from functools import cache

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import MIN_PAIRS, zero_where_unknown

_CERTAIN = 1 - 1e-9  # a forecast with all its mass on the outcome says nothing about dependence
_CELL_WIDTH, _CELLS = 1 / 16, 128  # normal scores from -4 to 4 are rounded to cells this wide
_EDGES = _CELL_WIDTH * (np.arange(_CELLS + 1) - _CELLS / 2)
_INTERVALS = len(_EDGES) ** 2
_CORRELATIONS = np.sin(np.linspace(-1.51, 1.51, 101))  # finest near 1, where small differences matter
_SPREADS = 2 ** np.linspace(-1, 1.5, 26)
_BATCH = 20_000  # pairs of intervals at a time, which bounds the memory
# This share of the pairs is taken to be independent, so that one outlier cannot rule out a correlation.
_OUTLIER_SHARE = 1e-3


def hidden_share(jumps: Floats) -> float:
    """Return the share of a uniform PIT's variance that lies within the jumps, which is their mean squared size."""
    sizes = jumps[jumps < _CERTAIN]
    return float(np.mean(sizes**2)) if len(sizes) else 0.0


def polychoric(low: Floats, high: Floats) -> Floats:
    """Estimate the correlations of normal scores (origin, horizon) that lie between `low` and `high`.

    NaN marks a missing outcome. The pairs are estimated separately, so the matrix may not be positive semi-definite.

    Notes
    -----
    For two horizons, the likelihood L(r) is the product over the origins of the probability that a bivariate Normal
    with correlation r falls in the observed rectangle. The usual estimate maximises L. Ours is the mean of a grid of
    correlations, weighted by L, which stays away from -1 and 1 on a short history.
    """
    informative = ndtr(high) - ndtr(low) < _CERTAIN  # false where missing too
    low, high = np.where(informative, low, -np.inf), np.where(informative, high, np.inf)
    spreads = _spreads(low, high)
    intervals = _encode_intervals(low / spreads, high / spreads)

    # Pairs of intervals recur, so the likelihood of each distinct pair is computed once.
    # `tallies` counts how often each pair of horizons shows each pair of intervals.
    first, second = np.triu_indices(low.shape[1], 1)
    pairs, which = np.unique((intervals[:, first] * _INTERVALS + intervals[:, second]).T, return_inverse=True)
    starts = len(low) * np.arange(len(first) + 1)
    tallies = csr_array((np.ones(which.size), which.ravel(), starts), (len(first), len(pairs)))
    log_likelihood = np.zeros((len(first), len(_CORRELATIONS)))
    for start in range(0, len(pairs), _BATCH):
        batch = slice(start, start + _BATCH)
        part = tallies if len(pairs) <= _BATCH else tallies[:, batch]
        log_likelihood += part @ _log_probabilities(*np.divmod(pairs[batch], _INTERVALS))

    weights = np.exp(log_likelihood - log_likelihood.max(axis=1, keepdims=True))
    matrix = np.eye(low.shape[1])
    matrix[first, second] = matrix[second, first] = weights @ _CORRELATIONS / weights.sum(axis=1)
    return zero_where_unknown(matrix, informative.T.astype(float) @ informative >= MIN_PAIRS)


def _spreads(low: Floats, high: Floats) -> Floats:
    """Estimate the standard deviation of each horizon's normal scores, which is 1 only if the width is right."""
    half_cell = np.where(high - low < _CELL_WIDTH, _CELL_WIDTH / 2, 0)  # gives a point a probability
    spreads = _SPREADS[:, None, None]
    probabilities = ndtr((high + half_cell) / spreads) - ndtr((low - half_cell) / spreads)
    prior = -2 * np.log(_SPREADS[:, None]) ** 2  # favours 1 where the intervals say little
    return _SPREADS[np.argmax(np.log(probabilities + 1e-12).sum(axis=1) + prior, axis=0)]


def _encode_intervals(low: Floats, high: Floats) -> Ints:
    """Round each interval to two different edges of the grid, and encode their positions as one integer."""
    start, stop = (((bound - _EDGES[0]) / _CELL_WIDTH).clip(0, _CELLS) for bound in (low, high))
    narrow = stop - start < 1
    first = np.where(narrow, np.floor((start + stop) / 2), start.round()).clip(0, _CELLS - 1)
    last = np.maximum(np.where(narrow, 0, stop.round()), first + 1)
    return (first * len(_EDGES) + last).astype(np.int64)


def _log_probabilities(left: Ints, right: Ints) -> Floats:
    """Return the log probabilities (pair, correlation) of these pairs of encoded intervals."""
    cdf = _bivariate_cdf()
    a, b = np.divmod(left, len(_EDGES))  # the rectangle is [a, b] x [c, d]
    c, d = np.divmod(right, len(_EDGES))
    probabilities = (cdf[b, d] - cdf[a, d] - cdf[b, c] + cdf[a, c]).clip(1e-16)
    independent = probabilities[:, [len(_CORRELATIONS) // 2]]
    return np.log(probabilities + _OUTLIER_SHARE * independent)


@cache
def _bivariate_cdf() -> Floats:
    """Tabulate the standard bivariate Normal cdf (edge, edge, correlation), by summing its density over the cells."""
    middles = _EDGES[:-1] + _CELL_WIDTH / 2
    x, y, r = middles[:, None, None], middles[None, :, None], _CORRELATIONS
    density = np.exp(-(x**2 - 2 * r * x * y + y**2) / (2 * (1 - r**2)))
    summed = (density / density.sum(axis=(0, 1))).cumsum(axis=0).cumsum(axis=1)
    return np.pad(summed, ((1, 0), (1, 0), (0, 0)))
