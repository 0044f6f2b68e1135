"""Probabilities say what they are about, and runs count the right periods."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")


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


@pytest.mark.parametrize(
    ("target", "options", "event", "advised"),
    [
        ("sum", {}, {"above": 1}, "sum"),
        ("min", {}, {"above": 1}, "min"),
        ([1, 2, 3, 4], {}, {"below": 1}, "weighted"),
        ("cumsum", {}, {"below": 0, "consecutive": 2}, "targets"),
        ("max", {"per": "year"}, {"above": 1}, "2030"),
    ],
)
def test_the_default_warns_if_the_target_may_be_meant(target, options, event, advised):
    result = after([1.0] * 4, [0] * 4, target=target, **options)
    with pytest.warns(dp.DensityPathsWarning, match=f"about single quarters.* `over='{advised}'`"):
        by_default = result.probability(**event)
    assert by_default.equals(result.probability(**event, over="path"))
    result.probability(**event, over=advised)


@pytest.mark.parametrize(
    ("target", "options", "event"),
    [
        ("min", {}, {"below": 0}),
        ("max", {}, {"above": 0}),
        ("sum", {}, {"below": 0, "consecutive": 2}),
        ("yoy", {"input": "yoy"}, {"below": 0}),
    ],
)
def test_the_default_is_quiet_if_only_single_periods_can_be_meant(target, options, event):
    assert 0 < after([1.0], [0] * 4, target=target, **options).probability(**event)["copula"] < 1


def test_the_series_prints_its_event_and_keeps_its_name():
    result = after([1.0], [100] * 7, target="sum", given={1: 100})
    chances = result.probability(above=700, over="sum")
    np.testing.assert_allclose(chances, 0.5, atol=0.01)
    assert repr(chances.round(2)).startswith("The sum is above 700, given horizon 1 (2030Q2) = 100\n")
    assert list(chances.reset_index()) == ["method", "probability"]
    assert "The value is above 700 in at least one quarter" in str(result.probability(above=700, over="path"))


def test_a_number_computed_from_a_probability_is_not_printed_under_its_event():
    chances = after([1.0], [0] * 4, target="sum").probability(below=-1, over="sum")
    assert "below" in repr(chances) and "below" not in repr(1 - chances) + repr((1 - chances).round(2))


def test_a_target_may_be_named_by_a_number_or_a_period():
    result = after([1.0], [0] * 3, target="max", per="year")
    for name in (2030, pd.Period("2030")):
        assert result.probability(above=1, over=name).equals(result.probability(above=1, over="2030"))


def test_a_recession_from_levels_comes_first_and_the_levels_are_not_printed(run):
    steps = np.arange(1, 5)
    forecasts = pd.DataFrame({"origin": "2030Q4", "horizon": steps, "mean": 100, "sd": 0.4 * np.sqrt(steps)})
    files = forecasts, "date,value\n2030Q3,99\n2030Q4,100\n"
    options = "--input level --as-growth --ar1 1 --below 0 --consecutive 2 --target"
    done = run(*files, f"{options} quarterly")
    table = pd.read_csv("out/probabilities.csv")
    # Half of the 16 sequences of four signs hold two negative ones in a row.
    assert table["probability"][0] == pytest.approx(0.5, abs=0.02)
    assert table["description"][0] == "Quarterly growth is below 0 for 2 quarters in a row"
    assert done.stdout.partition("Probability that")[2].splitlines()[1].startswith(table["description"][0])
    assert table["target"].iloc[-1] == "path" and "The level is" not in done.stdout and done.stderr == ""

    done = run(
        forecasts, "date,value\n2030Q1,99\n2030Q2,99\n2030Q3,99\n2030Q4,100\n", f"{options} annual-average"
    )
    assert "is of the levels" in done.stderr and "The level is below 0 for 2 quarters" in done.stdout


@pytest.mark.parametrize(
    ("target", "options"), [("mean", {"per": "quarter"}), ("quarterly", {"input": "level"})]
)
def test_a_run_of_targets_does_not_bridge_a_gap(target, options):
    def transform(horizons):
        forecasts = pd.DataFrame({"origin": "2024-12", "horizon": horizons, "mean": 0.0, "sd": 1.0})
        return dp.transform(dp.read_history(forecasts), target, ar1=0, draws=4096, **options)

    event = {"below": 0, "consecutive": 2, "over": "targets"}
    with pytest.raises(dp.InputError, match="No 2 of the targets 2025Q1, 2025Q3 lie in a row"):
        transform([1, 2, 3, 7, 8, 9]).probability(**event)
    np.testing.assert_allclose(transform([1, 2, 3, *range(7, 13)]).probability(**event), 1 / 4, atol=0.02)


def test_the_command_leaves_out_a_run_of_targets_across_a_gap(run):
    forecasts = pd.DataFrame({"origin": "2024-12", "horizon": [1, 2, 3, 7, 8, 9], "mean": 0.0, "sd": 1.0})
    done = run(
        forecasts,
        "date,value\n2024-11,1\n2024-12,1\n",
        "--target mean --per quarter --ar1 0 --below 0 --consecutive 2",
    )
    assert "No 2 of the targets" in done.stderr
    assert pd.read_csv("out/probabilities.csv")["target"].unique().tolist() == ["2025Q1", "2025Q3", "path"]
