"""A new base of a level changes no growth rate and no dependence, and where it cannot be undone there is a warning."""

import numpy as np
import pandas as pd
import pytest

import densitypaths as dp
from densitypaths.files import calendars
from densitypaths.forecaster.time.bases import Bases
from densitypaths.forecaster.time.releases import Published

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
QUARTERS = pd.period_range("2010Q1", periods=48, freq="Q")
LEVEL = 100 + np.random.default_rng(0).normal(0.5, 0.5, len(QUARTERS)).cumsum()
GROWTH = {"target": "annual-average", "input": "level", "as_growth": True, "draws": 256}


def real_time(factors=(), constants=(), on_latest_base=False):
    """A random walk's true nowcasts and forecasts, and its vintages. The bases change at the quarters given."""
    scale, offset = np.ones(len(QUARTERS)), np.zeros(len(QUARTERS))
    for quarter, factor in factors:
        scale[quarter:] *= factor
    for quarter, constant in constants:
        offset[quarter:] += constant
    forecasts, actuals, steps = [], [], np.arange(1, 6)
    for now in range(8, len(QUARTERS)):
        base = -1 if on_latest_base else now
        mean, sd = scale[base] * (LEVEL[now - 1] + steps / 2) + offset[base], scale[base] * np.sqrt(steps) / 2
        forecasts += [(QUARTERS[now], *row) for row in zip(steps - 1, mean, sd, strict=True)]
        actuals += [(QUARTERS[t], QUARTERS[now], scale[now] * LEVEL[t] + offset[now]) for t in range(now)]
    return (
        pd.DataFrame(forecasts, columns=["origin", "horizon", "mean", "sd"]),
        pd.DataFrame(actuals, columns=["date", "vintage", "value"]),
    )


@pytest.mark.parametrize(
    "rebasing",
    [
        {"factors": [(20, 1.08)]},
        {"factors": [(17, 0.6), (30, 1.02), (47, 1.3)]},
        {"factors": [(25, 0.9)], "on_latest_base": True},
        {"constants": [(20, 7.7), (35, -20)]},
    ],
    ids=["once", "often", "forecasts on the latest base", "logs"],
)
@pytest.mark.parametrize("release", [None, 3])
def test_a_new_base_changes_no_dependence(rebasing, release):
    plain, rebased = (
        dp.transform(dp.read_history(*tables, release=release), **GROWTH)
        for tables in (real_time(), real_time(**rebasing))
    )
    # Not exactly, since `auto` also weighs the revisions, which are in the units of their day.
    np.testing.assert_allclose(rebased.correlation, plain.correlation, atol=0.03)
    assert "new base" in repr(rebased) and "new base" not in repr(plain)


@pytest.mark.parametrize(
    ("arguments", "on_latest_base"),
    [(GROWTH, True), ({"target": "mean", "draws": 256}, False)],
    ids=["growth", "level"],
)
def test_a_backtest_scores_each_forecast_on_its_own_base(arguments, on_latest_base):
    plain, rebased = (
        dp.evaluate(dp.read_history(*tables, since="2012Q1"), ar1=1, **arguments).records
        for tables in (real_time(), real_time([(34, 1.08)], on_latest_base=on_latest_base))
    )
    np.testing.assert_allclose(rebased["pit"], plain["pit"], atol=1e-9)


def test_ordinary_revisions_are_no_new_base():
    forecasts, actuals = real_time()
    age = (pd.PeriodIndex(actuals["vintage"]).asi8 - pd.PeriodIndex(actuals["date"]).asi8).clip(max=4)
    history = dp.read_history(forecasts, actuals.assign(value=actuals["value"] + 0.1 * age))
    assert "new base" not in repr(dp.transform(history, **GROWTH))


def test_a_new_base_without_vintages_is_warned_of():
    forecasts, actuals = real_time([(18, 1.08)])
    latest = actuals.drop_duplicates("date", keep="last").drop(columns="vintage")
    with pytest.warns(dp.DensityPathsWarning, match="From origin 2012Q1 to 2014Q2, every outcome"):
        dp.read_history(forecasts, latest)
    dp.read_history(forecasts, latest, since="2014Q3")


def year_on_year(past, means, sd=0.3, frequency="Q", input="level"):
    periods = pd.period_range(end="2030-12", periods=len(past), freq=frequency)
    forecasts = pd.DataFrame(
        {"origin": periods[-1], "horizon": 1 + np.arange(len(means)), "mean": means, "sd": sd}
    )
    history = dp.read_history(forecasts, pd.Series(past, periods, float))
    return dp.transform(history, "yoy", input=input, exact=input == "growth", ar1=0.5, draws=128)


