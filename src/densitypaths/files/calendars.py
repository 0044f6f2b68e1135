"""Number the periods of a calendar, so that a horizon is a difference of whole numbers."""

from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from densitypaths.arrays import Ints

Moments: TypeAlias = NDArray[np.datetime64]  # to the second

MINUTE, HOUR, DAY = 60, 3600, 86_400  # in seconds
WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_WEEKDAY_OF_EPOCH = WEEKDAYS.index("THU")
_EPOCH = np.datetime64("1970-01-01")
_MONTHS = {"M": 1, "Q": 3, "Y": 12}
_UNITS = {
    "N": "period",
    "D": "day",
    "B": "business day",
    "W": "week",
    "M": "month",
    "Q": "quarter",
    "Y": "year",
}
_DAYS = {"N": 0, "D": 1, "B": 1, "W": 7, "M": 30, "Q": 91, "Y": 365}


@dataclass(frozen=True)
class Calendar:
    """`kind` is Y, Q, M, W, D, B (Monday to Friday), T (part of a day) or N (whole numbers, without dates)."""

    kind: str
    step: int = 0  # for T: the seconds in a period
    anchor: int = (
        0  # for T: the seconds from midnight to the first period; for W: the last day, from Monday as 0
    )
    # For T, if the times carry offsets from UTC. Periods are numbered on one clock, which is `offset` seconds ahead
    # of UTC. `local_offsets` has pairs, in order, of a second in UTC and the offset that local time has from then on.
    offset: int | None = field(default=None, compare=False)
    local_offsets: tuple[tuple[int, int], ...] = field(default=(), compare=False)

    @property
    def unit(self) -> str:
        """What a horizon counts, in the singular."""
        if self.kind != "T":
            return _UNITS[self.kind]
        count, word = (self.step // MINUTE, "minute") if self.step % HOUR else (self.step // HOUR, "hour")
        return word if count == 1 else f"{count}-{word} period"

    @property
    def seconds(self) -> int:
        """Roughly how long a period is, to compare calendars by."""
        return self.step or _DAYS[self.kind] * DAY

    @property
    def code(self) -> str:
        """The frequency in pandas."""
        if self.kind == "T":
            return f"{self.step // MINUTE}min" if self.step % HOUR else f"{self.step // HOUR}h"
        return {"W": f"W-{WEEKDAYS[self.anchor]}", "B": "D"}.get(self.kind, self.kind)

    def periods(self, moments: ArrayLike) -> Ints:
        """The period in which each moment lies. A weekend counts with its Friday among business days."""
        moments = np.asarray(moments, "datetime64[s]")
        if self.kind in _MONTHS:
            return moments.astype("datetime64[M]").astype(np.int64) // _MONTHS[self.kind]
        if self.kind == "T":
            return (moments.astype(np.int64) - self.anchor) // self.step
        if self.kind == "N":
            return moments.astype(np.int64)
        days = moments.astype("datetime64[D]")
        if self.kind == "B":
            return np.busday_count(_EPOCH, np.busday_offset(days, 0, roll="backward"))
        if self.kind == "W":
            return (days.astype(np.int64) - self._first_week_starts) // 7
        return days.astype(np.int64)

    def starts(self, periods: ArrayLike) -> Moments:
        """Each period's first moment. Without dates, the period's number stands in for it."""
        numbers = np.asarray(periods, np.int64)
        if self.kind in _MONTHS:
            first = (numbers * _MONTHS[self.kind]).astype("datetime64[M]")
        elif self.kind in "TN":
            first = np.asarray(numbers * (self.step or 1) + self.anchor).astype("datetime64[s]")
        elif self.kind == "B":
            first = np.busday_offset(_EPOCH, numbers)
        else:
            days = 7 * numbers + self._first_week_starts if self.kind == "W" else numbers
            first = days.astype("datetime64[D]")
        return np.asarray(first, "datetime64[s]")

    def ends(self, periods: ArrayLike) -> Moments:
        """Each period's last second."""
        return self.starts(np.asarray(periods) + 1) - np.timedelta64(1, "s")

    def index(self, periods: ArrayLike) -> pd.Index:
        if self.kind == "N":
            return pd.Index(np.asarray(periods, np.int64))
        return pd.DatetimeIndex(self.starts(periods)).to_period(self.code)

    def labels(self, periods: ArrayLike) -> list[str]:
        """As 2008, 2008Q1, 2008-01, 2008-01-31 or 2008-01-31 13:00. A week goes by its last day."""
        numbers = np.asarray(periods, np.int64)
        if self.kind == "N":
            return [str(number) for number in numbers]
        if self.kind == "Q":
            return [f"{1970 + number // 4}Q{number % 4 + 1}" for number in numbers]
        moments = self.stamps(numbers)
        precision = {"Y": "Y", "M": "M", "T": "m"}.get(self.kind, "D")
        return [str(moment).replace("T", " ") for moment in moments.astype(f"datetime64[{precision}]")]

    def label(self, period: ArrayLike) -> str:
        return self.labels(np.ravel(period))[0]

    def stamps(self, periods: ArrayLike) -> Moments:
        """The moment that each period goes by: the last of a week, and the first of any other."""
        return self.ends(periods) if self.kind == "W" else self.starts(periods)

    def divides(self, longer: "Calendar") -> bool:
        """Whether each of the longer periods is made of whole periods of this calendar."""
        if self.kind in "NW" or longer.seconds <= self.seconds:
            return False
        return self.kind != "T" or (longer.step % self.step == 0 and longer.kind != "B")

    def on_clock(self, offset: int) -> "Calendar":
        """The same periods, as a clock that is this many seconds ahead of UTC shows them."""
        assert self.offset is not None
        return replace(self, anchor=(self.anchor + offset - self.offset) % self.step, offset=offset)

    def within(self, longer: "Calendar", periods: ArrayLike) -> Ints:
        """The longer period in which each one's stamp lies. A day runs from one local midnight to the next."""
        stamps = self.stamps(periods)
        if self.offset is not None and self._has_local_time(longer):
            since, offsets = np.transpose(self.local_offsets)
            in_force = np.searchsorted(since, stamps.astype(np.int64) - self.offset, "right") - 1
            stamps = stamps + (offsets[np.maximum(in_force, 0)] - self.offset).astype("timedelta64[s]")
        return longer.periods(stamps)

    def parts(self, longer: "Calendar", periods: ArrayLike) -> tuple[Ints, Ints]:
        """The first and last of this calendar's periods whose stamps lie within each of the longer periods."""
        return self._last_part(longer, np.asarray(periods) - 1) + 1, self._last_part(longer, periods)

    def _last_part(self, longer: "Calendar", periods: ArrayLike) -> Ints:
        ends = longer.ends(periods)
        last = self.periods(ends)
        last = last - (self.stamps(last) > ends)
        if not self._has_local_time(longer):
            return last
        reach = max(abs(offset - (self.offset or 0)) for _, offset in self.local_offsets) // self.step + 1
        nearby = np.asarray(last)[..., None] + np.arange(-reach, reach + 1)
        is_over = self.within(longer, nearby) <= np.asarray(periods)[..., None]
        return last - reach - 1 + is_over.sum(axis=-1)

    def _has_local_time(self, longer: "Calendar") -> bool:
        return len(self.local_offsets) > 1 and longer.kind != "T"

    @property
    def _first_week_starts(self) -> int:
        """In days from 1970-01-01, for the week numbered 0."""
        return self.anchor - _WEEKDAY_OF_EPOCH - 6


YEARS, QUARTERS, MONTHS, DAYS, BUSINESS_DAYS = map(Calendar, "YQMDB")


def weeks(last_day: int) -> Calendar:
    """Weeks that end on this day, from Monday as 0."""
    return Calendar("W", anchor=last_day)


def weekdays(moments: ArrayLike) -> Ints:
    """From Monday as 0."""
    return (DAYS.periods(moments) + _WEEKDAY_OF_EPOCH) % 7
