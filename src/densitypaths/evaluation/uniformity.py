"""The backtest's tests of calibration, which keep their size on few forecasts that overlap.

`python -m benchmarks.size_and_power` measures size and power. The paper's tests are in calibration.py.

Notes
-----
The normal scores of calibrated forecasts have a mean of 0 and a root mean square of 1. The main test checks both, and
the Kolmogorov-Smirnov and Cramer-von Mises tests are reported beside it.

The way of finding critical values is our own. Each statistic is compared with its values on simulated correct
forecasts. Their errors are sums of `overlap` Normal shocks, all but one of which are shared with the next origin.
That is about the strongest dependence that forecasts with this overlap can have.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.evaluation.calibration import calibration_statistics

_SIMULATIONS, _BATCH_SIZE = 4000, 250
# The null distributions have converged once a history is this many overlaps long, so longer ones share a simulation.
_MAX_OVERLAPS = 50
_FAR_TAIL = 1 / 4000  # a PIT nearer to 0 or 1 counts as this, so that one outcome cannot decide a test


class PitTests(NamedTuple):
    """The results of the tests. `bias` and `spread` are the mean and the root mean square of the normal scores."""

    bias: Floats
    spread: Floats
    ks_p_value: Floats
    cvm_p_value: Floats
    bias_p_value: Floats  # this and the next are corrected for testing both
    spread_p_value: Floats

    @property
    def p_value(self) -> Floats:
        """The p-value of the joint test of bias and spread."""
        return np.minimum(self.bias_p_value, self.spread_p_value)


def pit_tests(pits: Floats, overlap: int) -> PitTests:
    """Test that PITs (..., origin) are uniform, if `overlap` consecutive forecasts can share a shock."""
    count = pits.shape[-1]
    simulated = _null_distributions(min(count, _MAX_OVERLAPS * overlap), overlap)
    ks_p, cvm_p, bias_p, large_spread_p = (
        (1 + _SIMULATIONS - np.searchsorted(null_values, statistic)) / (1 + _SIMULATIONS)
        for null_values, statistic in zip(simulated, _statistics(pits), strict=True)
    )
    small_spread_p = 1 - large_spread_p + 1 / (1 + _SIMULATIONS)
    spread_p = np.minimum(2 * np.minimum(large_spread_p, small_spread_p), 1)
    # Sidak's correction gives the chance that either of two independent tests has a p-value this small.
    return PitTests(*_moments(pits), ks_p, cvm_p, 1 - (1 - bias_p) ** 2, 1 - (1 - spread_p) ** 2)


def randomised_pits(below: Floats, at_or_below: Floats, uniforms: Floats) -> Floats:
    """Draw each PIT from within the cdf's jump at the outcome. It is then uniform even for forecasts of counts."""
    return below + uniforms * (at_or_below - below)


def share_inside(below: Floats, at_or_below: Floats, coverage: float) -> Floats:
    """Return the chance that the randomised PIT lies in the central interval with this nominal coverage."""
    low, high, jump = (1 - coverage) / 2, (1 + coverage) / 2, at_or_below - below
    inside = at_or_below.clip(low, high) - below.clip(low, high)
    return np.where(jump > 0, inside / np.where(jump > 0, jump, 1), (low <= below) & (below <= high))


def _moments(pits: Floats) -> tuple[Floats, Floats]:
    """Return the mean and the root mean square of the normal scores."""
    normals = ndtri(pits.clip(_FAR_TAIL, 1 - _FAR_TAIL))
    return normals.mean(axis=-1), np.sqrt((normals**2).mean(axis=-1))


def _statistics(pits: Floats) -> Floats:
    """Return KS, CvM, bias and spread along a new first axis, each scaled to have a limiting distribution."""
    root = np.sqrt(pits.shape[-1])
    bias, spread = _moments(pits)
    return np.stack(
        [*calibration_statistics(pits), root * np.abs(bias), 2 * root * np.log(spread.clip(1e-9))]
    )


@lru_cache(maxsize=256)
def _null_distributions(count: int, overlap: int) -> Floats:
    """Simulate the sorted statistics (statistic, simulation) of correct forecasts, with a fixed seed."""
    rng, parts = np.random.default_rng(0), []
    for _ in range(_SIMULATIONS // _BATCH_SIZE):
        running = rng.standard_normal((_BATCH_SIZE, count + overlap)).cumsum(axis=1)
        errors = (running[:, overlap:] - running[:, :-overlap]) / np.sqrt(overlap)
        parts.append(_statistics(ndtr(errors)))
    return np.sort(np.hstack(parts), axis=1)
