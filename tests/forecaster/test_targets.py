import warnings

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import RHO, reported, simulate, true_quantiles
from scipy import linalg, stats

import densitypaths as dp


@pytest.mark.parametrize(
    ("target", "weights"), [("sum", [1] * 4), ("mean", [0.25] * 4), ([0, 1, -2, 3], [0, 1, -2, 3])]
)
def test_linear_targets_match_the_closed_form(target, weights):
    forecasts, actuals = simulate(300)
    result = dp.transform(dp.read_history(forecasts, actuals), target)
    np.testing.assert_allclose(reported(result.quantiles), true_quantiles(forecasts, weights), atol=0.03)
    apart = true_quantiles(forecasts, weights, independent=True)
    np.testing.assert_allclose(reported(result.quantiles, method="independent"), apart, atol=0.03)


@pytest.mark.parametrize("quarter", [1, 2, 3, 4])
def test_the_annual_average_uses_what_is_observed_at_any_origin(quarter):
    forecasts, actuals = simulate()
    origin, year = f"2020Q{quarter}", 2020 + quarter // 4
    weights = pd.Series(
        np.array([1, 2, 3, 4, 3, 2, 1]) / 4, pd.period_range(end=f"{year}Q4", periods=7, freq="Q").astype(str)
    )
    known = weights[:origin] @ actuals.set_index("date")["value"][weights[:origin].index]
    ahead = np.r_[weights[weights.index > origin], 0, 0, 0][:4]
    result = dp.transform(
        dp.read_history(forecasts, actuals), "annual-average", input="growth", origin=origin, ar1=RHO
    )
    assert result.quantiles["target"].unique().tolist() == [str(year)]
    np.testing.assert_allclose(
        reported(result.quantiles), true_quantiles(forecasts, ahead, known, origin), atol=0.02
    )


def certain(series, origin, first_horizon, **arguments):
    """Transform forecasts that are all but sure of the series."""
    ahead = series[pd.Period(origin) + first_horizon :]
    forecasts = pd.DataFrame(
        {"origin": origin, "target_date": ahead.index, "mean": ahead.to_numpy(), "sd": 1e-9}
    )
    wrong_from_there = series.where(series.index < ahead.index[0], -77.0)
    table = dp.transform(
        dp.read_history(forecasts, wrong_from_there), ar1=0, draws=128, **arguments
    ).quantiles
    return table.groupby("target")["value"].median()


@pytest.mark.filterwarnings("ignore:.*(different units|has no effect|linear weights)")
@pytest.mark.parametrize(
    ("frequency", "origin", "per_year", "first_horizon", "log"),
    [
        ("M", "2021-05", 12, 1, True),
        ("M", "2021-05", 12, -1, False),
        ("Q", "2021Q2", 4, 1, False),
        ("Q", "2021Q2", 4, 0, True),
    ],
)
@pytest.mark.parametrize("target", ["annual-average", "quarterly", "yoy"])
def test_calendar_targets_equal_the_arithmetic_on_levels(
    frequency, origin, per_year, first_horizon, target, log
):
    index = pd.period_range("2018-01", "2022-12", freq=frequency)
    level = pd.Series(100 * np.exp(np.random.default_rng(0).normal(0.004, 0.004, len(index)).cumsum()), index)

    def rate(ratio):
        return 100 * (np.log(ratio) if log else ratio - 1)

    def check(series, expected, **arguments):
        found = certain(series.dropna(), origin, first_horizon, target=target, log=log, **arguments)
        expected = expected.set_axis(expected.index.astype(str))
        assert found.index[-1] == expected.index[-1]
        np.testing.assert_allclose(found, expected[found.index], atol=1e-6)

    def average(series):
        return series.groupby(index.asfreq("Y" if target == "annual-average" else "Q")).mean()

    yoy, step = rate(level / level.shift(per_year)), level / level.shift()
    change = level / level.shift(per_year) if target == "yoy" else average(level) / average(level).shift()
    check(rate(step), rate(change), input="growth", exact=True)
    # The paper's approximation treats cumulated rates as the level.
    cumulated = rate(step).cumsum()
    linear = cumulated.diff(per_year) if target == "yoy" else average(cumulated).diff()
    check(rate(step), linear, input="growth")
    at_annual_rate = rate(change ** (4 if target == "quarterly" else 1))
    check(rate(step**per_year), at_annual_rate, input="growth", annualised=True, exact=True)
    check(
        per_year * rate(step), linear * (4 if target == "quarterly" else 1), input="growth", annualised=True
    )
    check(level, rate(change), input="level", as_growth=True)
    check(level, yoy if target == "yoy" else average(level), input="level")
    check(yoy, yoy if target == "yoy" else average(yoy), input="yoy")


@pytest.fixture
def standard():
    return dp.read_history(pd.DataFrame({"origin": "2020Q4", "horizon": [1, 2, 3], "mean": 0, "sd": 1}))


