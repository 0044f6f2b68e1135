"""Growth of shorter periods, levels that are logs and year-on-year rates, checked against plain arithmetic."""

import numpy as np
import pandas as pd
import pytest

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
    found, printed = sure_of(*tables, **arguments)
    assert found["2030"] == pytest.approx(rate(level["2030"].sum() / level["2029"].sum(), log), abs=1e-6)
    assert "compounded into" in printed and "of its months" not in printed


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
    with pytest.warns(dp.DensityPathsWarning, match="taken to be its growth.*'mean'.*'compound'"):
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
    found, printed = sure_of(future, past, target, input="level", log=log, log_levels=multiple, **options)
    ratio = MONTHLY.iloc[-1] / MONTHLY.iloc[-13] if target == "yoy" else ratio
    assert found.iloc[-1] == pytest.approx(rate(ratio, log), abs=1e-5)
    assert ("If they are logs already" in printed) == (multiple is None)


def test_logs_of_levels_serve_forecasts_of_growth():
    future, past = rate(QUARTERLY / QUARTERLY.shift())["2030Q3":], 100 * np.log(QUARTERLY[:"2030Q2"])
    found, _ = sure_of(
        future, past, "yoy", {"actuals_are_levels": True}, input="growth", exact=True, log_levels=100
    )
    np.testing.assert_allclose(found, rate(QUARTERLY / QUARTERLY.shift(4))["2030Q3":], atol=1e-6)


@pytest.mark.parametrize("how", ["mean", "sum"])
@pytest.mark.parametrize("input", ["level", "growth"])
def test_logs_of_shorter_periods_are_aggregated_as_levels(how, input):
    monthly = MONTHLY * np.tile([1, 1, 6], 16) ** np.linspace(0, 1, 48)  # far from constant within a quarter
    quarterly = monthly.groupby(MONTHS.asfreq("Q")).agg(how)
    future = 100 * np.log(quarterly) if input == "level" else rate(quarterly / quarterly.shift(), log=True)
    reading = {"aggregate_actuals": how, "actuals_are_levels": input == "growth"}
    past = 100 * np.log(monthly[:"2030-06"])
    found, _ = sure_of(future["2030Q3":], past, "yoy", reading, input=input, log=True, log_levels=100)
    np.testing.assert_allclose(found, rate(quarterly / quarterly.shift(4), log=True)["2030Q3":], atol=1e-6)


UNEVEN = MONTHLY * np.exp(np.random.default_rng(1).normal(0, 0.1, 48))
YOY_FROM_LEVELS = {"actuals_are_levels": True}


@pytest.mark.parametrize("first", ["2028-01", "2028-12", "2029-05", "2030-02"])
@pytest.mark.parametrize(("target", "frequency"), [("annual-average", "Y"), ("quarterly", "Q")])
@pytest.mark.parametrize(("log", "multiple"), [(False, None), (True, 100)])
def test_exact_growth_from_yoy_rates_is_that_of_the_average_level(first, target, frequency, log, multiple):
    future = rate(UNEVEN / UNEVEN.shift(12), log)[first:]
    past = (multiple * np.log(UNEVEN) if multiple else UNEVEN).drop(future.index)
    arguments = {"input": "yoy", "exact": True, "log": log, "log_levels": multiple}
    found, _ = sure_of(future, past, target, YOY_FROM_LEVELS, **arguments)
    average = UNEVEN.groupby(MONTHS.asfreq(frequency)).mean()
    expected = rate(average / average.shift(1 if frequency == "Y" else 4), log)
    np.testing.assert_allclose(found, expected[future.index[0].asfreq(frequency) :], atol=1e-6)


def test_the_mean_of_yoy_rates_is_named_and_compared_with_annual_growth():
    future, past = rate(UNEVEN / UNEVEN.shift(12))["2030":], UNEVEN[:"2029"]
    growth = rate(UNEVEN["2030"].sum() / UNEVEN["2029"].sum())
    with pytest.warns(dp.DensityPathsWarning, match=f"growth of the average level is {growth:.2f}"):
        found, printed = sure_of(future, past, "annual-average", YOY_FROM_LEVELS, input="yoy")
    assert found["2030"] == pytest.approx(future.mean())
    assert "The mean of the year's 12 year-on-year rates" in printed
    with pytest.raises(dp.InputError, match="needs 2029-03, which the actuals do not cover"):
        sure_of(future, past.drop(MONTHS[26]), "annual-average", YOY_FROM_LEVELS, input="yoy", exact=True)


def test_exact_growth_from_yoy_rates_is_scored_against_the_growth_of_the_average():
    origins = pd.DataFrame({"origin": MONTHS[24:-1]})
    forecasts = origins.merge(pd.DataFrame({"horizon": range(1, 13)}), how="cross").assign(mean=5, sd=15)
    history = dp.read_history(forecasts, UNEVEN, actuals_are_levels=True)
    with pytest.warns(dp.DensityPathsWarning, match="Left out.* next year"):
        records = dp.evaluate(history, "annual-average", input="yoy", exact=True, ar1=0, draws=128).records
    outcomes = records.groupby("target")["outcome"].agg(["min", "max"]).dropna()
    years = UNEVEN.groupby(MONTHS.year).mean()
    for end in ("min", "max"):
        np.testing.assert_allclose(outcomes[end], rate(years / years.shift()).loc[[2029, 2030]])
