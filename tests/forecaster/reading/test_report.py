"""The reader shows how it read the input, and one error lists everything that it needs."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
QUARTERS = ["2030Q1", "2030Q2"]
MONTHLY = pd.DataFrame({"date": pd.period_range("2029-01", periods=12, freq="M"), "gdp": 1.5, "cpi": 2.5})
NORMAL = pd.DataFrame({"date": QUARTERS, "mean": [1.5, 2.5], "sd": 1.0})


def lines(history):
    """Return the text under each label of a printed History."""
    found = {}
    for line in repr(history).splitlines()[1:]:
        assert line[12] == " " and line[13] != " ", line
        label = line[:12].strip() or list(found)[-1]
        found[label] = f"{found.get(label, '')} {line[13:]}".strip()
    return found


def error_of(*tables, **options):
    with pytest.raises(dp.InputError) as refusal:
        dp.read_history(*tables, **options)
    return str(refusal.value)


def test_the_history_and_the_summary_show_the_same_reading():
    table = pd.DataFrame(
        {"made": "2029Q4", "h": [1, 2], "q10": 0.5, "q50": [1.5, 2], "q90": 3.5, "note": "x"}
    )
    history = dp.read_history(
        table,
        MONTHLY,
        columns={"origin": "made"},
        actuals_column="gdp",
        aggregate_actuals="mean",
        frequency="quarterly",
    )
    shown = lines(history)
    assert shown["Columns"] == "origin in made, horizon in h; quantiles in q10, q50, q90 (as stated)"
    assert shown["Unused"] == "note"
    assert shown["Frequency"] == "A horizon counts quarters (as stated)"
    assert shown["Origins"] == "2029Q4, with horizons 1 to 2"
    assert shown["Actuals"] == "gdp by date in actuals, from 2029Q1 to 2029Q4"
    assert shown["Values"].startswith(
        "Latest medians 1.5 to 2; latest actuals 1.5 after `aggregate_actuals='mean'`"
    )
    summary = repr(dp.transform(history, "sum", ar1=0.3, draws=128))
    assert repr(history).partition("\n")[2] in summary


def test_each_inference_names_the_option_that_overrides_it():
    table = pd.DataFrame({"date": ["13/01/2030", "20/01/2030"], "lo80": 0.5, "hi80": 3.5, "point": 2.0})
    shown = lines(dp.read_history(table))
    assert "20/01/2030 is read as a date in 2030-01 (inferred; change with `date_order`)" in shown["Dates"]
    assert "(inferred; change with `frequency`)" in shown["Frequency"]
    assert "Sunday (assumed; change with `week_ends`)" in shown["Frequency"]
    assert "(assumed; change with `last_observed`)" in shown["Origins"]
    assert "(inferred; change with `columns={'median': 'point'}`)" in shown["Densities"]
    assert shown["Unused"] == "point, a point forecast"


def several_series():
    parts = (
        pd.DataFrame({"made": "2029Q4", "about": QUARTERS, "area": area, "team": team})
        for area in "NS"
        for team in "xy"
    )
    return pd.concat(parts).assign(yhat_lower=stats.norm.ppf(0.1, 2), yhat_upper=stats.norm.ppf(0.9, 2))


def test_one_error_asks_for_every_independent_option():
    message = error_of(several_series(), MONTHLY)
    assert message.startswith("The input has 4 problems.")
    for option in (
        "'origin': ..., 'target_date': ...",
        "'loNN'",
        "`actuals_column`",
        "{'area': ..., 'team': ...}",
    ):
        assert option in message
    roles = {"origin": "made", "target_date": "about"}
    assert "aggregate_actuals" in error_of(several_series(), MONTHLY, columns=roles)
    history = dp.read_history(
        several_series(),
        MONTHLY,
        columns=roles | {"lo80": "yhat_lower", "hi80": "yhat_upper"},
        select={"area": "N", "team": "x"},
        actuals_column="gdp",
        aggregate_actuals="mean",
    )
    np.testing.assert_allclose(history.marginals.ppf(0.5), 2)


def test_problems_of_both_files_are_listed_together(tmp_path):
    (path := tmp_path / "f.csv").write_text("date;mean;sd\n01/02/2030;1,000;1\n03/04/2031;2,000;1\n")
    message = error_of(path)
    assert "`date_order`" in message and "`decimal`" in message
    message = error_of(
        NORMAL.drop(columns="sd"), MONTHLY.rename(columns={"date": "a"}).assign(b="2030-01-05")
    )
    assert "found no densities" in message and "which column holds the dates" in message


def test_a_list_of_problems_can_leave_a_worker_process():
    with pytest.raises(dp.InputError) as refusal:
        dp.read_history(several_series(), MONTHLY)
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_the_advice_on_series_names_every_label_and_the_function_that_takes_them():
    table = several_series().rename(columns={"made": "origin", "about": "date"}).assign(mean=1.5, sd=1)
    actuals = pd.DataFrame({"date": "2029Q4", "area": ["N", "S"], "value": 1.5})
    for message in (error_of(table), error_of(table, actuals)):
        by = re.search(r"read_histories\(\.\.\., by=\['(\w+)', '(\w+)'\]\)", message).groups()
        assert "problems" not in message and len(dp.read_histories(table, actuals, by=by)) == 4
    with pytest.raises(dp.InputError, match=r"by=\['area', 'team'\]"):
        dp.read_histories(table, by="area")


def test_an_error_about_a_file_lists_that_files_columns_as_written():
    table = NORMAL.rename(columns={"mean": "centre"})
    message = error_of(table, MONTHLY, columns={"mean": "centre", "origin": "made"})
    assert message.endswith("the columns are date, centre, sd.")
    assert error_of(NORMAL, MONTHLY, actuals_column="gnp").endswith("the columns are date, gdp, cpi.")


@pytest.mark.parametrize("horizons", [(1, 2), [1, 2], range(1, 3), np.arange(1, 3), (1.0, 2.0)])
def test_a_range_of_horizons_in_any_clear_form(horizons):
    table = pd.DataFrame({"origin": "2030Q1", "horizon": [1, 2, 3], "mean": 1, "sd": 1})
    assert dp.read_history(table, horizons=horizons).horizons.tolist() == [1, 2]
    assert dp.read_history(table, horizons=range(1, 4)).horizons.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    "options",
    [{"horizons": "1:2"}, {"horizons": [1, 2, 4]}, {"horizons": 1.5}, {"select": "a"}, {"frequency": 4}],
)
def test_a_keyword_of_the_wrong_type_is_refused_by_name(options):
    assert f"`{next(iter(options))}" in error_of(NORMAL, **options)


ARCHIVE = pd.DataFrame(
    {
        "origin": pd.period_range("2030Q1", periods=6, freq="Q").repeat(2),
        "horizon": [1, 2] * 6,
        "mean": 1.5,
        "sd": 1.0,
    }
)


@pytest.mark.parametrize(
    ("rows", "advice"),
    [([3], {"since": "2030Q3"}), ([0, 7], {"since": "2031Q1"}), ([8, 11], {"until": "2030Q4"})],
)
@pytest.mark.parametrize("fault", [np.nan, -1.0])
def test_a_fault_at_some_origins_comes_with_the_window_that_avoids_it(rows, advice, fault):
    table = ARCHIVE.copy()
    table.loc[rows, "sd"] = fault
    ((option, value),) = advice.items()
    assert f"`{option}='{value}'`" in error_of(table)
    assert len(dp.read_history(table, **advice).origins) > 1
    assert "leave out" not in error_of(table.assign(sd=fault))


def test_a_long_table_without_origins_is_told_that_an_archive_needs_them():
    table = pd.DataFrame({"date": pd.date_range("2030-01-01", periods=500, freq="h"), "mean": 1, "sd": 1})
    assert "names no origin" in error_of(table) and "needs a column origin" in error_of(table)


@pytest.mark.parametrize("prefix", ["F", "h", "t+", "step_"])
def test_horizons_as_columns_are_told_to_take_dates(prefix, tmp_path):
    table = pd.DataFrame({"quantile": [0.1, 0.5, 0.9], f"{prefix}1": [1, 2.5, 3], f"{prefix}2": [2, 3.5, 4]})
    table.to_csv(path := tmp_path / "f.csv", index=False)
    assert "name each by its date" in error_of(path) and "problems" not in error_of(path)
    dated = dp.read_history(table.set_axis(["quantile", *QUARTERS], axis=1))
    assert dated.marginals.ppf(0.5).tolist() == [[2.5, 3.5]]


@pytest.mark.parametrize(
    ("names", "advice"),
    [
        (["Q1", "Median", "Q3"], "quartiles, use `columns={'q25': 'Q1', 'q75': 'Q3'}`"),
        (["q1", "q2", "q3"], "quartiles, use `columns={'q25': 'q1', 'q50': 'q2', 'q75': 'q3'}`"),
        ([f"q{n}" for n in range(1, 10)], "deciles, use `columns={'q10': 'q1', 'q20': 'q2',"),
        (["p05", "p10", "p25"], "Give each column its level"),
    ],
)
def test_columns_in_order_of_size_are_not_advised_to_be_draws(names, advice):
    table = pd.DataFrame({"date": QUARTERS, **{name: 0.5 + place for place, name in enumerate(names)}})
    assert advice in error_of(table) and "draw" not in error_of(table)


@pytest.mark.parametrize(
    "names",
    [
        ("10th Percentile", "50th Percentile", "90th Percentile"),
        ("X10.", "X50.", "X90."),
        ("x 10 percentile", "median", "x 90 percentile"),
        ("percentile_10", "percentile_50", "percentile_90"),
        ("80.0% LB", "median", "80.0% UB"),
        ("lower bound 80", "median", "upper bound 80"),
    ],
    ids="|".join,
)
def test_levels_that_are_spelt_out(names):
    values = stats.norm.ppf([0.1, 0.5, 0.9], 3.3)
    table = pd.DataFrame({"date": QUARTERS, **dict(zip(names, values, strict=True))})
    np.testing.assert_allclose(dp.read_history(table).marginals.ppf(0.3), stats.norm.ppf(0.3, 3.3))
    # They do not displace a density that earlier releases read.
    np.testing.assert_allclose(dp.read_history(table.assign(mean=7, sd=1)).marginals.ppf(0.5), 7)


def test_only_a_column_that_resembles_a_quantile_gets_a_warning():
    table = pd.DataFrame({"date": QUARTERS, "q25": 2.6, "q75": 3.4})
    for name in ("max_answer", "n", "respondents", "lag12_gdp", "min"):
        assert lines(dp.read_history(table.assign(**{name: 5.5})))["Unused"] == name
    for name in ("q9O", "medain"):
        with pytest.warns(dp.DensityPathsWarning, match=f"'{name}' is not used"):
            dp.read_history(table.assign(**{name: 5.5}))


def test_an_outcome_that_is_repeated_for_each_origin_is_used_once():
    oracle = pd.DataFrame(
        {
            "reference_date": ["2029Q1", "2029Q2", "2029Q2", "2029Q3"],
            "horizon": [2, 1, 2, 1],
            "target_end_date": ["2029Q3", "2029Q3", "2029Q4", "2029Q4"],
            "oracle_value": [1.5, 1.5, 2.5, 2.5],
        }
    )
    assert dp.read_history(NORMAL, oracle).actuals.tolist() == [1.5, 2.5]
    message = error_of(NORMAL, oracle.assign(oracle_value=[1.5, 1.6, 2.5, 2.5]))
    assert "Their values differ" in message and "vintage" not in message


def test_a_fault_is_not_listed_with_what_only_follows_from_it():
    assert "duplicate" not in error_of(ARCHIVE.assign(horizon="x"))
    fans = [
        pd.DataFrame({"date": QUARTERS, "mean": mean, "sd": [0, 1], "area": area})
        for mean, area in enumerate("NS")
    ]
    assert "select={'area': ...}" in error_of(pd.concat(fans)) and "positive" not in error_of(pd.concat(fans))


def test_a_history_keeps_nothing_of_the_other_series():
    def size_among(count):
        table = pd.concat([ARCHIVE.assign(area=f"area {n}") for n in range(count)], ignore_index=True)
        return len(pickle.dumps(dp.read_history(table, select={"area": "area 0"})))

    assert size_among(200) < 1.1 * size_among(2)
