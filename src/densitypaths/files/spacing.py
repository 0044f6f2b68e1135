"""Infer a calendar from how far apart dates lie."""

import numpy as np

from densitypaths.arrays import Ints
from densitypaths.files.calendars import (
    BUSINESS_DAYS,
    DAYS,
    MONTHS,
    QUARTERS,
    WEEKDAYS,
    YEARS,
    Calendar,
    Moments,
    weekdays,
    weeks,
)

_MONDAY, _FRIDAY = WEEKDAYS.index("MON"), WEEKDAYS.index("FRI")
_SHORTEST_MONTH = 28


def calendar_of_days(moments: Moments) -> Calendar | None:
    """Return the calendar with the longest periods that the spacing of these days fits, or None if it fits none."""
    days = np.unique(DAYS.periods(moments))
    if len(days) < 2:
        return None
    dates, gaps = DAYS.starts(days), np.diff(days)
    days_of_week, months = weekdays(dates), MONTHS.periods(dates)
    if np.median(gaps) < 7 and gaps.min() == 1:
        skips_a_weekend = ((gaps == 3) & (days_of_week[1:] == _MONDAY)).any()
        return BUSINESS_DAYS if skips_a_weekend and days_of_week.max() <= _FRIDAY else DAYS

    days_since_month_start = days - DAYS.periods(MONTHS.starts(months))
    are_month_ends = (days == DAYS.periods(MONTHS.ends(months))).all()
    on_one_day_of_month = np.ptp(days_since_month_start) == 0 or are_month_ends
    on_one_weekday = np.ptp(days_of_week) == 0
    two_share_a_month = (np.diff(months) == 0).any()
    if on_one_weekday and not on_one_day_of_month and (gaps.min() < _SHORTEST_MONTH or two_share_a_month):
        return weeks(int(days_of_week[0]))
    return None if two_share_a_month else longest_of_months(months)


def longest_of_months(months: Ints) -> Calendar:
    """Return years, quarters or months, whichever is the longest that fits the steps between these months."""
    step = np.gcd.reduce(np.diff(np.unique(months)))
    if step % 12 == 0:
        return YEARS
    return QUARTERS if step % 3 == 0 else MONTHS
