import pandas as pd
import pytest

from densitypaths.errors import InputError
from densitypaths.files.dates import frequency_name, read_dates, read_periods
from densitypaths.files.opening import read_table


def periods(*texts, **options):
    return read_periods(read_table(pd.DataFrame({"date": texts, "value": 1})), "date", **options)


@pytest.mark.parametrize(
    ("expected", "text"),
    [
        *(("2008Q1", text) for text in ("2008Q1", "2008:Q1", "2008-q1", "Q1 2008", "1Q08", "2008 Q1")),
        *(("2008-01", text) for text in ("2008M01", "2008m1", "2008-01", "Jan 2008", "Jan-08", "200801")),
        ("2008", "2008"),
    ],
)
def test_written_periods(expected, text):
    assert str(periods(text)[0]) == expected


@pytest.mark.parametrize(
    ("texts", "first", "frequency"),
    [
        (["2008-01-01", "2008-02-01"], "2008-01", "monthly"),
        (["2008-04-01 00:00:00", "2008-01-01T00:00:00Z"], "2008Q2", "quarterly"),
        (["31/03/2008", "30/06/2008"], "2008Q1", "quarterly"),
        (["01.04.2008", "01.07.2008"], "2008Q2", "quarterly"),
        (["1/1/1959", "2/1/1959", "3/1/1959"], "1959-01", "monthly"),
        (["01/02/59", "01/03/59"], "1959-02", "monthly"),
        (["01/04/2008", "01/07/2008", "01/10/2008"], "2008Q2", "quarterly"),
        (["39448", "39479"], "2008-01", "monthly"),
        (["1 Feb 2009", "March 1, 2009"], "2009-02", "monthly"),
        (["2023-10-14", "2023-10-21", "2024-11-23"], "2023-10-08/2023-10-14", "weekly"),
        (["2008-12-31", "2009-12-31"], "2008", "annual"),
    ],
)
def test_the_column_decides_order_and_frequency(texts, first, frequency):
    found = periods(*texts)
    assert (str(found[0]), frequency_name(found)) == (first, frequency)


@pytest.mark.parametrize("frequency", ["W-SAT", "M", "Q", "Y"])
def test_pandas_periods_come_back(frequency):
    original = pd.period_range("2008-01-05", periods=5, freq=frequency)
    assert periods(*original).equals(original)


def test_stated_order_and_frequency():
    assert str(periods("01/02/2008", order="day-first", frequency="monthly")[0]) == "2008-02"
    assert str(periods("01/02/2008", order="month-first", frequency="monthly")[0]) == "2008-01"
    assert str(periods("2008-05", frequency="quarterly")[0]) == "2008Q2"
    assert str(periods("2023-10-12", frequency="W-SAT")[0]) == "2023-10-08/2023-10-14"


@pytest.mark.parametrize(
    ("texts", "options", "message"),
    [
        (["01/01/2008", "01/08/2008"], {}, "row 2: date '01/08/2008' may be day-first or month-first"),
        (["31/01/2008", "02/28/2008"], {}, "row 2: .* is not a day-first date, as earlier ones are"),
        (["31/01/2008"], {"order": "month-first"}, "not a month-first date, as was stated"),
        (["2008Q1", "2008-04"], {}, "row 2: .* is a month, but '2008Q1' is a quarter"),
        (["2008Q1", "2008Q5"], {}, "row 2: date '2008Q5' is not a date"),
        (["2008-02-30"], {}, "is not a date"),
        (["2007-12-31 23:00:00", "2008-01-31 23:00:00"], {}, "may be due to a time zone"),
        (["2008-01-01 24:30"], {}, "is not a date"),
        (["2008.01", "2008.02"], {}, "is not a date"),
        (["1", "2"], {}, "is not a date"),
        (["2008-01-01", "2008-01-04", "2008-01-09"], {}, "state the frequency"),
        (["2008Q1"], {"frequency": "monthly"}, "is a quarter, where a month is needed"),
        (["2008Q1"], {"frequency": "fortnightly"}, "The frequency must be"),
    ],
)
def test_wrong_or_ambiguous_dates(texts, options, message):
    with pytest.raises(InputError, match=message):
        periods(*texts, **options)


