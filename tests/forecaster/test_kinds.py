"""Growth of shorter periods, levels that are logs, runs that have begun and given values, against plain arithmetic."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
MONTHS = pd.period_range("2027-01", "2030-12", freq="M")
MONTHLY = pd.Series(100 * np.exp(np.random.default_rng(0).normal(0.004, 0.004, 48).cumsum()), MONTHS)
QUARTERLY = MONTHLY.groupby(MONTHS.asfreq("Q")).mean()


def rate(ratio, log=False):
    return 100 * (np.log(ratio) if log else ratio - 1)


def sure_of(future, actuals, target, reading=None, **arguments):
    """The targets' medians, from forecasts that are all but certain."""
    forecasts = pd.DataFrame({"target_date": future.index, "mean": future.to_numpy(), "sd": 1e-9})
    result = dp.transform(
        dp.read_history(forecasts, actuals, **reading or {}), target, ar1=0, draws=128, **arguments
    )
    return result.draws.median(), repr(result)


@pytest.mark.parametrize("how", ["mean", "sum", "compound"])
@pytest.mark.parametrize(("log", "annualised"), [(False, False), (False, True), (True, True), (True, False)])
def test_monthly_growth_is_gathered_through_its_levels(how, log, annualised):
    level = MONTHLY.groupby(MONTHS.asfreq("Q")).agg("last" if how == "compound" else how)
    monthly, quarterly = (
        rate((each / each.shift()) ** (per_year if annualised else 1), log).dropna()
        for each, per_year in ((MONTHLY, 12), (level, 4))
    )
    arguments = {"input": "growth", "exact": True, "log": log, "annualised": annualised}
    tables = quarterly["2030Q3":], monthly[:"2030-06"], "annual-average", {"aggregate_actuals": how}
    if (how, log, annualised) == ("sum", True, False):
        with pytest.warns(
            dp.DensityPathsWarning, match="last month to the next's.*`aggregate_actuals='mean'`"
        ):
            sure_of(*tables, **arguments)
        return
    found, said = sure_of(*tables, **arguments)
    assert found["2030"] == pytest.approx(rate(level["2030"].sum() / level["2029"].sum(), log), abs=1e-6)
    assert "compounded into" in said and "of its months" not in said


@pytest.mark.parametrize("how", ["mean", "sum", "compound"])
@pytest.mark.parametrize("frequency", ["D", "B"])
def test_daily_growth_is_gathered_into_months_of_any_length(how, frequency):
    days = pd.date_range("2029-01-01", "2030-06-30", freq=frequency)
    days = days.delete([300, 340]) if frequency == "B" else days  # holidays
    daily = pd.Series(100 * np.exp(np.random.default_rng(1).normal(0, 0.01, len(days)).cumsum()), days)
    level = daily.groupby(days.to_period("M")).agg("last" if how == "compound" else how)
    future, actuals = (
        rate(level / level.shift())["2030-05":],
        rate(daily / daily.shift())[:"2030-04"].dropna(),
    )
    found, _ = sure_of(future, actuals, "yoy", {"aggregate_actuals": how}, input="growth", exact=True)
    np.testing.assert_allclose(found, rate(level / level.shift(12))["2030-05":], atol=1e-6)


def test_the_last_of_rates_that_are_already_quarterly_is_taken_as_it_stands():
    level = MONTHLY.rolling(3).mean()
    on_the_quarter, quarterly = rate(level / level.shift(3)).dropna(), rate(QUARTERLY / QUARTERLY.shift())
    tables = quarterly["2030Q3":], on_the_quarter[:"2030-06"], "annual-average", {"aggregate_actuals": "last"}
    with pytest.warns(dp.DensityPathsWarning, match="as it stands.*'mean'.*'compound'"):
        found, _ = sure_of(*tables, input="growth", exact=True)
    assert found["2030"] == pytest.approx(rate(QUARTERLY["2030"].sum() / QUARTERLY["2029"].sum()), abs=1e-6)


def test_only_growth_is_compounded():
    with pytest.raises(dp.InputError, match="needs `input='growth'`"):
        sure_of(QUARTERLY["2030Q3":], MONTHLY[:"2030-06"], "sum", {"aggregate_actuals": "compound"})


def test_gathered_growth_is_scored_by_the_release_that_completes_it():
    monthly, quarterly = (rate(each / each.shift()).dropna() for each in (MONTHLY, QUARTERLY))
    first = pd.DataFrame({"date": monthly.index, "vintage": monthly.index + 1, "value": monthly.to_numpy()})
    actuals = pd.concat([first, first.assign(vintage=monthly.index + 9, value=0.0)])
    forecasts = pd.DataFrame({"origin": quarterly.index, "horizon": 0, "mean": 1.2, "sd": 0.6})
    history = dp.read_history(
        forecasts, actuals, aggregate_actuals="mean", release="first", frequency="quarterly"
    )
    records = dp.evaluate(history, "sum", input="growth", ar1=0, draws=128).records
    np.testing.assert_allclose(records.query("method == 'copula'")["outcome"], quarterly)


