"""Read a column of dates. The column as a whole decides the order of day and month, and the calendar."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import (
    DAILY_OR_SHORTER,
    DAY,
    DAYS,
    HOUR,
    MINUTE,
    MONTH_BASED,
    MONTHLY_OR_QUARTERLY,
    MONTHS,
    MONTHS_PER_PERIOD,
    WEEKDAYS,
    Calendar,
    Frequency,
    Moments,
    weekdays,
    weeks,
    with_article,
)
from densitypaths.files.date_forms import (
    DECIMAL_YEAR,
    YEARS,
    ParsedDate,
    read_date,
    read_decimal_years,
    read_fiscal_years,
    read_serial_times,
)
from densitypaths.files.spacing import calendar_of_days
from densitypaths.files.table import Table

DATE_ORDERS = ("day-first", "month-first")
FREQUENCIES = {
    "hourly": Frequency.INTRADAY,
    "daily": Frequency.DAILY,
    "business-daily": Frequency.BUSINESS_DAILY,
    "weekly": Frequency.WEEKLY,
    "monthly": Frequency.MONTHLY,
    "quarterly": Frequency.QUARTERLY,
    "annual": Frequency.ANNUAL,
    "integer": Frequency.INTEGER,
}
_NOT_A_DATE = "is not a date; write 2008Q1, 2008-01, 2008-01-31 or 2008-01-31 13:00"
_FREQUENCY_CODE = re.compile(f"[TDBNM]|W(-(?P<last_day>{'|'.join(WEEKDAYS)}))?|[QY](-DEC)?")
_WHOLE_NUMBER = re.compile(r"-?\d{1,9}(\.0*)?", re.ASCII)
_EPOCH_ORDINAL = datetime.date(1970, 1, 1).toordinal()
_ONCE_A_DAY = 12 * HOUR  # times that all lie further apart than this stand for their days
_MIN_FISCAL_YEARS = 3  # labels such as 2009-10 that it takes to rule out months that lie 13 apart


@dataclass(frozen=True, eq=False)
class _Column:
    """A table's column, as its distinct texts. Row `i` holds `texts[codes[i]]`."""

    table: Table
    column: str
    codes: Ints
    texts: list[str]

    def error(self, text: int | np.integer, cause: str) -> InputError:
        """Return an error about the text at this position of `texts`, which names the first row that holds it."""
        row = (self.codes == text).argmax()
        return self.table.error(f"{self.column} {self.texts[text][:40]!r} {cause}.", row)


