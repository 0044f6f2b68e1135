"""Marginals that are restricted to the values that a series can take: within bounds, or whole numbers."""

import copy
from abc import abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, probability_above, probability_of


class _Restricted(Marginals):
    """The distributions of a non-decreasing function of unrestricted marginals."""

    def __init__(self, unrestricted: Marginals) -> None:
        self._unrestricted, self.shape = unrestricted, unrestricted.shape

    @abstractmethod
    def _restrict(self, values: Floats) -> Floats:
        """Move unrestricted values, such as quantiles or draws, to the nearest ones that are allowed."""

    def __getitem__(self, index: Any) -> Self:
        part = copy.copy(self)
        part._unrestricted = self._unrestricted[index]
        part.shape = part._unrestricted.shape
        return part

    def _ppf(self, p: Floats) -> Floats:
        return self._restrict(self._of_unrestricted(Marginals.ppf, p))

    def from_scores(self, scores: Floats) -> Floats:
        return self._restrict(self._unrestricted.from_scores(scores))

    def _of_unrestricted(self, function: Callable[[Marginals, Floats], Floats], points: Floats) -> Floats:
        """Evaluate a public method of the unrestricted marginals at points that lie along the last axis."""
        points = np.broadcast_to(points, (*self.shape, points.shape[-1]))
        return np.moveaxis(function(self._unrestricted, np.moveaxis(points, -1, 0)), 0, -1)


class Censored(_Restricted):
    """Marginals whose probability beyond a bound becomes a point mass on that bound."""

    def __init__(self, unrestricted: Marginals, lower: float = -np.inf, upper: float = np.inf) -> None:
        super().__init__(unrestricted)
        self._lower, self._upper = lower, upper

    def __repr__(self) -> str:
        return f"Censored({self._unrestricted!r}, lower={self._lower:g}, upper={self._upper:g})"

    def _restrict(self, values: Floats) -> Floats:
        return values.clip(self._lower, self._upper)

    def _cdf(self, x: Floats) -> Floats:
        return np.select([x < self._lower, x >= self._upper], [0, 1], self._of_unrestricted(Marginals.cdf, x))

    def _above(self, x: Floats) -> Floats:
        return np.select(
            [x < self._lower, x >= self._upper], [1, 0], self._of_unrestricted(probability_above, x)
        )

    def _mass(self, x: Floats) -> Floats:
        mass = np.where((x < self._lower) | (x > self._upper), 0, self._of_unrestricted(probability_of, x))
        if (on_upper := x == self._upper).any():
            mass = np.where(on_upper, mass + self._of_unrestricted(probability_above, x), mass)
        if (on_lower := x == self._lower).any():
            mass = np.where(on_lower, self._cdf(x), mass)
        return mass


class Rounded(_Restricted):
    """Marginals on the whole numbers, where k gets the probability of the interval (k - 1/2, k + 1/2]."""

    def __repr__(self) -> str:
        return f"Rounded({self._unrestricted!r})"

    def _restrict(self, values: Floats) -> Floats:
        return np.ceil(values - 0.5) + 0.0  # the zero turns -0.0 into 0.0

    def _cdf(self, x: Floats) -> Floats:
        return self._of_unrestricted(Marginals.cdf, np.floor(x) + 0.5)

    def _above(self, x: Floats) -> Floats:
        return self._of_unrestricted(probability_above, np.floor(x) + 0.5)

    def _mass(self, x: Floats) -> Floats:
        previous = np.ceil(x) - 1
        at_or_below = self._cdf(x)
        # A small probability is precise only if it is measured from the nearer tail.
        return np.where(
            at_or_below < 0.5, at_or_below - self._cdf(previous), self._above(previous) - self._above(x)
        )


def nearest_possible(marginals: Marginals, values: Floats) -> Floats:
    """Move values to within the marginals' bounds, and round them if the marginals are of whole numbers."""
    if not isinstance(marginals, _Restricted):
        return values
    return marginals._restrict(nearest_possible(marginals._unrestricted, values))
