"""Giacomini and White's (2006) test of equal unconditional predictive ability."""

import numpy as np
from scipy.special import ndtr

from densitypaths.arrays import Floats


def equal_accuracy(difference: Floats, bandwidth: int) -> Floats:
    """Return two-sided p-values for the hypothesis that the loss differences (..., origin) have mean zero.

    It takes many series at once, because the experiments run it a million times.

    Notes
    -----
    With n differences d, their autocovariances g_j and the bandwidth b, the statistic is

        sqrt(n) mean(d) / s,  where  s^2 = g_0 + 2 sum_{j=1..b} (1 - j / (b + 1)) g_j

    is the HAC variance with Bartlett weights. It is compared with the standard Normal distribution.

    References
    ----------
    Giacomini, R. and White, H. (2006). Tests of conditional predictive ability. Econometrica, 74(6), 1545-1578.
    """
    count = difference.shape[-1]
    mean = difference.mean(axis=-1)
    centred = difference - mean[..., None]
    variance = (centred**2).sum(axis=-1)
    for lag in range(1, bandwidth + 1):
        variance += 2 * (1 - lag / (bandwidth + 1)) * (centred[..., lag:] * centred[..., :-lag]).sum(axis=-1)
    standard_error = np.sqrt(np.maximum(variance, 1e-300)) / count
    return 2 * ndtr(-np.abs(mean) / standard_error)
