"""The interface that every family of marginals shares."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError

_SMALLEST_MASS = 1e-9  # a smaller point mass is a rounding error
_MAX_SHOWN = 12  # the repr lists the parameters of at most this many distributions


class Marginals(ABC):
    """An array of univariate distributions, usually of shape (origin, horizon).

    This is the base class of `Normal`, `SkewT`, `QuantileGrid`, `Draws`, `Histogram` and `TwoPieceNormal`.
    Indexing and broadcasting work as in numpy.

    Attributes
    ----------
    shape : tuple of int
        The shape of the array of distributions.

    Examples
    --------
    >>> import densitypaths as dp
    >>> forecasts = dp.Normal([[0, 1, 2], [3, 4, 5]], 1)
    >>> forecasts.shape
    (2, 3)
    >>> forecasts[-1]
    Normal(mean=[3, 4, 5], sd=[1, 1, 1])
    """

    # A family implements `_cdf` and `_ppf`, whose argument broadcasts against `shape` plus one last axis of points.
    # It adds `_mass` if it has point masses, and `_above` and `from_scores` if its upper tail has no end.

    shape: tuple[int, ...]
    _batched: ClassVar[tuple[str, ...]]  # the attributes whose leading axes are `shape`

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _ppf(self, p: Floats) -> Floats: ...

    def _mass(self, x: Floats) -> Floats:
        """Return the probability of exactly x."""
        return np.zeros(np.broadcast_shapes((*self.shape, 1), x.shape))

    def _above(self, x: Floats) -> Floats:
        """Return the probability of a value above x. This default rounds to zero beyond 8 standard deviations."""
        return 1 - self._cdf(x)

    def cdf(self, x: ArrayLike) -> Floats:
        """Return the probability of a value at or below `x`.

        Parameters
        ----------
        x : array_like
            Values, which broadcast against the distributions.

        Returns
        -------
        ndarray
            A probability for each.

        Examples
        --------
        >>> import densitypaths as dp
        >>> dp.Normal([0, 1], 1).cdf(1).round(2)
        array([0.84, 0.5 ])
        """
        return self._elementwise(self._cdf, x)

    def ppf(self, p: ArrayLike) -> Floats:
        """Return the quantiles at the probabilities `p`. This is the inverse of `cdf`.

        Parameters
        ----------
        p : array_like
            Probabilities between 0 and 1, which broadcast against the distributions.

        Returns
        -------
        ndarray
            A quantile for each.

        Examples
        --------
        >>> import densitypaths as dp
        >>> dp.Normal([0, 1], 1).ppf([0.5, 0.975]).round(2)
        array([0.  , 2.96])
        """
        return self._elementwise(self._ppf, _probabilities(p))

    def pit(self, outcome: ArrayLike) -> Floats:
        """Return the probability integral transform: the cdf at the outcome, or the middle of its jump there.

        Parameters
        ----------
        outcome : array_like
            Outcomes, which broadcast against the distributions. NaN is a missing one.

        Returns
        -------
        ndarray
            A PIT for each, and NaN for a missing outcome.

        Examples
        --------
        >>> import densitypaths as dp
        >>> dp.Draws([0, 0, 1, 2]).pit([0, 1.5])
        array([0.25, 0.75])
        """
        return self._elementwise(lambda x: (self._cdf(x) - self._mass(x) / 2).clip(0), outcome)

    def quantiles(self, levels: ArrayLike) -> Floats:
        """Return every distribution's quantiles at the same levels.

        Parameters
        ----------
        levels : float or sequence of float
            Probabilities between 0 and 1.

        Returns
        -------
        ndarray
            Of shape ``shape + (len(levels),)``, or of `shape` for a single number.

        Examples
        --------
        >>> import densitypaths as dp
        >>> dp.Normal([0, 10], 1).quantiles([0.05, 0.95]).round(2)
        array([[-1.64,  1.64],
               [ 8.36, 11.64]])
        >>> dp.Draws([[1, 2, 3], [4, 6, 8]]).quantiles(0.5)
        array([2., 6.])
        """
        p = _probabilities(levels)
        return self._ppf(p) if p.ndim else self._ppf(p[None])[..., 0]

    def from_scores(self, scores: Floats) -> Floats:
        """Turn normal scores into draws from these distributions: step 3(c) of Algorithm 1.

        Parameters
        ----------
        scores : ndarray
            Standard Normal values, of shape (horizon, draw).

        Returns
        -------
        ndarray
            The quantiles at their probabilities, of shape ``shape + (draw,)``.

        Examples
        --------
        >>> import numpy as np
        >>> import densitypaths as dp
        >>> dp.Normal([0, 10], 2).from_scores(np.array([[1.0, -1.0], [0.0, 2.0]]))
        array([[ 2., -2.],
               [10., 14.]])
        """
        return self._ppf(ndtr(scores))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._describe()})"

    def _describe(self) -> str:
        """Return the text inside the repr's brackets: the parameters if they are few, and otherwise the shape."""
        if np.prod(self.shape) > _MAX_SHOWN or any(name.startswith("_") for name in self._batched):
            return f"shape={self.shape}"
        return ", ".join(f"{name}={_format(getattr(self, name))}" for name in self._batched)

    def __getitem__(self, index: Any) -> Self:
        part = copy.copy(self)
        along_shape = index if isinstance(index, tuple) else (index,)
        part.shape = np.shape(np.broadcast_to(False, self.shape)[index])
        for name in self._batched:
            values = getattr(self, name)
            # A further axis, such as that of the draws or knots, stays whole.
            own_axes = (slice(None),) * (values.ndim - len(self.shape))
            setattr(part, name, np.array(values[(*along_shape, *own_axes)], order="C"))
        return part

    def _point_rows(self, points: Floats) -> tuple[Floats, Ints]:
        """Return the points as a matrix for a compiled loop, and the row of it that each distribution takes."""
        rows = np.arange(int(np.prod(points.shape[:-1]))).reshape(points.shape[:-1])
        matrix = np.require(points.reshape(rows.size, points.shape[-1]), requirements=("C", "W"))
        return matrix, np.broadcast_to(rows, self.shape).flatten()

    def _elementwise(self, function: Callable[[Floats], Floats], values: ArrayLike) -> Floats:
        """Apply a method such as `_cdf`, which takes a last axis of points, to values that broadcast as in numpy."""
        points = np.asarray(values, dtype=float)
        try:
            shape = np.broadcast_shapes(points.shape, self.shape)
        except ValueError:
            raise InputError(
                f"Values of shape {points.shape} do not go with distributions of shape {self.shape}."
            ) from None
        padded = (1,) * (len(shape) - len(self.shape)) + self.shape
        # The axes along which the distribution stays the same become the one axis of points.
        order = np.argsort([size == 1 for size in padded], kind="stable")
        moved = np.broadcast_to(points, shape).transpose(order)
        count = moved.size // max(int(np.prod(self.shape)), 1)
        results = function(moved.reshape(*self.shape, count))
        return results.reshape(moved.shape).transpose(np.argsort(order))


