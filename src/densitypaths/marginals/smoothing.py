"""A distribution's density, for drawing."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals


def smooth_density(distribution: Marginals, tail: float) -> tuple[Floats, Floats]:
    """Points between the `tail` quantiles, and a Gaussian kernel estimate a tenth of the interquartile range wide."""
    low, lower, upper, high = distribution.quantiles([tail, 0.25, 0.75, 1 - tail])
    bandwidth = max((upper - lower) / 10, (high - low) / 1000)  # the quartiles may share a point mass
    edges, step = np.linspace(low - 4 * bandwidth, high + 4 * bandwidth, 241, retstep=True)
    return edges[1:] - step / 2, _blurred(np.diff(distribution.cdf(edges)) / step, bandwidth / step)


def _blurred(heights: Floats, sd: float) -> Floats:
    """scipy.ndimage's `gaussian_filter1d`, which takes longer to import than a figure's densities take to make."""
    reach = int(4 * sd + 0.5)
    weights = np.exp(-((np.arange(-reach, reach + 1) / sd) ** 2) / 2)
    return np.convolve(np.pad(heights, reach, "symmetric"), weights / weights.sum(), "valid")
