"""Rossi and Sekhposyan's (2019) tests that PITs are uniform, at the 5% level."""

import numpy as np

from densitypaths.arrays import Floats, Seed

STATISTICS = ("ks", "cvm")
_ONE_STEP_CRITICAL = np.array([1.34, 0.46])


def calibration_statistics(pits: Floats) -> Floats:
    """max |v| and mean v^2 along a new first axis, for v(r) = sqrt(P) (ecdf(r) - r), exactly over all r."""
    count = pits.shape[-1]
    gaps = np.sort(pits, axis=-1) - (np.arange(count) + 0.5) / count
    ks = np.sqrt(count) * (np.abs(gaps).max(axis=-1) + 0.5 / count)
    return np.stack([ks, (gaps**2).sum(axis=-1) + 1 / (12 * count)])


def rejects_calibration(
    pits: Floats, multi_step: bool, resamples: int = 999, seed: Seed = None
) -> np.ndarray:
    """Whether each of STATISTICS (new first axis) rejects. Overlapping forecasts take bootstrap critical values."""
    statistics = calibration_statistics(pits)
    if not multi_step:
        return statistics > _ONE_STEP_CRITICAL.reshape(2, *[1] * (pits.ndim - 1))
    count = pits.shape[-1]
    length = int(np.cbrt(count) + 1e-9)
    # The bootstrap process is a step function, so its values at the sorted PITs describe it wholly.
    steps = np.sort(pits, axis=-1)
    indicators = (pits[..., None, :] <= steps[..., :, None]).astype(np.float32)
    indicators -= indicators.mean(axis=-1, keepdims=True)
    starts = np.arange(count - length + 1)
    in_block = (np.arange(count)[:, None] >= starts) & (np.arange(count)[:, None] < starts + length)
    noise = np.random.default_rng(seed).standard_normal((len(starts), resamples), dtype=np.float32)
    squares = np.square(indicators @ (in_block.astype(np.float32) @ noise)) / np.float32(length * count)
    widths = np.diff(steps, axis=-1, append=1.0).astype(np.float32)
    resampled = np.stack([np.sqrt(squares.max(axis=-2)), (widths[..., None, :] @ squares)[..., 0, :]])
    return statistics > np.quantile(resampled, 0.95, axis=-1)
