"""Compare a target's forecast with its past errors: how many fall inside its interval, and how large they are.

Both comparisons take `past`, the target's values on the paths of `past_errors.replayed_paths`, and `drawn`, its values
on the paths of the forecast.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import betaln, gammaincinv

from densitypaths.arrays import Floats
from densitypaths.dependence.overlap import Overlap

COVERAGE = 0.9  # of the central interval that is checked
CONFIDENCE = 0.9  # of the range that is stated for the width
# The chances of a false warning, on either side. An interval that is too narrow does more harm, so it gets more power.
_SIZE_IF_TOO_FEW, _SIZE_IF_TOO_MANY = 0.03, 0.01
_NEGLIGIBLE_GAP = 0.03  # a coverage that is off by less deserves no warning, however long the history


@dataclass(frozen=True)
class IntervalCount:
    """How many past errors fall below, inside and above a forecast's central 90% interval.

    Notes
    -----
    The test of this count is our own. For a correct forecast, the number of misses would be binomial if the origins
    were independent. Overlapping origins miss in clusters, so the number is taken to be beta-binomial instead, with
    the variance that the effective sample size implies.
    """

    below: int
    inside: int
    above: int
    # The share of the draws inside the interval. It exceeds 90% if an end of the interval is a point mass.
    expected_share: float
    effective_origins: float

    @classmethod
    def of(cls, past: Floats, drawn: Floats, overlap: Overlap) -> Self:
        """Count the past values against the interval of the draws. A value on an end of the interval is inside."""
        low, high = np.quantile(drawn, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], method="hazen")
        below, above = np.count_nonzero(past < low), np.count_nonzero(past > high)
        miss_probability = max(float(np.mean((drawn < low) | (drawn > high))), 1 / len(drawn))
        # The ends of the interval come from a limited number of draws, which adds to the variance of the count.
        effective_origins = 1 / (1 / overlap.effective_origins_for_misses(miss_probability) + 1 / len(drawn))
        return cls(
            int(below), len(past) - int(below + above), int(above), 1 - miss_probability, effective_origins
        )

    @property
    def origins(self) -> int:
        return self.below + self.inside + self.above

    @property
    def share(self) -> float:
        """The share of the past errors that fall inside the interval."""
        return self.inside / self.origins

    @property
    def gap(self) -> float:
        """The share inside minus the expected share. It is negative for an interval that holds too few errors."""
        return self.share - self.expected_share

    @property
    def p_value(self) -> float:
        """The probability that a correct forecast gives a count at least as far off as this one, on the same side."""
        n = self.origins
        intraclass_correlation = np.clip((n / self.effective_origins - 1) / (n - 1), 1e-6, 1 - 1e-6)
        concentration = 1 / intraclass_correlation - 1
        a, b = concentration * self.expected_share, concentration * (1 - self.expected_share)
        counts = np.arange(n + 1)
        log_binomial_coefficients = -np.log(n + 1) - betaln(counts + 1, n - counts + 1)
        pmf = np.exp(log_binomial_coefficients + betaln(counts + a, n - counts + b) - betaln(a, b))
        tail = pmf[: self.inside + 1] if self.gap < 0 else pmf[self.inside :]
        return float(tail.sum())

    def is_clearly_off(self, targets: int = 1) -> bool:
        """Return whether the count deserves a warning. Several `targets` share the chance of a false one."""
        size = _SIZE_IF_TOO_FEW if self.gap < 0 else _SIZE_IF_TOO_MANY
        return abs(self.gap) > _NEGLIGIBLE_GAP and self.p_value < size / targets


@dataclass(frozen=True)
class WidthRatio:
    """An estimate of the factor by which a forecast's width should be multiplied to match its past errors.

    Notes
    -----
    This estimate is our own. It is the mean absolute past error, divided by the mean absolute error that the forecast
    expects. Both are measured from the forecast's median, so a bias counts as width. The estimate divided by the true
    factor is taken to have a Gamma distribution with mean 1 and variance 1 / `precision`.
    """

    ratio: float
    precision: float
    share_at_median: float  # of the draws, which is most of them for the indicator of a rare event

    @classmethod
    def of(cls, past: Floats, drawn: Floats, overlap: Overlap) -> Self:
        """Estimate the factor from the past values and the forecast's draws. The draws must not all be equal."""
        median = np.median(drawn)
        errors, expected = np.abs(past - median), np.abs(drawn - median)
        # Outliers make a mean less precise, whether the forecast foresees them or only the past shows them.
        relative_variance = max(
            sizes.var() / sizes.mean() ** 2 for sizes in (errors, expected) if sizes.any()
        )
        variance = relative_variance * (1 / overlap.effective_origins_for_sizes() + 1 / len(drawn))
        return cls(errors.mean() / expected.mean(), 1 / max(variance, 1e-12), float(np.mean(expected == 0)))

    def range(self) -> tuple[float, float]:
        """Return a 90% confidence interval for the factor."""
        levels = np.array([1 + CONFIDENCE, 1 - CONFIDENCE]) / 2
        low, high = self.ratio * self.precision / gammaincinv(self.precision, levels).clip(1e-100)
        # A rare event may not have occurred yet, and the past then shows no error at all. The upper end must still
        # reach the factor at which seeing no event would be unlikely.
        bound_without_events = -np.log(levels[1]) * self.share_at_median / self.precision
        return float(low), float(max(high, bound_without_events))
