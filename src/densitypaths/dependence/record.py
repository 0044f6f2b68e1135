"""What past forecasts say about their own errors: the input of every estimator."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from densitypaths.arrays import Floats, Ints
from densitypaths.marginals.base import Marginals


@dataclass(frozen=True)
class TrackRecord:
    """Arrays (origin, horizon), with NaN where an outcome is missing. Horizons lie one period apart."""

    periods: Ints  # each origin's number in the calendar, increasing
    pits: Floats
    errors: Floats  # outcome minus median

    @classmethod
    def of(cls, marginals: Marginals, outcomes: Floats, periods: Ints | None = None) -> Self:
        """Without `periods`, origins are consecutive."""
        periods = np.arange(len(outcomes)) if periods is None else periods
        return cls(periods, marginals.pit(outcomes), outcomes - marginals.quantiles([0.5])[..., 0])

    def __len__(self) -> int:
        return len(self.periods)

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(self.periods[rows], self.pits[rows], self.errors[rows])

    @cached_property
    def observed(self) -> np.ndarray:
        return ~np.isnan(self.pits)

    @cached_property
    def scores(self) -> Floats:
        """Normal scores, held inside what a sample of this size can show, so that a PIT of 0 or 1 is finite."""
        edge = 1 / (4 * len(self))
        return ndtri(self.pits.clip(edge, 1 - edge))

    def rank_shares(self, ties: str) -> Floats:
        """Each PIT's rank among its horizon's, over their number."""
        ranks = rankdata(np.where(self.observed, self.pits, 2), ties, axis=0)
        return np.where(self.observed, ranks, np.nan) / np.maximum(self.observed.sum(axis=0), 1)

    @cached_property
    def uniforms(self) -> Floats:
        """Mean ranks, spread evenly over (0, 1)."""
        return self.rank_shares("average") - 0.5 / np.maximum(self.observed.sum(axis=0), 1)