def test_path_probabilities_match_orthant_probabilities(standard):
    matrix = np.array([[1, 0.6, 0.1], [0.6, 1, 0.3], [0.1, 0.3, 1]])
    result = dp.transform(standard, "max", correlation=matrix)
    pairs, triple = (
        0.25 + np.arcsin([0.6, 0.3]) / (2 * np.pi),
        0.125 + np.arcsin([0.6, 0.1, 0.3]).sum() / (4 * np.pi),
    )
    np.testing.assert_allclose(
        result.probability(below=0, consecutive=2), [pairs.sum() - triple, 3 / 8], atol=0.003
    )
    np.testing.assert_allclose(result.probability(above=0), [1 - triple, 7 / 8], atol=0.003)
    np.testing.assert_allclose(result.probability(below=0, over="max"), [triple, 1 / 8], atol=0.003)


def test_given_values_move_the_other_horizons(standard):
    matrix = np.array([[1, 0.6, 0.1], [0.6, 1, 0.3], [0.1, 0.3, 1]])
    result = dp.transform(standard, [0, 1, 0], correlation=matrix, given={1: -2})
    np.testing.assert_allclose(
        reported(result.quantiles), stats.norm.ppf([0.05, 0.5, 0.95], -1.2, 0.8), atol=0.01
    )
    assert (result.paths["2021Q1"] == -2).all()


def test_a_function_of_the_path_is_a_target(standard):
    own, named = (
        dp.transform(standard, target, ar1=0.5, draws=256) for target in (lambda path: path.min(), "min")
    )
    np.testing.assert_array_equal(own.draws["function"], named.draws["min"])
    with pytest.raises(dp.InputError, match="one finite number"):
        dp.transform(standard, lambda path: path, ar1=0.5, draws=256)


def test_the_seed_decides_the_draws(standard):
    one, same, other = (
        dp.transform(standard, "sum", ar1=0.5, draws=256, seed=seed).draws for seed in (1, 1, 2)
    )
    assert one.equals(same) and not one.equals(other)


@pytest.mark.parametrize("horizons", [range(1, 5), range(4), range(-1, 3)])
def test_the_papers_matrix_comes_from_the_pits_known_at_the_origin(horizons):
    forecasts, actuals = simulate(horizons=horizons)
    result = dp.transform(
        dp.read_history(forecasts, actuals), "sum", dependence="spearman", origin="2020Q1", window=30
    )
    dates = pd.PeriodIndex(forecasts["origin"], freq="Q") + forecasts["horizon"].to_numpy()
    errors = (
        actuals.set_index("date")["value"].reindex(dates.astype(str)).to_numpy() - forecasts["mean"]
    ) / forecasts["sd"]
    known = forecasts.assign(z=errors).pivot(index="origin", columns="horizon", values="z").loc[:"2019Q1"]
    np.testing.assert_allclose(result.correlation, known.tail(30).corr("spearman"), atol=1e-12)


def test_wrong_types_get_our_own_error(standard):
    for history, target, options in [
        (pd.DataFrame(), "sum", {}),
        (standard, ["a", "b", "c"], {"ar1": 0}),
        (standard, "sum", {"correlation": 0.5}),
    ]:
        with pytest.raises(dp.InputError):
            dp.transform(history, target, **options)


def test_running_totals_match_the_closed_form():
    forecasts, _ = simulate(1)
    result = dp.transform(dp.read_history(forecasts), "cumsum", ar1=RHO, draws=16384)
    for count, period in enumerate(result.paths.columns, start=1):
        expected = true_quantiles(forecasts, np.arange(4) < count)
        np.testing.assert_allclose(reported(result.quantiles, period), expected, atol=0.04)


@pytest.mark.parametrize("how", ["sum", "mean", "min", "max"])
@pytest.mark.parametrize(
    ("frequency", "per", "longer"),
    [
        ("h", "day", "D"),
        ("D", "week", "W-SUN"),
        ("D", "week-sat", "W-SAT"),
        ("D", "month", "M"),
        ("B", "month", "M"),
    ],
)
def test_days_and_hours_are_gathered_with_what_is_observed(how, frequency, per, longer):
    stamps = pd.date_range("2024-01-01", periods=109, freq=frequency)
    series = pd.Series(np.random.default_rng(0).normal(size=109), stamps)
    forecasts = pd.DataFrame(
        {"origin": stamps[39], "target_date": stamps[40:], "mean": series[40:], "sd": 1e-9}
    )
    with warnings.catch_warnings(action="ignore"):  # of the -77 that must go unseen
        history = dp.read_history(forecasts.reset_index(drop=True), series.where(stamps < stamps[40], -77.0))
        found = dp.transform(history, how, per=per, ar1=0, draws=128).draws.median()
    expected = series.groupby(stamps.to_period(longer)).agg(how)[stamps[40].to_period(longer) :][:-1]
    assert found.index.tolist() == [str(period)[-10:] for period in expected.index]
    np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_week_that_has_begun_without_actuals_is_left_out_and_said():
    history = dp.read_history(
        pd.DataFrame({"date": pd.date_range("2024-01-04", periods=11), "mean": 1, "sd": 1})
    )
    with pytest.warns(dp.DensityPathsWarning, match="2024-01-07 needs 2024-01-01, which is observed"):
        assert dp.transform(history, "sum", per="week", ar1=0, draws=128).draws.columns.tolist() == [
            "2024-01-14"
        ]
    for arguments, message in [
        ({"target": "sum", "per": "month"}, "No month ends within"),
        ({"target": "cumsum", "per": "week"}, "works only with the targets"),
        ({"target": "annual-average", "input": "level"}, "Use `per`"),
    ]:
        with pytest.raises(dp.InputError, match=message):
            dp.transform(history, ar1=0, **arguments)


