"""Dates that could be read in two ways, and hours around a change of summer time."""

import numpy as np
import pandas as pd
import pytest

import densitypaths as dp
from densitypaths.forecaster.history import timeline_of
from densitypaths.forecaster.time.periods import ends_before

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")


def path(dates, mean=1.0):
    return pd.DataFrame({"target_date": dates, "mean": mean, "sd": 1e-6})


def months(form, count, day):
    dates = pd.date_range("2020-01-01", periods=count, freq="MS") + pd.Timedelta(days=day - 1)
    return dates.strftime(form)


@pytest.mark.parametrize("day", [1, 5])
@pytest.mark.parametrize("form", ["%m/%d/%Y", "%d/%m/%Y", "%m/%d/%Y 09:30"])
def test_months_that_could_be_days_are_months_with_a_warning_unless_something_settles_it(form, day):
    one_year, two_years = path(months(form, 6, day)), path(months(form, 15, day))
    with pytest.warns(dp.DensityPathsWarning, match="could be days of one month"):
        doubted = dp.read_history(one_year)
    actuals = pd.Series(1.0, pd.period_range("2019-01", periods=12, freq="M"))
    right, wrong = ("month-first", "day-first")[:: 1 if form.startswith("%m") else -1]
    for history in (
        doubted,
        dp.read_history(two_years),
        dp.read_history(one_year, actuals),
        dp.read_history(one_year, frequency="monthly"),
        dp.read_history(one_year, date_order=right),
    ):
        assert history.origins.tolist() == [pd.Period("2019-12", "M")]
    assert dp.read_history(one_year, date_order=wrong).origins.freqstr == "D"


def test_hours_show_that_their_dates_are_days():
    hours = pd.date_range("2020-01-01", periods=72, freq="h").strftime("%m/%d/%Y %H:%M")
    assert dp.read_history(path(hours)).horizons.tolist() == list(range(1, 73))


@pytest.fixture(params=["2024-03-29", "2024-10-25"])
def hourly(request):
    """Five local days, of which the third has 23 or 25 hours."""
    last = pd.Timestamp(request.param) + pd.Timedelta(days=4, hours=23)
    hours = pd.date_range(request.param, last, freq="h", tz="Europe/Paris")
    return pd.Series(np.arange(len(hours), dtype=float), hours)


@pytest.mark.parametrize("zone", ["Europe/Paris", "UTC", "Asia/Kolkata"])
def test_days_run_between_the_forecasts_local_midnights(hourly, zone):
    forecasts = path(hourly.index[30:], hourly.to_numpy()[30:])
    result = dp.transform(
        dp.read_history(forecasts, hourly[:30].tz_convert(zone)), "sum", per="day", ar1=0, draws=256
    )
    expected = hourly.groupby(hourly.index.strftime("%Y-%m-%d")).sum()[1:]
    assert result.draws.mean().to_dict() == pytest.approx(expected.to_dict(), abs=1e-3)


def test_hourly_actuals_are_gathered_into_local_days(hourly):
    expected = hourly.groupby(hourly.index.strftime("%Y-%m-%d")).sum()
    history = dp.read_history(path(expected.index), hourly, aggregate_actuals="sum")
    assert history.actuals.tolist() == expected.tolist()


@pytest.mark.parametrize("zone", ["Europe/Paris", "UTC"])
def test_quarter_hours_are_gathered_on_the_forecasts_clock(hourly, zone):
    quarters = hourly.tz_convert(zone).resample("15min").ffill()
    history = dp.read_history(path(hourly.index[60:63]), quarters, aggregate_actuals="mean")
    assert history.actuals[history.origins[0] + 1] == hourly.iloc[60]


def test_an_hour_that_comes_twice_without_an_offset_gets_advice():
    hours = pd.date_range("2024-10-27", periods=6, freq="h", tz="Europe/Paris").tz_localize(None)
    with pytest.raises(dp.InputError, match=r"duplicate row .* with their offset"):
        dp.read_history(path(hours[-2:]), pd.Series(1.0, hours))


