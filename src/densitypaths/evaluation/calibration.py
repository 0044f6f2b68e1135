"""The paper's tests that PITs are uniform: Rossi and Sekhposyan's (2019), at the 5% level."""

import numpy as np

from densitypaths.arrays import Floats, Seed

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


def block_weights(count: int, length: int, resamples: int, seed: Seed) -> np.ndarray:
    """Weights (origin, resample): the sum of one standard Normal for each block that holds the origin."""
    origins, starts = np.arange(count)[:, None], np.arange(count - length + 1)
    in_block = (origins >= starts) & (origins < starts + length)
    noise = np.random.default_rng(seed).standard_normal((len(starts), resamples), dtype=np.float32)
    return in_block.astype(np.float32) @ noise


def resampled_statistics(pits: Floats, weights: np.ndarray, length: int) -> np.ndarray:
    """The statistics (centring, statistic, ..., resample) of v*(r) = sum_t w_t (1{PIT_t <= r} - c(r)) / sqrt(l P).

    With c(r) = ecdf(r), v* is flat between neighbouring PITs. With c(r) = r it has (ecdf(r) - r) sum_t w_t more, and
    is a straight line there. So both maxima and both integrals are exact. Single precision is twice as quick.
    """
    scale = np.float32(length * pits.shape[-1])
    steps = np.sort(pits, axis=-1)
    widths = np.diff(steps, axis=-1, append=1.0).astype(np.float32)
    indicators = (pits[..., None, :] <= steps[..., :, None]).astype(np.float32)
    ecdf = indicators.mean(axis=-1)
    flat = (indicators - ecdf[..., None]) @ weights  # (..., step, resample)

    def integral(values: np.ndarray) -> np.ndarray:
        return (widths[..., None, :] @ values)[..., 0, :]

    squares = np.square(flat)
    on_ecdf = [np.sqrt(squares.max(axis=-2) / scale), integral(squares) / scale]

    total = weights.sum(axis=0)
    first = steps[..., :1].astype(np.float32)  # below the first PIT, v* is -r times the total weight
    gap_at_middle = (ecdf - steps - widths / 2).astype(np.float32)
    middle = np.add(flat, gap_at_middle[..., None] * total, out=flat)
    slopes_part = ((widths**3).sum(axis=-1, keepdims=True) / 12 + first**3 / 3) * total**2
    mean_square = integral(np.square(middle, out=squares)) + slopes_part
    at_larger_end = np.abs(middle, out=middle)
    at_larger_end += np.multiply(widths[..., None], np.abs(total) / 2, out=squares)
    largest = np.maximum(at_larger_end.max(axis=-2), first * np.abs(total))
    return np.array([on_ecdf, [largest / np.sqrt(scale), mean_square / scale]])
