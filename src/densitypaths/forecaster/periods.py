"""Periods as the user types and reads them."""

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import UNITS


def read_period(text: object, like: pd.PeriodIndex, role: str) -> pd.Period:
    """A period that the user typed, at the frequency of the origins."""
    written = read_date(str(text))
    days = {written.day_first, written.month_first} - {None} if written else set()
    if not written or len(days) != 1 or is_longer(written.unit, like.freqstr):
        unit = UNITS[like.freqstr[0]]
        raise InputError(f"The {role} {str(text)!r} is not one {unit}; write it like {label(like[-1])}.")
    return pd.Period(days.pop(), like.freq)


def label(period: pd.Period) -> str:
    """A week goes by its last day."""
    return str(period).rpartition("/")[2]


def is_longer(unit: str, frequency: str) -> bool:
    return list(UNITS).index(unit) > list(UNITS).index(frequency[0])
