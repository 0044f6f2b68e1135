"""The ways in which one date or period is written."""

import datetime
import functools
import math
import re
from typing import NamedTuple


class Written(NamedTuple):
    """A day and its time, or the first day of a month, quarter or year."""

    unit: str  # D, M, Q or Y
    day_first: datetime.date | None  # None if the text cannot be read in this order
    month_first: datetime.date | None
    seconds: int = 0  # since midnight
    offset: int | None = None  # from UTC in seconds, if it is written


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
_TIME = re.compile(
    r"[t ](?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d)(\.\d+)?)? ?(?P<half>am|pm)? ?"
    r"(?P<zone>z|utc|(?P<sign>[+-])(?P<zone_hours>\d\d)(:?(?P<zone_minutes>\d\d))?)?$",
    re.ASCII,
)
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?", re.ASCII)
DECIMAL_YEAR = re.compile(r"(\d{4})(?:[.,](\d+))?", re.ASCII)
_SERIAL_TIME = re.compile(r"\d{5}([.,]\d+)?", re.ASCII)
_MINUTES_A_DAY = 24 * 60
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


@functools.lru_cache(maxsize=2**16)  # many series share their dates
def read_date(text: str) -> Written | None:
    """None if the text is no date."""
    if _ISO_TIME.fullmatch(text):  # a short cut, as hourly data has so many dates
        return _read_iso(text)
    text = " ".join(text.lower().split())
    clock: tuple[int, int | None] | None = (0, None)
    if time := _TIME.search(text):
        text, clock = text[: time.start()], _clock(time.groupdict())
    for unit, form in _FORMS:
        if clock and (match := form.fullmatch(text)) and (unit == "D" or not time):
            readings = _readings(match.groupdict())
            return Written(unit, *readings, *clock) if any(readings) else None
    return None


def read_decimal_years(texts: list[str]) -> list[Written] | None:
    """R writes April 2008 as 2008.25. None unless all fall on the start of a month, to the digits that are shown."""
    matches = [match for text in texts if (match := DECIMAL_YEAR.fullmatch(text.strip()))]
    if len(matches) < len(texts) or not any(match[2] for match in matches):
        return None
    digits = min(max(len(match[2] or "") for match in matches), 3)
    rounding = 12 * 0.51 / 10 ** max(digits, 2)  # in months
    months = [12 * float(f"0.{match[2] or 0}") for match in matches]
    dates = [_date(int(match[1]), round(month) + 1, 1) for match, month in zip(matches, months, strict=True)]
    if None in dates or any(abs(month - round(month)) > rounding for month in months):
        return None
    unit = {12: "Y", 6: "Q", 3: "Q"}.get(math.gcd(12, *map(round, months)), "M")
    return [Written(unit, date, date) for date in dates]


def read_serial_times(texts: list[str]) -> list[Written] | None:
    """A spreadsheet counts days, with the time as a fraction. None unless all are such, and some have a time."""
    matches = [match for text in texts if (match := _SERIAL_TIME.fullmatch(text.strip()))]
    if len(matches) < len(texts) or not any(match[1] for match in matches):
        return None
    minutes = [
        divmod(round(_MINUTES_A_DAY * float(match[0].replace(",", "."))), _MINUTES_A_DAY) for match in matches
    ]
    days = [(EXCEL_EPOCH + datetime.timedelta(days=day), 60 * minute) for day, minute in minutes]
    return [Written("D", day, day, seconds) for day, seconds in days]


def _read_iso(text: str) -> Written | None:
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        return None
    day, seconds = moment.date(), 3600 * moment.hour + 60 * moment.minute + moment.second
    return Written("D", day, day, seconds) if day.year in YEARS else None


def _clock(parts: dict[str, str]) -> tuple[int, int | None] | None:
    """The seconds since midnight and the offset from UTC, or None if there is no such time."""
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if hour > (12 if parts["half"] else 23) or minute > 59 or second > 59:
        return None
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    offset = 3600 * int(parts["zone_hours"] or 0) + 60 * int(parts["zone_minutes"] or 0)
    signed = -offset if parts["sign"] == "-" else offset
    return 3600 * hour + 60 * minute + second, signed if parts["zone"] else None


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
