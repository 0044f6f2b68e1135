"""A result says what it covers, and warns where it may not be what was meant. Ordinary input stays quiet."""

import re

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
    with pytest.warns(dp.DensityPathsWarning, match="another base, or in different units"):
        dp.transform(history, "yoy", input="growth" if mean < 10 else "level", ar1=0.5, draws=256)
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
    arguments = {"input": "growth", "annualised": True, "exact": True, "ar1": 0.3, "draws": 16384}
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
    assert f"{start} to 2025-01-18 (horizons {first} to 3)" in repr(result) and "counts weeks" in repr(result)
    assert result.quantiles[["first_period", "last_period"]].drop_duplicates().to_numpy().tolist() == [
        [start, "2025-01-18"]
    ]


@pytest.mark.parametrize("seed", range(8))
def test_ordinary_input_stays_quiet(seed):
    forecasts, actuals = simulate(30, seed=seed)
    history = dp.read_history(forecasts, actuals)
    for origin in np.unique(forecasts["origin"])[-4:]:
        result = dp.transform(history, "annual-average", input="growth", origin=origin, ar1=0.6, draws=256)
        assert np.isfinite(result.draws).all(axis=None)
