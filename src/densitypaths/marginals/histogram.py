"""Marginals given as probabilities of bins, as in surveys of forecasters."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals


class Histogram(Marginals):
    """Distributions that are uniform within each bin.

    The quantile at p is the smallest value at which the cdf reaches p. The quantiles at 0 and 1 are the outer edges of
    the first and last bins that have any probability.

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
        # An open bin at either end is closed at the width of its neighbour.
        for end, inner, further in ((0, 1, 2), (-1, -2, -3)):
            mirrored = 2 * closed[..., inner] - closed[..., further]
            closed[..., end] = np.where(np.isinf(closed[..., end]), mirrored, closed[..., end])
        if not np.isfinite(closed).all() or (np.diff(closed) <= 0).any():
            raise InputError("The edges of bins must increase, and an open bin needs a closed neighbour.")
        running = np.insert(mass.cumsum(axis=-1), 0, 0, axis=-1)
        self._levels = running / running[..., -1:]

    def _describe(self) -> str:
        return f"shape={self.shape}, bins={self._edges.shape[-1] - 1}"

    def _cdf(self, x: Floats) -> Floats:
        return self._for_each(np.interp, x)

    def _ppf(self, p: Floats) -> Floats:
        return self._for_each(_quantiles, p)

    def _for_each(self, function: Callable[[Floats, Floats, Floats], Floats], points: Floats) -> Floats:
        """Call function(points, edges, cdf at the edges) for each distribution."""
        matrix, rows = self._point_rows(points)
        edges, levels = self._edges.reshape(len(rows), -1), self._levels.reshape(len(rows), -1)
        results = [function(matrix[row], edges[m], levels[m]) for m, row in enumerate(rows)]
        return np.array(results).reshape(*self.shape, -1)


def _quantiles(p: Floats, edges: Floats, levels: Floats) -> Floats:
    """Invert the cdf of one histogram, which takes the values `levels` at the `edges`."""
    quantiles = np.interp(p, levels, edges)
    # The cdf is flat over an empty bin, and np.interp takes the far end of it. That is right only at p = 0.
    for empty_bin in np.flatnonzero(np.diff(levels) == 0)[::-1]:
        if levels[empty_bin] > 0:
            quantiles[p == levels[empty_bin]] = edges[empty_bin]
    return quantiles
