"""A column of dates: the whole column decides the day order and the calendar."""

import datetime
import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError
from densitypaths.files import calendars
from densitypaths.files.calendars import (
    DAY,
    DAYS,
    HOUR,
    MINUTE,
    MONTHS,
    WEEKDAYS,
    Calendar,
    Moments,
    weekdays,
)
from densitypaths.files.date_forms import (
    DECIMAL_YEAR,
    YEARS,
    Written,
    read_date,
    read_decimal_years,
    read_serial_times,
)
from densitypaths.files.table import Table

DATE_ORDERS = ("day-first", "month-first")
FREQUENCIES = {
    "hourly": "T",
    "daily": "D",
    "business-daily": "B",
    "weekly": "W",
    "monthly": "M",
    "quarterly": "Q",
    "annual": "Y",
    "integer": "N",
}
EXAMPLES = "write 2008Q1, 2008-01, 2008-01-31 or 2008-01-31 13:00"
_WHOLE_NUMBER = re.compile(r"-?\d{1,9}(\.0*)?", re.ASCII)
_FIRST_DAY = datetime.date(1970, 1, 1).toordinal()
_SHORTEST_MONTH = 28
_ONCE_A_DAY = 12 * HOUR  # times that all lie further apart stand for their days


@dataclass(frozen=True, eq=False)
class Dates:
    """Each row's text is `texts[code]`, and `moments` has the time on the clock for each text."""

    table: Table
    column: str
    codes: Ints
    texts: list[str]
    unit: str  # as written: Y, Q, M, D, T (with a time of day) or N (whole numbers)
    moments: Moments
    offsets: Ints | None = None  # from UTC in seconds, if all are written
    may_be_days: bool = False  # read as months, but the other date order would give days of one month

    @property
    def names_periods(self) -> bool:
        """Whether each text says itself how long its period is."""
        return self.unit in "YQMN"

    @property
    def are_decimal_years(self) -> bool:
        """As R writes them, with 2030 for the first period of that year and 2030.25 for its second quarter."""
        return self.unit in "YQM" and all(map(DECIMAL_YEAR.fullmatch, self.texts))

    def no_longer_than(self, unit: str) -> "Dates":
        """Decimal years as the periods of this unit that start on them."""
        return replace(self, unit=max(self.unit, unit, key="YQM".index))

    def take(self, rows: np.ndarray, table: Table) -> "Dates":
        """Some of the rows, read as the whole column was. `table` holds those rows."""
        codes, kept = pd.factorize(self.codes[rows])
        offsets = None if self.offsets is None else self.offsets[kept]
        texts = [self.texts[text] for text in kept]
        return replace(
            self, table=table, codes=codes, texts=texts, moments=self.moments[kept], offsets=offsets
        )

    def error(self, text: int | np.integer, cause: str) -> InputError:
        return _refusal(self.table, self.column, self.codes, self.texts, text, cause)

    def spacing(self) -> Calendar | None:
        """The calendar that the dates are written in or, for days and times, the longest that their spacing fits."""
        if self.names_periods:
            return Calendar(self.unit)
        seconds = np.unique(self._on_clock(self.offset).astype(np.int64))
        if self.unit == "D" or (np.diff(seconds) > _ONCE_A_DAY).all():
            return _spacing_of_days(self.moments)
        step = math.gcd(DAY, int(np.gcd.reduce(np.diff(seconds))))
        return None if step % MINUTE else self._times(step, int(seconds[0] % step))

    def stated(self, frequency: str) -> Calendar:
        """The calendar of this name, or pandas code. A week ends on the weekday of the latest date."""
        code = FREQUENCIES.get(frequency, frequency)
        if not re.fullmatch(f"[TDBNM]|W(-({'|'.join(WEEKDAYS)}))?|[QY](-DEC)?", str(code)):
            raise InputError(f"The frequency must be one of {', '.join(FREQUENCIES)}, not {frequency!r}.")
        if code[0] == "W":
            return calendars.weeks(
                WEEKDAYS.index(code[2:]) if code[2:] else int(weekdays(self.moments.max()))
            )
        if code == "T":
            past_the_hour = int(np.gcd.reduce(self.moments.astype(np.int64) % HOUR))
            alike = (self.moments.astype(np.int64) % HOUR == past_the_hour).all()
            return self._times(HOUR, past_the_hour if alike else 0)
        return Calendar(code[0])

    def periods(self, calendar: Calendar) -> Ints:
        """The period of each text."""
        if self.names_periods and Calendar(self.unit).seconds > calendar.seconds:
            raise self.error(0, f"is {a(Calendar(self.unit).unit)}, where {a(calendar.unit)} is needed")
        return calendar.periods(self._on_clock(calendar.offset))

    def rows(self, calendar: Calendar) -> Ints:
        """The period of each row."""
        return self.periods(calendar)[self.codes]

    def in_calendar(self, frequency: str | None = None) -> tuple[Calendar, Ints]:
        """The stated calendar, or the one that the column shows, and each row's period."""
        calendar = self.stated(frequency) if frequency else self.spacing()
        if calendar is None:
            raise self.irregular()
        self.check_time_zone(calendar)
        return calendar, self.rows(calendar)

    def irregular(self) -> InputError:
        return self.table.error(
            f"the dates in {self.column} do not show a regular spacing; state the frequency "
            f"with {argument('frequency')}."
        )

    def check_time_zone(self, calendar: Calendar) -> None:
        """Midnight on 1 January in Paris is 23:00 on 31 December in UTC, which would be read as the year before."""
        if self.unit == "T" and calendar.kind in "YQM":
            late = calendar.periods(self.moments + np.timedelta64(DAY // 2 - 1, "s")) > self.periods(calendar)
            if late.any():
                raise self.error(
                    late.argmax(),
                    f"is hours before the next {calendar.unit} starts, which may be due to a time zone; "
                    "write the dates without a time",
                )

    def as_integers(self) -> "Dates | None":
        """The same column read as whole numbers, if it can be."""
        if not all(map(_WHOLE_NUMBER.fullmatch, self.texts)):
            return None
        return replace(self, unit="N", moments=_whole_numbers(self.texts), offsets=None)

    @property
    def offset(self) -> int | None:
        """From UTC, at the latest time."""
        return None if self.offsets is None else int(self.offsets[self.moments.argmax()])

    def local_offsets(self) -> tuple[tuple[int, int], ...]:
        """The first offset and each change of it, as `Calendar` holds them."""
        if self.offsets is None:
            return ()
        in_utc = self.moments.astype(np.int64) - self.offsets
        order = np.argsort(in_utc)
        changes = order[np.r_[True, np.diff(self.offsets[order]) != 0]]
        return tuple(zip(in_utc[changes].tolist(), self.offsets[changes].tolist(), strict=True))

    def _times(self, step: int, anchor: int) -> Calendar:
        return Calendar("T", step, anchor, self.offset, self.local_offsets())

    def _on_clock(self, offset: int | None) -> Moments:
        """On one clock throughout, so that summer time neither repeats an hour nor skips one."""
        if offset is None or self.offsets is None:
            return self.moments
        return self.moments + (offset - self.offsets).astype("timedelta64[s]")


def read_dates(table: Table, column: str, order: str | None = None, frequency: str | None = None) -> Dates:
    """`order` (one of DATE_ORDERS) says how to read 01/02/2008, and a stated `frequency` may settle that too."""
    if order is not None and order not in DATE_ORDERS:
        raise InputError(f"The date order must be {' or '.join(DATE_ORDERS)}, not {order!r}.")
    codes, texts = table.labels(column)
    if not texts:
        raise table.error(f"there are no dates in {column}.")

    def refuse(text: int, cause: str) -> InputError:
        return _refusal(table, column, codes, texts, text, cause)

    numbers = [bool(_WHOLE_NUMBER.fullmatch(text)) for text in texts]
    if frequency == "integer" and not all(numbers):
        raise refuse(numbers.index(False), "is not a whole number")
    if frequency == "integer" or (all(numbers) and _count_periods(texts)):
        return Dates(table, column, codes, texts, "N", _whole_numbers(texts))

    written: list[Written] = []
    for text, date in enumerate(
        read_decimal_years(texts) or read_serial_times(texts) or map(read_date, texts)
    ):
        if date is None:
            raise refuse(text, f"is not a date; {EXAMPLES}")
        if written and date.unit != written[0].unit:
            units = Calendar(date.unit).unit, Calendar(written[0].unit).unit
            raise refuse(text, f"is a {units[0]}, but {texts[0]!r} is a {units[1]}")
        written.append(date)

    readings = {
        "day-first": [date.day_first for date in written],
        "month-first": [date.month_first for date in written],
    }
    allowed = [order] if order else DATE_ORDERS
    possible = [_as_days(readings[name]) for name in allowed if None not in readings[name]]
    if not possible:
        text, name = max((readings[name].index(None), name) for name in allowed)
        raise refuse(text, f"is not a {name} date, as {'was stated' if order else 'earlier ones are'}")
    seconds = np.array([date.seconds for date in written])
    timed = not np.isin(seconds, (0, DAY - 1)).all()  # pandas ends a period an instant before midnight
    may_be_days = False
    if (possible[0] != possible[-1]).any():
        several_a_day = timed and len(np.unique(possible[0])) < len(texts)
        daily, slower = _regular(possible)
        if several_a_day or frequency in ("hourly", "daily", "business-daily"):
            slower = []
        # 1/1, 2/1 and 3/1 are three months or three days. Months are the likelier, and certain across years.
        possible = slower or daily
        may_be_days = bool(slower and daily and not frequency and not np.ptp(MONTHS.periods(daily[0])))
        if len(possible) != 1:
            text = next(k for k, date in enumerate(written) if date.day_first != date.month_first)
            raise refuse(
                text, f"may be day-first or month-first; state the date order with {argument('date_order')}"
            )
    moments = possible[0] + (seconds * timed).astype("timedelta64[s]")
    offsets = [date.offset for date in written]
    unit = "T" if timed else written[0].unit
    known_offsets = None if None in offsets else np.array(offsets)
    dates = Dates(table, column, codes, texts, unit, moments, known_offsets, may_be_days)
    stated = FREQUENCIES.get(frequency or "")
    return dates.no_longer_than(stated) if stated in ("Q", "M") and read_decimal_years(texts) else dates


def read_periods(
    table: Table, column: str, *, frequency: str | None = None, order: str | None = None
) -> pd.PeriodIndex:
    """One pandas period for each row of the table.

    Months, quarters and years keep the frequency in which they are written. Days and times take the one that their
    spacing shows, and a week ends on their weekday. `frequency` (a key of FREQUENCIES, or the `freqstr` of other
    periods) overrides both.
    """
    dates = read_dates(table, column, order, frequency)
    if dates.unit == "N":
        raise dates.error(0, f"is not a date; {EXAMPLES}")
    calendar, periods = dates.in_calendar(frequency)
    return pd.PeriodIndex(calendar.index(periods))


def frequency_name(periods: pd.PeriodIndex | pd.Period | Calendar) -> str:
    """A key of FREQUENCIES, such as `monthly`. All that is shorter than a day is `hourly`."""
    kind = periods.kind if isinstance(periods, Calendar) else periods.freqstr[0]
    return next((name for name, code in FREQUENCIES.items() if kind == code), "hourly")


def a(unit: str) -> str:
    """The unit with its article."""
    return f"an {unit}" if unit == "hour" else f"a {unit}"


def _refusal(
    table: Table, column: str, codes: Ints, texts: list[str], text: int | np.integer, cause: str
) -> InputError:
    return table.error(f"{column} {texts[text][:40]!r} {cause}.", (codes == text).argmax())


def _whole_numbers(texts: list[str]) -> Moments:
    return np.array([int(float(text)) for text in texts]).astype("datetime64[s]")


def _count_periods(texts: list[str]) -> bool:
    """Whether whole numbers merely count periods: most are no dates, or they run on from below the first year."""
    numbers = np.sort(_whole_numbers(texts).astype(np.int64))
    undated = sum(read_date(str(number)) is None for number in numbers)
    if 2 * undated > len(numbers):
        return bool(numbers[0] < 10**5)  # longer ones are more likely dates that we cannot read
    return bool(len(numbers) > 2 and numbers[2] < YEARS[0])


def _as_days(dates: list[datetime.date | None]) -> Moments:
    return DAYS.starts([date.toordinal() - _FIRST_DAY for date in dates if date])


def _regular(readings: list[Moments]) -> tuple[list[Moments], list[Moments]]:
    """Of the day-first and the month-first reading, those that are daily, and those with a longer regular spacing."""
    spacings = [(days, calendar) for days in readings if (calendar := _spacing_of_days(days))]
    daily = [days for days, calendar in spacings if calendar.seconds == DAY]
    slower = [days for days, calendar in spacings if calendar.seconds > DAY]
    return daily, slower


def _spacing_of_days(moments: Moments) -> Calendar | None:
    days = np.unique(DAYS.periods(moments))
    if len(days) < 2:
        return None
    dates, gaps = DAYS.starts(days), np.diff(days)
    days_of_week, months = weekdays(dates), MONTHS.periods(dates)
    if np.median(gaps) < 7 and gaps.min() == 1:
        passes_a_weekend = ((gaps == 3) & (days_of_week[1:] == 0)).any()
        return calendars.BUSINESS_DAYS if passes_a_weekend and days_of_week.max() < 5 else DAYS
    month_steps = np.diff(months)
    since_start, until_end = (
        days - DAYS.periods(MONTHS.starts(months)),
        DAYS.periods(MONTHS.ends(months)) - days,
    )
    same_day_of_month = not np.ptp(since_start) or not until_end.any()
    if (
        not np.ptp(days_of_week)
        and not same_day_of_month
        and (gaps.min() < _SHORTEST_MONTH or 0 in month_steps)
    ):
        return calendars.weeks(int(days_of_week[0]))
    return None if 0 in month_steps else longest_of_months(months)


def longest_of_months(months: Ints) -> Calendar:
    """Years, quarters or months: the longest that the steps between these months fit."""
    step = np.gcd.reduce(np.diff(np.unique(months)))
    return calendars.YEARS if step % 12 == 0 else calendars.QUARTERS if step % 3 == 0 else MONTHS
