"""Other marginals, held to the values that a series can take: within bounds, or whole numbers."""

import copy
from abc import abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, probability_above, probability_of


class _Restricted(Marginals):
    """A rising function of free marginals. It moves their quantiles, and so serves for draws too."""

    def __init__(self, free: Marginals) -> None:
        self._free, self.shape = free, free.shape

    @abstractmethod
    def _moved(self, values: Floats) -> Floats: ...

    def __getitem__(self, index: Any) -> Self:
        part = copy.copy(self)
        part._free = self._free[index]
        part.shape = part._free.shape
        return part

    def _ppf(self, p: Floats) -> Floats:
        return self._moved(self._ask(Marginals.ppf, p))

    def from_scores(self, scores: Floats) -> Floats:
        return self._moved(self._free.from_scores(scores))

    def _ask(self, question: Callable[[Marginals, Floats], Floats], points: Floats) -> Floats:
        """The free marginals' answer. A family gets its points on the last axis, but a caller gives them first."""
        points = np.broadcast_to(points, (*self.shape, points.shape[-1]))
        return np.moveaxis(question(self._free, np.moveaxis(points, -1, 0)), 0, -1)


class Censored(_Restricted):
    """The probability beyond a bound becomes a point mass on it."""

    def __init__(self, free: Marginals, lower: float = -np.inf, upper: float = np.inf) -> None:
        super().__init__(free)
        self._lower, self._upper = lower, upper

    def _moved(self, values: Floats) -> Floats:
        return values.clip(self._lower, self._upper)

    def _cdf(self, x: Floats) -> Floats:
        return np.select([x < self._lower, x >= self._upper], [0, 1], self._ask(Marginals.cdf, x))

    def _above(self, x: Floats) -> Floats:
        return np.select([x < self._lower, x >= self._upper], [1, 0], self._ask(probability_above, x))

    def _mass(self, x: Floats) -> Floats:
        mass = np.where((x < self._lower) | (x > self._upper), 0, self._ask(probability_of, x))
        if (on_upper := x == self._upper).any():
            mass = np.where(on_upper, mass + self._ask(probability_above, x), mass)
        if (on_lower := x == self._lower).any():
            mass = np.where(on_lower, self._cdf(x), mass)
        return mass


class Rounded(_Restricted):
    """The whole number k gets the probability above k - 1/2, up to and including k + 1/2."""

    def _moved(self, values: Floats) -> Floats:
        return np.ceil(values - 0.5) + 0.0  # the zero turns -0.0 into 0.0

    def _cdf(self, x: Floats) -> Floats:
        return self._ask(Marginals.cdf, np.floor(x) + 0.5)

    def _above(self, x: Floats) -> Floats:
        return self._ask(probability_above, np.floor(x) + 0.5)

    def _mass(self, x: Floats) -> Floats:
        previous = np.ceil(x) - 1
        at_or_below = self._cdf(x)
        # Each tail keeps its digits only when it is measured from its own end.
        return np.where(
            at_or_below < 0.5, at_or_below - self._cdf(previous), self._above(previous) - self._above(x)
        )
