import pickle
import re

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import simulate
from scipy import stats

import densitypaths as dp
from densitypaths.forecaster.backtest.records import depends_on_one_horizon
from densitypaths.forecaster.backtest.verdicts import overlap_span
from densitypaths.forecaster.results.backtest_page import backtest_page, backtest_section


def test_the_copula_helps_and_is_calibrated_on_true_forecasts():
    test = dp.evaluate(dp.read_history(*simulate(800, frequency="M")), "sum", window=60, draws=512)
    scores, calibration = test.scores.set_index("score"), test.calibration.set_index("method")
    assert (scores.loc[["crps", "qwcrps", "energy", "variogram"], "ratio"] < 1).all()
    assert scores.loc["qwcrps", "p_value"] < 0.01
    # An independent sum's 90% interval is 1.83 / 2.81 as wide as the true one, so it covers 72%.
    np.testing.assert_allclose(calibration["coverage_90"], [0.9, 0.72], atol=0.04)
    assert calibration["cvm_rejects"].tolist() == [False, True]
    assert calibration["verdict"].tolist() == ["no clear fault", "too narrow"]
    assert ((scores["ratio_high"] < 1) == (scores["p_value"] < 0.05)).all()
    assert "the copula helps" in repr(test)


@pytest.mark.parametrize(
    ("horizons", "first_unknown"), [(range(1, 7), "2018Q3"), (range(6), "2018Q2"), (range(-1, 5), "2018Q1")]
)
@pytest.mark.parametrize("chosen", [False, True])
def test_no_forecast_depends_on_a_later_outcome(horizons, first_unknown, chosen):
    forecasts, actuals = simulate(60, horizons)
    other = actuals.assign(
        value=np.where(actuals["date"] >= first_unknown, -actuals["value"], actuals["value"])
    )
    # Horizons that are left out are still not known.
    options = (
        {"horizons": (horizons[1], horizons[-1]), "target": "sum"} if chosen else {"target": "annual-average"}
    )
    target = options.pop("target")
    before, after = (
        dp.evaluate(dp.read_history(forecasts, a, **options), target, input="growth", draws=128)
        .records.query("q05.notna()")
        .set_index("origin")["q05"]
        for a in (actuals, other)
    )
    pd.testing.assert_series_equal(before[before.index <= "2018Q2"], after[after.index <= "2018Q2"])
    assert not np.allclose(before["2018Q3"], after["2018Q3"])


def test_outcomes_are_the_targets_of_the_actuals():
    forecasts, actuals = simulate(40)
    records = dp.evaluate(
        dp.read_history(forecasts, actuals), "annual-average", input="yoy", ar1=0.6, draws=128
    ).records
    records = records[records["ahead"] != "whole path"]
    np.testing.assert_allclose(
        records["outcome"], actuals.groupby(actuals["date"].str[:4])["value"].mean()[records["target"]]
    )
    assert records.groupby("ahead")["origin"].nunique().to_dict() == {"next year": 9, "this year": 30}


def test_too_short_a_history_says_how_much_is_needed():
    with pytest.raises(dp.InputError, match=r"needs 8 origins .* after the 10 .* there are 3"):
        dp.evaluate(dp.read_history(*simulate(20)), "sum", draws=128)
    with pytest.raises(dp.InputError, match="there are 0"):
        dp.evaluate(dp.read_history(*simulate(5)), "sum", draws=128)


@pytest.mark.parametrize(
    ("target", "options"),
    [("yoy", {"input": "yoy"}), ([0, 0, 2, 0], {}), (lambda path: path[1] ** 2, {}), ("sum", {"ar1": 0})],
)
def test_no_verdict_where_both_methods_are_the_same_distribution(target, options):
    test = dp.evaluate(dp.read_history(*simulate(30)), target, draws=128, **options)
    scores = test.scores[test.scores["ahead"] != "whole path"]
    assert (scores["verdict"] == "same distribution").all()
    assert (scores[["ratio", "ratio_low", "ratio_high", "p_value"]] == 1).all(axis=None)
    assert not re.search("helps|hurts|no clear", repr(test))
    assert pickle.loads(pickle.dumps(test)).scores.equals(test.scores)


def test_a_horizon_that_seldom_matters_is_not_overlooked():
    paths = np.random.default_rng(0).normal(size=(5, 4096))
    assert not depends_on_one_horizon(lambda draws: np.maximum(draws[3], draws[0] - 4), paths)
    assert depends_on_one_horizon(lambda draws: np.maximum(draws[3], draws[0] - 40), paths)


def test_no_verdict_on_a_history_that_is_short_for_its_overlap():
    test = dp.evaluate(dp.read_history(*simulate(32, range(1, 13), "M")), "sum", ar1=0.6, draws=128)
    assert (test.scores["verdict"] == "too little history").all() and test.scores["ratio"].notna().all()
    assert test.scores[["p_value", "ratio_low", "ratio_high"]].isna().all(axis=None)
    assert "20 forecasts; with their overlap a test needs 36" in repr(test)


def test_overlap_counts_origins_not_periods():
    weekly, gappy = np.arange(0, 70, 7), np.array([0, 1, 2, 30, 31])
    assert [overlap_span(weekly, weekly + days) for days in (1, 7, 8, 28)] == [1, 1, 2, 4]
    assert overlap_span(gappy, gappy + 12) == 3


