"""Standard skew-t quantiles, tabulated against the normal score.

asinh(quantile) is smooth in asinh(slant), 1 / dof and the normal score, so one Chebyshev interpolant covers all three.
The table holds positive slants. A negative slant gives the mirror image.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from scipy.special import ndtr

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel, stored_beside
from densitypaths.marginals.skewt_exact import exact_quantiles

MAX_SLANT = 30.0
MIN_DOF = 1.0
_MAX_NORMAL_SCORE = 4.6
_SLANT_NODES, _DOF_NODES, _SCORE_NODES = 28, 16, 128  # the number of Chebyshev nodes along each axis
_RANK = 64  # the table's further singular values are below 1e-8
_STRETCH = 0.4  # draws the nodes toward high dof, where the short tail changes fastest
_GRID = np.linspace(-_MAX_NORMAL_SCORE, _MAX_NORMAL_SCORE, 241)
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(10, -1, -1))
_LAST_INNER = _GRID[-4]  # beyond it, interpolation would lack three nodes on each side


def _chebyshev_weights(points: Floats, size: int) -> Floats:
    """Return the weights (point, node) that interpolate from `size` Chebyshev nodes to points in [-1, 1]."""
    return chebvander(points, size - 1) @ _to_coefficients(size)


@cache
def _to_coefficients(size: int) -> np.ndarray:
    """Return the matrix that turns values at the Chebyshev nodes into Chebyshev coefficients."""
    return np.linalg.inv(chebvander(chebpts1(size), size - 1))


def _shape_weights(slant: Floats, dof: Floats) -> Floats:
    """Return the interpolation weights of each distribution on the rows of the table."""
    by_slant = _chebyshev_weights(2 * np.arcsinh(np.abs(slant)) / np.arcsinh(MAX_SLANT) - 1, _SLANT_NODES)
    by_dof = _chebyshev_weights(2 * np.log1p(1 / dof / _STRETCH) / np.log1p(1 / _STRETCH) - 1, _DOF_NODES)
    return (by_slant[:, :, None] * by_dof[:, None, :]).reshape(len(slant), -1)


@stored_beside(exact_quantiles)
def _table() -> Floats:
    """Compute asinh(quantile) at the nodes, with a row for each slant and dof and a column for each normal score."""
    slant = np.sinh((chebpts1(_SLANT_NODES) + 1) / 2 * np.arcsinh(MAX_SLANT))
    dof = 1 / (_STRETCH * np.expm1((chebpts1(_DOF_NODES) + 1) / 2 * np.log1p(1 / _STRETCH)))
    slants, dofs, scores = (
        grid.ravel()
        for grid in np.meshgrid(slant, dof, chebpts1(_SCORE_NODES) * _MAX_NORMAL_SCORE, indexing="ij")
    )
    return np.arcsinh(exact_quantiles(ndtr(scores), ndtr(-scores), slants, dofs)).reshape(-1, _SCORE_NODES)


@cache
def _table_on_grid() -> tuple[Floats, Floats]:
    """Return the table at the normal scores in _GRID, as two thin factors, which are quicker to apply."""
    left, values, right = np.linalg.svd(_table(), full_matrices=False)
    on_grid = right[:_RANK] @ _chebyshev_weights(_GRID / _MAX_NORMAL_SCORE, _SCORE_NODES).T
    return left[:, :_RANK] * values[:_RANK], on_grid


def quantiles_at(slant: Floats, dof: Floats, scores: Floats) -> Floats:
    """Return the quantiles (distribution, point) at a few normal scores inside the table, for flat parameters."""
    weights = _shape_weights(slant, dof)
    right, left = (
        weights @ (_table() @ _chebyshev_weights(z / _MAX_NORMAL_SCORE, _SCORE_NODES).T)
        for z in (scores, -scores)
    )
    return np.sinh(np.where(slant[:, None] < 0, -left, right))


@lru_cache(maxsize=1)  # the same distributions are usually drawn from again, under another copula
def _quantiles_on_grid(slant_bytes: bytes, dof_bytes: bytes) -> Floats:
    """Return each distribution's quantiles at _GRID. The arrays come as bytes so that they can be a cache key."""
    slant, dof = np.frombuffer(slant_bytes), np.frombuffer(dof_bytes)
    by_shape, by_score = _table_on_grid()
    return _sinh(_shape_weights(slant, dof) @ by_shape @ by_score, slant < 0)


