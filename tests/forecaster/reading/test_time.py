"""The same forecasts give the same numbers however they are dated, and dates that disagree are never misread."""

import warnings

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import RHO, reported, simulate, true_quantiles

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
FORECASTS, ACTUALS = simulate(40)
QUARTERS = pd.PeriodIndex(ACTUALS["date"], freq="Q")
ORIGINS = QUARTERS.get_indexer(pd.PeriodIndex(FORECASTS["origin"], freq="Q"))
TARGETS = ORIGINS + FORECASTS["horizon"].to_numpy()
CLOCKS = {
    "integer": np.arange(80),
    "hourly": pd.date_range("2024-03-01 05:00", periods=80, freq="h"),
    "summer time": pd.date_range("2024-10-25", periods=80, freq="h", tz="Europe/Paris"),
    "half-hourly": pd.date_range("2024-03-01", periods=80, freq="30min"),
    "daily": pd.date_range("2024-01-01", periods=80),
    "business days": pd.bdate_range("2024-01-01", periods=80),
    "weekly": pd.date_range("2024-01-06", periods=80, freq="7D"),
    "decimal years": np.round(2000 + np.arange(80) / 12, 3),
}


def run(forecasts, actuals=None, target="sum", read=None, **arguments):
    return dp.transform(dp.read_history(forecasts, actuals, **read or {}), target, draws=256, **arguments)


def normal(**columns):
    return pd.DataFrame({"mean": 2.0, "sd": 1.0} | columns)


def dated(clock, *kept):
    times = {"origin": clock[ORIGINS], "target_date": clock[TARGETS], "horizon": FORECASTS["horizon"]}
    forecasts = FORECASTS[["mean", "sd"]].assign(**{name: times[name] for name in kept})
    return forecasts, ACTUALS.assign(date=clock[: len(ACTUALS)])


@pytest.fixture(scope="module")
def expected():
    return run(FORECASTS, ACTUALS).draws


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize(
    "kept", [("origin", "horizon"), ("origin", "target_date"), ("target_date", "horizon")], ids="+".join
)
def test_any_clock_gives_the_same_draws(expected, clock, kept):
    pd.testing.assert_frame_equal(run(*dated(CLOCKS[clock], *kept)).draws, expected)


def test_origins_may_lie_any_distance_apart():
    forecasts, actuals = simulate(900, range(1, 4), "D")
    days = np.random.default_rng(0).choice(forecasts["origin"].unique(), 250, replace=False)
    forecasts = forecasts[forecasts["origin"].isin(days)]
    result = dp.transform(dp.read_history(forecasts, actuals), "sum", draws=8192)
    np.testing.assert_allclose(reported(result.quantiles), true_quantiles(forecasts, [1] * 3), atol=0.15)


@pytest.mark.parametrize("name", ["date", "target_date"])
@pytest.mark.parametrize("shift", [-1, 1, 2])
def test_dates_outrank_horizon_numbers(expected, name, shift):
    forecasts, actuals = dated(CLOCKS["weekly"], "origin", "target_date", "horizon")
    forecasts = forecasts.assign(horizon=forecasts["horizon"] + shift).rename(columns={"target_date": name})
    result = run(forecasts, actuals)
    pd.testing.assert_frame_equal(result.draws, expected)
    assert f"the file's horizon {1 + shift} is horizon 1 here" in repr(result)
    with pytest.warns(dp.DensityPathsWarning, match="counted from the dates"):
        run(forecasts, actuals, given={1: 0})


def test_a_date_that_is_one_for_each_origin_is_no_target(expected):
    published = QUARTERS[ORIGINS].end_time.normalize() + pd.Timedelta(days=30)
    pd.testing.assert_frame_equal(run(FORECASTS.assign(date=published), ACTUALS).draws, expected)


def test_a_stray_horizon_is_refused_with_advice_that_works(expected):
    forecasts, actuals = dated(CLOCKS["weekly"], "origin", "target_date", "horizon")
    forecasts.loc[5, "horizon"] = 3
    with pytest.raises(dp.InputError, match=r"row 6: .* drop the column horizon"):
        run(forecasts, actuals)
    pd.testing.assert_frame_equal(run(forecasts.drop(columns="horizon"), actuals).draws, expected)


