"""The PITs and errors of past forecasts, which are the input of every estimator of the copula."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.special import ndtri

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence import spearman
from densitypaths.dependence.matrices import pairwise_correlations
from densitypaths.dependence.ties import hidden_share, polychoric
from densitypaths.marginals.base import Marginals, pit_jump

# A forecast's range ends this near to the probabilities 0 and 1, which is about as far as its draws reach.
EXTREME_PIT = 1e-5
_NEGLIGIBLE_TIES = 0.02  # as a share of the PITs' variance; counts with a mean of 5 hide about this much


@dataclass(frozen=True)
class TrackRecord:
    """How past forecasts compared with their outcomes. Column j of origin t is for the period periods[t] + steps[j].

    The other arrays are (origin, horizon). Where an outcome or a forecast is missing they hold NaN, except that the
    overshoot is zero.
    """

    periods: Ints  # each origin's number in the calendar, in order and any distance apart
    steps: Ints  # each horizon's distance from the last known outcome, increasing
    pits: Floats  # at a point mass, the middle of the cdf's jump
    jumps: Floats  # the probability of exactly the outcome
    errors: Floats  # outcome minus median
    overshoots: Floats  # how far the outcome lay outside the forecast's range, in multiples of that range

    @classmethod
    def of(
        cls, marginals: Marginals, outcomes: Floats, periods: Ints | None = None, steps: Ints | None = None
    ) -> Self:
        """Evaluate forecasts at their outcomes. By default the origins are consecutive, and the steps are 1, 2, ..."""
        origins, horizons = outcomes.shape
        low, high = pit_jump(marginals, outcomes)
        pits = (low + high) / 2
        return cls(
            np.arange(origins) if periods is None else np.asarray(periods),
            np.arange(1, horizons + 1) if steps is None else np.asarray(steps),
            pits,
            high - low,
            outcomes - marginals.quantiles(0.5),
            _overshoots(marginals, outcomes, pits),
        )

    def __len__(self) -> int:
        return len(self.periods)

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(self.periods[rows], self.steps, *(table[rows] for table in self._tables))

    def at_horizons(self, columns: Any) -> Self:
        """Return the record of these columns alone."""
        return type(self)(self.periods, self.steps[columns], *(table[:, columns] for table in self._tables))

    @property
    def _tables(self) -> tuple[Floats, ...]:
        return self.pits, self.jumps, self.errors, self.overshoots

    @cached_property
    def observed(self) -> np.ndarray:
        """Whether each forecast has an outcome."""
        return ~np.isnan(self.pits)

    @property
    def targets(self) -> Ints:
        """The period that each forecast is for."""
        return self.periods[:, None] + self.steps

    @cached_property
    def normal_scores(self) -> Floats:
        """The standard Normal quantiles of the PITs. With n origins, PITs are kept 1 / (4n) away from 0 and 1."""
        edge = 1 / (4 * len(self))
        return ndtri(self.pits.clip(edge, 1 - edge))

    @cached_property
    def rank_bounds(self) -> tuple[Floats, Floats]:
        """The shares of its horizon's PITs that lie below each PIT, and at or below it."""
        return spearman.rank_bounds(self.pits)

    @cached_property
    def rank_correlations(self) -> Floats:
        """The paper's estimate of the copula matrix."""
        return spearman.rank_correlation(self.pits)

    @cached_property
    def scaled_ranks(self) -> Floats:
        """The mean rank of each PIT within its horizon, scaled to lie between 0 and 1."""
        below, at_or_below = self.rank_bounds
        return (below + at_or_below) / 2

    @cached_property
    def hidden_by_ties(self) -> float:
        """The share of the PITs' variance that point masses hide, or zero if it is too small to matter."""
        share = hidden_share(self.jumps)
        return share if share > _NEGLIGIBLE_TIES else 0.0

    @cached_property
    def normal_correlations(self) -> Floats:
        """The correlations about zero of the normal scores. With gaps or ties, they may not form a valid matrix."""
        if not self.hidden_by_ties:
            return pairwise_correlations(self.normal_scores)
        is_exact = self.jumps < 1e-9
        low = np.where(is_exact, self.normal_scores, ndtri((self.pits - self.jumps / 2).clip(0, 1)))
        high = np.where(is_exact, self.normal_scores, ndtri((self.pits + self.jumps / 2).clip(0, 1)))
        return polychoric(low, high)


def _overshoots(marginals: Marginals, outcomes: Floats, pits: Floats) -> Floats:
    """Return each outcome's signed distance outside its forecast's range, in multiples of that range.

    It is zero inside the range, and for a forecast of a single value, which has no range to measure by.
    """
    overshoots = np.zeros(pits.shape)
    is_extreme = (pits < EXTREME_PIT) | (pits > 1 - EXTREME_PIT)
    if is_extreme.any():
        lowest, highest = marginals[is_extreme].quantiles([EXTREME_PIT, 1 - EXTREME_PIT]).T
        distances = outcomes[is_extreme] - outcomes[is_extreme].clip(lowest, highest)
        overshoots[is_extreme] = distances / np.where(highest > lowest, highest - lowest, np.inf)
    return overshoots
