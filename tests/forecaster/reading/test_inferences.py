"""Inferences that change a result: where forecasts begin, what a horizon counts, and medians that are not given."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
DAYS = pd.date_range("2030-06-01", periods=8)
KEYS = pd.DataFrame({"origin": "2030-12", "horizon": np.arange(1, 13)})


def doubted(message):
    return pytest.warns(dp.DensityPathsWarning, match=message)


def normal(**columns):
    return pd.DataFrame({**columns, "mean": 3.0, "sd": 1.0})


def flat_start(first=(600.5, 600.5, 600.5)):
    """Return eight days of quantiles, of which the first have no spread."""
    medians = np.r_[first, np.linspace(590.5, 560.5, 8 - len(first))]
    spread = 20.0 * (np.arange(8) >= len(first))
    return pd.DataFrame({"date": DAYS, "q10": medians - spread, "q50": medians, "q90": medians + spread})


def actuals_until(last, values=(560.0, 590, 570, 600, 580)):
    return pd.Series(values, pd.date_range(end=last, periods=len(values)))


def test_a_flat_start_is_forecast_if_the_actuals_end_before_it_or_it_lies_on_a_bound():
    for history in (
        dp.read_history(flat_start(), actuals_until("2030-05-31")),
        dp.read_history(flat_start(), upper_bound=600.5),
    ):
        np.testing.assert_allclose(history.marginals.ppf(0.5)[0], flat_start()["q50"])


def test_a_flat_start_is_forecast_if_another_series_forecasts_those_dates():
    table = pd.concat([flat_start().assign(farm="a"), flat_start(()).assign(farm="b")])
    assert [len(history.horizons) for history in dp.read_histories(table, by="farm").values()] == [8, 8]


def test_a_flat_start_is_history_if_the_actuals_end_with_it():
    history = dp.read_history(flat_start((571.0, 601, 581)), actuals_until("2030-06-03"))
    assert len(history.horizons) == 5


@pytest.mark.filterwarnings("ignore:.*another base")
@pytest.mark.parametrize(
    ("first", "actuals", "horizons"),
    [
        ((600.5,) * 3, None, 5),
        ((571.0, 601, 581), None, 5),
        ((571.0, 601, 581), actuals_until("2030-05-31"), 8),
        ((600.5,) * 3, actuals_until("2030-05-20"), 8),
        ((600.5,) * 3, actuals_until("2030-06-08", np.linspace(590, 560, 9)), 8),
    ],
)
def test_a_flat_start_that_nothing_settles_warns_with_both_options(first, actuals, horizons):
    with doubted("forecasts, use `last_observed='2030-05-31'`.*actuals, use `last_observed='2030-06-03'`"):
        assert len(dp.read_history(flat_start(first), actuals).horizons) == horizons
    for stated, count in (("2030-05-31", 8), ("2030-06-03", 5)):
        assert len(dp.read_history(flat_start(first), actuals, last_observed=stated).horizons) == count


@pytest.mark.parametrize("first", ["2031-01", "2031-02", "2031-03"])
@pytest.mark.parametrize("style", ["%b-%Y", "%Y-%m"])
def test_quarters_that_are_named_by_a_month(first, style):
    months = pd.period_range(first, periods=16, freq="M")[::3].strftime(style)
    with doubted("for one month, use `frequency='monthly'`"):
        history = dp.read_history(normal(date=months))
    assert (str(history.origins[0]), history.horizons.tolist()) == ("2030Q4", [1, 2, 3, 4, 5, 6])
    assert dp.read_history(normal(date=months), frequency="monthly").horizons[-1] == 16


def test_horizon_numbers_tell_quarters_from_every_third_month():
    months = ["2031-03", "2031-06", "2031-09"]
    for origin in ({"origin": "2030-12"}, {}):
        for horizons, label in (([1, 2, 3], "2030Q4"), ([3, 6, 9], "2030-12")):
            history = dp.read_history(normal(**origin, horizon=horizons, target_date=months))
            assert (str(history.origins[0]), history.horizons.tolist()) == (label, horizons)
    with doubted("for one month, use `frequency='monthly'`"):
        assert dp.read_history(normal(origin="2030-12", date=months)).horizons.tolist() == [1, 2, 3]
    with doubted("stand for years, use `frequency='annual'`"):
        assert dp.read_history(normal(date=["2031-12", "2032-12"])).horizons.tolist() == [1, 13]


def test_horizon_numbers_that_count_neither_unit_settle_nothing():
    table = normal(origin="2030-12", horizon=[2, 4, 6], target_date=["2031-03", "2031-06", "2031-09"])
    with doubted("for one month, use `frequency='monthly'`"):
        assert dp.read_history(table).horizons.tolist() == [1, 2, 3]


@pytest.mark.parametrize("day", ["2030-01-06", "2030-01-07"], ids=["Sunday", "Monday"])
def test_an_origin_on_the_day_that_begins_a_week_may_begin_horizon_one(day):
    weeks = pd.date_range(day, periods=5, freq="7D")
    table, actuals = normal(origin=weeks[1], horizon=[1, 2]), pd.DataFrame({"date": weeks, "value": 3.0})
    with doubted("horizon 1, use `nowcast_horizon=1`.*horizon 0, use `nowcast_horizon=0`"):
        assert dp.read_history(table, actuals).horizons.tolist() == [1, 2]
    assert dp.read_history(table, actuals, nowcast_horizon=1).horizons.tolist() == [0, 1]
    # Nothing is in doubt if a name marks the weeks' ends, or the horizons count from 0.
    dp.read_history(table, actuals.rename(columns={"date": "week_ending"}))
    dp.read_history(table.assign(horizon=[0, 1]), actuals)


def test_monthly_actuals_keep_the_months_unless_they_are_aggregated():
    table = normal(date=["2031-03", "2031-06", "2031-09"])
    actuals = pd.Series([1.0, 2, 3, 3, 4, 5], pd.period_range("2030-07", periods=6, freq="M"))
    with doubted("stand for quarters, use `aggregate_actuals`"):
        assert dp.read_history(table, actuals).horizons.tolist() == [1, 4, 7]
    assert dp.read_history(table, actuals, aggregate_actuals="mean").actuals.tolist() == [2, 4]


@pytest.mark.parametrize("style", ["{}-{}", "{}-0{}", "{}0{}", "{}/{}"])
def test_quarters_that_are_named_by_their_number(style):
    def written(first, count):
        return [
            style.format(each.year, each.quarter) for each in pd.period_range(first, periods=count, freq="Q")
        ]

    table, actuals = (
        normal(date=written("2031Q1", 6)),
        pd.DataFrame({"date": written("2030Q2", 3), "value": 3.5}),
    )
    with doubted("If they are months, use `frequency='monthly'`"):
        history = dp.read_history(table, actuals)
    assert history.horizons.tolist() == [1, 2, 3, 4, 5, 6] and str(history.actuals.index[-1]) == "2030Q4"
    assert dp.read_history(table, frequency="monthly").horizons[-1] == 14
    assert dp.read_history(table[:4], frequency="quarterly").horizons.tolist() == [1, 2, 3, 4]


def test_the_first_months_of_one_year_stay_months():
    assert str(dp.read_history(normal(date=["2031-01", "2031-02", "2031-03"])).origins[0]) == "2030-12"
    with doubted("If they are quarters, use `frequency='quarterly'`"):
        assert str(dp.read_history(normal(date=["2031-1", "2031-2", "2031-3"])).origins[0]) == "2030-12"


def day_ahead(first_day, hours, origin_zone):
    """Return forecasts for London's local hours of the next day, made each morning at nine."""
    rows = []
    for day in pd.date_range(first_day, periods=12):
        start, end = ((day + pd.Timedelta(days=ahead)).tz_localize("Europe/London") for ahead in (1, 2))
        targets = pd.date_range(start, end, freq="h", inclusive="left")
        origin = (day + pd.Timedelta(hours=9)).tz_localize(origin_zone).isoformat()
        rows += [(origin, target.isoformat()) for target in targets if target.hour in hours]
    return pd.DataFrame(rows, columns=["origin", "target_date"]).assign(mean=3.0, sd=1.0)


