"""Number the periods of a calendar, so that a horizon is a difference of whole numbers."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from densitypaths.arrays import Ints

Moments: TypeAlias = NDArray[np.datetime64]  # points in time, to the second


class Frequency(StrEnum):
    """The kind of period that a calendar counts."""

    ANNUAL = "Y"
    QUARTERLY = "Q"
    MONTHLY = "M"
    WEEKLY = "W"
    DAILY = "D"
    BUSINESS_DAILY = "B"  # Monday to Friday
    INTRADAY = "T"  # a fixed number of minutes or hours
    INTEGER = "N"  # periods that are numbered, and have no dates


MONTHS_PER_PERIOD = {Frequency.MONTHLY: 1, Frequency.QUARTERLY: 3, Frequency.ANNUAL: 12}
MONTH_BASED = frozenset(MONTHS_PER_PERIOD)
MONTHLY_OR_QUARTERLY = frozenset({Frequency.MONTHLY, Frequency.QUARTERLY})
QUARTERLY_OR_ANNUAL = frozenset({Frequency.QUARTERLY, Frequency.ANNUAL})
DAILY_OR_SHORTER = frozenset({Frequency.DAILY, Frequency.BUSINESS_DAILY, Frequency.INTRADAY})

MINUTE, HOUR, DAY = 60, 3600, 86_400  # in seconds
WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_WEEKDAY_OF_EPOCH = WEEKDAYS.index("THU")
_EPOCH = np.datetime64("1970-01-01")
_UNIT_NAMES = {
    Frequency.INTEGER: "period",
    Frequency.DAILY: "day",
    Frequency.BUSINESS_DAILY: "business day",
    Frequency.WEEKLY: "week",
    Frequency.MONTHLY: "month",
    Frequency.QUARTERLY: "quarter",
    Frequency.ANNUAL: "year",
}
_TYPICAL_DAYS = {
    Frequency.INTEGER: 0,
    Frequency.DAILY: 1,
    Frequency.BUSINESS_DAILY: 1,
    Frequency.WEEKLY: 7,
    Frequency.MONTHLY: 30,
    Frequency.QUARTERLY: 91,
    Frequency.ANNUAL: 365,
}
_SEASONS = {
    Frequency.DAILY: 7,
    Frequency.BUSINESS_DAILY: 5,
    Frequency.WEEKLY: 52,
    Frequency.MONTHLY: 12,
    Frequency.QUARTERLY: 4,
}
_LABEL_PRECISION = {Frequency.ANNUAL: "Y", Frequency.MONTHLY: "M", Frequency.INTRADAY: "m"}  # NumPy's units


@dataclass(frozen=True)
class Calendar:
    """A division of time into consecutive periods, numbered from the start of 1970.

    Attributes
    ----------
    kind
        The frequency.
    step
        The seconds in an intraday period.
    anchor
        For intraday periods, the seconds from midnight to the start of the first. For weeks, the last day of the
        week, with Monday as 0.
    offset
        Set if intraday times carry offsets from UTC. All periods are then numbered on one clock, which is this many
        seconds ahead of UTC, so that summer time neither repeats nor skips a period.
    local_offsets
        The changes of local time that the dates show, in order. Each is a second in UTC and the offset that holds
        from then on.
    """

    kind: Frequency
    step: int = 0
    anchor: int = 0
    offset: int | None = field(default=None, compare=False)
    local_offsets: tuple[tuple[int, int], ...] = field(default=(), compare=False)

    @property
    def unit(self) -> str:
        """The name of one period, such as "quarter" or "15-minute period"."""
        if self.kind != Frequency.INTRADAY:
            return _UNIT_NAMES[self.kind]
        count, word = (self.step // MINUTE, "minute") if self.step % HOUR else (self.step // HOUR, "hour")
        return word if count == 1 else f"{count}-{word} period"

    @property
    def seconds(self) -> int:
        """The approximate length of a period, by which calendars are compared."""
        return self.step or _TYPICAL_DAYS[self.kind] * DAY

    @property
    def seasons(self) -> tuple[int, ...]:
        """The numbers of periods after which a series may repeat itself: a year, a week, or a day and a week."""
        if self.kind == Frequency.INTRADAY:
            return DAY // self.step, 7 * DAY // self.step
        return (_SEASONS[self.kind],) if self.kind in _SEASONS else ()

    @property
    def code(self) -> str:
        """The frequency as pandas writes it for periods."""
        match self.kind:
            case Frequency.INTRADAY:
                return f"{self.step // MINUTE}min" if self.step % HOUR else f"{self.step // HOUR}h"
            case Frequency.WEEKLY:
                return f"W-{WEEKDAYS[self.anchor]}"
            case Frequency.BUSINESS_DAILY:  # pandas has deprecated periods of business days
                return str(Frequency.DAILY)
        return str(self.kind)

    def periods(self, moments: ArrayLike) -> Ints:
        """Return the period in which each moment lies. Among business days, a weekend counts with its Friday."""
        moments = np.asarray(moments, "datetime64[s]")
        if self.kind in MONTH_BASED:
            return moments.astype("datetime64[M]").astype(np.int64) // MONTHS_PER_PERIOD[self.kind]
        if self.kind == Frequency.INTRADAY:
            return (moments.astype(np.int64) - self.anchor) // self.step
        if self.kind == Frequency.INTEGER:
            return moments.astype(np.int64)
        days = moments.astype("datetime64[D]")
        if self.kind == Frequency.BUSINESS_DAILY:
            return np.busday_count(_EPOCH, np.busday_offset(days, 0, roll="backward"))
        if self.kind == Frequency.WEEKLY:
            return (days.astype(np.int64) - self._start_of_week_zero) // 7
        return days.astype(np.int64)

    def starts(self, periods: ArrayLike) -> Moments:
        """Return each period's first moment. In a calendar without dates, the period's number stands in for it."""
        numbers = np.asarray(periods, np.int64)
        if self.kind in MONTH_BASED:
            first = (numbers * MONTHS_PER_PERIOD[self.kind]).astype("datetime64[M]")
        elif self.kind in (Frequency.INTRADAY, Frequency.INTEGER):
            first = np.asarray(numbers * (self.step or 1) + self.anchor).astype("datetime64[s]")
        elif self.kind == Frequency.BUSINESS_DAILY:
            first = np.busday_offset(_EPOCH, numbers)
        else:
            days = 7 * numbers + self._start_of_week_zero if self.kind == Frequency.WEEKLY else numbers
            first = days.astype("datetime64[D]")
        return np.asarray(first, "datetime64[s]")

    def ends(self, periods: ArrayLike) -> Moments:
        """Return each period's last second."""
        return self.starts(np.asarray(periods) + 1) - np.timedelta64(1, "s")

    def index(self, periods: ArrayLike) -> pd.Index:
        """Return the periods as a pandas index: a PeriodIndex, or plain numbers in a calendar without dates."""
        if self.kind == Frequency.INTEGER:
            return pd.Index(np.asarray(periods, np.int64))
        return pd.DatetimeIndex(self.starts(periods)).to_period(self.code)

    def labels(self, periods: ArrayLike) -> list[str]:
        """Write the periods as 2008, 2008Q1, 2008-01, 2008-01-31 or 2008-01-31 13:00, and a week as its last day."""
        numbers = np.asarray(periods, np.int64)
        if self.kind == Frequency.INTEGER:
            return [str(number) for number in numbers]
        if self.kind == Frequency.QUARTERLY:
            return [f"{1970 + number // 4}Q{number % 4 + 1}" for number in numbers]
        moments = self.stamps(numbers).astype(f"datetime64[{_LABEL_PRECISION.get(self.kind, 'D')}]")
        return [str(moment).replace("T", " ") for moment in moments]

    def label(self, period: ArrayLike) -> str:
        return self.labels(np.ravel(period))[0]

    def stamps(self, periods: ArrayLike) -> Moments:
        """Return the timestamp that represents each period: the end of a week, and the start of any other period."""
        return self.ends(periods) if self.kind == Frequency.WEEKLY else self.starts(periods)

    def divides(self, longer: "Calendar") -> bool:
        """Return whether each of the longer periods is made of whole periods of this calendar."""
        if self.kind in (Frequency.INTEGER, Frequency.WEEKLY) or longer.seconds <= self.seconds:
            return False
        if self.kind == Frequency.INTRADAY:
            return longer.step % self.step == 0 and longer.kind != Frequency.BUSINESS_DAILY
        return True

    def on_clock(self, offset: int) -> "Calendar":
        """Return the same periods, as shown by a clock that is `offset` seconds ahead of UTC."""
        assert self.offset is not None
        return replace(self, anchor=(self.anchor + offset - self.offset) % self.step, offset=offset)

    def local_offset(self, in_utc: ArrayLike) -> Ints:
        """Return the offset that local time has at these moments in UTC. It needs `local_offsets`."""
        changes, offsets = np.transpose(self.local_offsets)
        in_force = np.searchsorted(changes, np.asarray(in_utc).astype(np.int64), "right") - 1
        return offsets[np.maximum(in_force, 0)]

    def local_lead(self, moments: ArrayLike) -> NDArray[np.timedelta64]:
        """Return how far local time is ahead of the calendar's one clock, at these moments on that clock."""
        if self.offset is None or not self.local_offsets:
            return np.zeros(np.shape(moments), "timedelta64[s]")
        in_utc = np.asarray(moments, "datetime64[s]").astype(np.int64) - self.offset
        return np.asarray(self.local_offset(in_utc) - self.offset).astype("timedelta64[s]")

    def within(self, longer: "Calendar", periods: ArrayLike) -> Ints:
        """Return the longer period that holds each period's timestamp. Days start at midnight in local time."""
        stamps = self.stamps(periods)
        if self._needs_local_time(longer):
            stamps = stamps + self.local_lead(stamps)
        return longer.periods(stamps)

    def parts(self, longer: "Calendar", periods: ArrayLike) -> tuple[Ints, Ints]:
        """Return the first and the last period of this calendar within each of the longer periods."""
        return self._last_part(longer, np.asarray(periods) - 1) + 1, self._last_part(longer, periods)

    def _last_part(self, longer: "Calendar", periods: ArrayLike) -> Ints:
        ends = longer.ends(periods)
        last = self.periods(ends)
        last = last - (self.stamps(last) > ends)
        if not self._needs_local_time(longer):
            return last
        # Local midnight may lie a few periods to either side of midnight on the calendar's clock.
        largest_shift = max(abs(offset - (self.offset or 0)) for _, offset in self.local_offsets)
        reach = largest_shift // self.step + 1
        candidates = np.asarray(last)[..., None] + np.arange(-reach, reach + 1)
        is_before_the_end = self.within(longer, candidates) <= np.asarray(periods)[..., None]
        return last - reach - 1 + is_before_the_end.sum(axis=-1)

    def _needs_local_time(self, longer: "Calendar") -> bool:
        """Return whether the clocks change, and the longer periods begin at a local midnight."""
        return self.offset is not None and len(self.local_offsets) > 1 and longer.kind != Frequency.INTRADAY

    @property
    def _start_of_week_zero(self) -> int:
        """The first day of the week numbered 0, in days from 1970-01-01."""
        return self.anchor - _WEEKDAY_OF_EPOCH - 6


YEARS = Calendar(Frequency.ANNUAL)
QUARTERS = Calendar(Frequency.QUARTERLY)
MONTHS = Calendar(Frequency.MONTHLY)
DAYS = Calendar(Frequency.DAILY)
BUSINESS_DAYS = Calendar(Frequency.BUSINESS_DAILY)


def weeks(last_day: int) -> Calendar:
    """Return the calendar of weeks that end on this day, with Monday as 0."""
    return Calendar(Frequency.WEEKLY, anchor=last_day)


def weekdays(moments: ArrayLike) -> Ints:
    """Return each moment's day of the week, with Monday as 0."""
    return (DAYS.periods(moments) + _WEEKDAY_OF_EPOCH) % 7


def offset_label(offset: int) -> str:
    """Write an offset from UTC, given in seconds, as +02:00."""
    hours, seconds = divmod(abs(offset), HOUR)
    return f"{'-' if offset < 0 else '+'}{hours:02}:{seconds // MINUTE:02}"


def with_article(unit: str) -> str:
    """Return "an hour" for "hour", "a day" for "day", and so on."""
    return f"an {unit}" if unit == "hour" else f"a {unit}"
