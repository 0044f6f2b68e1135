"""Ordinary tables of other shapes: periods as columns, headers of several rows, and dates in parts."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
QUARTERS = pd.period_range("2030Q3", periods=4, freq="Q")
MEANS, LEVELS = np.array([1.0, 2, 3, 4]), [0.05, 0.5, 0.95]
QUANTILES = pd.DataFrame(stats.norm.ppf(LEVELS, MEANS[:, None]), QUARTERS, LEVELS)
NORMAL = pd.DataFrame({"mean": MEANS, "sd": 1.0}, QUARTERS)
_EVEN = stats.norm.ppf((np.arange(401) + 0.5) / 401)
DRAWS = pd.DataFrame(
    MEANS[:, None] + np.random.default_rng(0).permuted(np.tile(_EVEN, (4, 1)), axis=1), QUARTERS
)


def saved(table, form, folder, **options):
    if form == "frame":
        return table
    path = folder / f"table.{form}"
    getattr(table, {"xlsx": "to_excel"}.get(form, f"to_{form}"))(path, **options)
    return path


def assert_the_normals(history):
    assert (str(history.origins[-1]), list(history.horizons)) == ("2030Q2", [1, 2, 3, 4])
    np.testing.assert_allclose(history.marginals[-1].quantiles(LEVELS), QUANTILES, atol=0.02)


BY_PERIOD = {
    "levels": QUANTILES.T.rename_axis("quantile"),
    "unnamed levels": QUANTILES.T,
    "percentiles": QUANTILES.T.set_axis([5, 50, 95]).rename_axis("percentile"),
    "names": QUANTILES.T.set_axis(["q05", "median", "q95"]).assign(unit="per cent"),
    "parameters": NORMAL.T,
    "numbered draws": DRAWS.T.rename_axis("iteration"),
    "draws": DRAWS.T,
    "rounds": pd.concat(
        {"2030Q1": NORMAL.T.shift(1, axis=1).iloc[:, :0], "2030Q2": NORMAL.T}, names=["origin", "what"]
    ),
}


@pytest.mark.parametrize("form", ["frame", "csv"])
@pytest.mark.parametrize("rows", BY_PERIOD)
def test_periods_as_columns(rows, form, tmp_path):
    assert_the_normals(dp.read_history(saved(BY_PERIOD[rows], form, tmp_path)))


def test_rows_take_roles_and_years_may_be_the_columns(tmp_path):
    (path := tmp_path / "f.csv").write_text(
        "Our forecast\n\n,2031,2032\nCentre,1,2\nSpread,3,3\n\nSource: us\n"
    )
    with pytest.raises(dp.InputError, match=r"found no densities; .*Centre, Spread"):
        dp.read_history(path)
    history = dp.read_history(path, columns={"mean": "Centre", "sd": "Spread"})
    assert (str(history.origins[0]), history.marginals.ppf(0.5).tolist()) == ("2030", [[1, 2]])


def test_rows_in_order_of_size_are_not_guessed_to_be_draws():
    with pytest.raises(dp.InputError, match=r"could be quantiles or draws. Add a column quantile"):
        dp.read_history(QUANTILES.T.reset_index(drop=True))


def test_a_row_for_each_bin():
    bins = pd.DataFrame({"lower": [0, 1], "upper": [1, 2], "2030": [0.5, 0.5], "2031": [0, 1]})
    assert dp.read_history(bins).marginals.ppf(0.5).tolist() == [[1, 1.5]]


def test_the_unnumbered_draws_of_two_series_are_not_pooled():
    both = pd.concat([DRAWS.T.assign(area="North"), (DRAWS.T + 9).assign(area="South")], ignore_index=True)
    with pytest.raises(dp.InputError, match="another area"):
        dp.read_history(both)
    assert_the_normals(dp.read_history(both, select={"area": "North"}))


def test_a_fault_among_the_periods_is_named_by_its_row_and_column(tmp_path):
    (path := tmp_path / "f.csv").write_text(",2031Q1,2031Q2\nmean,1,2\nsd,3,x\n")
    with pytest.raises(dp.InputError, match="row 3: 2031Q2 'x' is not a number"):
        dp.read_history(path)


def test_actuals_with_a_row_for_each_series(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "Updated,2031-02-01\n\narea,2028,2029,2030\nNorth,1,2,\nSouth,4,5,6\n"
    )
    forecast = pd.DataFrame({"area": ["North"], "date": 2031, "mean": 1, "sd": 1})
    assert dp.read_history(forecast, path).actuals.rename(str).to_dict() == {"2028": 1, "2029": 2}


ENDS = {
    (share, end): stats.norm.ppf(0.5 + side * share / 2, MEANS)
    for share in (0.8, 0.9)
    for side, end in ((-1, "lower"), (1, "upper"))
}
STACKED = {
    "quantiles": pd.concat({"y": QUANTILES}, axis=1),
    "named index": pd.concat({"y": QUANTILES}, axis=1, names=["variable", "quantile"]).rename_axis("date"),
    "intervals": pd.concat({"y": pd.DataFrame(ENDS, QUARTERS)}, axis=1),
    "no index": pd.concat({"y": QUANTILES}, axis=1).rename(index=str).reset_index(names="date"),
    "with units": pd.concat({("y", "per cent"): QUANTILES}, axis=1),
    "two series": pd.concat({"x": QUANTILES + 5, "y": QUANTILES}, axis=1),
    "series below": pd.concat({"x": NORMAL + 5, "y": NORMAL}, axis=1).swaplevel(axis=1).sort_index(axis=1),
}


@pytest.mark.parametrize("form", ["frame", "csv", "xlsx", "parquet"])
@pytest.mark.parametrize("header", STACKED)
def test_a_header_of_several_rows(header, form, tmp_path):
    table = STACKED[header].rename(index=str, columns=str if form == "parquet" else None)
    select = {"component": "y"} if "series" in header else {}
    assert_the_normals(dp.read_history(saved(table, form, tmp_path), select=select))


def test_merged_cells_above_the_usual_names(tmp_path):
    rows = "".join(f"2030Q2,{h},9,9,{h},1\n" for h in (1, 2, 3, 4))
    (path := tmp_path / "f.csv").write_text(f"Forecasts\n,,GDP,,CPI,\norigin,horizon,mean,sd,mean,sd\n{rows}")
    assert_the_normals(dp.read_history(path, select={"component": "CPI"}))


def test_numbered_paths_under_their_series_name_are_asked_about(tmp_path):
    path = saved(pd.concat({"y": DRAWS}, axis=1), "csv", tmp_path)
    with pytest.raises(dp.InputError, match="'draw': '0:400'"):
        dp.read_history(path)
    assert_the_normals(dp.read_history(path, columns={"draw": "0:400"}))


def test_years_above_their_quarters(tmp_path):
    (path := tmp_path / "f.csv").write_text(",2030,,2031,\n,Q3,Q4,Q1,Q2\nmean,1,2,3,4\nsd,1,1,1,1\n")
    assert_the_normals(dp.read_history(path))


def test_a_row_of_data_is_not_taken_for_the_header_under_repeated_names(tmp_path):
    table = (
        NORMAL.rename_axis("date")
        .assign(a=list("wxyz"), b="-")
        .set_axis(["mean", "sd", "flag", "flag"], axis=1)
    )
    assert_the_normals(dp.read_history(saved(table, "csv", tmp_path)))


@pytest.mark.parametrize(
    "parts",
    [
        {"Year": QUARTERS.year, "Quarter": QUARTERS.quarter},
        {"year": QUARTERS.year * 1.0, "quarter": QUARTERS.quarter * 1.0},
        {"qtr": QUARTERS.strftime("Q%q"), "year": QUARTERS.year},
        {"year": QUARTERS.year, "period": QUARTERS.strftime("Q0%q")},
        {"year": QUARTERS.year, "month": QUARTERS.month, "day": 1},
        {
            "origin_year": 2030,
            "origin_quarter": 2,
            "target_year": QUARTERS.year,
            "target_quarter": QUARTERS.quarter,
        },
        {"origin": "2030Q2", "horizon": [1, 2, 3, 4], "year": 2030, "quarter": 2},
        {"date": QUARTERS, "year": QUARTERS.year, "quarter": QUARTERS.quarter},
        {"time": [2030.5, 2030.75, 2031, 2031.25]},
    ],
    ids=",".join,
)
@pytest.mark.parametrize("form", ["frame", "csv"])
def test_a_date_in_parts(parts, form, tmp_path):
    table = NORMAL.reset_index(drop=True).assign(**parts)
    assert_the_normals(dp.read_history(saved(table, form, tmp_path, index=False)))


@pytest.mark.parametrize("months", [[11, 12, 1], ["Nov", "December", "Jan"], ["M11", "M12", "M01"]])
def test_actuals_by_year_and_month(months):
    actuals = pd.DataFrame({"year": [2029, 2029, 2030], "month": months, "cpi": [1, 2, 3]})
    history = dp.read_history(pd.DataFrame({"date": ["2030-02"], "mean": 1, "sd": 1}), actuals)
    assert history.actuals.rename(str).to_dict() == {"2029-11": 1, "2029-12": 2, "2030-01": 3}


def test_an_unnamed_origin_is_not_taken_for_the_date_that_is_split():
    archive = pd.DataFrame(
        {"made": ["2030Q1"] * 2 + ["2030Q2"] * 2, "year": 2030, "quarter": [2, 3, 3, 4], "mean": 1, "sd": 1}
    )
    with pytest.raises(dp.InputError, match="'origin': 'made'"):
        dp.read_history(archive)
    assert list(dp.read_history(archive, columns={"origin": "made"}).horizons) == [1, 2]


def test_a_surveys_year_and_quarter_beside_horizons_are_asked_about():
    survey = pd.DataFrame({"year": 2030, "quarter": [1, 1, 2, 2], "horizon": [1, 2] * 2, "mean": 1, "sd": 1})
    with pytest.raises(dp.InputError, match=r"'origin': 'date'.*'target_date': 'date'"):
        dp.read_history(survey)
    for name in ("date", "year"):
        assert list(dp.read_history(survey, columns={"origin": name}).origins.astype(str)) == [
            "2030Q1",
            "2030Q2",
        ]


@pytest.mark.parametrize(
    ("origin", "per_year", "label"), [(2030, 4, "2030Q1"), (2030, 12, "2030-01"), (2030.25, 12, "2030-04")]
)
def test_a_round_number_among_decimal_years_is_the_period_that_starts_there(origin, per_year, label):
    table = pd.DataFrame(
        {"origin": origin, "date": np.round(origin + np.arange(1, 4) / per_year, 3), "mean": 1, "sd": 1}
    )
    history = dp.read_history(table)
    assert (str(history.origins[0]), list(history.horizons)) == (label, [1, 2, 3])
    assert dp.transform(history, "sum", ar1=0, origin=origin, draws=128).quantiles["origin"][0] == label


def test_a_whole_origin_beside_actuals_in_decimal_years_is_asked_about():
    forecast = pd.DataFrame({"origin": 2030, "horizon": [1, 2], "mean": 1, "sd": 1})
    actuals = pd.DataFrame({"date": np.arange(2028, 2030.1, 0.25), "value": 1})
    with pytest.raises(dp.InputError, match="frequency='quarterly'"):
        dp.read_history(forecast, actuals)
    assert str(dp.read_history(forecast, actuals, frequency="quarterly").origins[0]) == "2030Q1"
    assert str(dp.read_history(forecast, actuals, aggregate_actuals="mean").origins[0]) == "2030"
