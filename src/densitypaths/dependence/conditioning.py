"""Draw the latent values of a Gaussian or t copula, conditionally on the values that some horizons are given.

A given value fixes its latent value exactly, unless it falls on a point mass. The latent value is then known only to
lie between two bounds, which correspond to the ends of the cdf's jump.
"""

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn

_MIN_EFFECTIVE_SHARE = 0.01  # warn if the effective sample size is below this share of the draws
_IMPOSSIBLE_MESSAGE = "The given values cannot occur together under this copula."


def draw_between(
    matrix: Floats, dof: float, low: Floats, high: Floats, uniforms: Floats, rng: np.random.Generator
) -> Floats:
    """Return draws (horizon, draw) of a multivariate t, truncated to lie between `low` and `high`.

    An infinite `dof` gives the multivariate Normal.

    Notes
    -----
    This is the GHK sampler. Each value is drawn within its bounds, given those before it. A draw's weight is the
    product of the probabilities that its values had of falling within their bounds, and the draws are resampled by
    those weights. The weights are most even if the narrowest bounds come first.
    """
    root, count = np.linalg.cholesky(matrix), uniforms.shape[1]
    shocks, weights = np.zeros(uniforms.shape), np.ones(count)
    for h in range(len(matrix)):
        start, stop = ((bound[h] - root[h, :h] @ shocks[:h]) / root[h, h] for bound in (low, high))
        if low[h] == high[h]:
            shocks[h] = start
            continue
        # Under a t distribution, large earlier shocks raise the scale of the next one.
        scale = 1.0 if np.isinf(dof) else np.sqrt((dof + (shocks[:h] ** 2).sum(axis=0)) / (dof + h))
        standard, probability = truncated_draws(start / scale, stop / scale, dof + h, uniforms[h])
        if not probability.any():
            raise InputError(_IMPOSSIBLE_MESSAGE)
        shocks[h] = scale * standard
        weights *= probability / probability.max()
    return (root @ shocks)[:, _resampled(weights, rng)]


def regress(matrix: Floats, positions: Ints) -> tuple[np.ndarray, Floats]:
    """Regress every horizon on those at the positions. Return the slopes and a root of the residual covariance."""
    block, cross = matrix[np.ix_(positions, positions)], matrix[positions]
    if np.linalg.eigvalsh(block)[0] < 1e-8:
        raise InputError("The given horizons are perfectly correlated; give fewer of them.")
    slopes = np.linalg.solve(block, cross).T
    variances, axes = np.linalg.eigh(matrix - slopes @ cross)
    return slopes, (axes * np.sqrt(variances.clip(0))) @ axes.T


def truncated_draws(start: Floats, stop: Floats, dof: float, uniforms: Floats) -> tuple[Floats, Floats]:
    """Return standard t or Normal draws between `start` and `stop`, and the probability of that interval."""
    sign = np.where(start > 0, -1, 1)  # reflect into the lower tail, where probabilities are precise
    first, second = (ndtr(sign * end) if np.isinf(dof) else stdtr(dof, sign * end) for end in (start, stop))
    levels = (first + uniforms * (second - first)).clip(1e-300, 1 - 1e-16)
    values = sign * (ndtri(levels) if np.isinf(dof) else stdtrit(dof, levels))
    return values.clip(start, stop), np.abs(second - first)


def _resampled(weights: Floats, rng: np.random.Generator) -> Ints:
    """Return the positions of a systematic resample of the draws, in proportion to their weights."""
    count = len(weights)
    if np.ptp(weights) < 1e-12 * weights.max():
        return np.arange(count)
    if not weights.any():
        raise InputError(_IMPOSSIBLE_MESSAGE)
    shares = weights / weights.sum()
    if (effective := 1 / (shares**2).sum()) < _MIN_EFFECTIVE_SHARE * count:
        warn(
            f"The given values are so unlikely together that only about {effective:.0f} of the {count:,} draws "
            "count, and the result is rough. Give fewer values, or take more draws.",
            code="few-effective-draws",
        )
    # Evenly spaced picks would fall into step with the pattern of the Sobol points, so these are shuffled first.
    shuffled = rng.permutation(count)
    return shuffled[np.searchsorted(shares[shuffled].cumsum(), (np.arange(count) + 0.5) / count)]
