"""The weighted block bootstrap behind the multi-step test of calibration.

Notes
-----
A resample is the process v*(r) = sum_t w_t (1{PIT_t <= r} - c(r)) / sqrt(l P), for P PITs and blocks of length l.
The centre c(r) is the empirical cdf, or r itself. The statistics are max |v*| and the mean of v*^2 over r.

References
----------
Rossi, B. and Sekhposyan, T. (2019). Alternative tests for correct specification of conditional predictive
densities. Journal of Econometrics, 208(2), 638-657.
"""

import numpy as np

from densitypaths.arrays import Floats, Seed
from densitypaths.compiled import kernel


def block_weights(count: int, length: int, resamples: int, seed: Seed) -> np.ndarray:
    """Draw the weights w (origin, resample). Each sums one standard Normal for every block that holds the origin."""
    origins, starts = np.arange(count)[:, None], np.arange(count - length + 1)
    in_block = (origins >= starts) & (origins < starts + length)
    noise = np.random.default_rng(seed).standard_normal((len(starts), resamples), dtype=np.float32)
    return in_block.astype(np.float32) @ noise


def plain_statistics(pits: Floats, weights: np.ndarray, length: int, points: int = 20_000) -> Floats:
    """Approximate `resampled_statistics` from the definition, on a grid of r, for the tests."""
    r = (np.arange(points)[:, None] + 0.5) / points
    indicators = pits[..., None, :] <= r
    found = []
    for centre in (indicators.mean(axis=-1, keepdims=True), r):
        process = (indicators - centre) @ weights / np.sqrt(length * pits.shape[-1])
        found.append([np.abs(process).max(axis=-2), (process**2).mean(axis=-2)])
    return np.array(found)


def resampled_statistics(pits: Floats, weights: np.ndarray, length: int) -> np.ndarray:
    """Return the bootstrap statistics (centring, statistic, ..., resample) of PITs (..., origin), exact in r."""
    count = pits.shape[-1]
    series = np.ascontiguousarray(pits.reshape(-1, count))
    found = _maxima_and_integrals(series, np.argsort(series), weights, weights.sum(axis=0))
    found[:, 0] /= np.sqrt(length * count)
    found[:, 1] /= length * count
    return found.reshape(2, 2, *pits.shape[:-1], -1)


@kernel
def _maxima_and_integrals(
    pits: Floats, order: np.ndarray, weights: np.ndarray, total: np.ndarray
) -> np.ndarray:
    """Return the maximum of |v*| and the integral of v*^2, before scaling, as (centring, statistic, series, resample).

    Between neighbouring PITs, v* is constant if it is centred on the empirical cdf, and linear if it is centred
    on r. Both statistics therefore follow from its values at the ends of each such interval.
    """
    count, resamples = weights.shape
    found = np.zeros((2, 2, len(pits), resamples), np.float32)  # single precision is twice as quick
    for m in range(len(pits)):
        max_on_ecdf, integral_on_ecdf = found[0, 0, m], found[0, 1, m]
        max_on_r, integral_on_r = found[1, 0, m], found[1, 1, m]
        weight_below = np.zeros(resamples, np.float32)
        for below in range(count + 1):
            start = pits[m, order[m, below - 1]] if below else 0.0
            stop = pits[m, order[m, below]] if below < count else 1.0
            if below:
                added = weights[order[m, below - 1]]
                for b in range(resamples):
                    weight_below[b] += added[b]
            if start == stop:  # tied PITs make one step
                continue
            left, right, ecdf = np.float32(start), np.float32(stop), np.float32(below / count)
            width, third = np.float32(stop - start), np.float32((stop - start) / 3)
            for b in range(resamples):
                flat = abs(weight_below[b] - ecdf * total[b])
                max_on_ecdf[b] = flat if flat > max_on_ecdf[b] else max_on_ecdf[b]
                integral_on_ecdf[b] += width * flat * flat
            for b in range(resamples):
                first, last = weight_below[b] - left * total[b], weight_below[b] - right * total[b]
                larger = abs(first) if abs(first) > abs(last) else abs(last)
                max_on_r[b] = larger if larger > max_on_r[b] else max_on_r[b]
                integral_on_r[b] += third * (first * first + first * last + last * last)
    return found
