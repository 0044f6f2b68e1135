"""Marginals given as probabilities of bins, as in surveys of forecasters."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals


class Histogram(Marginals):
    """Distributions that are uniform within each bin.

    Parameters
    ----------
    edges : array_like
        The increasing edges of the bins, along the last axis: one more than there are bins. The first and the last
        may be infinite, and such a bin is made as wide as its neighbour.
    probabilities : array_like
        The probability of each bin, along the last axis. They are scaled to sum to one, so percentages will do.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.Histogram([0, 1, 2, 4], [20, 50, 30]).cdf([1, 3])
    array([0.2 , 0.85])
    """

    _batched = ("_edges", "_levels")

    def __init__(self, edges: ArrayLike, probabilities: ArrayLike) -> None:
        mass, given = np.asarray(probabilities, dtype=float), np.asarray(edges, dtype=float)
        if not (given.ndim and mass.ndim) or given.shape[-1] != mass.shape[-1] + 1 or mass.shape[-1] < 2:
            raise InputError("A histogram needs two or more bins, and one edge more than it has bins.")
        if not (np.isfinite(mass) & (mass >= 0)).all() or (mass.sum(axis=-1) == 0).any():
            raise InputError("The probabilities of bins must be finite, not negative, and not all zero.")
        self.shape = mass.shape[:-1]
        self._edges = closed = np.array(np.broadcast_to(given, (*self.shape, given.shape[-1])))
        for end, inner, further in ((0, 1, 2), (-1, -2, -3)):
            mirrored = 2 * closed[..., inner] - closed[..., further]
            closed[..., end] = np.where(np.isinf(closed[..., end]), mirrored, closed[..., end])
        if not np.isfinite(closed).all() or (np.diff(closed) <= 0).any():
            raise InputError("The edges of bins must increase, and an open bin needs a closed neighbour.")
        running = np.insert(mass.cumsum(axis=-1), 0, 0, axis=-1)
        self._levels = running / running[..., -1:]

    def _cdf(self, x: Floats) -> Floats:
        return self._interpolate(x, self._edges, self._levels)

    def _ppf(self, p: Floats) -> Floats:
        return self._interpolate(p, self._levels, self._edges)

    def _interpolate(self, points: Floats, known: Floats, wanted: Floats) -> Floats:
        matrix, rows = self._point_rows(points)
        pairs = zip(rows, known.reshape(len(rows), -1), wanted.reshape(len(rows), -1), strict=True)
        return np.array([np.interp(matrix[row], x, y) for row, x, y in pairs]).reshape(*self.shape, -1)
