"""A result says what it covers, and warns where it may not be what was meant. Ordinary input stays quiet."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import reported, simulate

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")


def one_origin(past, **density):
    actuals = pd.Series(past, pd.period_range(end="2030Q4", periods=len(past), freq="Q"), float)
    return dp.read_history(pd.DataFrame({"origin": "2030Q4", "horizon": [1, 2, 3, 4]} | density), actuals)


@pytest.mark.parametrize(
    ("past", "mean", "sd"),
    [([105, 105.5, 105.7, 106], 100, 0.5), ([0.02, 0.01, 0.03, 0.02], 2, 1), ([2, 1, 3, 2], 0.02, 0.01)],
    ids=["rebased", "fractions", "per cent"],
)
def test_one_origin_shows_another_base_or_unit(past, mean, sd):
    history = one_origin(past * 2, mean=mean, sd=sd)
    arguments = {"input": "growth", "exact": True} if mean < 10 else {"input": "level"}
    with pytest.warns(dp.DensityPathsWarning, match="another base, or in different units"):
        dp.transform(history, "yoy", ar1=0.5, draws=256, **arguments)
    dp.transform(history, "sum", ar1=0.5, draws=256)  # which uses no actual


@pytest.mark.parametrize("past", [[100, 101, 103, 130] * 2, [92, 94, 96, 98]], ids=["seasonal", "trending"])
def test_a_jump_that_the_series_often_makes_is_no_new_base(past):
    dp.transform(one_origin(past, mean=100, sd=0.2), "yoy", input="level", ar1=0.5, draws=256)


def test_linear_weights_far_from_compounding_are_reported_with_advice_that_works():
    history, arguments = one_origin([0, -5, -30, 35], mean=4, sd=2), {"input": "growth", "annualised": True}
    with pytest.warns(dp.DensityPathsWarning, match="`exact=True` compounds") as caught:
        dp.transform(history, "yoy", ar1=0, draws=1024, **arguments)
    name, exact = re.search(r"give (\S+) a .* gives (\S+)\. ", str(caught[0].message)).groups()
    result = dp.transform(history, "yoy", exact=True, ar1=0, draws=1024, **arguments)
    assert reported(result.quantiles, name)[1] == pytest.approx(float(exact), abs=0.01)


def test_a_few_impossible_draws_are_floored_and_many_are_refused():
    arguments = {"input": "growth", "annualised": True, "exact": True, "ar1": 0.3, "draws": 4096}
    heavy = one_origin([2] * 4, location=2, scale=1, slant=0, dof=1.5)
    with pytest.warns(dp.DensityPathsWarning, match="far-tail draws"):
        result = dp.transform(heavy, "annual-average", **arguments)
    assert reported(result.quantiles)[1] == pytest.approx(2, abs=0.05)
    with pytest.raises(dp.InputError, match="`lower_bound=-99`"):
        dp.transform(one_origin([2] * 4, mean=2, sd=60), "annual-average", **arguments)


@pytest.mark.parametrize(
    ("target", "arguments", "message"),
    [
        ("sum", {"input": "growth", "annualised": True}, "give 8, not 2"),
        ("max", {"input": "growth", "annualised": True}, "`annualised=True` has no effect"),
        ("mean", {"log": True}, "`log=True` has no effect"),
        ("annual-average", {"input": "level", "exact": True}, "`exact=True` has no effect"),
        ("yoy", {"input": "level", "as_growth": True}, "`as_growth=True` has no effect"),
    ],
)
def test_an_option_without_effect_is_reported(target, arguments, message):
    with pytest.warns(dp.DensityPathsWarning, match=message):
        dp.transform(one_origin([2] * 4, mean=2, sd=0.1), target, ar1=0, draws=128, **arguments)


@pytest.mark.parametrize("first", [-1, 0])
def test_the_summary_and_the_table_name_the_periods(first):
    forecasts, _ = simulate(2, range(first, 4), "W-SAT")
    result = dp.transform(dp.read_history(forecasts), "sum", ar1=0, draws=128)
    start = {-1: "2024-12-21", 0: "2024-12-28"}[first]
    assert f"{start} to 2025-01-18 (horizons {first} to 3)" in repr(result) and "forecast weeks" in repr(
        result
    )
    assert result.quantiles[["first_period", "last_period"]].drop_duplicates().to_numpy().tolist() == [
        [start, "2025-01-18"]
    ]


@pytest.mark.parametrize("seed", range(8))
def test_ordinary_input_stays_quiet(seed):
    forecasts, actuals = simulate(30, seed=seed)
    history = dp.read_history(forecasts, actuals)
    for origin in np.unique(forecasts["origin"])[-4:]:
        arguments = {"input": "growth", "exact": True, "origin": origin}
        result = dp.transform(history, "annual-average", ar1=0.6, draws=256, **arguments)
        assert np.isfinite(result.draws).all(axis=None)


@pytest.mark.parametrize(("sd", "matters"), [(0.08, True), (5, False)])
def test_a_small_gap_to_compounding_is_reported_only_beside_a_small_spread(sd, matters):
    actuals = pd.Series(0.49, pd.period_range("2030-01", periods=12, freq="M"))
    history = dp.read_history(pd.DataFrame({"date": ["2031-01"], "mean": 0.49, "sd": sd}), actuals)
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = dp.transform(history, "yoy", input="growth", ar1=0, draws=1024)
    assert "in per cent, approximated by the sum of 12 monthly rates" in repr(result)
    gaps = [str(each.message) for each in caught if each.message.code == "linear-weights"]
    assert len(gaps) == matters
    assert all(f"5.88, but exact compounding gives {100 * (1.0049**12 - 1):.2f}" in gap for gap in gaps)


def test_a_target_that_a_given_value_fixes_does_not_make_a_tiny_gap_matter():
    history = one_origin([0.5] * 4, mean=0.5, sd=0.6)
    result = dp.transform(history, "yoy", input="growth", given={1: -0.5}, ar1=0.3, draws=1024)
    np.testing.assert_allclose(result.draws["2031Q1"], 1)


@pytest.mark.parametrize(("frequency", "per_year"), [("Q", 4), ("M", 12)])
@pytest.mark.parametrize("annualised", ["forecasts", "actuals", "both"])
def test_rates_of_which_only_one_side_is_annualised_are_reported(frequency, per_year, annualised):
    past = pd.period_range(end="2030-12", periods=16, freq=frequency)
    actuals = pd.Series(np.random.default_rng(0).normal(2.5, 1, 16), past)
    forecasts = pd.DataFrame({"origin": past[-1], "horizon": range(1, per_year + 1), "mean": 2.5, "sd": 1.0})
    if annualised == "forecasts":
        actuals /= per_year
    elif annualised == "actuals":
        forecasts[["mean", "sd"]] /= per_year
    arguments = {"input": "growth", "annualised": annualised != "actuals", "exact": True}
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = dp.transform(
            dp.read_history(forecasts, actuals), "annual-average", ar1=0, draws=128, **arguments
        )
    found = [str(each.message) for each in caught if each.message.code == "one-side-annualised"]
    assert [f"only the {annualised} at an annual rate" in text for text in found] == [True] * (
        annualised != "both"
    )
    assert re.search("Forecasts and actuals are taken as .* (at an annual rate|not annualised)", repr(result))


def test_a_backtest_reports_actuals_that_are_not_annualised():
    forecasts, actuals = simulate(30)
    annualised = forecasts.assign(mean=4 * (forecasts["mean"] + 1), sd=4 * forecasts["sd"])
    with warnings.catch_warnings(record=True, action="always") as caught:
        history = dp.read_history(annualised, actuals.assign(value=actuals["value"] + 1))
        dp.evaluate(history, "yoy", input="growth", annualised=True, ar1=0.6, draws=128)
    assert "one-side-annualised" in [each.message.code for each in caught]


def test_a_mean_over_uneven_steps_is_reported_with_weights_that_work(command):
    hours = np.r_[np.arange(3, 25, 3), np.arange(30, 73, 6)]
    times = pd.Timestamp("2024-05-01") + pd.to_timedelta(hours, "h")
    forecasts = pd.DataFrame({"datetime": times, "mean": np.where(hours <= 24, 100, 400), "sd": 5})
    forecasts.to_csv("f.csv", index=False)
    options = ["transform", "f.csv", "--ar1", "0.5", "--no-plots", "--draws", "256"]
    advice = command(*options, "--target", "mean").stderr.split()[-2:]
    assert command(*options, advice[0], advice[1].rstrip(".")).stderr == ""
    assert reported(pd.read_csv("out/quantiles.csv"))[1] == pytest.approx((24 * 100 + 48 * 400) / 72, abs=0.5)
    dp.transform(dp.read_history(forecasts.assign(mean=100)), "mean", ar1=0.5, draws=4096)  # no matter here


def ar1_fan(coefficient, horizons=range(1, 9)):
    sds = [np.linalg.norm(coefficient ** np.arange(horizon)) for horizon in horizons]
    return dp.read_history(pd.DataFrame({"origin": "2030Q4", "horizon": horizons, "mean": 0, "sd": sds}))


@pytest.mark.parametrize(("true", "stated"), [(0, 1), (0.5, 0.95), (1, 0.3), (0.9, 0)])
@pytest.mark.parametrize("horizons", [range(1, 9), [1, 4, 12]])
def test_a_fan_that_contradicts_the_ar1_is_reported_with_the_coefficient_that_fits(true, stated, horizons):
    with pytest.warns(dp.DensityPathsWarning, match=f"contradicts `ar1={stated}`.* `ar1={true}` fits"):
        dp.transform(ar1_fan(true, horizons), "sum", ar1=stated, draws=128)
    dp.transform(ar1_fan(true, horizons), "sum", ar1=true, draws=128)


def test_a_fan_that_no_ar1_fits_is_not_given_a_coefficient():
    with pytest.warns(dp.DensityPathsWarning, match=r"No AR\(1\) widens so fast"):
        dp.transform(ar1_fan(1.4), "sum", ar1=1, draws=128)
