"""Marginals that are not all of one kind."""

from collections.abc import Callable, Sequence

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.marginals.base import Marginals, probability_above, probability_of


class Mixed(Marginals):
    """Distributions of several families. Distribution i is ``groups[group[i]][position[i]]``."""

    _batched = ("_group", "_position")

    def __init__(self, groups: Sequence[Marginals], group: Ints, position: Ints) -> None:
        self._groups, self._group, self._position, self.shape = groups, group, position, group.shape

    def _cdf(self, x: Floats) -> Floats:
        return self._by_group(lambda part, points: part.cdf(points.T).T, x)

    def _mass(self, x: Floats) -> Floats:
        return self._by_group(lambda part, points: probability_of(part, points.T).T, x)

    def _above(self, x: Floats) -> Floats:
        return self._by_group(lambda part, points: probability_above(part, points.T).T, x)

    def _ppf(self, p: Floats) -> Floats:
        return self._by_group(lambda part, points: part.ppf(points.T).T, p)

    def from_scores(self, scores: Floats) -> Floats:
        return self._by_group(lambda part, points: part.from_scores(points), scores)

    def _by_group(self, function: Callable[[Marginals, Floats], Floats], points: Floats) -> Floats:
        """Call `function` on each group's distributions and their points (distribution, point)."""
        matrix, rows = self._point_rows(points)
        values, group = np.empty((len(rows), matrix.shape[1])), self._group.ravel()
        order = np.argsort(group, kind="stable")
        for members in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
            part = self._groups[group[members[0]]][self._position.ravel()[members]]
            values[members] = function(part, matrix[rows[members]])
        return values.reshape(*self.shape, -1)
