"""The paper's tests that PITs are uniform: Rossi and Sekhposyan's (2019), at the 5% level."""

import numpy as np

from densitypaths.arrays import Floats, Seed
from densitypaths.evaluation.calibration_bootstrap import block_weights, resampled_statistics

STATISTICS = ("ks", "cvm")
CENTRINGS = ("ecdf", "r")  # what the bootstrap takes from each indicator 1{PIT <= r}
_ONE_STEP_CRITICAL = np.array([1.34, 0.46])


def calibration_statistics(pits: Floats) -> Floats:
    """max |v| and mean v^2 along a new first axis, for v(r) = sqrt(P) (ecdf(r) - r), exactly over all r."""
    count = pits.shape[-1]
    gaps = np.sort(pits, axis=-1) - (np.arange(count) + 0.5) / count
    ks = np.sqrt(count) * (np.abs(gaps).max(axis=-1) + 0.5 / count)
    return np.stack([ks, (gaps**2).sum(axis=-1) + 1 / (12 * count)])


def rejects_by_centring(
    pits: Floats, multi_step: bool, resamples: int = 999, seed: Seed = None
) -> np.ndarray:
    """The decisions (centring, statistic, ...) on PITs (..., origin), by CENTRINGS and STATISTICS.

    One step ahead the critical values are tabulated, so the centrings agree. Beyond, they come from a weighted block
    bootstrap, in which both centrings share their random numbers.
    """
    statistics = calibration_statistics(pits)
    if not multi_step:
        rejected = statistics > _ONE_STEP_CRITICAL.reshape(2, *[1] * (pits.ndim - 1))
        return np.stack([rejected] * len(CENTRINGS))
    count = pits.shape[-1]
    length = int(np.cbrt(count) + 1e-9)
    weights = block_weights(count, length, resamples, seed)
    return statistics > np.quantile(resampled_statistics(pits, weights, length), 0.95, axis=-1)