@pytest.mark.parametrize("ago", [3, 4, 5, 12, 20])
@pytest.mark.parametrize("factor", [0.92, 1.08])
def test_a_dip_does_not_hide_another_base(ago, factor):
    past = LEVEL.copy()
    past[-ago] *= 0.91
    year_on_year(past, past[-1] + [0.5, 1])
    with pytest.warns(dp.DensityPathsWarning, match="another base"):
        year_on_year(past, factor * (past[-1] + np.array([0.5, 1])))


def test_a_dip_does_not_hide_fractions():
    with pytest.warns(dp.DensityPathsWarning, match="different units"):
        year_on_year([0.005] * 6 + [-0.09, 0.08] + [0.005] * 4, [0.5, 0.5], input="growth")


@pytest.mark.parametrize(
    "case",
    [
        {"past": [*LEVEL, 0.9 * LEVEL[-1]], "means": [0.98 * LEVEL[-1]]},
        {"past": 100 + np.arange(36) % 12 * 2.0, "means": [100], "frequency": "M"},
        {"past": [100, 101, 102, 130], "means": [103, 104, 105, 134]},
        {"past": [100, np.nan, np.nan, np.nan], "means": [103]},
        {"past": [0.07, 0.06, 0.07, 0.07], "means": [0.9], "sd": 0.6, "input": "growth"},
    ],
    ids=["rebound", "January", "seasonal path", "one actual", "lift-off"],
)
def test_a_single_forecast_that_rightly_jumps_is_quiet(case):
    assert np.isfinite(year_on_year(**case).draws).all(axis=None)


@pytest.mark.parametrize("errors", [np.linspace(0, 5, 12), np.full(12, 0.1)], ids=["astray", "on target"])
def test_one_forecasts_outcomes_say_nothing_of_the_units(errors):
    months = pd.period_range("2030-01", periods=12, freq="M")
    forecasts = pd.DataFrame({"origin": "2029-12", "target_date": months, "mean": 50, "sd": 1})
    assert len(dp.read_history(forecasts, pd.Series(50 + errors, months)).actuals) == 12


def seasonal_vintages(rebase, amplitude, noise=0.0, revision_noise=0.0):
    """Return a monthly index's vintages, of which the last two are rebased, and forecasts on the base of their day."""
    rng, months = np.random.default_rng(1), pd.period_range("2020-01", periods=48, freq="M")
    pattern = 100 + amplitude * np.sin(np.arange(48) * np.pi / 6)
    index = pattern + noise * rng.normal(size=48)
    forecasts, actuals = [], []
    for now in range(30, 46):
        convert = rebase if now >= 44 else np.asarray
        forecasts += [(months[now], h, float(convert(pattern[now + h])), max(noise, 0.3)) for h in (1, 2)]
        values = convert(index[: now + 1]) + revision_noise * rng.normal(size=now + 1)
        values[-1] += 0.5  # a first estimate, which the next release revises
        actuals += [(months[t], months[now + 1], values[t].round(1)) for t in range(now + 1)]
    return (
        pd.DataFrame(forecasts, columns=["origin", "horizon", "mean", "sd"]),
        pd.DataFrame(actuals, columns=["date", "vintage", "value"]),
    )


@pytest.mark.parametrize(
    ("rebase", "series", "is_found"),
    [
        (lambda x: 1.03 * x, {"amplitude": 15, "noise": 2}, True),
        (lambda x: 0.97 * x, {"amplitude": 70, "noise": 5}, True),
        (lambda x: x + 3, {"amplitude": 15, "noise": 5}, True),
        (lambda x: 1.03 * x, {"amplitude": 15, "noise": 0.5, "revision_noise": 0.3}, True),
        (np.asarray, {"amplitude": 15, "noise": 2}, False),
        (lambda x: x + 0.1, {"amplitude": 15, "noise": 5}, False),
        (np.asarray, {"amplitude": 15, "revision_noise": 0.3}, False),
    ],
    ids=["factor", "strong season", "constant", "with revisions", "none", "negligible", "revisions alone"],
)
def test_a_new_base_is_found_although_the_series_moves_by_more(rebase, series, is_found):
    history = dp.read_history(*seasonal_vintages(rebase, **series))
    summary = repr(dp.transform(history, "sum", ar1=0, draws=128))
    assert ("new base on 2023-10-31," in summary) == ("new base" in summary) == is_found


def test_rates_that_are_all_revised_alike_have_no_new_base():
    rates = np.random.default_rng(0).normal(2.5, 1, 40)
    periods, values = np.tile(np.arange(40), 2), np.r_[rates, rates + 0.5]
    releases = np.repeat(np.array(["2030-01", "2030-04"], "datetime64[s]"), 40)
    assert not len(Bases(Published("rates", calendars.QUARTERS, periods, values, releases)).changes)
    assert Bases(Published("logs", calendars.QUARTERS, periods, 460 + values, releases)).changes.tolist() == [
        1
    ]