def probability_of(marginals: Marginals, values: ArrayLike) -> Floats:
    """Return P(Y = value), which is zero except at a point mass."""
    return marginals._elementwise(marginals._mass, values)


def probability_above(marginals: Marginals, values: ArrayLike) -> Floats:
    """Return P(Y > value). It stays precise in the far upper tail, where one minus the cdf does not."""
    return marginals._elementwise(marginals._above, values)


def pit_jump(marginals: Marginals, outcomes: ArrayLike) -> tuple[Floats, Floats]:
    """Return P(Y < outcome) and P(Y <= outcome). They differ at a point mass, and the PIT lies midway."""
    high = marginals.cdf(outcomes)
    return (high - probability_of(marginals, outcomes)).clip(0), high


def normal_jump(marginals: Marginals, values: ArrayLike) -> tuple[Floats, Floats]:
    """Return the normal scores of both ends of `pit_jump`, as accurate in the upper tail as in the lower.

    They are NaN for a value that lies between two point masses, as 2.5 does for counts.
    """
    low, high = pit_jump(marginals, values)
    above, mass = probability_above(marginals, values), probability_of(marginals, values)
    same_rank = marginals.ppf(high)  # this is the value itself, unless the cdf is flat there
    is_between_masses = (mass == 0) & (probability_of(marginals, same_rank) > _SMALLEST_MASS)
    is_between_masses &= ~np.isclose(same_rank, np.asarray(values, dtype=float))
    normal_low = np.where(low < 0.5, ndtri(low), -ndtri(above + mass))
    normal_high = np.where(high < 0.5, ndtri(high), -ndtri(above))
    return np.where(is_between_masses, np.nan, normal_low), np.where(is_between_masses, np.nan, normal_high)


def parameters(**named: ArrayLike) -> list[Floats]:
    """Return the parameters as float arrays of one shape. Raise InputError for a missing or infinite value."""
    labelled = [value for value in named.values() if hasattr(value, "reindex")]
    given = [np.asarray(_in_order_of(value, labelled), dtype=float) for value in named.values()]
    try:
        arrays = np.broadcast_arrays(*given)
    except ValueError:
        shapes = ", ".join(f"'{name}' {array.shape}" for name, array in zip(named, given, strict=True))
        raise InputError(f"The shapes of the parameters do not go together: {shapes}.") from None
    for name, array in zip(named, given, strict=True):
        if np.isnan(array).any():
            raise InputError(f"The parameter '{name}' has a missing value.")
        if name != "dof" and np.isinf(array).any():
            raise InputError(f"The parameter '{name}' must be finite.")
    return [np.array(array) for array in arrays]


def _in_order_of(value: Any, labelled: list[Any]) -> Any:
    """Reorder a pandas object like the first parameter that has the same labels, as pandas would align them."""
    if not hasattr(value, "reindex"):
        return value
    for axis, labels in enumerate(value.axes):
        for first in labelled:
            # A Series is aligned with a data frame's columns.
            order = first.axes[axis if first.ndim == value.ndim else -1]
            if labels.is_unique and len(order) == len(labels) and set(order) == set(labels):
                value = value.reindex(order, axis=axis)
                break
    return value


def require_positive(**named: Floats) -> None:
    """Raise InputError if any of these parameters has a value that is zero or negative."""
    for name, array in named.items():
        if (array <= 0).any():
            raise InputError(f"The parameter '{name}' must be positive, but is {array.min():g}.")


def _format(values: Floats) -> str:
    """Write an array on one line, with six significant digits."""
    return f"{values:g}" if values.ndim == 0 else f"[{', '.join(map(_format, values))}]"


def _probabilities(values: ArrayLike) -> Floats:
    p = np.asarray(values, dtype=float)
    if (p < 0).any() or (p > 1).any():
        raise InputError("Probabilities must lie between 0 and 1: write 90% as 0.9.")
    return p
