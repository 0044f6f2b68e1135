"""Giacomini and White's (2006) test of equal unconditional predictive ability."""

import numpy as np
from scipy.special import ndtr

from densitypaths.arrays import Floats


def equal_accuracy(difference: Floats, bandwidth: int) -> Floats:
    """Two-sided p-values that loss differences (last axis) have mean zero, with Bartlett HAC errors.

    Batched, because the experiments run it a million times.
    """
    count = difference.shape[-1]
    mean = difference.mean(axis=-1)
    centred = difference - mean[..., None]
    variance = (centred**2).sum(axis=-1)
    for lag in range(1, bandwidth + 1):
        variance += 2 * (1 - lag / (bandwidth + 1)) * (centred[..., lag:] * centred[..., :-lag]).sum(axis=-1)
    error = np.sqrt(np.maximum(variance, 1e-300)) / count
    return 2 * ndtr(-np.abs(mean) / error)
