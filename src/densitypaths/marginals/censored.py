"""A lower bound on other marginals, as for counts."""

from typing import Any, Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals


class Censored(Marginals):
    """The probability below the bound becomes a point mass on it."""

    def __init__(self, free: Marginals, bound: float) -> None:
        self._free, self._bound, self.shape = free, bound, free.shape

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self._free[index], self._bound)

    def _cdf(self, x: Floats) -> Floats:
        return np.where(x < self._bound, 0, self._free._cdf(x))

    def _mass(self, x: Floats) -> Floats:
        return np.where(x <= self._bound, self._cdf(x), self._free._mass(x))

    def _above(self, x: Floats) -> Floats:
        return np.where(x < self._bound, 1, self._free._above(x))

    def _ppf(self, p: Floats) -> Floats:
        return np.maximum(self._free._ppf(p), self._bound)

    def from_scores(self, scores: Floats) -> Floats:
        return np.maximum(self._free.from_scores(scores), self._bound)
