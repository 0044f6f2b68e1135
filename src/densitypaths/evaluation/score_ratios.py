"""The backtest's test of equal accuracy, which keeps its size on few forecasts that overlap.

The variance of the mean loss difference comes from its B slowest cosine waves, equally weighted, and the statistic is
Student's t with B degrees of freedom. B falls as forecasts overlap, and as the differences persist for other reasons.
`span` is the number of consecutive forecasts that can share a shock.
`python -m benchmarks.size_and_power` measures size and power. The paper's own test is in accuracy.py.
"""

from typing import NamedTuple

import numpy as np
from scipy.fft import dct, irfft, rfft
from scipy.special import stdtr, stdtrit

from densitypaths.arrays import Floats, Ints
from densitypaths.evaluation.scores import TAIL_SCORES

LEVEL = 0.05
_SPANS_PER_COSINE = 3
_MEMORIES_PER_COSINE = 12  # so many, because a short sample shows only a part of a long memory
_SPANS_FOR_A_TAIL = 20  # so that two separate outcomes are expected beyond a 10% quantile


class RatioTest(NamedTuple):
    """The ratio of mean losses, its 95% interval, and the p-value that it is 1. The last two always agree."""

    ratio: Floats
    low: Floats
    high: Floats
    p_value: Floats


def fewest_forecasts(score: str, span: int) -> int:
    """With fewer, the test rejects too often. A tail's losses are alike until an outcome falls in it."""
    return span * (_SPANS_FOR_A_TAIL if score in TAIL_SCORES else _SPANS_PER_COSINE)


def ratio_test(losses: Floats, benchmark: Floats, span: int) -> RatioTest:
    """Compare two methods' losses (..., origin). The interval is that of their difference, over the benchmark's."""
    count = losses.shape[-1]
    for_memory = count // (_MEMORIES_PER_COSINE * memory(losses - benchmark))
    return cosine_test(losses, benchmark, np.clip(for_memory, 1, cosines_for_overlap(count, span)))


def cosines_for_overlap(count: int, span: int) -> int:
    """As many as may be used if forecasts that lie `span` apart are unrelated."""
    return max(1, min(int(0.4 * count ** (2 / 3) + 1e-9), count // (_SPANS_PER_COSINE * span)))


def memory(series: Floats) -> Ints:
    """The first lag at which the autocorrelation of each series (..., origin) is not positive."""
    count, centred = series.shape[-1], series - series.mean(axis=-1, keepdims=True)
    autocovariances = irfft(np.abs(rfft(centred, 2 * count)) ** 2)[..., 1 : count + 1]
    return 1 + (autocovariances <= 0).argmax(axis=-1)


def cosine_test(losses: Floats, benchmark: Floats, cosines: Ints | int) -> RatioTest:
    """`ratio_test` with a given number of cosine waves, for all series or for each."""
    difference, count = losses - benchmark, losses.shape[-1]
    waves = dct(difference, norm="ortho")[..., 1:]  # the first would be the mean
    is_used = np.arange(count - 1) < np.expand_dims(cosines, -1)
    long_run_variance = (waves**2 * is_used).sum(axis=-1) / cosines
    mean, error = difference.mean(axis=-1), np.sqrt(long_run_variance / count)
    with np.errstate(divide="ignore", invalid="ignore"):
        p_value = np.where(mean == 0, 1.0, 2 * stdtr(cosines, -np.abs(mean) / error))
    scale = benchmark.mean(axis=-1)
    scale = np.where(scale > 0, scale, np.nan)
    ratio, margin = losses.mean(axis=-1) / scale, stdtrit(cosines, 1 - LEVEL / 2) * error / scale
    return RatioTest(ratio, np.maximum(ratio - margin, 0), ratio + margin, p_value)