@pytest.fixture
def rounds(hourly):
    """A forecast at every hour, whose median is the origin's position."""
    return pd.DataFrame({"origin": hourly.index, "horizon": 1, "mean": hourly.to_numpy(), "sd": 1e-6})


def median_from(history, origin):
    return round(dp.transform(history, "sum", origin=origin, ar1=0, draws=128).draws.mean().iloc[0])


@pytest.mark.parametrize("zone", ["Europe/Paris", "UTC", "Asia/Kolkata"])
def test_a_time_in_an_option_is_converted_from_its_offset(rounds, zone):
    times = rounds["origin"].dt.tz_convert(zone)
    history = dp.read_history(rounds)
    assert [median_from(history, time) for time in (times[12], times[12].isoformat(), times[100])] == [
        12,
        12,
        100,
    ]
    window = dp.read_history(rounds, since=times[12].isoformat(), until=times[20].isoformat())
    assert window.marginals.ppf(0.5).ravel() == pytest.approx(np.arange(12, 21))


def test_a_day_in_an_option_starts_at_local_midnight(rounds):
    history, days = dp.read_history(rounds), rounds["origin"].dt.strftime("%Y-%m-%d")
    for position, day in days.drop_duplicates().items():
        assert median_from(history, day) == position
        assert len(dp.read_history(rounds, since=day, until=day).origins) == (days == day).sum()


def test_a_time_whose_clock_is_unclear_is_warned_of(rounds):
    time, history = rounds["origin"][12], dp.read_history(rounds)
    with pytest.warns(dp.DensityPathsWarning, match="clock of the latest forecast") as caught:
        assert abs(median_from(history, time.tz_localize(None)) - 12) == 1
    assert median_from(history, str(caught[0].message).split("'")[-2]) == 12
    naive = dp.read_history(rounds[:24].assign(origin=rounds["origin"][:24].dt.tz_localize(None)))
    with pytest.warns(dp.DensityPathsWarning, match="no offset from UTC"):
        assert median_from(naive, time) == 12


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("2024-03-29 12:00+01:00", "2024-03-29 11:30Z", True),
        ("2024-03-29 11:30Z", "2024-03-29 12:00+01:00", False),
        ("2024-03-28 23:00-05:00", "2024-03-29", True),
        ("2024Q1", "2024-03", False),
        ("9", "10", True),
        ("2024Q1", None, False),
    ],
)
def test_which_of_two_dates_comes_first(one, other, expected):
    assert ends_before(one, other) == expected


@pytest.mark.parametrize("zone", ["Europe/Paris", "UTC", "America/New_York"])
def test_a_time_in_an_option_finds_its_local_day(hourly, zone):
    midnights = hourly.index[hourly.index.hour == 0]
    history = dp.read_history(pd.DataFrame({"origin": midnights, "horizon": 1, "mean": range(5), "sd": 1e-6}))
    assert [median_from(history, time) for time in midnights.tz_convert(zone)] == list(range(5))


def test_times_that_label_weights_are_converted_from_their_offset(hourly):
    history = dp.read_history(path(hourly.index[40:60], hourly.to_numpy()[40:60]))
    weights = pd.Series(np.eye(20)[3], hourly.index[40:60].tz_convert("UTC"))
    assert dp.transform(history, weights, ar1=0, draws=128).draws.mean().iloc[0] == pytest.approx(43)


@pytest.mark.parametrize("zone", ["Europe/Paris", "UTC", "Asia/Kolkata"])
def test_the_time_of_a_release_is_converted_from_its_offset(zone):
    released = pd.date_range("2024-03-29 10:00", periods=3, freq="h", tz="Europe/Paris")
    actuals = pd.DataFrame({"date": "2024-03-28", "vintage": released, "value": [1.0, 2, 3]})
    forecasts = path(["2024-03-30", "2024-03-31"])
    history = dp.read_history(forecasts, actuals, release=released[1].tz_convert(zone).isoformat())
    assert timeline_of(history).outcome_release.fixed == 1