def in_calendar(*texts, frequency=None):
    table = read_table(pd.DataFrame({"date": texts, "value": 1}))
    calendar, found = read_dates(table, "date", None, frequency).in_calendar(frequency)
    return calendar.unit, calendar.labels(found)


@pytest.mark.parametrize(
    ("texts", "unit", "last"),
    [
        (["2008-01-31", "2008-02-01"], "day", "2008-02-01"),
        (["11/03/2008", "12/03/2008", "13/03/2008"], "day", "2008-03-13"),
        (["2024-01-04", "2024-01-05", "2024-01-08"], "business day", "2024-01-08"),
        (["2024-01-05 16:00", "2024-01-06 16:00"], "day", "2024-01-06"),
        (["2024-01-05 23:00", "2024-01-06", "2024-01-06T01:00:00"], "hour", "2024-01-06 01:00"),
        (["1/15/2024 11:00 AM", "1/15/2024 12:00 PM", "1/15/2024 1:00 PM"], "hour", "2024-01-15 13:00"),
        (["2024-01-05 22:59:59.999", "2024-01-05 23:59:59.999"], "hour", None),
        (["2024-01-05 00:15", "2024-01-05 00:30"], "15-minute period", "2024-01-05 00:30"),
        (["2024-01-05 03:00", "2024-01-05 09:00"], "6-hour period", "2024-01-05 09:00"),
        (["2024-10-27 02:00+02:00", "2024-10-27 02:00+01:00", "2024-10-27 03:00+01:00"], "hour", None),
        (["45365.95833", "45366", "45366.04167"], "hour", "2024-03-15 01:00"),
        (["2024-01-05 23:00", "2024-01-06 00:00"], "hour", "2024-01-06 00:00"),
        (["2008", "2008.25", "2008.5"], "quarter", "2008Q3"),
        (["2008.833", "2008.917"], "month", "2008-12"),
        (["2008,08333", "2008,16667"], "month", "2008-03"),
        (["2008.0", "2009.0"], "year", "2009"),
        (["0", "1.0", "2"], "period", "2"),
        ([str(number) for number in range(1670, 1800)], "period", "1799"),
    ],
)
def test_days_hours_decimal_years_and_counts(texts, unit, last):
    found, labels = in_calendar(*texts)
    assert found == unit and len(set(labels)) == len(texts) and last in (None, labels[-1])


def test_a_stated_frequency_tells_days_from_months_and_counts_from_years():
    texts = "1/1/2024", "2/1/2024", "3/1/2024"
    assert in_calendar(*texts)[1][-1] == "2024-03"
    assert in_calendar(*texts, frequency="daily")[1][-1] == "2024-01-03"
    assert in_calendar("1999", "2000", frequency="integer") == ("period", ["1999", "2000"])
    assert in_calendar("1/5/2024", "2/5/2024", "3/5/2024") == ("month", ["2024-01", "2024-02", "2024-03"])


@pytest.mark.parametrize(
    ("texts", "frequency", "expected"),
    [
        (["2031-32", "2032-33"], None, ["2031", "2032"]),
        (["2007-08", "2008-09", "2009-10"], None, ["2007", "2008", "2009"]),
        (["1999/00", "2000/01"], None, ["1999", "2000"]),
        (["FY2010-11", "2011\N{EN DASH}2012"], None, ["2010", "2011"]),
        (["2009-10", "2010-11"], "annual", ["2009", "2010"]),
        (["2009-10", "2010-11"], None, ["2009-10", "2010-11"]),
        (["2010-10", "2010-11", "2010-12"], None, ["2010-10", "2010-11", "2010-12"]),
        (["2007-08", "2008-09", "2009-10"], "monthly", ["2007-08", "2008-09", "2009-10"]),
    ],
)
def test_fiscal_years_are_told_from_months(texts, frequency, expected):
    assert in_calendar(*texts, frequency=frequency)[1] == expected
