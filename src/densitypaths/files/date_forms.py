"""The ways in which one date or period is written."""

import calendar
import datetime
import re
from typing import NamedTuple


class Written(NamedTuple):
    """A day, or the first day of a month, quarter or year."""

    unit: str  # D, M, Q or Y
    day_first: datetime.date | None  # None if the text cannot be read in this order
    month_first: datetime.date | None


# Not calendar.month_name, which follows the locale.
MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {name[:size]: n for n, name in enumerate(MONTH_NAMES.split(), start=1) for size in (3, 4, 9)}
EXCEL_EPOCH = datetime.date(1899, 12, 30)
# A two-digit year is taken to lie at most this far ahead, which puts 47 and 59 in the last century.
YEARS_AHEAD = 10
# What pandas can hold as a timestamp.
YEARS = range(1678, 2262)

_YEAR, _SHORT_YEAR = r"(?P<year>\d{4})", r"(?P<year>\d{4}|\d{2})"
_GAP = r"[-:/._ ]*"
# pandas ends a period an instant before midnight.
_MIDNIGHT = re.compile(
    r"[t ](0?0:00(:00(\.0+)?)?|12:00(:00)? ?am|23:59:59(\.9+)?) ?(z|utc|[+-]\d\d(:?\d\d)?)?$"
)
_FORMS = [
    (unit, re.compile(pattern, re.ASCII))
    for unit, pattern in [
        # pandas writes a week as its first and last day.
        ("D", rf"(\d{{4}}-\d\d-\d\d/)?{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)"),
        ("D", rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)"),
        ("D", rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_SHORT_YEAR}"),
        ("D", rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_SHORT_YEAR}"),
        ("D", rf"(?P<day>\d\d?)(st|nd|rd|th)?{_GAP}(?P<name>[a-z]{{3,}}),?{_GAP}{_SHORT_YEAR}"),
        ("D", rf"(?P<name>[a-z]+)\.? (?P<day>\d\d?)(st|nd|rd|th)?,? {_YEAR}"),
        ("D", r"(?P<serial>\d{5})"),
        ("Q", rf"{_YEAR}{_GAP}q0?(?P<quarter>[1-4])"),
        ("Q", rf"q(?P<quarter>[1-4]){_GAP}{_SHORT_YEAR}"),
        ("Q", rf"(?P<quarter>[1-4])q{_GAP}{_SHORT_YEAR}"),
        ("M", rf"{_YEAR}({_GAP}m|[-/])(?P<month>\d\d?)"),
        ("M", rf"{_YEAR}:?(?P<month>\d\d)"),
        ("M", rf"(?P<month>\d\d?)[-/.]{_YEAR}"),
        ("M", rf"(?P<name>[a-z]+),?{_GAP}{_SHORT_YEAR}"),
        ("M", rf"{_YEAR}{_GAP}(?P<name>[a-z]+)"),
        ("Y", _YEAR),
    ]
]


def read_date(text: str) -> Written | None:
    """None if the text is no date."""
    text = _MIDNIGHT.sub("", " ".join(text.lower().split()))
    for unit, form in _FORMS:
        if match := form.fullmatch(text):
            readings = _readings(match.groupdict())
            return Written(unit, *readings) if any(readings) else None
    return None


def is_month_end(date: datetime.date) -> bool:
    return date.day == calendar.monthrange(date.year, date.month)[1]


def _readings(parts: dict[str, str]) -> tuple[datetime.date | None, datetime.date | None]:
    if "serial" in parts:
        date = EXCEL_EPOCH + datetime.timedelta(days=int(parts["serial"]))
        return date, date
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        latest = datetime.date.today().year + YEARS_AHEAD
        year = latest - (latest - year) % 100
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        return _date(year, second, first), _date(year, first, second)
    if "name" in parts:
        month = MONTHS.get(parts["name"], 0)
    elif "quarter" in parts:
        month = 3 * int(parts["quarter"]) - 2
    else:
        month = int(parts.get("month", 1))
    return (_date(year, month, int(parts.get("day", 1))),) * 2


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
