"""Parse dates and periods in the many forms in which people write them."""

import datetime
import functools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from densitypaths.files.calendars import HOUR, MINUTE, Frequency


class ParsedDate(NamedTuple):
    """A day with its time, or the first day of a month, quarter or year.

    A text such as 01/02/2008 stands for one day if the day comes first and for another if the month does. Most
    texts give the same day in both orders. An order in which the text is no date gives None.
    """

    unit: Frequency  # daily, monthly, quarterly or annual
    day_first: datetime.date | None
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
_FISCAL_YEAR = re.compile(r"(?:FY ?)?(\d{4}) ?[-/\N{EN DASH}] ?(\d{4}|\d{2})", re.ASCII | re.IGNORECASE)
_MINUTES_A_DAY = 24 * 60
_PATTERNS = {
    Frequency.DAILY: [
        # pandas writes a week as its first and last day, of which the last is taken.
        rf"(\d{{4}}-\d\d-\d\d/)?{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",  # 2008-01-31
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",  # 20080131
        rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_SHORT_YEAR}",  # 31.01.2008
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_SHORT_YEAR}",  # 31/01/2008 or 01/31/2008
        rf"(?P<day>\d\d?)(st|nd|rd|th)?{_GAP}(?P<name>[a-z]{{3,}}),?{_GAP}{_SHORT_YEAR}",  # 31 Jan 2008
        rf"(?P<name>[a-z]+)\.? (?P<day>\d\d?)(st|nd|rd|th)?,? {_YEAR}",  # January 31, 2008
        r"(?P<serial>\d{5})",  # 39478, a spreadsheet's count of days
    ],
    Frequency.QUARTERLY: [
        rf"{_YEAR}{_GAP}q0?(?P<quarter>[1-4])",  # 2008Q1
        rf"q(?P<quarter>[1-4]){_GAP}{_SHORT_YEAR}",  # Q1 2008
        rf"(?P<quarter>[1-4])q{_GAP}{_SHORT_YEAR}",  # 1Q08
    ],
    Frequency.MONTHLY: [
        rf"{_YEAR}({_GAP}m|[-/])(?P<month>\d\d?)",  # 2008M01 or 2008-01
        rf"{_YEAR}:?(?P<month>\d\d)",  # 200801 or 2008:01
        rf"(?P<month>\d\d?)[-/.]{_YEAR}",  # 01/2008
        rf"(?P<name>[a-z]+),?{_GAP}{_SHORT_YEAR}",  # Jan 2008
        rf"{_YEAR}{_GAP}(?P<name>[a-z]+)",  # 2008 Jan
    ],
    Frequency.ANNUAL: [_YEAR],
}
_FORMS = [(unit, re.compile(pattern, re.ASCII)) for unit, own in _PATTERNS.items() for pattern in own]


@functools.lru_cache(maxsize=2**16)  # many series share their dates
def read_date(text: str) -> ParsedDate | None:
    """Parse one date, period or time. Return None if the text is none of these."""
    if _ISO_TIME.fullmatch(text):  # a short cut, as hourly data has so many dates
        return _read_iso(text)
    text = " ".join(text.lower().split())
    time_of_day: tuple[int, int | None] | None = (0, None)
    if time := _TIME.search(text):
        text, time_of_day = text[: time.start()], _time_of_day(time.groupdict())
    if time_of_day is None:
        return None
    for unit, form in _FORMS:
        if (match := form.fullmatch(text)) and (unit == Frequency.DAILY or not time):
            days = _days_in_both_orders(match.groupdict())
            return ParsedDate(unit, *days, *time_of_day) if any(days) else None
    return None


def read_decimal_years(texts: Sequence[str]) -> list[ParsedDate] | None:
    """Parse decimal years, in which R writes April 2008 as 2008.25.

    Return None unless some have decimals, and all fall on the start of a month, to the digits that are shown.
    """
    matches = _match_all(DECIMAL_YEAR, texts)
    if not any(match[2] for match in matches):
        return None
    digits = min(max(len(match[2] or "") for match in matches), 3)
    tolerance = 12 * 0.51 / 10 ** max(digits, 2)  # half of the last digit, in months
    months = [12 * float(f"0.{match[2] or 0}") for match in matches]  # since the start of the year
    dates = [_date(int(match[1]), round(month) + 1, 1) for match, month in zip(matches, months, strict=True)]
    if None in dates or any(abs(month - round(month)) > tolerance for month in months):
        return None
    step = math.gcd(12, *map(round, months))
    unit = {12: Frequency.ANNUAL, 6: Frequency.QUARTERLY, 3: Frequency.QUARTERLY}.get(step, Frequency.MONTHLY)
    return [ParsedDate(unit, date, date) for date in dates]


def read_fiscal_years(texts: Sequence[str]) -> list[ParsedDate] | None:
    """Parse labels such as 2010-11, 2010/2011 or FY2010-11, each as the calendar year in which it begins.

    Return None unless all name two consecutive years. `read_date` does not know this form, since a single label
    cannot show that 2010-11 is not November.
    """
    years = []
    for match in _match_all(_FISCAL_YEAR, texts):
        first_day = _date(int(match[1]), 1, 1)
        if first_day is None or not str(first_day.year + 1).endswith(match[2]):
            return None
        years.append(ParsedDate(Frequency.ANNUAL, first_day, first_day))
    return years or None


def read_serial_times(texts: Sequence[str]) -> list[ParsedDate] | None:
    """Parse a spreadsheet's counts of days, whose fractions are times. Return None unless some have a time."""
    matches = _match_all(_SERIAL_TIME, texts)
    if not any(match[1] for match in matches):
        return None
    times = []
    for match in matches:
        days, minutes = divmod(round(_MINUTES_A_DAY * float(match[0].replace(",", "."))), _MINUTES_A_DAY)
        day = EXCEL_EPOCH + datetime.timedelta(days=days)
        times.append(ParsedDate(Frequency.DAILY, day, day, MINUTE * minutes))
    return times


def _match_all(pattern: re.Pattern[str], texts: Sequence[str]) -> list[re.Match[str]]:
    """Return the match of each text, or an empty list if any text does not match."""
    matches = []
    for text in texts:
        if not (match := pattern.fullmatch(text.strip())):
            return []
        matches.append(match)
    return matches


def _read_iso(text: str) -> ParsedDate | None:
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        return None
    day, seconds = moment.date(), HOUR * moment.hour + MINUTE * moment.minute + moment.second
    return ParsedDate(Frequency.DAILY, day, day, seconds) if day.year in YEARS else None


def _time_of_day(parts: dict[str, str]) -> tuple[int, int | None] | None:
    """Return the seconds since midnight and the offset from UTC, or None if there is no such time."""
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if hour > (12 if parts["half"] else 23) or minute > 59 or second > 59:
        return None
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] == "pm" else 0)
    offset = HOUR * int(parts["zone_hours"] or 0) + MINUTE * int(parts["zone_minutes"] or 0)
    signed_offset = -offset if parts["sign"] == "-" else offset
    return HOUR * hour + MINUTE * minute + second, signed_offset if parts["zone"] else None


def _days_in_both_orders(parts: dict[str, str]) -> tuple[datetime.date | None, datetime.date | None]:
    """Return the day that a pattern's groups name if the day comes first, and if the month does."""
    if "serial" in parts:
        counted_day = EXCEL_EPOCH + datetime.timedelta(days=int(parts["serial"]))
        return counted_day, counted_day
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
    day = _date(year, month, int(parts.get("day", 1)))
    return day, day


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