def test_the_week_of_a_midweek_origin_is_spelled_out():
    forecasts, actuals = dated(CLOCKS["weekly"], "origin", "horizon")
    forecasts["origin"] -= pd.Timedelta(days=3)
    with pytest.warns(dp.DensityPathsWarning, match="horizon 1 is taken to end on 2025-05-10"):
        run(forecasts, actuals)


def test_weekly_origins_may_count_days():
    forecasts = normal(origin=np.repeat(["2024-01-06", "2024-01-13"], 7), horizon=np.tile(range(1, 8), 2))
    assert "counts weeks" in repr(guessed := run(forecasts, ar1=0)) and "`frequency`" in repr(guessed)
    assert run(forecasts, ar1=0, read={"frequency": "daily"}).paths.columns[-1] == "2024-01-20"


def test_rounds_that_run_to_a_fixed_year_end():
    forecasts, actuals = simulate(400, range(1, 9))
    origins = pd.PeriodIndex(forecasts["origin"], freq="Q")
    forecasts = forecasts[(forecasts["horizon"] <= 8 - origins.quarter) & (origins <= "2024Q2")]
    history = dp.read_history(forecasts, actuals)
    result = dp.transform(history, "sum", draws=8192)
    assert result.paths.columns[[0, -1]].tolist() == ["2024Q3", "2025Q4"]
    np.testing.assert_allclose(reported(result.quantiles), true_quantiles(forecasts, [1] * 6), atol=0.15)
    medians = forecasts.pivot(index="origin", columns="horizon", values="mean")
    np.testing.assert_allclose(history.marginals.ppf(0.5), medians)


def test_a_backtest_keeps_sums_of_different_lengths_apart():
    forecasts = FORECASTS[(FORECASTS["horizon"] < 4) | (ORIGINS % 2 == 0)]
    scores = dp.evaluate(dp.read_history(forecasts, ACTUALS), "sum", ar1=RHO, draws=128).scores
    assert set(scores["ahead"]) == {"sum of horizons 1 to 3", "sum of horizons 1 to 4", "whole path"}


def test_a_gap_between_horizons():
    forecasts, actuals = simulate(600)
    result = run(forecasts[forecasts["horizon"].isin([1, 3])], actuals)
    assert result.correlation.loc[1, 3] == pytest.approx(RHO**2 / np.sqrt(1 + RHO**2 + RHO**4), abs=0.07)


@pytest.mark.parametrize(
    ("row", "place"),
    [
        (0, "row 1: origin 2015Q1 lacks horizon 1"),
        (5, "2015Q2 lacks horizon 2"),
        (159, "2024Q4 lacks horizon 4"),
    ],
)
def test_a_lost_row_is_reported_and_its_origin_kept(row, place):
    with pytest.warns(dp.DensityPathsWarning, match=place):
        history = dp.read_history(FORECASTS.drop(index=row).reset_index(drop=True), ACTUALS)
    assert len(history.origins) == 40


def test_leaving_out_the_latest_origin_is_said():
    with pytest.warns(dp.DensityPathsWarning, match="So is the latest, 2024Q4"):
        dp.read_history(FORECASTS[:-1], ACTUALS, horizons=(1, 4))


@pytest.mark.parametrize("horizons", [None, (0, 1)])
def test_a_backcast_serves_the_year_that_needs_it_and_stays_out_of_sums(horizons):
    warnings.filterwarnings("ignore", "Horizons below 0")
    origins = ["2030Q2"] * 2 + ["2030Q3"] * 2 + ["2030Q4"] * 3
    forecasts = normal(origin=origins, horizon=[0, 1, 0, 1, -1, 0, 1], mean=[0, 0, 0, 0, 3, 4, 5])
    actuals = pd.Series([1.0, 2, -50], pd.period_range("2030Q1", periods=3, freq="Q"))
    year = run(forecasts, actuals, "annual-average", {"horizons": horizons}, input="level", ar1=0)
    assert reported(year.quantiles)[1] == pytest.approx(2.5, abs=0.05)
    assert run(forecasts, actuals, "sum", {"horizons": horizons}, ar1=0).paths.shape[1] == 2