@pytest.mark.parametrize("origin_zone", ["UTC", "Europe/London"])
@pytest.mark.parametrize("first_day", ["2024-03-22", "2024-03-28", "2024-10-18", "2024-10-24"])
def test_a_change_of_the_clocks_is_not_a_missing_horizon(first_day, origin_zone):
    table = day_ahead(first_day, range(8, 12), origin_zone)
    actuals = pd.DataFrame({"date": table["target_date"], "value": 3 + np.sin(np.arange(48.0))})
    history = dp.read_history(table, actuals)
    assert len(history.horizons) == 4
    records = dp.evaluate(history, "sum", ar1=0.3, draws=128).records
    outcomes = records[records["ahead"] != "whole path"].groupby("origin")["outcome"].first()
    np.testing.assert_allclose(outcomes, actuals["value"].to_numpy().reshape(12, 4).sum(axis=1))
    dp.read_history(day_ahead(first_day, range(24), origin_zone))
    with doubted("lacks horizon"):
        dp.read_history(table.drop(index=2))


def intervals(quantile, *coverages):
    ends = (("lo", -1), ("hi", 1))
    return KEYS.assign(
        **{f"{end}{c}": quantile(0.5 + side * c / 200) for c in coverages for end, side in ends}
    )


def mixture_quantile(level):
    return optimize.brentq(
        lambda x: 0.92 * stats.norm.cdf(x, 3) + 0.08 * stats.norm.cdf(x, 8, 2) - level, -9, 30
    )


def test_a_median_that_the_outer_quantiles_cannot_show_is_not_invented():
    table, median = intervals(mixture_quantile, 80, 95), mixture_quantile(0.5)
    with doubted(r"so forecast \(3\.1\d*\) is taken for it"):
        np.testing.assert_allclose(dp.read_history(table.assign(forecast=median)).marginals.ppf(0.5), median)
    with doubted("too far apart to show the median"):
        dp.read_history(table)
    dp.read_history(table.assign(forecast=median), columns={"median": "forecast"})


