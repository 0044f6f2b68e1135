"""Periods and horizons as the user types and reads them."""

import re

import numpy as np

from densitypaths.arrays import Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import Calendar
from densitypaths.files.date_forms import read_date, read_decimal_years

_MOST_LISTED = 6


def read_stretch(text: object) -> tuple[np.datetime64, np.datetime64] | None:
    """The first and last second of a date, period or time that the user typed. None if it is unclear."""
    decimal = read_decimal_years([str(text)])
    written = decimal[0] if decimal else read_date(str(text))
    days = {written.day_first, written.month_first} - {None} if written else set()
    if not written or len(days) != 1:
        return None
    start = np.datetime64(days.pop(), "s")
    if ":" in str(text) and written.unit == "D":
        return (start + np.timedelta64(written.seconds, "s"),) * 2
    calendar = Calendar(written.unit)
    return start, calendar.ends(calendar.periods([start]))[0]


def read_range(text: object, calendar: Calendar, role: str, example: str) -> tuple[int, int]:
    """The first and last of the calendar's periods that the text touches."""
    if calendar.kind == "N":
        if re.fullmatch(r"-?\d{1,9}", str(text), re.ASCII):
            return (int(str(text)),) * 2
    elif stretch := read_stretch(text):
        return int(calendar.periods(stretch[0])), int(calendar.periods(stretch[1]))
    raise InputError(f"The {role} {str(text)!r} is not one {calendar.unit}; write it like {example}.")


def read_period(text: object, calendar: Calendar, role: str, example: str) -> int:
    """Among hours, a day stands for its midnight."""
    first, last = read_range(text, calendar, role, example)
    if first != last and not (calendar.kind == "T" and (last - first) * calendar.step < 86_400):
        raise InputError(f"The {role} {str(text)!r} is not one {calendar.unit}; write it like {example}.")
    return first


def horizon_list(horizons: Ints) -> str:
    """As `horizon 1`, `horizons 1 to 4` or `horizons 1, 4 and 8`."""
    if len(horizons) == 1:
        return f"horizon {horizons[0]}"
    if (np.diff(horizons) == 1).all():
        return f"horizons {horizons[0]} to {horizons[-1]}"
    if len(horizons) > _MOST_LISTED:
        return f"{len(horizons)} horizons from {horizons[0]} to {horizons[-1]}"
    return f"horizons {', '.join(map(str, horizons[:-1]))} and {horizons[-1]}"
