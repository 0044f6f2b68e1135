"""The paper's tests that PITs are uniform: Rossi and Sekhposyan's (2019), at the 5% level.

References
----------
Rossi, B. and Sekhposyan, T. (2019). Alternative tests for correct specification of conditional predictive
densities. Journal of Econometrics, 208(2), 638-657.
"""

import numpy as np

from densitypaths.arrays import Floats, Seed
from densitypaths.evaluation.calibration_bootstrap import block_weights, resampled_statistics

STATISTICS = ("ks", "cvm")
CENTRINGS = ("ecdf", "r")  # what the bootstrap subtracts from each indicator 1{PIT <= r}
_ONE_STEP_CRITICAL = np.array([1.34, 0.46])  # the tabulated 5% critical values of the two statistics


def calibration_statistics(pits: Floats) -> Floats:
    """Return the Kolmogorov-Smirnov and Cramer-von Mises statistics of PITs (..., origin), along a new first axis.

    Notes
    -----
    For P PITs, let v(r) = sqrt(P) (ecdf(r) - r). The statistics are the maximum of |v| and the integral of v^2 over
    r from 0 to 1. Both have closed forms in the sorted PITs, so no grid of r is needed.
    """
    count = pits.shape[-1]
    gaps = np.sort(pits, axis=-1) - (np.arange(count) + 0.5) / count
    ks = np.sqrt(count) * (np.abs(gaps).max(axis=-1) + 0.5 / count)
    cvm = (gaps**2).sum(axis=-1) + 1 / (12 * count)
    return np.stack([ks, cvm])


def rejects_by_centring(
    pits: Floats, multi_step: bool, resamples: int = 999, seed: Seed = None
) -> np.ndarray:
    """Test PITs (..., origin), and return whether each test rejects, as (centring, statistic, ...).

    One step ahead the critical values are tabulated, so the centrings agree. Further ahead they come from a weighted
    block bootstrap, in which both centrings share their random numbers.
    """
    statistics = calibration_statistics(pits)
    if not multi_step:
        rejected = statistics > _ONE_STEP_CRITICAL.reshape(2, *[1] * (pits.ndim - 1))
        return np.stack([rejected] * len(CENTRINGS))
    count = pits.shape[-1]
    block_length = int(np.cbrt(count) + 1e-9)
    weights = block_weights(count, block_length, resamples, seed)
    critical_values = np.quantile(resampled_statistics(pits, weights, block_length), 0.95, axis=-1)
    return statistics > critical_values
