"""What the input settles is read, what is customary is stated, and what is in doubt is asked about."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import reported

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
SATURDAYS = pd.date_range("2030-01-05", periods=4, freq="7D")
QUARTERS = pd.period_range("2029Q1", periods=8, freq="Q")


def normal(**columns):
    return pd.DataFrame({**columns, "mean": columns.get("mean", 2.0), "sd": columns.get("sd", 1.0)})


def days(count):
    return pd.Timedelta(days=count)


def summary(history, target="sum", **arguments):
    return repr(dp.transform(history, target, ar1=0.5, draws=128, **arguments))


def first_outcome(history):
    """The actual that the first forecast is compared with."""
    return history.actuals[history.origins[0] + history.horizons[0]]


def weekly(name="date", shift=0):
    return pd.DataFrame({name: SATURDAYS + days(shift), "value": [1, 2, 3, 4]})


@pytest.mark.parametrize("frequency", [None, "weekly"])
@pytest.mark.parametrize("name", ["date", "week_start"])
@pytest.mark.parametrize("times", [{"target_date": SATURDAYS[1:3]}, {"horizon": [1, 2]}], ids=list)
def test_weeks_named_by_their_last_day_and_by_their_first(times, name, frequency):
    tables = normal(origin=SATURDAYS[0], **times), weekly(name, -6)
    if name == "week_start":
        assert first_outcome(dp.read_history(*tables, frequency=frequency)) == 2
    else:
        warnings.filterwarnings("ignore", "Origin 2030-01-05 lies in the week that ends on 2030-01-06")
        with pytest.warns(dp.DensityPathsWarning) as caught:
            assert first_outcome(dp.read_history(*tables, frequency=frequency)) == 3
        assert re.search(
            "date in actuals on Sundays.* first day, use `week_ends='sat'`", str(caught[0].message)
        )
    assert first_outcome(dp.read_history(*tables, frequency=frequency, week_ends="sat")) == 2
    warnings.filterwarnings("ignore", "Origin 2030-01-05 lies in the week that ends on 2030-01-06")
    assert first_outcome(dp.read_history(*tables, frequency=frequency, week_ends="sun")) == 3


def test_weeks_that_can_be_matched_in_one_way_only_are_read():
    starts = dp.read_history(normal(origin=SATURDAYS[0], target_date=SATURDAYS[1:3] - days(6)), weekly())
    assert first_outcome(starts) == 2 and "name each week by its first day" in summary(starts)
    midweek = normal(origin=SATURDAYS[0], target_date=SATURDAYS[1:3] - days(3))
    for actuals in (weekly("week_ending"), pd.Series([1, 2, 3, 4], SATURDAYS.to_period("W-SAT"))):
        assert first_outcome(dp.read_history(midweek, actuals)) == 2
    with pytest.warns(dp.DensityPathsWarning, match="on which day a week ends"):
        assert first_outcome(dp.read_history(midweek, weekly())) == 2


def test_days_are_gathered_into_the_weeks_that_are_stated():
    daily = pd.Series(np.arange(21), pd.date_range("2030-01-06", periods=21))
    forecast = normal(origin="2030-01-06", target_date=["2030-01-13", "2030-01-20"])
    assumed = dp.read_history(forecast, daily, aggregate_actuals="last")
    assert first_outcome(assumed) == 7 and "end on Sunday (assumed; change with `week_ends`)" in summary(
        assumed
    )
    with pytest.warns(dp.DensityPathsWarning, match="no effect"):
        stated = dp.read_history(
            forecast, daily, aggregate_actuals="last", week_ends="sat", nowcast_horizon=0
        )
    assert first_outcome(stated) == 13


@pytest.mark.parametrize("frequency", [None, "weekly"])
def test_the_week_that_an_origin_begins_may_be_horizon_one(frequency):
    tables = normal(origin=SATURDAYS[0] - days(6), horizon=[1, 2]), weekly()
    with pytest.warns(dp.DensityPathsWarning, match="horizon 1, use `nowcast_horizon=1`"):
        dp.read_history(*tables, frequency=frequency)
    for number, outcome in ((1, 1), (0, 2)):
        assert first_outcome(dp.read_history(*tables, frequency=frequency, nowcast_horizon=number)) == outcome
    with pytest.warns(
        dp.DensityPathsWarning, match=r"horizon 1 is taken to end on 2030-01-12.*nowcast_horizon"
    ):
        dp.read_history(normal(origin=SATURDAYS[0] - days(3), horizon=[1, 2]), weekly(), frequency=frequency)


def test_a_survey_that_numbers_its_own_quarter_two():
    history = dp.read_history(normal(origin="2030Q2", horizon=[1, 2, 3]), nowcast_horizon=2)
    assert list(history.horizons) == [-1, 0, 1] and "horizon 2 is horizon 0 here" in summary(history)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"week_ends": "end"}, "must be one of mon"),
        ({"week_ends": "sat", "frequency": "daily"}, "is for weekly forecasts"),
        ({"nowcast_horizon": 0.5}, "must be a whole number"),
        ({"last_observed": "2030Q4"}, "before its last date, 2030Q4"),
        ({"last_observed": "soon"}, "write it like 2028Q4"),
    ],
)
def test_a_wrong_answer_is_refused(options, message):
    with pytest.raises(dp.InputError, match=message):
        dp.read_history(normal(date=QUARTERS), **options)


def test_fitted_rows_are_asked_about_where_the_actuals_end_among_them():
    table, actuals = normal(date=QUARTERS), pd.Series(3.0, QUARTERS[:6])
    advice = "fitted values, use `last_observed='2030Q2'`"
    with pytest.warns(dp.DensityPathsWarning, match=advice):
        assert len(dp.read_history(table, actuals).horizons) == 8
    with pytest.warns(dp.DensityPathsWarning, match=advice):
        assert str(dp.read_history(table[2:], actuals).origins[0]) == "2029Q2"
    stated = dp.read_history(table, actuals, last_observed="2030Q2")
    year = dp.transform(stated, "annual-average", input="level", ar1=0, draws=256)
    assert reported(year.quantiles)[1] == pytest.approx(2.5, abs=0.02)
    # With all its outcomes in, it is an old forecast.
    old = dp.read_history(table[:4], actuals)
    assert "(assumed; change with `last_observed`)" in summary(old)
    with pytest.raises(dp.InputError, match="State another with `last_observed='2029Q2'`"):
        summary(old, origin="2029Q2")


PAST, SPREAD = np.arange(8.0), np.r_[np.zeros(6), 1, 1]
FANS = {
    "tied": pd.DataFrame({"date": QUARTERS, "q10": PAST - SPREAD, "q50": PAST, "q90": PAST + SPREAD}),
    "empty": pd.DataFrame({"date": QUARTERS, "q50": PAST}).assign(
        q10=pd.Series({6: 5, 7: 6}), q90=pd.Series({6: 7, 7: 8})
    ),
    "sd": normal(date=QUARTERS, mean=PAST, sd=SPREAD),
    "draws": pd.DataFrame(
        {
            "date": QUARTERS.repeat(2),
            "draw": [1, 2] * 8,
            "value": np.ravel([PAST - SPREAD, PAST + SPREAD], "F"),
        }
    ),
    "with an origin": normal(origin="2030Q3", date=QUARTERS, mean=PAST, sd=SPREAD),
}


@pytest.mark.parametrize("fan", FANS)
def test_leading_rows_without_spread_are_actuals(fan):
    warnings.filterwarnings("ignore", "The fan contradicts")
    if fan in ("empty", "with an origin"):
        history = dp.read_history(FANS[fan])
    else:
        with pytest.warns(
            dp.DensityPathsWarning, match="rows up to 2030Q2 may be history.*taken for actuals"
        ):
            history = dp.read_history(FANS[fan])
    assert list(history.actuals) == list(PAST[:6])
    year = dp.transform(history, "annual-average", input="level", ar1=1, draws=512)
    assert year.correlation.iloc[0, 1] == pytest.approx(np.sqrt(1 / 2))
    assert reported(year.quantiles)[1] == pytest.approx(5.5, abs=0.02) and "taken for actuals" in repr(year)


def test_sure_rows_are_forecasts_if_they_are_numbered_or_zero_or_said_to_be():
    warnings.filterwarnings("ignore", ".*(tied|whole)")
    numbered = FANS["tied"].assign(origin="2030Q3", horizon=range(-6, 2))
    zeros = FANS["tied"].assign(q10=0, q50=0, q90=SPREAD)
    for table, options in ((numbered, {}), (zeros, {}), (FANS["tied"], {"last_observed": "2028Q4"})):
        assert len(dp.read_history(table, **options).horizons) == 8


@pytest.mark.parametrize("step", [1, 2], ids=["overlapping", "end to end"])
def test_an_archive_whose_origins_have_an_unknown_name(step):
    made = QUARTERS[:4:step].repeat(2)
    archive = normal(issued=made, date=made + np.tile([1, 2], len(made) // 2))
    with pytest.raises(
        dp.InputError if step == 1 else dp.DensityPathsWarning,
        match=r"were made, use `columns={'origin': 'issued'}`",
    ) as refusal:
        dp.read_history(archive)
    assert "select" not in str(refusal.value)
    assert list(dp.read_history(archive, columns={"origin": "issued"}).origins) == list(made.unique())


def test_dates_inside_the_target_periods_may_be_the_origins_of_nowcasts():
    with pytest.warns(dp.DensityPathsWarning, match="{'origin': 'day'}"):
        dp.read_history(normal(day=QUARTERS.start_time + days(40), date=QUARTERS))


def test_vintages_that_count_periods_are_origins_too():
    assert list(dp.read_history(normal(vintage=[4, 4, 5, 5], ds=[5, 6, 6, 7])).origins) == [4, 5]
    assert list(dp.read_history(normal(vintage=1, ds=[5, 6])).origins) == [4]


def test_other_dates_that_cannot_be_origins_leave_one_forecast_alone():
    beside = {
        "fiscal_year": (QUARTERS - 1).year,
        "ends": QUARTERS.end_time.normalize(),
        "release_date": (QUARTERS + 1).start_time,
    }
    history = dp.read_history(normal(date=QUARTERS, saved="2028-11-05", **beside))
    assert list(history.horizons) == list(range(1, 9)) and "{'origin': 'saved'}" in summary(history)


def test_dates_under_an_unknown_name_that_contradict_the_horizons():
    table = normal(origin="2029Q1", horizon=[1, 2], about=QUARTERS[:2])
    with pytest.warns(dp.DensityPathsWarning, match="{'target_date': 'about'}"):
        dp.read_history(table)
    assert list(dp.read_history(table, columns={"target_date": "about"}).horizons) == [0, 1]


def test_a_lone_vintage_is_the_origin_and_its_numbering_is_said():
    history = dp.read_history(normal(as_of="2029-05-10", date=QUARTERS[:3]))
    assert (str(history.origins[0]), list(history.horizons)) == ("2029Q2", [-1, 0, 1])
    with pytest.warns(dp.DensityPathsWarning, match="2029Q1 is horizon -1"):
        summary(history, given={1: 2})


@pytest.mark.parametrize(("first", "release"), [(0, "2030-06-30"), (-1, "2030-03-31")])
def test_a_survey_sees_its_quarters_release_only_if_it_starts_from_it(first, release):
    releases = pd.DataFrame({"date": ["2029Q4", "2030Q1"], "GDP30Q1": [1.2, None], "GDP30Q2": [1.3, 1.6]})
    history = dp.read_history(normal(origin="2030-05-14", horizon=range(first, 3)), releases)
    assert f"as released by {release}" in summary(history, "annual-average", input="yoy")


def test_a_label_that_means_another_thing_does_not_block_vintages():
    releases = pd.DataFrame({"date": "2029Q1", "vintage": ["2029-04-28", "2029-07-28"], "value": [1, 2]})
    forecast = normal(origin=["2029Q3"], horizon=0, source="staff")
    with pytest.warns(dp.DensityPathsWarning, match="but here it is 'flash', 'final'"):
        assert list(dp.read_history(forecast, releases.assign(source=["flash", "final"])).actuals) == [2]
    with pytest.raises(dp.InputError, match="Spell the label alike"):
        dp.read_history(forecast, pd.concat([releases.assign(source=name) for name in "ab"]))


@pytest.mark.parametrize(
    ("other", "advice"),
    [
        ({"saved": ["2030-01-05", "2030-01-06"]}, "{'origin': 'saved'}"),
        ({"hour": [1, 2]}, "write the whole date in one column"),
        ({"weeks_ahead": [1, 2]}, "{'horizon': 'weeks_ahead'}"),
        ({"sample": [1, 2]}, "in the columns draw and value"),
    ],
)
def test_no_column_of_time_or_of_sample_numbers_is_offered_to_select_by(other, advice):
    with pytest.raises(dp.InputError, match=advice) as refusal:
        dp.read_history(normal(origin="2030Q1", date="2030Q2", **other))
    assert "select" not in str(refusal.value)


def test_releases_under_an_unknown_name_are_not_offered_to_select_by():
    tables = (
        normal(origin=["2030Q1"], horizon=0),
        pd.DataFrame({"date": "2029Q3", "out": ["2029-10-28", "2030-01-28"], "value": [1, 2]}),
    )
    with pytest.raises(dp.InputError, match=r"released, use `columns={'vintage': 'out'}`"):
        dp.read_history(*tables)
    assert list(dp.read_history(*tables, columns={"vintage": "out"}).actuals) == [2]


def test_a_hubs_samples_that_are_numbered_in_other_columns():
    rows = pd.DataFrame(
        {
            "origin": "2030Q1",
            "horizon": 1,
            "output_type": "sample",
            "output_type_id": None,
            "value": [1.5, 2.5, 3.5, 9.5],
        }
    )
    numbered = rows.assign(run_grouping=[1, 1, 2, 2], stochastic_run=[1, 2, 1, 2])
    assert dp.read_history(numbered).marginals.ppf(0.5).item() == 3
    with pytest.raises(dp.InputError, match="another sex"):
        dp.read_history(numbered.assign(sex=list("ffmm")))
    with pytest.raises(dp.InputError, match=r"numbers the draws, use `columns={'draw': 'k'}`"):
        dp.read_history(rows.assign(k=range(4)))
    assert dp.read_history(rows.assign(k=range(4)), columns={"draw": "k"}).marginals.ppf(0.5).item() == 3


@pytest.mark.parametrize(
    "fault",
    [
        {"horizon": "x"},
        {"horizon": 3},
        {"target_date": "soon"},
        {"value": "?"},
        {"target": "old"},
        {"origin": "2029-01-01"},
        {"output_type": "quantile"},
    ],
    ids=str,
)
def test_a_fault_outside_the_window_stops_nothing(fault):
    origins = QUARTERS[:3].repeat(4)
    horizons = np.tile([1, 1, 2, 2], 3)
    rows = pd.DataFrame(
        {
            "origin": origins,
            "horizon": horizons,
            "target_date": origins + horizons,
            "target": "new",
            "output_type": "sample",
            "output_type_id": [1, 2] * 6,
            "value": [1.5, 2.5] * 6,
        }
    ).astype(str)
    for column, text in fault.items():
        rows.loc[0, column] = str(text)
    with pytest.raises((dp.InputError, dp.DensityPathsWarning)):
        dp.read_history(rows)
    assert list(dp.read_history(rows, since="2029Q2").origins) == list(QUARTERS[1:3])


def test_files_of_a_folder_that_date_their_rows_in_different_ways(tmp_path):
    normal(origin="2029Q1", horizon=[1, 2]).to_csv(tmp_path / "1.csv", index=False)
    normal(vintage="2029Q2", date=QUARTERS[2:4]).to_csv(tmp_path / "2.csv", index=False)
    normal(cutoff="2029Q3", h=[1, 2], ds=QUARTERS[3:5]).to_csv(tmp_path / "3.csv", index=False)
    with pytest.raises(dp.InputError, match=r"1\.csv, row 2: has no ds.*`since`"):
        dp.read_history(tmp_path)
    for window, origins in (({"since": "2029Q2"}, QUARTERS[1:3]), ({"until": "2029Q1"}, QUARTERS[:1])):
        history = dp.read_history(tmp_path, **window)
        assert (list(history.origins), list(history.horizons)) == (list(origins), [1, 2])


@pytest.mark.parametrize("name", ["target_date", "target_end_date"])
@pytest.mark.parametrize("shift", [2, 3, 4, 5])
def test_weeks_that_only_overlap_are_paired_as_the_advice_says(name, shift):
    forecasts, actuals = normal(origin=SATURDAYS[0], **{name: SATURDAYS[1:3]}), weekly(shift=shift)
    with pytest.warns(dp.DensityPathsWarning, match="the forecast for 2030-01-19 is for") as caught:
        dp.read_history(forecasts, actuals)
    choices = re.findall(r"dated ([\d-]+), use `week_ends='(\w+)'`", str(caught[0].message))
    assert len(choices) == 2
    for date, day in choices:
        history = dp.read_history(forecasts, actuals, week_ends=day)
        last_outcome = history.actuals[history.origins[0] + history.horizons[-1]]
        assert last_outcome == actuals.set_index("date").loc[date, "value"]


def test_without_actuals_the_last_day_of_a_week_is_a_custom():
    assert "taken to end on Saturday" in summary(dp.read_history(normal(origin=SATURDAYS, horizon=1)))


def test_a_fan_s_history_fills_the_gaps_of_older_actuals():
    fan = pd.DataFrame(
        {"date": QUARTERS[:4], "q05": [9, 3, 3, 3], "q50": [9, 3, 4, 4], "q95": [9, 3, 5.5, 6]}
    )
    history = dp.read_history(fan, pd.Series([7.0, 1], QUARTERS[:2] - 1))
    assert history.actuals.tolist() == [7, 1, 3]
    assert "change with `last_observed='2028Q4'`" in summary(history)
    assert len(dp.read_history(fan, last_observed="2028Q4").horizons) == 4
    with pytest.warns(dp.DensityPathsWarning, match="has 3 for 2029Q2, but actuals has 71 .*another base"):
        dp.read_history(fan, pd.Series([70.0, 71], QUARTERS[:2] - 1))
    levels = dp.read_history(fan, pd.Series([7.0, 9], QUARTERS[:2] - 1), actuals_are_levels=True)
    assert levels.marginals.ppf(0.5).tolist() == [[3, 4, 4]]


@pytest.mark.parametrize(
    "density", [{"mean": 2.0, "sd": 1.0}, {"q05": 0.5, "q50": 2.0, "q95": 3.5}], ids=list
)
def test_outcomes_without_a_density_are_a_fan_s_history(density):
    past, future = {"date": QUARTERS[:2], "observed": [7.0, 8]}, {"date": QUARTERS[2:4], **density}
    history = dp.read_history(pd.concat(map(pd.DataFrame, (past, future))))
    assert history.actuals.tolist() == [7, 8] and str(history.origins[0]) == "2029Q2"
    assert "last_observed" not in summary(history)


def test_a_period_that_is_not_over_is_forecast_however_surely():
    fan = pd.DataFrame({"date": QUARTERS[:3], "q05": [1, 2, 0.5], "q50": [1, 2, 3], "q95": [1, 2, 5]})
    history = dp.read_history(fan.assign(origin="2029-04-15"))
    assert history.actuals.tolist() == [1] and history.horizons.tolist() == [0, 1]


def test_times_of_writing_within_one_period_are_one_forecast():
    written = pd.date_range("2028-11-15 10:00", periods=8, freq="s")
    assert len(dp.read_history(normal(date=QUARTERS, created_at=written)).origins) == 1