def test_true_forecasts_of_sparse_counts_are_found_calibrated():
    dates = pd.period_range("1990-01", periods=300, freq="M").astype(str)
    forecasts = pd.merge(pd.DataFrame({"origin": dates}), pd.DataFrame({"horizon": [1, 2, 3]}), how="cross")
    actuals = pd.DataFrame({"date": dates, "value": np.random.default_rng(0).poisson(0.2, 300)})
    history = dp.read_history(forecasts.assign(distribution=[stats.poisson(0.2)] * 900), actuals)
    found = dp.evaluate(history, [0.1, 0.1, 0.1], ar1=0, draws=128).calibration.iloc[0]
    assert not found["ks_rejects"] and not found["cvm_rejects"] and found["verdict"] == "no clear fault"
    # Counting every zero as inside would give 0.88 and 0.98.
    assert [found["coverage_50"], found["coverage_90"]] == pytest.approx([0.5, 0.9], abs=0.05)


@pytest.mark.parametrize(
    ("shift", "scale", "verdict"),
    [(-1, 1, "too low"), (1, 1, "too high"), (0, 0.6, "too narrow"), (0, 1.7, "too wide")],
)
def test_the_verdict_on_calibration_names_the_fault(shift, scale, verdict):
    forecasts, actuals = simulate(80, [1])
    forecasts = forecasts.assign(mean=forecasts["mean"] + shift, sd=forecasts["sd"] * scale)
    test = dp.evaluate(dp.read_history(forecasts, actuals), "sum", ar1=0, draws=128)
    assert test.calibration["verdict"].tolist() == [verdict] * 2


def test_every_origin_is_accounted_for():
    test = dp.evaluate(dp.read_history(*simulate(40)), "sum", draws=128)
    assert test.records["origin"].nunique() == 23
    assert re.search(
        r"Scored 23 of 40 origins, from 2018Q2 to 2023Q4; 13 had too few .*; 4 had no outcome", repr(test)
    )


def test_origins_without_a_target_are_reported():
    history = dp.read_history(*simulate(40, [1, 2]))
    with pytest.warns(dp.DensityPathsWarning, match="At 20 origins a target cannot be formed.*No year ends"):
        test = dp.evaluate(history, "annual-average", input="yoy", ar1=0.6, draws=128)
    assert "20 had no target" in repr(test)
    with pytest.raises(dp.InputError, match="weight"):
        dp.evaluate(history, [1, 2, 3], draws=128)


def test_ragged_rounds_are_all_scored():
    forecasts, actuals = simulate(40, range(1, 8))
    quarter = forecasts["origin"].str[-1].astype(int)
    to_next_year_end = forecasts[forecasts["horizon"] <= 8 - quarter]
    test = dp.evaluate(
        dp.read_history(to_next_year_end, actuals), "annual-average", input="yoy", ar1=0.6, draws=128
    )
    assert test.scores.groupby("ahead")["forecasts"].first().to_dict() == {
        "this year": 30,
        "next year": 36,
        "whole path": 36,
    }
    assert test.correlation.index.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("time", ["D", "h", "integer"])
def test_running_totals_from_origins_that_lie_apart(time):
    dates = np.arange(120) if time == "integer" else pd.date_range("2024-01-01", periods=120, freq=time)
    values = np.random.default_rng(0).normal(size=120)
    rows = [(dates[t], dates[t + h], 0.0, 1.0) for t in range(0, 114, 3) for h in range(1, 7)]
    forecasts = pd.DataFrame(rows, columns=["origin", "target_date", "mean", "sd"])
    history = dp.read_history(forecasts, pd.DataFrame({"date": dates, "value": values}))
    test = dp.evaluate(history, "cumsum", ar1=0.5, draws=128)
    crps = test.scores.query("score == 'crps'")
    assert crps["forecasts"].tolist() == [38] * 6 and crps["forecasts_needed"].tolist() == [3, 3, 3, 6, 6, 6]
    assert (crps["verdict"] == "same distribution").tolist() == [True] + [False] * 5
    outcomes = test.records.query("ahead == 'horizon 4' and method == 'copula'")["outcome"]
    np.testing.assert_allclose(outcomes, [values[t + 1 : t + 5].sum() for t in range(0, 114, 3)])


def test_the_release_changes_the_outcomes_and_a_later_revision_no_forecast():
    forecasts, actuals = simulate(40)
    released = (pd.PeriodIndex(actuals["date"], freq="Q") + 1).start_time + pd.Timedelta(days=20)
    first, revised = actuals.assign(vintage=released), actuals.assign(value=actuals["value"] + 0.5)
    vintages = pd.concat([first, revised.assign(vintage=pd.Timestamp("2026-01-01"))])
    early, late = (
        dp.evaluate(dp.read_history(forecasts, vintages, release=release), "mean", draws=128).records
        for release in ("first", "latest")
    )
    pd.testing.assert_series_equal(early["q05"], late["q05"])
    np.testing.assert_allclose((late["outcome"] - early["outcome"]).dropna(), 0.5)


def test_the_page_opens_with_a_summary_of_several_series():
    tests = [dp.evaluate(dp.read_history(*simulate(40, seed=seed)), "sum", draws=128) for seed in (0, 1)]
    sections = [pickle.loads(pickle.dumps(backtest_section(test))) for test in tests]
    page = backtest_page(sections, ["<b>a warning"]).decode()
    summary = page[page.index("<h2>Summary") : page.index("<section")]
    ratios = [test.scores["ratio"][0] for test in tests]
    assert all(f"<td>{ratio:.3f}</td>" in summary for ratio in ratios)
    assert f"of 2 series, with a mean ratio of {np.mean(ratios):.3f}" in summary
    assert "&lt;b&gt;a warning" in page and not re.search(r"\bnan\b", page)
    line = re.findall(r'class="copula" d="M0 100([^"]*)H100"', page)[0]
    pits = np.sort(tests[0].records.query("method == 'copula' and ahead == 'sum'")["pit"])
    np.testing.assert_allclose(np.array(re.findall(r"H([\d.]+)", line), float) / 100, pits, atol=0.001)