@dataclass(frozen=True, eq=False)
class Dates(_Column):
    """A parsed column of dates. `moments` and `offsets` have one entry for each distinct text."""

    unit: Frequency  # as written, so weeks are days, and any time of day is intraday
    moments: Moments  # the start of each period, or the time that is written
    offsets: Ints | None = None  # from UTC in seconds, if every text has one
    may_be_days: bool = False  # read as months, but the other date order would give days of one month
    may_be_fiscal_years: bool = False  # read as months, but too few to rule out years such as 2009-10

    @property
    def names_periods(self) -> bool:
        """Whether each text itself says how long its period is, as 2008Q1 does and 2008-01-01 does not."""
        return self.unit in MONTH_BASED or self.unit == Frequency.INTEGER

    @property
    def are_decimal_years(self) -> bool:
        """Whether the dates could be R's, with 2030 for that year's first period and 2030.25 for its second quarter."""
        return self.unit in MONTH_BASED and all(map(DECIMAL_YEAR.fullmatch, self.texts))

    @property
    def are_fiscal_years(self) -> bool:
        """Whether labels such as 2010-11 were read as years."""
        return self.unit == Frequency.ANNUAL and read_fiscal_years(self.texts) is not None

    @property
    def offset(self) -> int | None:
        """The offset from UTC of the latest time."""
        return None if self.offsets is None else int(self.offsets[self.moments.argmax()])

    def no_longer_than(self, unit: Frequency) -> "Dates":
        """Return decimal years as the periods of this unit that start on them, unless theirs is shorter."""
        return replace(self, unit=min(self.unit, unit, key=MONTHS_PER_PERIOD.__getitem__))

    def as_integers(self) -> "Dates | None":
        """Return the same column read as whole numbers, or None if it holds anything else."""
        if not all(map(_WHOLE_NUMBER.fullmatch, self.texts)):
            return None
        return replace(self, unit=Frequency.INTEGER, moments=_whole_numbers(self.texts), offsets=None)

    def take(self, rows: np.ndarray, table: Table) -> "Dates":
        """Return some of the rows, read as the whole column was. `table` holds those rows."""
        codes, kept = pd.factorize(self.codes[rows])
        offsets = None if self.offsets is None else self.offsets[kept]
        texts = [self.texts[text] for text in kept]
        return replace(
            self, table=table, codes=codes, texts=texts, moments=self.moments[kept], offsets=offsets
        )

    def inferred_calendar(self) -> Calendar | None:
        """Return the calendar that the dates are written in or, for days and times, the one that their spacing fits."""
        if self.names_periods:
            return Calendar(self.unit)
        seconds = np.unique(self._on_clock(self.offset).astype(np.int64))
        if self.unit == Frequency.DAILY or (np.diff(seconds) > _ONCE_A_DAY).all():
            return calendar_of_days(self.moments)
        step = math.gcd(DAY, int(np.gcd.reduce(np.diff(seconds))))
        return None if step % MINUTE else self._intraday_calendar(step, int(seconds[0] % step))

    def stated_calendar(self, frequency: str) -> Calendar:
        """Return the calendar that a key of FREQUENCIES, or a pandas code, names for these dates.

        Unless the code says otherwise, a week ends on the weekday of the latest date.
        """
        if not (code := _FREQUENCY_CODE.fullmatch(str(FREQUENCIES.get(frequency, frequency)))):
            raise InputError(f"The frequency must be one of {', '.join(FREQUENCIES)}, not {frequency!r}.")
        kind = Frequency(code.string[0])
        if kind == Frequency.WEEKLY:
            last_day = code["last_day"]
            return weeks(WEEKDAYS.index(last_day) if last_day else int(weekdays(self.moments.max())))
        if kind == Frequency.INTRADAY:
            past_the_hour = np.unique(self.moments.astype(np.int64) % HOUR)
            return self._intraday_calendar(HOUR, int(past_the_hour[0]) if len(past_the_hour) == 1 else 0)
        return Calendar(kind)

    def periods(self, calendar: Calendar) -> Ints:
        """Return the period of each distinct text."""
        if self.names_periods and (own := Calendar(self.unit)).seconds > calendar.seconds:
            raise self.error(0, f"is {with_article(own.unit)}, where {with_article(calendar.unit)} is needed")
        return calendar.periods(self._on_clock(calendar.offset))

    def row_periods(self, calendar: Calendar) -> Ints:
        """Return the period of each row."""
        return self.periods(calendar)[self.codes]

    def in_calendar(self, frequency: str | None = None) -> tuple[Calendar, Ints]:
        """Return the stated calendar, or else the one that the column shows, and the period of each row."""
        calendar = self.stated_calendar(frequency) if frequency else self.inferred_calendar()
        if calendar is None:
            raise self.irregular_spacing_error()
        self.check_time_zone(calendar)
        return calendar, self.row_periods(calendar)

    def irregular_spacing_error(self) -> InputError:
        """Return the error for dates whose spacing fits no calendar."""
        return self.table.error(
            f"the dates in {self.column} do not show a regular spacing; state the frequency "
            f"with {argument('frequency')}."
        )

    def check_time_zone(self, calendar: Calendar) -> None:
        """Refuse a time that lies just before a month, quarter or year starts.

        Midnight on 1 January in Paris is 23:00 on 31 December in UTC, which would be read as the year before.
        """
        if self.unit != Frequency.INTRADAY or calendar.kind not in MONTH_BASED:
            return
        half_a_day_later = self.moments + np.timedelta64(DAY // 2 - 1, "s")
        if (is_late := calendar.periods(half_a_day_later) > self.periods(calendar)).any():
            raise self.error(
                is_late.argmax(),
                f"is hours before the next {calendar.unit} starts, which may be due to a time zone; "
                "write the dates without a time",
            )

    def warn_if_fiscal_years(self) -> None:
        """Say how labels such as 2010-11 were read, if they are or could be fiscal years."""
        label, subject = self.texts[0], f"{self.table.source}: {self.table.as_written(self.column)}"
        if self.are_fiscal_years:
            warn(
                f"{subject} holds fiscal years, and each is named by the year in which it begins, so {label} is "
                f"{self.moments[0].astype('datetime64[Y]')}. Any other dates must follow the same rule.",
                code="fiscal-years",
            )
        elif self.may_be_fiscal_years:
            warn(
                f"{subject} is read as months, although {label} could be a fiscal year. If it is one, state "
                f"{argument('frequency', 'annual')}.",
                code="months-or-fiscal-years",
            )

    def local_offsets(self) -> tuple[tuple[int, int], ...]:
        """Return the first offset from UTC and each change of it, in the form of `Calendar.local_offsets`."""
        if self.offsets is None:
            return ()
        in_utc = self.moments.astype(np.int64) - self.offsets
        order = np.argsort(in_utc)
        changes = order[np.r_[True, np.diff(self.offsets[order]) != 0]]
        return tuple(zip(in_utc[changes].tolist(), self.offsets[changes].tolist(), strict=True))

    def with_local_time(self, calendar: Calendar) -> Calendar:
        """Return the calendar with this column's offsets from UTC, unless it has a clock of its own."""
        return replace(calendar, local_offsets=self.local_offsets()) if calendar.offset is None else calendar

    def _intraday_calendar(self, step: int, anchor: int) -> Calendar:
        return Calendar(Frequency.INTRADAY, step, anchor, self.offset, self.local_offsets())

    def _on_clock(self, offset: int | None) -> Moments:
        """Return the moments on one clock throughout, so that summer time neither repeats nor skips an hour."""
        if offset is None or self.offsets is None:
            return self.moments
        return self.moments + (offset - self.offsets).astype("timedelta64[s]")


def read_dates(table: Table, column: str, order: str | None = None, frequency: str | None = None) -> Dates:
    """Parse a column of dates.

    `order` is one of DATE_ORDERS, and says how to read 01/02/2008. A stated `frequency` may settle that too.
    """
    if order is not None and order not in DATE_ORDERS:
        raise InputError(f"The date order must be {' or '.join(DATE_ORDERS)}, not {order!r}.")
    codes, texts = table.labels(column)
    if not texts:
        raise table.error(f"there are no dates in {column}.")
    cells = _Column(table, column, codes, texts)
    stated = FREQUENCIES.get(frequency or "")
    if _counts_periods(cells, stated):
        return Dates(table, column, codes, texts, Frequency.INTEGER, _whole_numbers(texts))

    parsed = _parse(cells, stated)
    seconds = np.array([date.seconds for date in parsed])
    has_times = not np.isin(seconds, (0, DAY - 1)).all()  # pandas ends a period an instant before midnight
    days, may_be_days = _choose_order(cells, _possible_days(cells, parsed, order), has_times, frequency)
    offsets = [date.offset for date in parsed]
    is_open_month = parsed[0].unit == Frequency.MONTHLY and len(texts) > 1 and not frequency
    dates = Dates(
        table,
        column,
        codes,
        texts,
        unit=Frequency.INTRADAY if has_times else parsed[0].unit,
        moments=days + seconds.astype("timedelta64[s]") if has_times else days,
        offsets=None if None in offsets else np.array(offsets),
        may_be_days=may_be_days,
        may_be_fiscal_years=is_open_month and read_fiscal_years(texts) is not None,
    )
    if stated and stated in MONTHLY_OR_QUARTERLY and read_decimal_years(texts):
        return dates.no_longer_than(stated)
    return dates


def read_periods(
    table: Table, column: str, *, frequency: str | None = None, order: str | None = None
) -> pd.PeriodIndex:
    """Return one pandas period for each row of the table.

    Months, quarters and years keep the frequency in which they are written. Days and times take the one that their
    spacing shows, and a week ends on their weekday. `frequency` (a key of FREQUENCIES, or the `freqstr` of other
    periods) overrides both.
    """
    dates = read_dates(table, column, order, frequency)
    if dates.unit == Frequency.INTEGER:
        raise dates.error(0, _NOT_A_DATE)
    calendar, periods = dates.in_calendar(frequency)
    return pd.PeriodIndex(calendar.index(periods))


def frequency_name(periods: pd.PeriodIndex | pd.Period | Calendar) -> str:
    """Return the key of FREQUENCIES for these periods, such as "monthly". All intraday periods are "hourly"."""
    kind = periods.kind if isinstance(periods, Calendar) else periods.freqstr[0]
    return next((name for name, code in FREQUENCIES.items() if kind == code), "hourly")


def _counts_periods(cells: _Column, stated: Frequency | None) -> bool:
    """Return whether the column merely numbers the periods, as stated or as its whole numbers show."""
    first_other = next((k for k, text in enumerate(cells.texts) if not _WHOLE_NUMBER.fullmatch(text)), None)
    if stated == Frequency.INTEGER:
        if first_other is not None:
            raise cells.error(first_other, "is not a whole number")
        return True
    if first_other is not None:
        return False
    numbers = np.sort(_whole_numbers(cells.texts).astype(np.int64))
    undated = sum(read_date(str(number)) is None for number in numbers)
    if undated > len(numbers) / 2:
        return bool(numbers[0] < 10**5)  # longer numbers are more likely dates that we cannot read
    return bool(len(numbers) > 2 and numbers[2] < YEARS[0])  # a count that runs on into the range of years


def _parse(cells: _Column, stated: Frequency | None) -> list[ParsedDate]:
    """Parse each distinct text. The forms that only a whole column can show are tried first."""
    texts = cells.texts
    candidates: Sequence[ParsedDate | None] = (
        read_decimal_years(texts)
        or read_serial_times(texts)
        or _fiscal_years(texts, stated)
        or [read_date(text) for text in texts]
    )
    parsed: list[ParsedDate] = []
    for position, date in enumerate(candidates):
        if date is None:
            raise cells.error(position, _NOT_A_DATE)
        if parsed and date.unit != parsed[0].unit:
            unit, first_unit = Calendar(date.unit).unit, Calendar(parsed[0].unit).unit
            raise cells.error(position, f"is a {unit}, but {texts[0]!r} is a {first_unit}")
        parsed.append(date)
    return parsed


def _fiscal_years(texts: list[str], stated: Frequency | None) -> list[ParsedDate] | None:
    """Parse the texts as fiscal years, unless they could be months, as 2010-11 could, and are more likely that."""
    if not (years := read_fiscal_years(texts)) or not all(map(read_date, texts)):
        return years
    are_years = stated == Frequency.ANNUAL if stated else len(texts) >= _MIN_FISCAL_YEARS
    return years if are_years and len(texts) > 1 else None


def _possible_days(cells: _Column, parsed: list[ParsedDate], order: str | None) -> list[Moments]:
    """Return the day of each text, once for each date order in which the whole column can be read."""
    days_by_order = {
        "day-first": [date.day_first for date in parsed],
        "month-first": [date.month_first for date in parsed],
    }
    if order:
        days_by_order = {order: days_by_order[order]}
    elif days_by_order["day-first"] == days_by_order["month-first"]:
        del days_by_order["month-first"]  # the usual case, in which the order does not matter
    possible = [_as_moments(days) for days in days_by_order.values() if None not in days]
    if not possible:
        position, longest_valid = max((days.index(None), name) for name, days in days_by_order.items())
        reason = "was stated" if order else "earlier ones are"
        raise cells.error(position, f"is not a {longest_valid} date, as {reason}")
    return possible


def _choose_order(
    cells: _Column, possible: list[Moments], has_times: bool, frequency: str | None
) -> tuple[Moments, bool]:
    """Return the days in the date order that spaces them regularly, and whether the other order could be meant.

    1/1, 2/1 and 3/1 are three months or three days. Months are the likelier, and certain if they span years.
    """
    if not (differs := possible[0] != possible[-1]).any():
        return possible[0], False
    regular = [(days, calendar) for days in possible if (calendar := calendar_of_days(days))]
    daily = [days for days, calendar in regular if calendar.seconds == DAY]
    slower = [days for days, calendar in regular if calendar.seconds > DAY]
    several_a_day = has_times and len(np.unique(possible[0])) < len(cells.texts)
    if several_a_day or FREQUENCIES.get(frequency or "") in DAILY_OR_SHORTER:
        slower = []
    if len(likely := slower or daily) != 1:
        raise cells.error(
            differs.argmax(),
            f"may be day-first or month-first; state the date order with {argument('date_order')}",
        )
    may_be_days = bool(slower and daily and not frequency and np.ptp(MONTHS.periods(daily[0])) == 0)
    return likely[0], may_be_days


def _whole_numbers(texts: list[str]) -> Moments:
    """Return numbered periods as moments, in which form `Calendar` takes them."""
    return np.array([int(float(text)) for text in texts]).astype("datetime64[s]")


def _as_moments(dates: list[datetime.date | None]) -> Moments:
    return DAYS.starts([date.toordinal() - _EPOCH_ORDINAL for date in dates if date])