def test_a_point_forecast_that_contradicts_a_skewed_median_is_mentioned():
    with doubted("mean is 1.6.*median is taken to be 1,"):
        dp.read_history(intervals(stats.lognorm(1).ppf, 80, 95).assign(mean=np.exp(0.5)))


@pytest.mark.parametrize("coverages", [(80, 95), (95, 99)])
def test_the_intervals_of_a_lognormal_give_its_middle(coverages):
    law, levels = stats.lognorm(1), [0.2, 0.35, 0.5, 0.65, 0.8]
    table = intervals(law.ppf, *coverages)
    table.iloc[0] = intervals(stats.norm(9).ppf, *coverages).iloc[0]
    found = dp.read_history(table).marginals.quantiles(levels)[0]
    np.testing.assert_allclose(found[1:], np.tile(law.ppf(levels), (11, 1)), rtol=0.015)
    np.testing.assert_allclose(found[0], stats.norm(9).ppf(levels))


@pytest.mark.parametrize("mean", [5, 10, 15])
@pytest.mark.parametrize("side", [1, -1], ids=["floor", "ceiling"])
@pytest.mark.parametrize("has_median", [False, True])
def test_intervals_that_are_cut_off_at_a_bound(mean, side, has_median):
    law = stats.norm(side * mean, 10)
    table = intervals(lambda level: side * max(side * law.ppf(level), 0), 80, 95)
    if has_median:
        table["median"] = side * mean
    with doubted("cut off at a bound"):
        history = dp.read_history(table, **{"lower_bound" if side == 1 else "upper_bound": 0})
    levels = np.array([0.05, 0.2, 0.3, 0.5, 0.7, 0.8, 0.95])
    expected = side * np.maximum(side * law.ppf(levels), 0)
    np.testing.assert_allclose(history.marginals.quantiles(levels)[0, 0], expected, atol=1e-9)


@pytest.mark.parametrize("side", [1, -1], ids=["floor", "ceiling"])
def test_quantiles_on_a_bound_stand_with_a_warning_unless_the_levels_are_close(side):
    bound = {"lower_bound" if side == 1 else "upper_bound": 0}

    def cut_off(levels):
        values = side * np.maximum(side * stats.norm.ppf(levels, side * 5, 10), 0)
        return KEYS.assign(**{f"{level:g}": value for level, value in zip(levels, values, strict=True)})

    table, levels = cut_off([0.1, 0.5, 0.9]), [0.1, 0.3, 0.5, 0.7, 0.9]
    with doubted("lies on a bound.*up to 40 percentage points"):
        history = dp.read_history(table, **bound)
    np.testing.assert_allclose(
        history.marginals.quantiles(levels), dp.read_history(table).marginals.quantiles(levels), atol=1e-9
    )
    dp.read_history(cut_off(np.arange(1, 20) / 20), **bound)


def test_ends_at_zero_ask_for_the_bound_unless_they_lie_there_by_chance():
    with doubted("State the bound with `lower_bound=0`"):
        dp.read_history(intervals(lambda level: max(stats.norm.ppf(level, 5, 10), 0), 80, 95))
    touching = intervals(lambda level: 10 * (stats.norm.ppf(level) - stats.norm.ppf(0.025)), 80, 95)
    dp.read_history(touching.round(6), lower_bound=0)


def test_two_actuals_may_name_quarters_as_the_forecasts_do():
    actuals = pd.DataFrame({"date": ["2030-09", "2030-12"], "value": 3.5})
    with doubted("lie a quarter apart"):
        history = dp.read_history(normal(date=["2031-03", "2031-06", "2031-09"]), actuals)
    assert history.actuals.index.astype(str).tolist() == ["2030Q3", "2030Q4"]


def test_text_in_the_rows_before_the_stated_origin_is_no_fault():
    table = flat_start().astype(str)
    table.loc[0, "q10"] = "outturn"
    assert len(dp.read_history(table, last_observed="2030-06-03").horizons) == 5


def test_percentages_are_fractions_where_a_bound_or_the_other_table_shows_it():
    shown, fractions = KEYS.assign(mean="32%", sd="4%"), KEYS.assign(mean=0.32, sd=0.04)
    months = pd.period_range(end="2030-12", periods=3, freq="M")
    for table, actuals, options in (
        (shown, None, {"upper_bound": 1}),
        (shown, pd.Series(0.3, months), {}),
        (fractions, pd.Series("30%", months), {}),
    ):
        with doubted("is read as 0.03"):
            history = dp.read_history(table, actuals, **options)
        np.testing.assert_allclose(history.marginals.ppf(stats.norm.cdf(1)), 0.36)
        np.testing.assert_allclose(history.actuals, 0.3)
    with doubted("read as they are shown"):
        np.testing.assert_allclose(dp.read_history(shown, pd.Series(30, months)).marginals.ppf(0.5), 32)
