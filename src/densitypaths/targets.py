"""Targets that are weighted sums of past and future values of the series."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError


def average_growth_weights(periods: int) -> Floats:
    r"""Return Mariano and Murasawa's weights, which turn one-period growth rates into the growth of an average.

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

    Notes
    -----
    For an average of :math:`m` periods, weight :math:`j = 1, \dots, 2m - 1` is :math:`1 - |j - m| / m`. They are exact
    for the log growth of a geometric mean, and approximate for the growth of an arithmetic one.

    References
    ----------
    Mariano, R. S. and Murasawa, Y. (2003). A new coincident index of business cycles based on monthly and quarterly
    series. *Journal of Applied Econometrics*, 18(4), 427-443.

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
        """Build one target from each pair of its weights, earliest first, and the horizon of the last weight."""
        lags = max(0, *(len(weights) - last for weights, last in spans))
        table = np.zeros((len(spans), lags + horizons))
        for row, (weights, last) in zip(table, spans, strict=True):
            row[lags + last - len(weights) : lags + last] = weights
        return cls(table[:, :lags], table[:, lags:])

    def observed(self, series: Floats, origins: Ints) -> Floats:
        """Return the part of each target (origin, target) that is known at the origin."""
        return series[origins[:, None] + np.arange(1 - self.past.shape[1], 1)] @ self.past.T

    def outcomes(self, series: Floats, origins: Ints) -> Floats:
        """Return the realised targets (origin, target)."""
        ahead = series[origins[:, None] + np.arange(1, self.future.shape[1] + 1)]
        return self.observed(series, origins) + ahead @ self.future.T


def shifted(series: Floats, steps: Ints) -> Floats:
    """Return leads and lags of a series: row t and column j hold series[t + steps[j]], or NaN outside the sample."""
    index = np.arange(len(series))[:, None] + steps
    return np.where((index >= 0) & (index < len(series)), series[index.clip(0, len(series) - 1)], np.nan)
