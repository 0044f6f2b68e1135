"""The arithmetic of the calendar targets: an average or a growth rate from the values of consecutive periods."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import DAILY_OR_SHORTER, MONTH_BASED, MONTHS_PER_PERIOD, Calendar
from densitypaths.forecaster.time.releases import in_per_cent
from densitypaths.targets import average_growth_weights

# At most this share of the draws may be impossible values. It is half of the share below the lowest reported quantile.
_MAX_SHARE_FLOORED = 0.005
_TINY_SHARE_OF_LEVEL = 1e-9


def periods_per_year(calendar: Calendar, subject: str, advice: str = "") -> int:
    """Return 12, 4 or 1. For any other calendar, the error says that `subject` needs one of those."""
    if calendar.kind not in MONTH_BASED:
        message = f"{subject} needs monthly or quarterly forecasts, or annual ones, and these are for {calendar.unit}s."
        raise InputError(f"{message} {advice}" if advice and calendar.kind in DAILY_OR_SHORTER else message)
    return 12 // MONTHS_PER_PERIOD[calendar.kind]


@dataclass(frozen=True)
class CalendarFormula:
    r"""The formula of a year-on-year rate, or of the average over a year or a quarter, or of that average's growth.

    The fields from `input` on are the arguments of `transform` that have these names.

    Notes
    -----
    Let :math:`g_t` be growth on the period before, and :math:`n` the number of periods in the target's year or
    quarter. The paper approximates the year-on-year rate by :math:`g_t + \dots + g_{t-n+1}` (equation 14), and the
    growth of the average by weights :math:`(1, 2, \dots, n, \dots, 2, 1) / n` on the last :math:`2n - 1` rates
    (equation 13). With `exact`, the rates are compounded into levels, and the growth is computed from those.
    """

    is_yoy: bool
    size: int  # the number of periods in the target's year or quarter
    per_year: int
    input: str
    annualised: bool
    log: bool
    exact: bool
    as_growth: bool
    log_levels: float | None

    @property
    def lags(self) -> Ints:
        """The periods that the formula needs, counted back from the last one, oldest first."""
        if self.is_yoy and self.input == "level":
            return np.array([self.size, 0])
        if self.is_yoy:
            count = self.size if self.input == "growth" else 1
        elif self.input == "growth":
            count = 2 * self.size - 1
        else:
            count = 2 * self.size if self.as_growth else self.size
        return np.arange(count)[::-1]

    @property
    def input_scale(self) -> float:
        """The factor by which the forecast rates are annualised, or 1."""
        return self.per_year if self.annualised else 1

    @property
    def output_scale(self) -> float:
        """The factor by which the target's rate is annualised, or 1."""
        return self.per_year / self.size if self.annualised else 1

    def apply(self, values: Floats) -> Floats:
        """Return the target for each column of `values` (lag, draw). A missing value gives NaN."""
        if self.input == "growth":
            return self._compounded_growth(values) if self.exact else self._linear_growth(values)
        if self.input == "level" and (self.is_yoy or self.as_growth):
            return in_per_cent(self.output_scale * self._log_growth_of_levels(values), self.log)
        return values.mean(axis=0)

    def growth_from_yoy_rates(self, rates: Floats, base_log_levels: Floats) -> Floats:
        """Return the growth of the average level on a year earlier, for each column of `rates`.

        `rates` holds the year-on-year rates of the target's periods for one or more years, oldest first, and
        `base_log_levels` the logs of those periods' levels in the year before the first.
        """
        log_changes = self._log_changes(rates).reshape(-1, self.size, rates.shape[1])  # (year, period, draw)
        log_levels = base_log_levels[:, None] + log_changes.sum(axis=0)
        log_levels_a_year_earlier = log_levels - log_changes[-1]
        log_growth = logsumexp(log_levels, axis=0) - logsumexp(log_levels_a_year_earlier, axis=0)
        return in_per_cent(log_growth, self.log)

    def _log_growth_of_levels(self, levels: Floats) -> Floats:
        """Return the log growth from the average of the first half of the levels to that of the second half."""
        halves = levels.reshape(2, len(levels) // 2, -1)
        if self.log_levels:
            old, new = logsumexp(halves / self.log_levels, axis=1)
            return new - old
        averages = halves.mean(axis=1)
        refusal = (
            f"A growth rate needs levels above zero; {argument('lower_bound')} keeps the draws there. "
            f"If the levels are logs, state {argument('log_levels')}."
        )
        floor = _TINY_SHARE_OF_LEVEL * np.abs(averages).max()
        old, new = _floor_impossible_draws(averages, 0, floor, "a level of 0 or less", refusal)
        return np.log(new / old)

    def _linear_growth(self, growth: Floats) -> Floats:
        weights = np.ones(self.size) if self.is_yoy else average_growth_weights(self.size)
        return weights @ growth * self.output_scale / self.input_scale

    def _compounded_growth(self, growth: Floats) -> Floats:
        log_changes = self._log_changes(growth) / self.input_scale
        if self.is_yoy:
            return in_per_cent(log_changes.sum(axis=0), self.log)
        log_levels = np.insert(log_changes.cumsum(axis=0), 0, 0, axis=0)
        old, new = (logsumexp(half, axis=0) for half in np.split(log_levels, 2))
        return in_per_cent(self.output_scale * (new - old), self.log)

    def _log_changes(self, rates: Floats) -> Floats:
        """Convert rates in per cent to changes in the natural log of the level."""
        if self.log:
            return rates / 100
        refusal = (
            f"Growth of -100% or less cannot be compounded; {argument('lower_bound', -99)} "
            "keeps the draws above it."
        )
        floor = 100 * (_TINY_SHARE_OF_LEVEL - 1)
        return np.log1p(_floor_impossible_draws(rates, -100, floor, "growth of -100% or less", refusal) / 100)


def _floor_impossible_draws(
    values: Floats, limit: float, floor: float, description: str, refusal: str
) -> Floats:
    """Replace the values (period, draw) at or below `limit` with `floor`, or refuse if too many draws have one.

    A heavy-tailed forecast puts a few draws beyond any limit, and those should not prevent a result.
    """
    is_impossible = values <= limit
    if not is_impossible.any():
        return values
    if is_impossible.any(axis=0).mean() > _MAX_SHARE_FLOORED:
        raise InputError(refusal)
    warn(
        f"A few far-tail draws, under {_MAX_SHARE_FLOORED:.1%}, had {description}, "
        f"and were floored just above {limit:g}.",
        code="floored-draws",
    )
    return np.where(is_impossible, floor, values)
