"""Marginals interpolated between quantiles, as in the paper's appendix."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals


class QuantileGrid(Marginals):
    """A cdf that is linear between quantiles (last axis), and keeps its outer slopes until it reaches 0 and 1.

    Tied quantiles make a point mass.
    """

    _batched = ("_knots",)

    def __init__(self, levels: ArrayLike, quantiles: ArrayLike) -> None:
        p, q = np.asarray(levels, dtype=float), np.asarray(quantiles, dtype=float)
        self._levels = np.concatenate([[0.0], p, [1.0]])
        if len(p) < 2 or q.shape[-1] != len(p) or not (np.diff(self._levels) > 0).all():
            raise InputError("Give two or more increasing levels between 0 and 1, and one quantile for each.")
        if not np.isfinite(q).all() or (np.diff(q) < 0).any():
            raise InputError("Quantiles must be finite and sorted.")
        lowest = q[..., :1] - (q[..., 1:2] - q[..., :1]) * p[0] / (p[1] - p[0])
        highest = q[..., -1:] + (q[..., -1:] - q[..., -2:-1]) * (1 - p[-1]) / (p[-1] - p[-2])
        self._knots = np.concatenate([lowest, q, highest], axis=-1)
        self.shape = q.shape[:-1]

    def _cdf(self, x: Floats) -> Floats:
        return self._level_of(x, (self._knots[..., None, :] <= x[..., None]).sum(axis=-1))

    def _pit(self, x: Floats) -> Floats:
        return (self._cdf(x) + self._level_of(x, (self._knots[..., None, :] < x[..., None]).sum(axis=-1))) / 2

    def _level_of(self, x: Floats, passed: np.ndarray) -> Floats:
        upper = passed.clip(1, len(self._levels) - 1)
        left, right = (np.take_along_axis(self._knots, i, -1) for i in (upper - 1, upper))
        share = (x - left) / np.where(right > left, right - left, 1)
        level = self._levels[upper - 1] + share * (self._levels[upper] - self._levels[upper - 1])
        return np.where(np.isnan(x), np.nan, np.where(passed == upper, level, passed > 0))

    def _ppf(self, p: Floats) -> Floats:
        points, rows = self._point_rows(p)
        knots = self._knots.reshape(-1, len(self._levels))
        values = [np.interp(points[row], self._levels, knot) for row, knot in zip(rows, knots, strict=True)]
        return np.array(values).reshape(*self.shape, p.shape[-1])
