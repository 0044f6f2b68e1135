"""Marginals given by a sample."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals


class Draws(Marginals):
    """Samples along the last axis. The cdf is the empirical one; the i-th of n draws is quantile (i - 1/2) / n."""

    _batched = ("values",)

    def __init__(self, draws: ArrayLike) -> None:
        self.values = np.sort(np.asarray(draws, dtype=float), axis=-1)
        if self.values.shape[-1] < 2 or not np.isfinite(self.values[..., [0, -1]]).all():
            raise InputError("A sample needs two or more draws, all finite.")
        self.shape = self.values.shape[:-1]

    def _share(self, counted: np.ndarray, x: Floats) -> Floats:
        return np.where(np.isnan(x), np.nan, np.count_nonzero(counted, axis=-1) / self.values.shape[-1])

    def _cdf(self, x: Floats) -> Floats:
        return self._share(self.values[..., None, :] <= x[..., None], x)

    def _pit(self, x: Floats) -> Floats:
        return (self._cdf(x) + self._share(self.values[..., None, :] < x[..., None], x)) / 2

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
