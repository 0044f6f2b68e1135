import numpy as np
import pandas as pd
import pytest

from densitypaths.files import calendars
from densitypaths.files.calendars import HOUR, Calendar

MOMENTS = pd.Timestamp("1950-01-01") + pd.to_timedelta(
    np.random.default_rng(0).integers(0, 3_000_000_000, 300), "s"
)
WITH_DATES = [
    calendars.YEARS,
    calendars.QUARTERS,
    calendars.MONTHS,
    calendars.DAYS,
    calendars.Calendar("T", calendars.HOUR),
]


@pytest.mark.parametrize("calendar", [*WITH_DATES, *map(calendars.weeks, range(7))], ids=lambda c: c.code)
def test_periods_are_those_of_pandas(calendar):
    expected, periods = MOMENTS.to_period(calendar.code), calendar.periods(MOMENTS)
    np.testing.assert_array_equal(np.diff(periods), np.diff(expected.asi8))
    np.testing.assert_array_equal(calendar.starts(periods), expected.start_time)
    np.testing.assert_array_equal(calendar.ends(periods), expected.end_time.floor("s"))
    assert calendar.index(periods).equals(expected)
    assert calendar.labels(periods) == [str(period).rpartition("/")[2] for period in expected]


def test_business_days_follow_each_other_over_a_weekend():
    days = pd.bdate_range("1969-12-01", periods=60)
    periods = calendars.BUSINESS_DAYS.periods(days)
    assert (np.diff(periods) == 1).all()
    assert calendars.BUSINESS_DAYS.labels(periods) == days.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize(
    ("shorter", "frequency", "longer"),
    [
        (calendars.DAYS, "D", calendars.MONTHS),
        (calendars.BUSINESS_DAYS, "B", calendars.MONTHS),
        (calendars.weeks(4), "W-FRI", calendars.QUARTERS),
        (Calendar("T", 6 * HOUR), "6h", calendars.weeks(5)),
        (calendars.MONTHS, "MS", calendars.YEARS),
    ],
)
def test_a_longer_period_holds_the_shorter_ones_that_are_dated_in_it(shorter, frequency, longer):
    stamps = pd.date_range("2019-01-01", "2023-12-31", freq=frequency)
    expected = pd.Series(shorter.periods(stamps)).groupby(longer.periods(stamps)).agg(["min", "max"])[1:-1]
    np.testing.assert_array_equal(np.transpose(shorter.parts(longer, expected.index)), expected)