@pytest.mark.parametrize(
    ("horizons", "chosen", "steps"),
    [
        (range(1, 9), (5, 8), [5, 6, 7, 8]),
        (range(5, 9), None, [5, 6, 7, 8]),
        ([1, 4], None, [1, 4]),
        (range(-1, 3), (0, 2), [2, 3, 4]),
    ],
)
def test_a_random_walks_errors_count_from_the_last_outcome(horizons, chosen, steps):
    frame = pd.DataFrame({"origin": "2020Q4", "horizon": horizons, "mean": 0, "sd": 1})
    result = dp.transform(dp.read_history(frame, horizons=chosen), "sum", ar1=1, draws=128)
    expected = np.sqrt(np.minimum.outer(steps, steps) / np.maximum.outer(steps, steps))
    np.testing.assert_allclose(result.correlation, expected)


MATRIX = np.array([[1, 0.6, 0.1], [0.6, 1, 0.3], [0.1, 0.3, 1]])


@pytest.mark.parametrize("labels", [[1, 2, 3], ["h1", "h2", "h3"], ["2021Q1", "2021Q2", "2021Q3"]])
def test_labels_outrank_order(standard, labels, tmp_path):
    shuffled = pd.DataFrame(MATRIX, labels, labels).iloc[[2, 0, 1], ::-1]
    shuffled.to_csv(tmp_path / "matrix.csv")
    weights = pd.Series([1, 2, 5], labels)[::-1]
    expected = dp.transform(standard, [1, 2, 5], correlation=MATRIX, draws=128).draws
    for matrix, target in ((shuffled, weights), (tmp_path / "matrix.csv", weights.to_dict())):
        assert dp.transform(standard, target, correlation=matrix, draws=128).draws.equals(expected)


def test_made_up_labels_are_no_labels_and_a_larger_matrix_is_cut(standard, tmp_path):
    pd.DataFrame(MATRIX).to_csv(tmp_path / "pandas.csv")
    pd.DataFrame(MATRIX, [1, 2, 3], ["V1", "V2", "V3"]).to_csv(tmp_path / "r.csv")
    larger = pd.DataFrame(linalg.block_diag(1, MATRIX), [0, 1, 2, 3], [0, 1, 2, 3])
    for matrix in (pd.DataFrame(MATRIX), tmp_path / "pandas.csv", tmp_path / "r.csv", larger):
        result = dp.transform(standard, pd.Series([1, 2, 5]), correlation=matrix, draws=128)
        np.testing.assert_array_equal(result.correlation, MATRIX)


@pytest.mark.parametrize("labels", [[0, 1, 2], [5, 6, 7], ["2020Q1", "2020Q2", "2020Q3"], [1, 1, 2]])
def test_foreign_labels_are_refused(standard, labels):
    with pytest.raises(dp.InputError, match=r"[Ll]abel"):
        dp.transform(standard, "sum", correlation=pd.DataFrame(MATRIX, labels, labels))
    with pytest.raises(dp.InputError, match="label"):
        dp.transform(standard, pd.Series([1, 2, 5], labels), ar1=0)


@pytest.mark.parametrize("over", ["path", "targets"])
def test_a_gap_in_the_horizons_ends_a_run(over):
    forecasts = pd.DataFrame({"origin": "2020Q1", "horizon": [1, 2, 4, 8], "mean": 0, "sd": 1})
    result = dp.transform(dp.read_history(forecasts), "cumsum", ar1=0, draws=4096)
    both_negative = {"path": 1 / 4, "targets": 3 / 8}[over]
    assert result.probability(below=0, consecutive=2, over=over)["copula"] == pytest.approx(
        both_negative, abs=0.01
    )
    with pytest.raises(dp.InputError, match="No 3 of the horizons 1, 2, 4 and 8 lie in a row"):
        result.probability(below=0, consecutive=3, over=over)
