"""Read the dates that a user gives in options, and describe horizons in messages."""

import re

import numpy as np

from densitypaths.arrays import Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import DAY, HOUR, Calendar, Frequency, offset_label
from densitypaths.files.date_forms import ParsedDate, read_date, read_decimal_years, read_fiscal_years

_MAX_HORIZONS_LISTED = 6
_COUNT = re.compile(r"-?\d{1,9}", re.ASCII)

Interval = tuple[np.datetime64, np.datetime64]  # its first and its last second


def read_interval(text: object, calendar: Calendar | None = None) -> Interval | None:
    """Return the first and last second of a date, period or time, or None if the text is none or is ambiguous.

    With a calendar, the result is on its clock: a time is converted from its own offset from UTC, and a day or a
    longer period runs between local midnights.
    """
    if (date := _parse(text)) is None:
        return None
    start = np.datetime64(date.day_first or date.month_first, "s")
    if _is_time(text, date):
        time = start + np.timedelta64(date.seconds, "s")
        if calendar and date.offset is not None:
            time += np.timedelta64(_clock_difference(time, date.offset, calendar), "s")
        return time, time
    own = Calendar(date.unit)
    interval = np.array([start, own.ends(own.periods(start))])
    if calendar:
        interval -= calendar.local_lead(interval)
    return interval[0], interval[1]


def ends_before(one: object, other: object) -> bool:
    """Return whether the first date, period or time ends before the second starts.

    Whole numbers that are not both dates count periods. For any other texts the answer is False.
    """
    dates, intervals = (_parse(one), _parse(other)), (read_interval(one), read_interval(other))
    if not (intervals[0] and intervals[1]):
        are_counts = _COUNT.fullmatch(str(one)) and _COUNT.fullmatch(str(other))
        return bool(are_counts) and int(str(one)) < int(str(other))
    gap = int((intervals[1][0] - intervals[0][1]).astype(np.int64))
    offsets = [date.offset for date in dates if date and date.offset is not None]
    if len(offsets) == 2:
        gap -= offsets[1] - offsets[0]
    return gap > 0


def read_range(text: object, calendar: Calendar, role: str, example: str) -> tuple[int, int]:
    """Return the first and last of the calendar's periods that the text touches.

    Messages call the text by its `role`, such as "origin", and show the `example` as a form to follow.
    """
    if calendar.kind == Frequency.INTEGER:
        if _COUNT.fullmatch(str(text)):
            return int(str(text)), int(str(text))
    elif interval := read_interval(text, calendar):
        _warn_if_clock_is_unclear(text, interval[0], calendar, role)
        return int(calendar.periods(interval[0])), int(calendar.periods(interval[1]))
    raise _not_one_period(text, calendar, role, example)


def read_period(text: object, calendar: Calendar, role: str, example: str) -> int:
    """Return the one period that the text names. Among intraday periods, a day stands for its first."""
    first, last = read_range(text, calendar, role, example)
    longest_day = DAY + HOUR  # when the clocks go back
    is_one_day = calendar.kind == Frequency.INTRADAY and (last - first) * calendar.step < longest_day
    if first != last and not is_one_day:
        raise _not_one_period(text, calendar, role, example)
    return first


def _parse(text: object) -> ParsedDate | None:
    """Parse a single text, unless it could be day-first or month-first."""
    texts = [str(text)]
    date = decimal[0] if (decimal := read_decimal_years(texts)) else read_date(texts[0])
    if date is None and (fiscal := read_fiscal_years(texts)):
        date = fiscal[0]
    return date if date and len({date.day_first, date.month_first} - {None}) == 1 else None


def _is_time(text: object, date: ParsedDate) -> bool:
    return ":" in str(text) and date.unit == Frequency.DAILY


def _clock_difference(time: np.datetime64, offset: int, calendar: Calendar) -> int:
    """Return the seconds by which the calendar's clock is ahead of that of a time with this offset from UTC."""
    if calendar.offset is not None:
        return calendar.offset - offset
    if not calendar.local_offsets:
        return 0
    difference = int(calendar.local_offset(time - np.timedelta64(offset, "s"))) - offset
    # A midnight names its day, even across a change of summer time that the file's dates do not show.
    is_midnight = time == time.astype("datetime64[D]")
    names_a_day = calendar.kind != Frequency.INTRADAY and is_midnight and abs(difference) <= HOUR
    return 0 if names_a_day else difference


def _warn_if_clock_is_unclear(text: object, time: np.datetime64, calendar: Calendar, role: str) -> None:
    """Warn if only one of the text and the forecasts has an offset from UTC, and that could change the period."""
    date = _parse(text)
    if not (date and _is_time(text, date) and calendar.kind == Frequency.INTRADAY):
        return
    if date.offset is not None and calendar.offset is None and not calendar.local_offsets:
        warn(
            f"The forecasts' times have no offset from UTC, so that of the {role} {str(text)!r} is ignored.",
            code="offset-ignored",
        )
    elif date.offset is None and calendar.offset is not None and (lead := calendar.local_lead(time)):
        local = offset_label(calendar.offset + int(lead.astype(np.int64)))
        warn(
            f"The {role} {str(text)!r} is read on the clock of the latest forecast, "
            f"UTC{offset_label(calendar.offset)}. For the local time of that day, write '{text}{local}'.",
            code="offset-assumed",
        )


def _not_one_period(text: object, calendar: Calendar, role: str, example: str) -> InputError:
    return InputError(f"The {role} {str(text)!r} is not one {calendar.unit}; write it like {example}.")


def horizon_list(horizons: Ints) -> str:
    """Describe horizons as "horizon 1", "horizons 1 to 4" or "horizons 1, 4 and 8"."""
    if len(horizons) == 1:
        return f"horizon {horizons[0]}"
    if (np.diff(horizons) == 1).all():
        return f"horizons {horizons[0]} to {horizons[-1]}"
    if len(horizons) > _MAX_HORIZONS_LISTED:
        return f"{len(horizons)} horizons from {horizons[0]} to {horizons[-1]}"
    return f"horizons {', '.join(map(str, horizons[:-1]))} and {horizons[-1]}"
