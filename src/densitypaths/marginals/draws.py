"""Marginals given by a sample."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals


class Draws(Marginals):
    """Distributions given by samples.

    The cdf is the empirical one. The i-th smallest of n draws is the quantile at (i - 1/2) / n, and quantiles
    between those levels are interpolated.

    Parameters
    ----------
    draws : array_like
        Two or more finite draws of each distribution, along the last axis.

    Attributes
    ----------
    values : ndarray
        The draws, sorted along the last axis.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.Draws([4, 1, 3, 2]).quantiles([0.25, 0.5])
    array([1.5, 2.5])
    """

    _batched = ("values",)

    def __init__(self, draws: ArrayLike) -> None:
        self.values = np.sort(np.atleast_1d(np.asarray(draws, dtype=float)), axis=-1)
        if self.values.shape[-1] < 2 or not np.isfinite(self.values[..., [0, -1]]).all():
            raise InputError("A sample needs two or more draws, all finite.")
        self.shape = self.values.shape[:-1]

    def _describe(self) -> str:
        return f"shape={self.shape}, draws={self.values.shape[-1]}"

    def _share(self, x: Floats, inclusive: bool) -> Floats:
        """Return the share of the draws below x, or at or below it, by a binary search in all the samples at once."""
        size = self.values.shape[-1]
        counted = np.less_equal if inclusive else np.less
        draws = self.values.reshape(-1)
        before_first = size * np.arange(draws.size // size).reshape(*self.shape, 1) - 1
        count = np.zeros((*self.shape, x.shape[-1]), np.int64)
        for power in reversed(range(size.bit_length())):
            tried = np.minimum(count + 2**power, size)
            count = np.where(counted(draws[before_first + tried], x), tried, count)
        return np.where(np.isnan(x), np.nan, count / size)

    def _cdf(self, x: Floats) -> Floats:
        return self._share(x, inclusive=True)

    def _mass(self, x: Floats) -> Floats:
        return self._cdf(x) - self._share(x, inclusive=False)

    def _ppf(self, p: Floats) -> Floats:
        count = self.values.shape[-1]
        position = (p * count - 0.5).clip(0, count - 1)
        lower = np.minimum(np.nan_to_num(position).astype(int), count - 2)
        if p.ndim == 1:
            left, right = (self.values.take(i, axis=-1) for i in (lower, lower + 1))
        else:
            lower = np.broadcast_to(lower, (*self.shape, p.shape[-1]))
            left, right = (np.take_along_axis(self.values, i, -1) for i in (lower, lower + 1))
        return left + (position - lower) * (right - left)
