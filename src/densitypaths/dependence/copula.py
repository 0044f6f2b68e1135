"""Step 3 of Algorithm 1 for a caller's own marginals and matrix, which are checked first."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from densitypaths.arrays import Floats, Seed
from densitypaths.dependence.algorithm_1 import joint_draws
from densitypaths.errors import InputError
from densitypaths.marginals.frozen import as_marginals


def independent_scores(horizons: int, draws: int, seed: Seed = None) -> Floats:
    """Independent standard Normals (horizon, draw), from a scrambled Sobol sequence: more even than random."""
    from scipy.stats import qmc  # slow to import, and Normal marginals never need it

    points = qmc.Sobol(horizons, rng=np.random.default_rng(seed)).random_base2((draws - 1).bit_length())
    return ndtri(np.ascontiguousarray(points[:draws].T) + 2.0**-31)  # the shift keeps a point off zero


def joint_paths(marginals: Any, correlation: ArrayLike, scores: Floats) -> Floats:
    """Paths (..., horizon, draw) with these marginals (..., horizon) and this copula matrix.

    `scores` come from `independent_scores`. Pass the same ones to compare two matrices on common random numbers.
    scipy's frozen distributions may stand in for marginals.
    """
    marginals, matrix = as_marginals(marginals), np.asarray(correlation, dtype=float)
    if matrix.shape[-2:] != (marginals.shape[-1],) * 2:
        raise InputError(
            f"The matrix has shape {matrix.shape}, but there are {marginals.shape[-1]} horizons."
        )
    if not (np.allclose(matrix, matrix.mT) and np.allclose(np.diagonal(matrix, axis1=-2, axis2=-1), 1)):
        raise InputError("A correlation matrix must be symmetric, with ones on its diagonal.")
    if scores.shape[-2:-1] != marginals.shape[-1:]:
        raise InputError(f"The scores have shape {scores.shape}, but need one row for each horizon.")
    return joint_draws(marginals, matrix, scores)
