"""How wide a target's density should be, judged by past errors alone, with no model of the dependence."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaincinv, ndtri

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.record import TrackRecord

CONFIDENCE = 0.9  # of the range that is stated
NEGLIGIBLE = 1.05  # a width that is off by less than this factor deserves no warning
_FALSE_ALARMS = 0.01  # the chance of a warning that is allowed where the matrix is right
_FURTHEST_PIT = 1e-5  # from 0 and 1, which is about as far as the draws reach


@dataclass(frozen=True)
class Width:
    """A target's true spread, as a multiple of that of its forecast."""

    ratio: float  # the mean size of the past errors, over the mean size that the forecast expects
    precision: float  # `ratio` over the true multiple is about Gamma, with mean 1 and variance 1 / precision
    origins: int
    exact_share: float  # of the draws that equal their median, as most do for a rare event

    @classmethod
    def of(cls, past: Floats, drawn: Floats, periods: Ints, reach: int) -> Self:
        """From the target's `past` values, at origins in these `periods`, and its forecast's draws, which must vary.

        `reach` is the number of periods from an origin's last known outcome to the end of the target.
        """
        errors, expected = _error_sizes(past, drawn)
        # Outliers make a mean less sure, whether the forecast foresees them or only the past shows them.
        relative_variance = max(
            sizes.var() / sizes.mean() ** 2 for sizes in (errors, expected) if sizes.any()
        )
        variance = relative_variance * (1 / independent_origins(periods, reach) + 1 / len(drawn))
        return cls(
            errors.mean() / expected.mean(),
            1 / max(variance, 1e-12),
            len(past),
            float(np.mean(expected == 0)),
        )

    def range(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        levels = np.array([1 + confidence, 1 - confidence]) / 2
        low, high = self.ratio * self.precision / gammaincinv(self.precision, levels).clip(1e-100)
        # The past may show no rare event by chance, and then has no error at all. This multiple makes that unlikely.
        still_unseen = -np.log(levels[1]) * self.exact_share / self.precision
        return float(low), float(max(high, still_unseen))

    def contradicts_matrix(self, of_horizons: float, targets: int = 1) -> bool:
        """Whether the width is off by more than chance and the marginals explain.

        `of_horizons` is the `error_ratio` of the horizons taken one by one, which no matrix changes. `targets` is the
        number of targets that are checked together, and share the chance of a false alarm.
        """
        low, high = self.range(1 - _FALSE_ALARMS / targets)
        return low > NEGLIGIBLE * max(of_horizons, 1) or high < min(of_horizons, 1) / NEGLIGIBLE


def error_ratio(past: Floats, drawn: Floats) -> float:
    """The mean size of the past errors, over the mean size that the draws expect."""
    errors, expected = _error_sizes(past, drawn)
    return float(errors.mean() / expected.mean())


def past_scores(record: TrackRecord) -> Floats:
    """Normal scores (horizon, origin) that repeat each past origin's errors when today's marginals take them.

    A PIT on a point mass falls anywhere within its jump. A missing one is put at the median.
    """
    within_jumps = np.random.default_rng(0).uniform(-0.5, 0.5, record.jumps.shape)
    pits = np.nan_to_num(record.pits + within_jumps * record.jumps, nan=0.5)
    return ndtri(pits.clip(_FURTHEST_PIT, 1 - _FURTHEST_PIT)).T


def independent_origins(periods: Ints, reach: int) -> float:
    """How many origins that share no outcome would tell as much about the size of the errors as these.

    The errors of two origins are taken to be correlated by the share of their `reach` periods that they have in common,
    and so their sizes by the square of it.
    """
    gaps = np.diff(periods).clip(max=reach)  # further apart, they share nothing either
    origins_by_period = np.bincount(np.r_[0, gaps.cumsum()])
    shared = 1 - np.abs(np.arange(-reach, reach + 1)) / reach
    summed_correlations = origins_by_period @ np.convolve(origins_by_period, shared**2)[reach:-reach]
    return float(len(periods) ** 2 / summed_correlations)


def _error_sizes(past: Floats, drawn: Floats) -> tuple[Floats, Floats]:
    """The distances of both from the forecast's median."""
    median = np.median(drawn)
    return np.abs(past - median), np.abs(drawn - median)
