"""Targets that are weighted sums of past and future values of the series."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError


def average_growth_weights(periods: int) -> Floats:
    """Mariano and Murasawa's weights, which turn one-period growth rates into the growth of an average.

    They give the change in the mean log level of `periods` periods over that of the `periods` before. For four
    quarters, this is the paper's equation (13).

    Parameters
    ----------
    periods : int
        How many periods are averaged: 4 for the annual average of quarters, 12 for that of months.

    Returns
    -------
    ndarray
        ``2 * periods - 1`` weights on one-period growth rates, from the earliest to the latest.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.average_growth_weights(4)
    array([0.25, 0.5 , 0.75, 1.  , 0.75, 0.5 , 0.25])
    """
    if not isinstance(periods, numbers.Integral) or periods < 1:
        raise InputError(f"The number of periods must be a whole number, 1 or more, not {periods!r}.")
    return np.convolve(np.ones(periods), np.ones(periods)) / periods


@dataclass(frozen=True)
class LinearTargets:
    """The targets of equation (1): weights (target, period) on values up to the origin, and on horizons 1, 2, ..."""

    past: Floats
    future: Floats

    @classmethod
    def ending_at(cls, spans: Sequence[tuple[Floats, int]], horizons: int) -> "LinearTargets":
        """One target for each (weights, horizon of the last weight)."""
        lags = max(0, *(len(weights) - last for weights, last in spans))
        table = np.zeros((len(spans), lags + horizons))
        for row, (weights, last) in zip(table, spans, strict=True):
            row[lags + last - len(weights) : lags + last] = weights
        return cls(table[:, :lags], table[:, lags:])

    def observed(self, series: Floats, origins: Ints) -> Floats:
        """The part (origin, target) that is known at the origin."""
        return series[origins[:, None] + np.arange(1 - self.past.shape[1], 1)] @ self.past.T

    def outcomes(self, series: Floats, origins: Ints) -> Floats:
        """The realised targets (origin, target)."""
        ahead = series[origins[:, None] + np.arange(1, self.future.shape[1] + 1)]
        return self.observed(series, origins) + ahead @ self.future.T


def shifted(series: Floats, steps: Ints) -> Floats:
    """Column j holds series[t + steps[j]] in row t, and NaN outside the sample."""
    index = np.arange(len(series))[:, None] + steps
    return np.where((index >= 0) & (index < len(series)), series[index.clip(0, len(series) - 1)], np.nan)
