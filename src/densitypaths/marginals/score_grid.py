"""Marginals interpolated between quantiles on Normal probability paper."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.quantile_grid import QuantileGrid

_FAR = 40.0  # no float tells the probability of this score from 0 or 1


class ScoreGrid(QuantileGrid):
    """The quantile is linear in the Normal score between levels, and beyond them: the tails are Normal.

    Any quantiles of a Normal give back that Normal. It is the linear grid, on scores squeezed into (0, 1).
    """

    def __init__(self, levels: ArrayLike, quantiles: ArrayLike) -> None:
        super().__init__(_squeeze(ndtri(np.asarray(levels, dtype=float))), quantiles)

    def _probability(self, level: Floats) -> Floats:
        return ndtr(_FAR * (2 * level - 1))

    def _above(self, x: Floats) -> Floats:
        return self._probability(1 - self._level_at(x, np.less_equal))

    def _ppf(self, p: Floats) -> Floats:
        return self.from_scores(ndtri(p))

    def from_scores(self, scores: Floats) -> Floats:
        return super()._ppf(_squeeze(scores))


def _squeeze(scores: Floats) -> Floats:
    return (scores / _FAR + 1) / 2
