"""The interface that every family of marginals shares."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError


class Marginals(ABC):
    """An array of univariate distributions, usually of shape (origin, horizon).

    Indexing and broadcasting work as in numpy. A family implements `_cdf` and `_ppf`, whose argument
    broadcasts against `shape` plus one last axis of points.
    """

    shape: tuple[int, ...]
    _batched: ClassVar[tuple[str, ...]]  # the attributes whose leading axes are `shape`

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _ppf(self, p: Floats) -> Floats: ...

    def _pit(self, x: Floats) -> Floats:
        return self._cdf(x)

    def cdf(self, x: ArrayLike) -> Floats:
        """The probability of a value at or below x."""
        return self._elementwise(self._cdf, x)

    def ppf(self, p: ArrayLike) -> Floats:
        """The quantile function."""
        return self._elementwise(self._ppf, _probabilities(p))

    def pit(self, outcome: ArrayLike) -> Floats:
        """The cdf at the outcome, or the middle of its jump there. A missing outcome gives NaN."""
        return self._elementwise(self._pit, outcome)

    def quantiles(self, levels: ArrayLike) -> Floats:
        """Every distribution's quantiles at the same levels, along a new last axis."""
        return self._ppf(_probabilities(levels))

    def from_scores(self, scores: Floats) -> Floats:
        """Turn standard Normal scores (horizon, draw) into draws of shape `shape` + (draw,)."""
        return self._ppf(ndtr(scores))

    def __getitem__(self, index: Any) -> Self:
        picked = np.arange(int(np.prod(self.shape))).reshape(self.shape)[index]
        part = copy.copy(self)
        part.shape = np.shape(picked)
        for name in self._batched:
            values = getattr(self, name)
            setattr(part, name, np.asarray(values.reshape(-1, *values.shape[len(self.shape) :])[picked]))
        return part

    def _point_rows(self, points: Floats) -> tuple[Floats, Ints]:
        """For compiled loops: the points as a matrix, and which of its rows each distribution takes."""
        rows = np.arange(int(np.prod(points.shape[:-1]))).reshape(points.shape[:-1])
        matrix = np.array(points.reshape(rows.size, points.shape[-1]), order="C")
        return matrix, np.broadcast_to(rows, self.shape).flatten()

    def _elementwise(self, function: Callable[[Floats], Floats], values: ArrayLike) -> Floats:
        points = np.asarray(values, dtype=float)
        shape = np.broadcast_shapes(points.shape, self.shape)
        padded = (1,) * (len(shape) - len(self.shape)) + self.shape
        # The axes along which the distribution stays the same become the one axis of points.
        order = np.argsort([size == 1 for size in padded], kind="stable")
        moved = np.broadcast_to(points, shape).transpose(order)
        count = moved.size // max(int(np.prod(self.shape)), 1)
        return function(moved.reshape(*self.shape, count)).reshape(moved.shape).transpose(np.argsort(order))


def parameters(**named: ArrayLike) -> list[Floats]:
    """Parameters as float arrays of one shape, none of them NaN."""
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in named.values()))
    for name, array in zip(named, arrays, strict=True):
        if np.isnan(array).any():
            raise InputError(f"The parameter '{name}' has a missing value.")
    return [np.array(array) for array in arrays]


def require_positive(**named: Floats) -> None:
    for name, array in named.items():
        if (array <= 0).any():
            raise InputError(f"The parameter '{name}' must be positive, but is {array.min():g}.")


def _probabilities(values: ArrayLike) -> Floats:
    p = np.asarray(values, dtype=float)
    if (p < 0).any() or (p > 1).any():
        raise InputError("Probabilities must lie between 0 and 1.")
    return p
