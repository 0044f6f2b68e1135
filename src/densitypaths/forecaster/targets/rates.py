"""The arithmetic of the calendar targets: from the values of consecutive periods to an average or a growth rate."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.time.releases import in_per_cent
from densitypaths.targets import average_growth_weights

_MOST_FLOORED = 0.005  # of the draws: half of what lies below the lowest quantile that is reported
_NEXT_TO_NOTHING = 1e-9  # of a level


@dataclass(frozen=True)
class Rate:
    """A year-on-year rate, or else the average over `size` periods or its growth."""

    is_yoy: bool
    size: int  # the periods in the target's year or quarter
    per_year: int
    input: str
    annualised: bool
    log: bool
    exact: bool
    as_growth: bool
    log_levels: float | None

    @property
    def lags(self) -> Ints:
        """The periods that it draws on, counted back from its last, oldest first."""
        if self.is_yoy and self.input == "level":
            return np.array([self.size, 0])
        if self.is_yoy:
            count = self.size if self.input == "growth" else 1
        elif self.input == "growth":
            count = 2 * self.size - 1
        else:
            count = 2 * self.size if self.as_growth else self.size
        return np.arange(count)[::-1]

    def of(self, values: Floats) -> Floats:
        """From the values (lag, draw). A missing one gives NaN."""
        if self.input == "growth":
            return self._compounded(values) if self.exact else self._linear(values)
        if self.input == "level" and (self.is_yoy or self.as_growth):
            return self._per_cent(self._scales[1] * self._log_growth(values))
        return values.mean(axis=0)

    @property
    def _scales(self) -> tuple[float, float]:
        """How many times their own period the rates that come in, and the rate that goes out, are quoted for."""
        return (self.per_year, self.per_year / self.size) if self.annualised else (1, 1)

    def _log_growth(self, levels: Floats) -> Floats:
        """From the first half of the levels to the second, each averaged."""
        halves = levels.reshape(2, len(levels) // 2, -1)
        if self.log_levels:
            old, new = logsumexp(halves / self.log_levels, axis=1)
            return new - old
        old, new = halves.mean(axis=1)
        cause = f"A growth rate needs levels above zero; {argument('lower_bound')} keeps the draws there."
        if np.mean((old <= 0) | (new <= 0)) > _MOST_FLOORED:
            raise InputError(f"{cause} If the levels are logs, state {argument('log_levels')}.")
        smallest = _NEXT_TO_NOTHING * np.abs([old, new]).max()
        old, new = _floored(np.array([old, new]), 0, smallest, cause, "a level of 0 or less")
        return np.log(new / old)

    def _linear(self, growth: Floats) -> Floats:
        """Equation 14 for a year-on-year rate, and equation 13 for the growth of an average."""
        weights = np.ones(self.size) if self.is_yoy else average_growth_weights(self.size)
        scale_in, scale_out = self._scales
        return weights @ growth * scale_out / scale_in

    def _compounded(self, growth: Floats) -> Floats:
        scale_in, scale_out = self._scales
        if not self.log:
            cause = (
                f"Growth of -100% or less cannot be compounded; {argument('lower_bound', -99)} "
                "keeps the draws above it."
            )
            growth = _floored(growth, -100, 100 * (_NEXT_TO_NOTHING - 1), cause, "growth of -100% or less")
        log_steps = (growth / 100 if self.log else np.log1p(growth / 100)) / scale_in
        if self.is_yoy:
            return self._per_cent(log_steps.sum(axis=0))
        log_levels = np.insert(log_steps.cumsum(axis=0), 0, 0, axis=0)
        before, after = (logsumexp(half, axis=0) for half in np.split(log_levels, 2))
        return self._per_cent(scale_out * (after - before))

    def _per_cent(self, log_change: Floats) -> Floats:
        return in_per_cent(log_change, self.log)


def _floored(values: Floats, limit: float, floor: float, refusal: str, what: str) -> Floats:
    """A heavy tail puts a few draws (period, draw) at or below the limit. They must not stop the others."""
    beyond = values <= limit
    if not beyond.any():
        return values
    if beyond.any(axis=0).mean() > _MOST_FLOORED:
        raise InputError(refusal)
    warn(
        f"A few far-tail draws, under {_MOST_FLOORED:.1%}, had {what}, and were floored just above {limit:g}."
    )
    return np.where(beyond, floor, values)
