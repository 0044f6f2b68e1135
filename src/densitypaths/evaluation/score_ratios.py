"""The backtest's test of equal accuracy, which keeps its size on few forecasts that overlap.

Throughout, `overlap` is the number of consecutive forecasts that can share a shock.
`python -m benchmarks.size_and_power` measures size and power. The paper's own test is in accuracy.py.

Notes
-----
This is a t test on the mean of n loss differences d_t, with the equal-weighted cosine estimate of their long-run
variance. It averages the squares of the B cosine coefficients of lowest frequency,

    s^2 = (1 / B) sum_{j=1..B} (2 / n) (sum_t d_t cos(pi j (t - 1/2) / n))^2,

and sqrt(n) mean(d) / s is compared with Student's t on B degrees of freedom. The rule for B is our own:

    B = max(1, floor(min(0.4 n^(2/3), n / (3 overlap), n / (12 L)))),

where the memory L is the first lag at which the autocorrelation of d_t is not positive. The 3 was chosen by trial on
the design of the benchmark, where 2 rejected too often. The memory and its 12 were chosen among about 60 variants on
the benchmark's design with changing volatility, with other seeds.
"""

from typing import NamedTuple

import numpy as np
from scipy.fft import dct, irfft, rfft
from scipy.special import stdtr, stdtrit

from densitypaths.arrays import Floats, Ints
from densitypaths.evaluation.scores import TAIL_SCORES

LEVEL = 0.05
_OVERLAPS_PER_COSINE = 3
_MEMORIES_PER_COSINE = 12  # large, because a short sample understates a long memory
_OVERLAPS_FOR_A_TAIL = 20  # so that two separate outcomes are expected beyond a 10% quantile


class RatioTest(NamedTuple):
    """The ratio of mean losses, its 95% interval, and the p-value that it is 1. The interval and the test agree."""

    ratio: Floats
    low: Floats
    high: Floats
    p_value: Floats


def fewest_forecasts(score: str, overlap: int) -> int:
    """Return the number of forecasts that the test needs. With fewer, it rejects too often.

    A quantile score in the tail needs more, since its differences hardly vary until an outcome falls in that tail.
    """
    return overlap * (_OVERLAPS_FOR_A_TAIL if score in TAIL_SCORES else _OVERLAPS_PER_COSINE)


def ratio_test(losses: Floats, benchmark: Floats, overlap: int) -> RatioTest:
    """Test whether two methods' losses (..., origin) have the same mean.

    The ratio's interval is that of the mean difference, divided by the benchmark's mean loss, plus one.
    """
    count = losses.shape[-1]
    cosines_for_memory = count // (_MEMORIES_PER_COSINE * memory(losses - benchmark))
    return cosine_test(losses, benchmark, np.clip(cosines_for_memory, 1, cosines_for_overlap(count, overlap)))


def cosines_for_overlap(count: int, overlap: int) -> int:
    """Return the largest B for `count` forecasts, assuming that those `overlap` or more apart are unrelated."""
    return max(1, min(int(0.4 * count ** (2 / 3) + 1e-9), count // (_OVERLAPS_PER_COSINE * overlap)))


def memory(series: Floats) -> Ints:
    """Return the first lag at which the autocorrelation of each series (..., origin) is not positive."""
    count, centred = series.shape[-1], series - series.mean(axis=-1, keepdims=True)
    autocovariances = irfft(np.abs(rfft(centred, 2 * count)) ** 2)[..., 1 : count + 1]
    return 1 + (autocovariances <= 0).argmax(axis=-1)


def cosine_test(losses: Floats, benchmark: Floats, cosines: Ints | int) -> RatioTest:
    """Apply the test with a given B. `cosines` is one number for all the series, or an array with one for each."""
    difference, count = losses - benchmark, losses.shape[-1]
    coefficients = dct(difference, norm="ortho")[..., 1:]  # the first would be the mean
    is_used = np.arange(count - 1) < np.expand_dims(cosines, -1)
    long_run_variance = (coefficients**2 * is_used).sum(axis=-1) / cosines
    mean, standard_error = difference.mean(axis=-1), np.sqrt(long_run_variance / count)
    with np.errstate(divide="ignore", invalid="ignore"):
        p_value = np.where(mean == 0, 1.0, 2 * stdtr(cosines, -np.abs(mean) / standard_error))
    scale = benchmark.mean(axis=-1)
    scale = np.where(scale > 0, scale, np.nan)
    ratio = losses.mean(axis=-1) / scale
    margin = stdtrit(cosines, 1 - LEVEL / 2) * standard_error / scale
    return RatioTest(ratio, np.maximum(ratio - margin, 0), ratio + margin, p_value)
