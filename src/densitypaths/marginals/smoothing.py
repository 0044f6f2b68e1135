"""A distribution's density, for drawing."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals


def smooth_density(distribution: Marginals, tail: float) -> tuple[Floats, Floats]:
    """Points between the `tail` quantiles, and a Gaussian kernel estimate a tenth of the interquartile range wide."""
    low, lower, upper, high = distribution.quantiles([tail, 0.25, 0.75, 1 - tail])
    bandwidth = max((upper - lower) / 10, (high - low) / 1000)  # the quartiles may share a point mass
    edges, step = np.linspace(low - 4 * bandwidth, high + 4 * bandwidth, 241, retstep=True)
    return edges[1:] - step / 2, gaussian_filter1d(np.diff(distribution.cdf(edges)) / step, bandwidth / step)
