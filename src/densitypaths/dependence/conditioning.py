"""A Gaussian or t copula's latent values, given that some of them lie within bounds.

A given value fixes its latent value exactly, unless it is a point mass: then that may lie anywhere in the jump.
"""

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn

_FEWEST_EFFECTIVE = 0.01  # of the draws


def draw_between(
    matrix: Floats, dof: float, low: Floats, high: Floats, uniforms: Floats, rng: np.random.Generator
) -> Floats:
    """Draws (horizon, draw) of a multivariate t, or Normal if `dof` is infinite, that lie from `low` to `high`.

    This is the GHK sampler: each value is drawn within its bounds given those before it, and the draws are then
    resampled by the chance that they had of falling there. It does best with the narrowest bounds first.
    """
    root, count = np.linalg.cholesky(matrix), uniforms.shape[1]
    shocks, weights = np.zeros(uniforms.shape), np.ones(count)
    for h in range(len(matrix)):
        start, stop = ((bound[h] - root[h, :h] @ shocks[:h]) / root[h, h] for bound in (low, high))
        if low[h] == high[h]:
            shocks[h] = start
            continue
        # After large shocks, a t expects large ones.
        scale = 1.0 if np.isinf(dof) else np.sqrt((dof + (shocks[:h] ** 2).sum(axis=0)) / (dof + h))
        standard, chance = _truncated(start / scale, stop / scale, dof + h, uniforms[h])
        shocks[h] = scale * standard
        weights *= chance / chance.max()
    return (root @ shocks)[:, _resampled(weights, rng)]


def regress(matrix: Floats, positions: Ints) -> tuple[np.ndarray, Floats]:
    """Every horizon's slopes on those at the positions, and a root of the covariance that is left."""
    block, cross = matrix[np.ix_(positions, positions)], matrix[positions]
    if np.linalg.eigvalsh(block)[0] < 1e-8:
        raise InputError("The given horizons are perfectly correlated; give fewer of them.")
    slopes = np.linalg.solve(block, cross).T
    variances, axes = np.linalg.eigh(matrix - slopes @ cross)
    return slopes, (axes * np.sqrt(variances.clip(0))) @ axes.T


def _truncated(start: Floats, stop: Floats, dof: float, uniforms: Floats) -> tuple[Floats, Floats]:
    """Standard draws from `start` to `stop`, and the probability of that interval."""
    sign = np.where(start > 0, -1, 1)  # only the lower tail's probabilities keep their digits
    first, second = (ndtr(sign * end) if np.isinf(dof) else stdtr(dof, sign * end) for end in (start, stop))
    levels = (first + uniforms * (second - first)).clip(1e-300, 1 - 1e-16)
    values = sign * (ndtri(levels) if np.isinf(dof) else stdtrit(dof, levels))
    if not (chance := np.abs(second - first)).any():
        raise InputError("The given values cannot occur together under this copula.")
    return values.clip(start, stop), chance


def _resampled(weights: Floats, rng: np.random.Generator) -> Ints:
    count = len(weights)
    if np.ptp(weights) < 1e-12 * weights.max():
        return np.arange(count)
    if not weights.any():
        raise InputError("The given values cannot occur together under this copula.")
    shares = weights / weights.sum()
    if (effective := 1 / (shares**2).sum()) < _FEWEST_EFFECTIVE * count:
        warn(
            f"The given values are so unlikely together that only about {effective:.0f} of the {count:,} draws "
            "count, and the result is rough. Give fewer values, or take more draws."
        )
    # Evenly spaced picks would fall into step with the pattern of the Sobol points, so these are shuffled first.
    shuffled = rng.permutation(count)
    return shuffled[np.searchsorted(shares[shuffled].cumsum(), (np.arange(count) + 0.5) / count)]