@pytest.mark.parametrize("multiple", [None, 1, 100])
@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    ("target", "options", "ratio"),
    [
        ("annual-average", {"as_growth": True}, QUARTERLY["2030"].sum() / QUARTERLY["2029"].sum()),
        ("yoy", {}, QUARTERLY.iloc[-1] / QUARTERLY.iloc[-5]),
        (
            "quarterly",
            {"as_growth": True, "annualised": True},
            (QUARTERLY.iloc[-1] / QUARTERLY.iloc[-2]) ** 4,
        ),
    ],
)
def test_levels_and_their_logs_give_the_same_growth(multiple, log, target, options, ratio):
    values = multiple * np.log(MONTHLY / 110) if multiple else MONTHLY
    past, future = values[:"2030-05"], values["2030-06":]
    found, said = sure_of(future, past, target, input="level", log=log, log_levels=multiple, **options)
    ratio = MONTHLY.iloc[-1] / MONTHLY.iloc[-13] if target == "yoy" else ratio
    assert found.iloc[-1] == pytest.approx(rate(ratio, log), abs=1e-5)
    assert ("If they are logs already" in said) == (multiple is None)


def test_logs_of_levels_serve_forecasts_of_growth():
    future, past = rate(QUARTERLY / QUARTERLY.shift())["2030Q3":], 100 * np.log(QUARTERLY[:"2030Q2"])
    found, _ = sure_of(
        future, past, "yoy", {"actuals_are_levels": True}, input="growth", exact=True, log_levels=100
    )
    np.testing.assert_allclose(found, rate(QUARTERLY / QUARTERLY.shift(4))["2030Q3":], atol=1e-6)


def after(past, means, frequency="Q", target="min", **arguments):
    periods = pd.period_range(end="2030-03", periods=len(past), freq=frequency)
    forecasts = pd.DataFrame(
        {"origin": periods[-1], "horizon": 1 + np.arange(len(means)), "mean": means, "sd": 1}
    )
    return dp.transform(
        dp.read_history(forecasts, pd.Series(past, periods)), target, ar1=0, draws=8192, **arguments
    )


@pytest.mark.parametrize(
    ("past", "consecutive", "counted", "not_counted"),
    [
        ([1, -1], 2, 5 / 8, 3 / 8),
        ([-1, -1], 3, 1 / 2, 1 / 8),
        ([1, -1], 3, 1 / 4, 1 / 8),
        ([-1, 1], 2, 3 / 8, 3 / 8),
    ],
)
@pytest.mark.parametrize(("side", "sign"), [("below", 1), ("above", -1)])
def test_a_run_that_has_begun_is_said_or_counted(past, consecutive, counted, not_counted, side, sign):
    result, event = after(sign * np.array(past), [0, 0, 0]), {side: 0, "consecutive": consecutive}
    np.testing.assert_allclose(result.probability(**event, count_observed=True), counted, atol=0.01)
    np.testing.assert_allclose(result.probability(**event, count_observed=False), not_counted, atol=0.01)
    if counted == not_counted:
        result.probability(**event)
    else:
        with pytest.warns(dp.DensityPathsWarning, match=f"2030Q1 was already {side} 0"):
            result.probability(**event)


@pytest.mark.parametrize(
    ("target", "input", "past"), [("quarterly", "yoy", [1, -3, 1]), ("yoy", "yoy", [1, 1, -1])]
)
def test_a_run_of_targets_begins_with_the_last_one_observed(target, input, past):
    result = after(past, [0.5] * (3 if target == "quarterly" else 1), "M", target, input=input)
    chance = result.probability(below=0, consecutive=2, over="targets", count_observed=True)
    np.testing.assert_allclose(chance, stats.norm.cdf(-0.5 * np.sqrt(result.paths.shape[1])), atol=0.01)
    with pytest.warns(dp.DensityPathsWarning, match="no value for 2029"):
        after([-1.0] * 3, [0] * 3, "M", target, input=input).probability(
            below=0, consecutive=5, over="targets", count_observed=True
        )


def test_the_command_counts_a_run_on_the_advised_flag_and_names_what_is_given(run):
    files = "date,mean,sd\n2030Q2,0,1\n2030Q3,0,1\n", "date,value\n2029Q4,1\n2030Q1,-1\n"
    options = "--below 0 --consecutive 2 --ar1 0 --given 2=0.5"
    assert "--count-observed counts" in run(*files, options).stderr
    done = run(*files, f"{options} --count-observed")
    assert done.stderr == "" and "Given: horizon 2 (2030Q3) = 0.5." in done.stdout
    chances = pd.read_csv("out/probabilities.csv")
    assert chances["probability"][0] == pytest.approx(0.5, abs=0.02)
    assert {*chances["given"], *pd.read_csv("out/quantiles.csv")["given"]} == {"horizon 2 (2030Q3) = 0.5"}
