"""Targets that are weighted sums of past and future values of the series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints


def average_growth_weights(periods: int) -> Floats:
    """Mariano and Murasawa's weights: the change in a `periods`-long mean of levels, from one-period changes."""
    return np.convolve(np.ones(periods), np.ones(periods)) / periods


@dataclass(frozen=True)
class LinearTargets:
    """Weights (target, period) on values up to the origin, and on horizons 1, 2, ..."""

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
