"""What past forecasts say about their own errors: the input of every estimator."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.special import ndtri

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence import spearman
from densitypaths.dependence.matrices import pairwise_cosines
from densitypaths.dependence.ties import hidden_share, polychoric
from densitypaths.marginals.base import Marginals, pit_jump

_NEGLIGIBLE_TIES = 0.02  # of the PITs' variance: about what counts with a mean of 5 hide


@dataclass(frozen=True)
class TrackRecord:
    """Past forecasts, where column j of origin t is for the period `periods[t] + steps[j]`.

    The other arrays are (origin, horizon), with NaN where an outcome or a forecast is missing.
    """

    periods: Ints  # each origin's number in the calendar, in order and any distance apart
    steps: Ints  # each horizon's distance from the last known outcome, increasing
    pits: Floats  # at a point mass, the middle of the cdf's jump
    jumps: Floats  # the probability of exactly the outcome
    errors: Floats  # outcome minus median

    @classmethod
    def of(
        cls, marginals: Marginals, outcomes: Floats, periods: Ints | None = None, steps: Ints | None = None
    ) -> Self:
        """By default, origins are consecutive and the steps are 1, 2, and so on."""
        origins, horizons = outcomes.shape
        low, high = pit_jump(marginals, outcomes)
        return cls(
            np.arange(origins) if periods is None else np.asarray(periods),
            np.arange(1, horizons + 1) if steps is None else np.asarray(steps),
            (low + high) / 2,
            high - low,
            outcomes - marginals.quantiles(0.5),
        )

    def __len__(self) -> int:
        return len(self.periods)

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(
            self.periods[rows], self.steps, self.pits[rows], self.jumps[rows], self.errors[rows]
        )

    def at_horizons(self, columns: Any) -> Self:
        cells = (values[:, columns] for values in (self.pits, self.jumps, self.errors))
        return type(self)(self.periods, self.steps[columns], *cells)

    @cached_property
    def observed(self) -> np.ndarray:
        return ~np.isnan(self.pits)

    @property
    def targets(self) -> Ints:
        """The period that each forecast is for."""
        return self.periods[:, None] + self.steps

    @cached_property
    def normal_scores(self) -> Floats:
        """Held inside what a sample of this size can show, so that a PIT of 0 or 1 is finite."""
        edge = 1 / (4 * len(self))
        return ndtri(self.pits.clip(edge, 1 - edge))

    @cached_property
    def rank_bounds(self) -> tuple[Floats, Floats]:
        return spearman.rank_bounds(self.pits)

    @cached_property
    def rank_correlations(self) -> Floats:
        return spearman.rank_correlation(self.pits)

    @cached_property
    def uniforms(self) -> Floats:
        """Mean ranks, spread evenly over (0, 1)."""
        return (self.rank_bounds[0] + self.rank_bounds[1]) / 2

    @cached_property
    def hidden_by_ties(self) -> float:
        """The share of the PITs' variance that point masses hide; zero if it is too small to matter."""
        share = hidden_share(self.jumps)
        return share if share > _NEGLIGIBLE_TIES else 0.0

    @cached_property
    def normal_correlations(self) -> Floats:
        """The correlations of the Normal scores, about zero. With gaps or ties, they may contradict each other."""
        if not self.hidden_by_ties:
            return pairwise_cosines(self.normal_scores)
        low, high, point = self.pits - self.jumps / 2, self.pits + self.jumps / 2, self.jumps < 1e-9
        return polychoric(
            *(np.where(point, self.normal_scores, ndtri(end.clip(0, 1))) for end in (low, high))
        )
