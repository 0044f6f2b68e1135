"""A column of dates as pandas periods: the whole column decides the day order and the frequency."""

import datetime
import itertools
import math
import re

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.files.date_forms import Written, is_month_end, read_date
from densitypaths.files.tables import Table

DATE_ORDERS = ("day-first", "month-first")
FREQUENCIES = {"weekly": "W", "monthly": "M", "quarterly": "Q", "annual": "Y"}
WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
UNITS = {"D": "day", "W": "week", "M": "month", "Q": "quarter", "Y": "year"}  # from short to long
EXAMPLES = "write 2008Q1, 2008-01 or 2008-01-31"


def read_periods(
    table: Table, column: str, *, frequency: str | None = None, order: str | None = None
) -> pd.PeriodIndex:
    """One period for each row of the table.

    Months, quarters and years keep the frequency in which they are written. Days take the one that their
    spacing shows, and a week ends on their weekday. `frequency` (a key of FREQUENCIES, or the `freqstr`
    of other periods) overrides both. `order` (one of DATE_ORDERS) says how to read 01/02/2008.
    """
    if order is not None and order not in DATE_ORDERS:
        raise InputError(f"The date order must be {' or '.join(DATE_ORDERS)}, not {order!r}.")
    codes, texts = table.labels(column)
    if not texts:
        raise table.error(f"there are no dates in {column}.")

    def refuse(label: int, cause: str) -> InputError:
        return table.error(f"{column} {texts[label][:40]!r} {cause}.", (codes == label).argmax())

    written: list[Written] = []
    for label, text in enumerate(texts):
        date = read_date(text)
        if date is None:
            raise refuse(label, f"is not a date; {EXAMPLES}")
        if written and date.unit != written[0].unit:
            raise refuse(label, f"is a {UNITS[date.unit]}, but {texts[0]!r} is a {UNITS[written[0].unit]}")
        written.append(date)

    readings = {
        "day-first": [date.day_first for date in written],
        "month-first": [date.month_first for date in written],
    }
    possible = [name for name in ([order] if order else DATE_ORDERS) if None not in readings[name]]
    if not possible:
        label, name = max((readings[name].index(None), name) for name in ([order] if order else DATE_ORDERS))
        raise refuse(label, f"is not a {name} date, as {'was stated' if order else 'earlier ones are'}")
    candidates = [[date for date in readings[name] if date] for name in possible]
    if candidates[0] != candidates[-1]:
        regular = [dates for dates in candidates if _spacing(dates)]
        if len(regular) != 1:
            label = next(k for k, date in enumerate(written) if date.day_first != date.month_first)
            raise refuse(label, "may be day-first or month-first; state the date order")
        candidates = regular
    dates, unit = candidates[0], written[0].unit

    code = _stated(frequency, dates) if frequency else _spacing(dates) if unit == "D" else unit
    if code is None:
        raise table.error(
            f"the dates in {column} do not show a weekly, monthly or quarterly spacing; state the frequency."
        )
    if list(UNITS).index(code[0]) < list(UNITS).index(unit):
        raise refuse(0, f"is a {UNITS[unit]}, where a {UNITS[code[0]]} is needed")
    return pd.DatetimeIndex(dates).to_period(code)[codes]


def frequency_name(periods: pd.PeriodIndex | pd.Period) -> str:
    """`weekly`, `monthly`, `quarterly` or `annual`."""
    return next(name for name, code in FREQUENCIES.items() if periods.freqstr[0] == code)


def _stated(frequency: str, dates: list[datetime.date]) -> str:
    code = FREQUENCIES.get(frequency, frequency)
    if not re.fullmatch(f"W(-({'|'.join(WEEKDAYS)}))?|M|[QY](-DEC)?", code):
        raise InputError(f"The frequency must be one of {', '.join(FREQUENCIES)}, not {frequency!r}.")
    return f"W-{WEEKDAYS[max(dates).weekday()]}" if code == "W" else code


def _spacing(dates: list[datetime.date]) -> str | None:
    days = sorted(set(dates))
    if len(days) < 2:
        return None
    steps = [12 * (b.year - a.year) + b.month - a.month for a, b in itertools.pairwise(days)]
    same_weekday = len({day.weekday() for day in days}) == 1
    same_day_of_month = len({day.day for day in days}) == 1 or all(map(is_month_end, days))
    shortest = min((b - a).days for a, b in itertools.pairwise(days))
    if same_weekday and not same_day_of_month and (shortest < 28 or 0 in steps):
        return f"W-{WEEKDAYS[days[0].weekday()]}"
    if 0 in steps:
        return None
    months = math.gcd(*steps)
    return "Y" if months % 12 == 0 else "Q" if months % 3 == 0 else "M"