@pytest.mark.parametrize(("rounds", "short"), [(2, [0]), (30, [3]), (30, range(14))])
@pytest.mark.parametrize("lost", [-1, 0, 1])
def test_old_rounds_without_a_horizon_leave_the_latest_sum_whole(rounds, short, lost):
    warnings.filterwarnings("ignore", ".*which most origins have")
    origins = pd.period_range(end="2030Q4", periods=rounds, freq="Q")
    forecasts = normal(origin=origins.repeat(3), horizon=[-1, 0, 1] * rounds, mean=10)
    is_lost = forecasts["origin"].isin(origins[list(short)]) & (forecasts["horizon"] == lost)
    total = dp.transform(dp.read_history(forecasts[~is_lost]), "sum", ar1=0, draws=128)
    assert reported(total.quantiles)[1] == pytest.approx(30, abs=0.2)


def test_quarterly_rounds_with_annual_targets():
    rounds = np.repeat(pd.period_range("2000Q1", "2020Q2", freq="Q"), 2)
    forecasts = normal(origin=rounds, target_date=rounds.year + np.tile([0, 1], len(rounds) // 2))
    actuals = pd.DataFrame({"date": range(2000, 2022), "value": np.random.default_rng(0).normal(2, 1, 22)})
    result = run(forecasts, actuals)
    assert result.quantiles["origin"][0] == "2020Q2" and result.paths.columns.tolist() == ["2020", "2021"]
    assert result.dependence.endswith("on 19 past origins")
    unknown = actuals.assign(value=actuals["value"].where(actuals["date"] < 2020, 3))
    pd.testing.assert_frame_equal(run(forecasts, unknown).draws, result.draws)
    assert run(forecasts, actuals, origin="2019Q3").quantiles["origin"][0] == "2019Q3"


def test_a_year_that_is_still_running_is_not_known():
    forecasts = normal(origin=["2030Q1", "2030Q2"], target_date=2031)
    actuals = pd.DataFrame({"date": [2029, 2030], "value": 2})
    with pytest.raises(dp.InputError, match="needs 2030, which is neither observed nor forecast"):
        run(forecasts, actuals, "yoy", input="level", ar1=0)
    with pytest.warns(dp.DensityPathsWarning, match="lies inside 2030 and does not forecast it"):
        dp.read_history(forecasts[1:], actuals)


def test_two_rounds_in_a_quarter_are_both_kept():
    days = np.repeat(["2030-02-05", "2030-03-19"], 2)
    forecasts = normal(origin=days, target_date=["2030Q1", "2030Q2"] * 2, mean=[1, 1, 5, 5])
    for origin, median in ((None, 5), ("2030-02-05", 1)):
        found = run(forecasts, target="mean", ar1=0, origin=origin)
        assert reported(found.quantiles)[1] == pytest.approx(median, abs=0.1)


def test_monthly_forecasts_are_not_read_as_the_quarters_of_the_actuals():
    months = pd.period_range("2024-01", periods=3, freq="M")
    with pytest.raises(dp.InputError, match="duplicate origin: 2024-01 and 2024-02 lie in one quarter"):
        dp.read_history(normal(origin=months, horizon=1), ACTUALS)
    with pytest.raises(dp.InputError, match="lies in the same quarter"):
        dp.read_history(normal(origin=months, target_date=months + 1), ACTUALS)


@pytest.mark.parametrize("how", ["mean", "sum", "last"])
@pytest.mark.parametrize(("short", "long"), [("MS", "Q"), ("D", "M"), ("B", "M"), ("D", "W-SAT"), ("h", "D")])
def test_frequent_actuals_are_gathered_on_request(how, short, long):
    stamps = pd.date_range("2024-01-01", periods=100, freq=short)
    actuals = pd.Series(np.random.default_rng(0).normal(size=100), stamps)
    actuals = actuals.drop("2024-02-19") if short == "B" else actuals  # a holiday
    periods = actuals.index.to_period(long)
    forecasts = normal(origin=periods[-1], target_date=[periods[-1] + 1, periods[-1] + 2])
    with pytest.raises(dp.InputError, match=f"aggregate_actuals='{how}'"):
        dp.read_history(forecasts, actuals)
    found = dp.read_history(forecasts, actuals, aggregate_actuals=how).actuals
    whole = actuals.groupby(periods).agg(how)[1:-1]
    np.testing.assert_allclose(found[whole.index], whole)
    assert periods[-1] not in found.index


def test_weeks_cannot_be_added_up_to_months():
    actuals = pd.Series(1.0, pd.date_range("2024-01-05", periods=20, freq="7D"))
    forecasts = normal(origin=["2024-04"], horizon=1)
    assert len(dp.read_history(forecasts, actuals, aggregate_actuals="mean").actuals) == 4
    with pytest.raises(dp.InputError, match="weeks do not make up whole months"):
        dp.read_history(forecasts, actuals, aggregate_actuals="sum")


def test_the_forecasts_pick_their_rows_from_years_quarters_and_months():
    dates = ["2029", "2030", "2030 Q1", "2030 Q2", "2030 JAN", "2030 FEB"]
    actuals = pd.DataFrame({"date": dates, "value": range(6)})
    for origin, values in (("2030", [0, 1]), ("2030Q2", [2, 3]), ("2030-02", [4, 5])):
        assert dp.read_history(normal(origin=[origin], horizon=1), actuals).actuals.tolist() == values
    with pytest.raises(dp.InputError, match="is a month, but"):
        dp.read_history(normal(origin=["2030Q2"], horizon=1), actuals[2:5])


@pytest.mark.parametrize(
    ("arguments", "rate"),
    [
        ({"input": "growth"}, lambda level: 100 * level.pct_change()),
        ({"input": "growth", "annualised": True}, lambda level: 100 * ((level / level.shift()) ** 4 - 1)),
        ({"input": "growth", "annualised": True, "log": True}, lambda level: 400 * np.log(level).diff()),
        ({"input": "yoy"}, lambda level: 100 * level.pct_change(4)),
    ],
)
def test_levels_serve_forecasts_of_rates(arguments, rate):
    warnings.filterwarnings("ignore", ".*(different units|linear weights|annual rate|too narrow)")
    level = pd.Series(100 * np.exp(ACTUALS["value"].cumsum().to_numpy() / 100), QUARTERS)
    arguments = arguments | {"target": "annual-average", "origin": "2023Q2"}
    from_levels = run(FORECASTS, level, read={"actuals_are_levels": True}, **arguments)
    pd.testing.assert_frame_equal(from_levels.draws, run(FORECASTS, rate(level), **arguments).draws)


def test_since_and_until_take_longer_periods():
    history = dp.read_history(FORECASTS, since="2020", until="2021")
    assert history.origins[[0, -1]].astype(str).tolist() == ["2020Q1", "2021Q4"]


def test_counts_do_not_mix_with_dates():
    with pytest.raises(dp.InputError, match="origin '7' is not a date, but date in actuals holds dates"):
        dp.read_history(normal(origin=[7], horizon=1), ACTUALS)
    actuals = pd.DataFrame({"date": range(1, 2001), "value": 2})
    assert dp.read_history(normal(origin=[1999], horizon=1), actuals).origins.dtype == np.int64


def test_actuals_are_not_gathered_into_fiscal_years():
    actuals = pd.Series(1.0, pd.period_range("2028-01", "2030-06", freq="M"))
    forecasts = normal(origin="2030-06-30", target_date=["2031-06-30", "2032-06-30"])
    with pytest.raises(dp.InputError, match="cannot be aggregated to fiscal ones"):
        dp.read_history(forecasts, actuals, aggregate_actuals="sum")


def test_a_round_at_noon_does_not_know_its_day():
    forecasts = normal(
        origin=["2024-01-03 00:00", "2024-01-03 12:00"] * 2,
        target_date=["2024-01-04"] * 2 + ["2024-01-05"] * 2,
    )
    result = run(forecasts, ar1=1)
    assert result.quantiles["origin"][0] == "2024-01-03 12:00"
    assert result.correlation.loc[1, 2] == pytest.approx(np.sqrt(2 / 3))


@pytest.mark.parametrize("dependence", ["auto", "spearman", "student-t", "schaake"])
def test_a_horizon_without_a_history_is_reported(dependence):
    forecasts, actuals = simulate(30, range(1, 4))
    forecasts = forecasts[(forecasts["horizon"] < 3) | (forecasts["origin"] == "2024Q4")]
    with pytest.warns(dp.DensityPathsWarning, match="correlations are set to zero"):
        assert np.isfinite(run(forecasts, actuals, dependence=dependence).draws).all(axis=None)
