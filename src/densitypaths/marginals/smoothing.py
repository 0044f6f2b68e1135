"""Estimate a distribution's density, for use in figures."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals

_PROBES = (np.arange(200) + 0.5) / 200
_DISCRETE_SHARE = 0.9  # with this much probability on point masses, a distribution counts as discrete
_MIN_BANDWIDTH = 0.6  # times the distance between point masses; a narrower kernel would show ripples


def smooth_density(distribution: Marginals, tail: float) -> tuple[Floats, Floats]:
    """Return a grid that spans the quantiles at `tail` and 1 - `tail`, and a Gaussian kernel density on it.

    The bandwidth is a tenth of the interquartile range, and more if the distribution has point masses.
    """
    low, lower, upper, high = distribution.quantiles([tail, 0.25, 0.75, 1 - tail])
    bandwidth = max((upper - lower) / 10, (high - low) / 1000)  # the quartiles may share a point mass
    bandwidth = max(bandwidth, _MIN_BANDWIDTH * _distance_between_masses(distribution))
    edges, step = np.linspace(low - 4 * bandwidth, high + 4 * bandwidth, 241, retstep=True)
    histogram = np.diff(distribution.cdf(edges)) / step
    return edges[1:] - step / 2, gaussian_filter1d(histogram, bandwidth / step)


def _distance_between_masses(distribution: Marginals) -> float:
    """Return the distance between neighbouring point masses, or zero if the distribution is not made of them."""
    values, repeats = np.unique(distribution.quantiles(_PROBES), return_counts=True)
    is_a_mass = repeats > 1
    if is_a_mass.sum() < 2 or repeats[is_a_mass].sum() < _DISCRETE_SHARE * len(_PROBES):
        return 0.0
    return float(np.median(np.diff(values[is_a_mass])))
