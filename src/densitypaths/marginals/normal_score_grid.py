"""Marginals interpolated between quantiles, linearly in the normal score."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.quantile_grid import QuantileGrid

_MAX_NORMAL_SCORE = 40.0  # beyond this normal score, the probability rounds to 0 or 1


class NormalScoreGrid(QuantileGrid):
    """Distributions whose quantile is linear in the normal score, both between the given levels and beyond them.

    The tails are therefore Normal, and any quantiles of a Normal distribution give back that distribution. The
    interpolation is that of `QuantileGrid`, applied to normal scores that are rescaled to lie between 0 and 1.
    """

    def __init__(self, levels: ArrayLike, quantiles: ArrayLike) -> None:
        super().__init__(_to_unit_interval(ndtri(np.asarray(levels, dtype=float))), quantiles)

    def _probability(self, level: Floats) -> Floats:
        return ndtr(_MAX_NORMAL_SCORE * (2 * level - 1))

    def _above(self, x: Floats) -> Floats:
        return self._probability(1 - self._level_at(x, np.less_equal))

    def _ppf(self, p: Floats) -> Floats:
        return self.from_scores(ndtri(p))

    def from_scores(self, scores: Floats) -> Floats:
        return super()._ppf(_to_unit_interval(scores))


def _to_unit_interval(normal_scores: Floats) -> Floats:
    return (normal_scores / _MAX_NORMAL_SCORE + 1) / 2
