"""Standard skew-t quantiles, tabulated against the Normal score.

asinh(quantile) is smooth in asinh(slant), 1 / dof and the score, so one Chebyshev interpolant covers all three.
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
_MAX_SCORE = 4.6
_SLANTS, _DOFS, _SCORES = 28, 16, 128
_RANK = 64  # the table's further singular values are below 1e-8
_STRETCH = 0.4  # draws the nodes toward high dof, where the short tail changes fastest
_GRID = np.linspace(-_MAX_SCORE, _MAX_SCORE, 241)
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(10, -1, -1))
_LAST_INNER = _GRID[-4]  # beyond it, interpolation would lack three nodes on each side


def _lagrange(points: Floats, size: int) -> Floats:
    return chebvander(points, size - 1) @ _to_coefficients(size)


@cache
def _to_coefficients(size: int) -> np.ndarray:
    return np.linalg.inv(chebvander(chebpts1(size), size - 1))


def _shape_weights(slant: Floats, dof: Floats) -> Floats:
    by_slant = _lagrange(2 * np.arcsinh(np.abs(slant)) / np.arcsinh(MAX_SLANT) - 1, _SLANTS)
    by_dof = _lagrange(2 * np.log1p(1 / dof / _STRETCH) / np.log1p(1 / _STRETCH) - 1, _DOFS)
    return (by_slant[:, :, None] * by_dof[:, None, :]).reshape(len(slant), -1)


@stored_beside(exact_quantiles)
def _table() -> Floats:
    """asinh(quantile) at the Chebyshev points, as (slant and dof, score)."""
    slant = np.sinh((chebpts1(_SLANTS) + 1) / 2 * np.arcsinh(MAX_SLANT))
    dof = 1 / (_STRETCH * np.expm1((chebpts1(_DOFS) + 1) / 2 * np.log1p(1 / _STRETCH)))
    slants, dofs, scores = (
        grid.ravel() for grid in np.meshgrid(slant, dof, chebpts1(_SCORES) * _MAX_SCORE, indexing="ij")
    )
    return np.arcsinh(exact_quantiles(ndtr(scores), ndtr(-scores), slants, dofs)).reshape(-1, _SCORES)


@cache
def _table_on_grid() -> tuple[Floats, Floats]:
    """The table at _GRID, as the product of two thin matrices, which is quicker to apply."""
    left, values, right = np.linalg.svd(_table(), full_matrices=False)
    on_grid = right[:_RANK] @ _lagrange(_GRID / _MAX_SCORE, _SCORES).T
    return left[:, :_RANK] * values[:_RANK], on_grid


def quantiles_at(slant: Floats, dof: Floats, scores: Floats) -> Floats:
    """Quantiles (distribution, score) at a few scores inside the table, for flat arrays of parameters."""
    weights = _shape_weights(slant, dof)
    right, left = (weights @ (_table() @ _lagrange(z / _MAX_SCORE, _SCORES).T) for z in (scores, -scores))
    return np.sinh(np.where(slant[:, None] < 0, -left, right))


@lru_cache(maxsize=1)  # the same distributions are usually drawn from again, under another copula
def _nodes(slant_bytes: bytes, dof_bytes: bytes) -> Floats:
    slant, dof = np.frombuffer(slant_bytes), np.frombuffer(dof_bytes)
    by_shape, by_score = _table_on_grid()
    return _sinh(_shape_weights(slant, dof) @ by_shape @ by_score, slant < 0)


@kernel
def _sinh(values: Floats, mirrored: np.ndarray) -> Floats:
    """sinh of each row; of a mirrored row, minus sinh in reverse order, as a negative slant asks.

    exp(x) is the 64th power of a short series for exp(x / 64). That is exact to 1e-13 for the table's values, which
    stay below 15, and the compiler can vectorise it.
    """
    found, row = np.empty_like(values), np.empty(values.shape[1])
    for m in range(len(values)):
        for i in range(len(row)):
            row[i] = -values[m, len(row) - 1 - i] if mirrored[m] else values[m, i]
        for i in range(len(row)):
            growth = 0.0
            for coefficient in _EXP_SERIES:
                growth = growth * (row[i] / 64) + coefficient
            for _ in range(6):
                growth *= growth
            found[m, i] = (growth - 1 / growth) / 2
    return found


def draws_at(
    location: Floats, scale: Floats, slant: Floats, dof: Floats, scores: Floats, rows: Ints
) -> Floats:
    """Quantiles of distribution m at scores[rows[m]]. Whatever lies outside the table is computed exactly."""
    inside = (np.abs(slant) <= MAX_SLANT) & (dof >= MIN_DOF)
    nodes = _nodes(np.where(inside, slant, 0).tobytes(), np.where(inside, dof, 1).tobytes())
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
    """Six-point Lagrange interpolation. Distributions that share a row of scores share its weights.

    Its plain twin is `skewt_plain.quantile`.
    """
    count = scores.shape[1]
    draws, weights, first = np.empty((len(nodes), count)), np.empty((count, 6)), np.empty(count, np.uint64)
    current = -1
    for m in order:
        if rows[m] != current:
            current = rows[m]
            for s in range(count):
                z = scores[current, s] if abs(scores[current, s]) <= _LAST_INNER else 0.0
                position = (z + _MAX_SCORE) * (len(_GRID) - 1) / (2 * _MAX_SCORE)
                first[s] = int(position) - 2
                t = position - int(position)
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
