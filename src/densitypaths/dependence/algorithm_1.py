"""Algorithm 1 of the paper, the joint predictive distribution, in the paper's notation.

G holds the predictive distributions G_{t,h} for origins t and horizons h = 1, ..., H, and y their outcomes y_{t+h}.
Every study of the replication takes these steps in turn:

    PIT = realised_pits(G, y)                                  # step 1
    R = rank_correlations(PIT, origins, t_r)                   # step 2
    copula, benchmark = copula_and_benchmark(G[origins], R, w, observed, X)  # step 3, then the target

References
----------
Mogliani, M. and Odendahl, F. Density forecast transformations.
"""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import matrix_root
from densitypaths.dependence.spearman import windowed_spearman
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal


def realised_pits(G: Marginals, y: Floats) -> Floats:
    """Step 1: PIT_{t,h} = G_{t,h}(y_{t+h}), as (origin, horizon)."""
    return G.pit(y)


def rank_correlations(PIT: Floats, origins: Ints, t_r: int | None) -> Floats:
    """Step 2: R (origin, horizon, horizon), the rank correlations of the PITs across horizons.

    Row t of PIT is complete H periods later, so origin T may use rows up to T - H: the latest `t_r`, or all of them.
    """
    H = PIT.shape[1]
    stops = origins - H + 1
    starts = np.zeros_like(stops) if t_r is None else stops - t_r
    return windowed_spearman(PIT, starts, stops)


def joint_draws(G: Marginals, R: Floats, X: Floats) -> Floats:
    """Step 3: paths Y (..., horizon, draw) from the Gaussian copula of R with the marginals G (..., horizon).

    (a) X (horizon, draw) holds independent standard Normals.
    (b) Z = P X, where P is the lower Cholesky factor of R, and U = Phi(Z).
    (c) Y_h is the quantile of G_h at U_h. The paper writes G_h(U_h) for it.
    """
    P = matrix_root(R)
    Z = P @ X
    return G.from_scores(Z)


def transformed(G: Marginals, R: Floats, w: Floats, observed: Floats, X: Floats | None) -> Marginals:
    """Return the distributions (..., target) of observed + w Y, for weights w (target, horizon), as in equation (1).

    Normal marginals need no X: their weighted sum is Normal too.
    """
    if isinstance(G, Normal):
        loadings = w * G.sd[..., None, :]
        variance = ((loadings @ R) * loadings).sum(axis=-1)
        return Normal(observed + G.mean @ w.T, np.sqrt(variance))
    if X is None:
        raise InputError("Marginals that are not Normal need the independent Normal draws X.")
    totals = w @ joint_draws(G, R, X)
    totals += observed[..., None]
    return Draws(totals)


def copula_and_benchmark(
    G: Marginals, R: Floats, w: Floats, observed: Floats, X: Floats | None
) -> tuple[Marginals, Marginals]:
    """Return the target's distributions under R and under independence, the benchmark. Both use the same X."""
    identity = np.eye(G.shape[-1])
    return transformed(G, R, w, observed, X), transformed(G, identity, w, observed, X)
