"""Step 3 of Algorithm 1 for a caller's own marginals and matrix, which are checked first."""

import numbers
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from densitypaths.arrays import Floats, Seed
from densitypaths.dependence.algorithm_1 import joint_draws
from densitypaths.dependence.labels import matrix_by_horizon
from densitypaths.errors import InputError
from densitypaths.marginals.frozen import as_marginals

_BITS = 30  # binary digits of a Sobol point
# The largest number of values that an array in each of the two caches may hold.
_SMALL_CACHE_LIMIT, _LARGE_CACHE_LIMIT = 2**16, 2**21


def independent_scores(horizons: int, draws: int, seed: Seed = None) -> Floats:
    """Draw independent standard Normal values, the X in step 3(a) of Algorithm 1.

    They come from a scrambled Sobol sequence, and so are spread more evenly than random numbers.
    The name refers to normal scores, and has nothing to do with a scoring rule.

    Parameters
    ----------
    horizons : int
        The number of rows.
    draws : int
        The number of columns. A power of two is the most even.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same values. Without one, they differ at each call.

    Returns
    -------
    ndarray
        The values, of shape (horizon, draw).

    Examples
    --------
    >>> import densitypaths as dp
    >>> normals = dp.independent_scores(horizons=3, draws=1024, seed=0)
    >>> normals.shape, normals.std(axis=1).round(2)
    ((3, 1024), array([1., 1., 1.]))
    """
    from scipy.stats import qmc  # imported late: it takes a second, and many jobs draw no paths

    for name, size, most in (("horizons", horizons, qmc.Sobol.MAXDIM), ("draws", draws, 2**_BITS)):
        if not (isinstance(size, numbers.Integral) and 1 <= size <= most):
            raise InputError(f"The number of {name} must be a whole number from 1 to {most:,}, not {size!r}.")
    if isinstance(seed, numbers.Integral) and horizons * draws <= _LARGE_CACHE_LIMIT:
        cached = _small_normals if horizons * draws <= _SMALL_CACHE_LIMIT else _large_normals
        return cached(int(horizons), int(draws), int(seed)).copy()
    return _normals(int(horizons), int(draws), seed)


def _normals(horizons: int, draws: int, seed: Seed) -> Floats:
    """Return the standard Normal quantiles (horizon, draw) of scrambled Sobol points."""
    from scipy.stats import qmc  # imported late, as in `independent_scores`

    sequence = qmc.Sobol(horizons, bits=_BITS, rng=np.random.default_rng(seed))
    points = sequence.random_base2((draws - 1).bit_length())[:draws]
    return ndtri(np.ascontiguousarray(points.T) + 2.0 ** -(_BITS + 1))  # keeps a point off zero


# The same values are often asked for again: by the benchmark after the copula, and by a backtest of another target.
_small_normals, _large_normals = lru_cache(maxsize=128)(_normals), lru_cache(maxsize=1)(_normals)


def joint_paths(marginals: Any, correlation: ArrayLike, scores: Floats) -> Floats:
    r"""Draw paths from the Gaussian copula of a matrix: steps 3(b) and 3(c) of Algorithm 1.

    Parameters
    ----------
    marginals : Marginals or scipy frozen distributions
        The forecasts, of shape (..., horizon).
    correlation : array_like or DataFrame
        The copula's matrix, with the horizons in the order of the marginals. A data frame's rows are matched to
        its columns by label, and labels that are numbers or dates must increase.
    scores : ndarray
        Independent standard Normal values (horizon, draw), from `independent_scores`. Pass the same ones again to
        compare two matrices on common random numbers.

    Returns
    -------
    ndarray
        The paths, of shape (..., horizon, draw).

    Notes
    -----
    Let :math:`X` be a column of `scores`, :math:`P` the lower Cholesky factor of the matrix, :math:`G_h` the marginal
    cdf at horizon :math:`h`, and :math:`\Phi` the standard Normal cdf. The path is

    .. math:: Y_h = G_h^{-1}\bigl(\Phi(Z_h)\bigr), \qquad Z = P X .

    References
    ----------
    Mogliani, M. and Odendahl, F. Density forecast transformations. Algorithm 1.

    Nelsen, R. B. (2006). *An Introduction to Copulas*. Springer.

    Examples
    --------
    The sum of two standard Normals with a correlation of 0.5 has a variance of 3.

    >>> import densitypaths as dp
    >>> normals = dp.independent_scores(2, 4096, seed=0)
    >>> paths = dp.joint_paths(dp.Normal([0, 0], 1), [[1, 0.5], [0.5, 1]], normals)
    >>> print(paths.sum(axis=0).var().round(1))
    3.0
    """
    marginals = as_marginals(marginals)
    matrix = matrix_by_horizon(correlation)
    normals = np.asarray(scores)
    if not marginals.shape:
        raise InputError("The marginals are a single distribution. Give one for each horizon.")
    if matrix.shape[-2:] != (marginals.shape[-1],) * 2:
        raise InputError(
            f"The matrix has shape {matrix.shape}, but there are {marginals.shape[-1]} horizons."
        )
    if not (np.allclose(matrix, matrix.mT) and np.allclose(np.diagonal(matrix, axis1=-2, axis2=-1), 1)):
        raise InputError("A correlation matrix must be symmetric, with ones on its diagonal.")
    if normals.shape[-2:-1] != marginals.shape[-1:]:
        raise InputError(f"The scores have shape {normals.shape}, but need one row for each horizon.")
    return joint_draws(marginals, matrix, normals)