@kernel
def _sinh(values: Floats, mirrored: np.ndarray) -> Floats:
    """Return sinh of each row. A mirrored row, which has a negative slant, is negated and reversed first.

    exp(x) is the 64th power of a short series for exp(x / 64). That is exact to 1e-13 for the table's values, which
    stay below 15, and the compiler can vectorise it.
    """
    found, row = np.empty_like(values), np.empty(values.shape[1])
    for m in range(len(values)):
        for i in range(len(row)):
            row[i] = -values[m, len(row) - 1 - i] if mirrored[m] else values[m, i]
        for i in range(len(row)):
            exponential = 0.0
            for coefficient in _EXP_SERIES:
                exponential = exponential * (row[i] / 64) + coefficient
            for _ in range(6):
                exponential *= exponential
            found[m, i] = (exponential - 1 / exponential) / 2
    return found


def draws_at(
    location: Floats, scale: Floats, slant: Floats, dof: Floats, scores: Floats, rows: Ints
) -> Floats:
    """Return the quantiles of each distribution m at the normal scores in scores[rows[m]].

    Parameters and normal scores that lie outside the table are handled by root finding.
    """
    inside = (np.abs(slant) <= MAX_SLANT) & (dof >= MIN_DOF)
    nodes = _quantiles_on_grid(np.where(inside, slant, 0).tobytes(), np.where(inside, dof, 1).tobytes())
    draws = _interpolate(location, scale, nodes, scores, rows, np.argsort(rows, kind="stable"))
    beyond = ~(np.abs(scores) <= _LAST_INNER)
    if beyond.any() or not inside.all():
        m, s = np.nonzero(beyond[rows] | ~inside[:, None])
        z = scores[rows[m], s]
        draws[m, s] = location[m] + scale[m] * exact_quantiles(ndtr(z), ndtr(-z), slant[m], dof[m])
    return draws


@kernel
def _interpolate(
    location: Floats, scale: Floats, nodes: Floats, scores: Floats, rows: Ints, order: Ints
) -> Floats:
    """Interpolate each distribution's quantiles between the points of _GRID, by six-point Lagrange polynomials.

    Distributions that share a row of normal scores share its weights. The tests compare the result with
    `skewt_plain.quantile`.
    """
    count = scores.shape[1]
    draws, weights, first = np.empty((len(nodes), count)), np.empty((count, 6)), np.empty(count, np.uint64)
    current = -1
    for m in order:
        if rows[m] != current:
            current = rows[m]
            for s in range(count):
                z = scores[current, s] if abs(scores[current, s]) <= _LAST_INNER else 0.0
                position = (z + _MAX_NORMAL_SCORE) * (len(_GRID) - 1) / (2 * _MAX_NORMAL_SCORE)
                first[s] = int(position) - 2
                t = position - int(position)
                # The signed distances to the six nodes are a, b, t, d, e and f.
                a, b, d, e, f = t + 2, t + 1, t - 1, t - 2, t - 3
                weights[s, 0], weights[s, 1] = b * t * d * e * f / -120, a * t * d * e * f / 24
                weights[s, 2], weights[s, 3] = a * b * d * e * f / -12, a * b * t * e * f / 12
                weights[s, 4], weights[s, 5] = a * b * t * d * f / -24, a * b * t * d * e / 120
        for s in range(count):
            value = 0.0
            for k in range(6):
                value += weights[s, k] * nodes[m, first[s] + np.uint64(k)]
            draws[m, s] = location[m] + scale[m] * value
    return draws
