"""The backtest's tests of calibration, which keep their size on few forecasts that overlap.

Each statistic is compared with its values on simulated perfect forecasts, whose errors are the plain sum of `span`
Normal shocks, all but one of them shared with the next origin. That is about the most that errors `span` origins long
can have in common. `python -m benchmarks.size_and_power` measures size and power. The paper's tests are in
calibration.py.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.evaluation.calibration import calibration_statistics

_SIMULATIONS, _AT_ONCE = 4000, 250
_MOST_SPANS = (
    50  # the statistics' distributions have settled by then, so longer histories share one simulation
)
_FAR_TAIL = 1 / 4000  # a PIT nearer to 0 or 1 counts as this, so that one outcome cannot decide a test


class PitTests(NamedTuple):
    """`bias` and `spread` are the mean and root mean square of the PITs' Normal scores: 0 and 1 if all is well."""

    bias: Floats
    spread: Floats
    ks_p_value: Floats
    cvm_p_value: Floats
    bias_p_value: Floats  # this and the next allow for there being two
    spread_p_value: Floats

    @property
    def p_value(self) -> Floats:
        """Of the joint test of bias and spread."""
        return np.minimum(self.bias_p_value, self.spread_p_value)


def pit_tests(pits: Floats, span: int) -> PitTests:
    """Test that PITs (..., origin) are uniform."""
    count = pits.shape[-1]
    simulated = _perfect_statistics(min(count, _MOST_SPANS * span), span)
    ks, cvm, bias, spread = (
        (1 + _SIMULATIONS - np.searchsorted(perfect, found)) / (1 + _SIMULATIONS)
        for perfect, found in zip(simulated, _statistics(pits), strict=True)
    )
    either_side = np.minimum(2 * np.minimum(spread, 1 - spread + 1 / (1 + _SIMULATIONS)), 1)
    # Sidak's correction: the chance that one of two unrelated tests comes out at least so badly.
    return PitTests(*_moments(pits), ks, cvm, 1 - (1 - bias) ** 2, 1 - (1 - either_side) ** 2)


def randomised_pits(below: Floats, at_or_below: Floats, uniforms: Floats) -> Floats:
    """A point drawn from the cdf's jump at the outcome. For true forecasts it is uniform, even of counts."""
    return below + uniforms * (at_or_below - below)


def share_inside(below: Floats, at_or_below: Floats, coverage: float) -> Floats:
    """The chance that the randomised PIT lies in the central interval. Its mean is `coverage` for true forecasts."""
    low, high, jump = (1 - coverage) / 2, (1 + coverage) / 2, at_or_below - below
    inside = at_or_below.clip(low, high) - below.clip(low, high)
    return np.where(jump > 0, inside / np.where(jump > 0, jump, 1), (low <= below) & (below <= high))


def _moments(pits: Floats) -> tuple[Floats, Floats]:
    normals = ndtri(pits.clip(_FAR_TAIL, 1 - _FAR_TAIL))
    return normals.mean(axis=-1), np.sqrt((normals**2).mean(axis=-1))


def _statistics(pits: Floats) -> Floats:
    """KS, CvM, bias and spread along a new first axis, scaled so that each has a limit as the history grows."""
    root, (bias, spread) = np.sqrt(pits.shape[-1]), _moments(pits)
    return np.stack(
        [*calibration_statistics(pits), root * np.abs(bias), 2 * root * np.log(spread.clip(1e-9))]
    )


@lru_cache(maxsize=256)
def _perfect_statistics(count: int, span: int) -> Floats:
    """Sorted (statistic, simulation). The seed is fixed, as this is a table of critical values."""
    rng, parts = np.random.default_rng(0), []
    for _ in range(_SIMULATIONS // _AT_ONCE):
        running = rng.standard_normal((_AT_ONCE, count + span)).cumsum(axis=1)
        parts.append(_statistics(ndtr((running[:, span:] - running[:, :-span]) / np.sqrt(span))))
    return np.sort(np.hstack(parts), axis=1)
