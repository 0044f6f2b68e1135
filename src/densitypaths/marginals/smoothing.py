"""A distribution's density, for drawing."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals

_PROBES = (np.arange(200) + 0.5) / 200
_ON_STEPS = 0.9  # with this much probability on point masses, the values come in steps, as counts do
_STEPS_WIDE = 0.6  # a narrower kernel would draw a ripple at each step


def smooth_density(distribution: Marginals, tail: float) -> tuple[Floats, Floats]:
    """Points between the `tail` quantiles, and a Gaussian kernel estimate a tenth of the interquartile range wide."""
    low, lower, upper, high = distribution.quantiles([tail, 0.25, 0.75, 1 - tail])
    bandwidth = max((upper - lower) / 10, (high - low) / 1000)  # the quartiles may share a point mass
    bandwidth = max(bandwidth, _STEPS_WIDE * _usual_step(distribution))
    edges, step = np.linspace(low - 4 * bandwidth, high + 4 * bandwidth, 241, retstep=True)
    return edges[1:] - step / 2, gaussian_filter1d(np.diff(distribution.cdf(edges)) / step, bandwidth / step)


def _usual_step(distribution: Marginals) -> float:
    """The distance between neighbouring point masses, or zero if the distribution is not made of them."""
    values, repeats = np.unique(distribution.quantiles(_PROBES), return_counts=True)
    is_a_mass = repeats > 1
    if is_a_mass.sum() < 2 or repeats[is_a_mass].sum() < _ON_STEPS * len(_PROBES):
        return 0.0
    return float(np.median(np.diff(values[is_a_mass])))
