"""Fiscal years, periods as column names and a data frame's integer index, from the file to the forecast."""

import numpy as np
import pandas as pd
import pytest

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")


def fiscal(year):
    return f"{year}-{(year + 1) % 100:02}"


@pytest.mark.parametrize("first", [1998, 2007, 2010, 2031])
@pytest.mark.parametrize("layout", ["year", "target_date", "years across"])
def test_fiscal_years_are_consecutive_years(first, layout, tmp_path):
    table = pd.DataFrame({layout: map(fiscal, range(first, first + 3)), "mean": [1.5, 2.5, 3.5], "sd": 1.0})
    if layout == "years across":
        table = table.set_index(layout).T.rename_axis("statistic").reset_index()
    table.to_csv(path := tmp_path / "forecasts.csv", index=False)
    with pytest.warns(dp.DensityPathsWarning, match=f"so {fiscal(first)} is {first}"):
        history = dp.read_history(path)
    assert history.origins.astype(str).tolist() == [str(first - 1)]
    assert history.horizons.tolist() == [1, 2, 3]
    assert history.marginals.ppf(0.5).ravel() == pytest.approx([1.5, 2.5, 3.5])


def test_fiscal_years_in_origins_actuals_and_options():
    years = np.arange(2005, 2015)
    forecasts = pd.DataFrame({"origin": map(fiscal, years), "horizon": 1, "mean": years + 1.0, "sd": 1.0})
    actuals = pd.DataFrame({"year": map(fiscal, years), "value": years + np.resize([0.7, -0.7], 10)})
    with pytest.warns(dp.DensityPathsWarning, match="fiscal years"):
        history = dp.read_history(forecasts, actuals, since="2008-09", until="2013-14")
    assert history.origins.year.tolist() == list(range(2008, 2014))
    assert history.actuals["2011"] == 2011.7


def test_two_labels_that_could_be_months_are_months_until_the_frequency_is_stated():
    forecasts = pd.DataFrame({"target_date": ["2009-10", "2010-11"], "mean": 1.0, "sd": 1.0})
    with pytest.warns(dp.DensityPathsWarning, match="could be a fiscal year.*frequency='annual'"):
        assert dp.read_history(forecasts).horizons.tolist() == [1, 14]
    with pytest.warns(dp.DensityPathsWarning, match="holds fiscal years"):
        assert dp.read_history(forecasts, frequency="annual").horizons.tolist() == [1, 2]


def test_months_are_not_aggregated_into_fiscal_years():
    forecasts = pd.DataFrame({"target_date": ["2031-32", "2032-33"], "mean": 1.0, "sd": 1.0})
    monthly = pd.Series(1.0, pd.period_range("2028-01", periods=36, freq="M"))
    with (
        pytest.warns(dp.DensityPathsWarning),
        pytest.raises(dp.InputError, match="one actual for each fiscal"),
    ):
        dp.read_history(forecasts, monthly, aggregate_actuals="mean")


def test_a_column_of_seasons_is_not_taken_for_the_dates():
    forecasts = pd.DataFrame({"season": "2031/2032", "when": ["2031-11", "2031-12"], "mean": 1.0, "sd": 1.0})
    assert dp.read_history(forecasts).origins.astype(str).tolist() == ["2031-10"]


@pytest.mark.parametrize("name", [None, "time"])
@pytest.mark.parametrize("index", [range(3), range(50, 53), [2002, 2000, 2001]])
def test_an_integer_index_numbers_the_periods_once_that_is_stated(name, index):
    index = pd.Index(index, name=name)
    frame = pd.DataFrame({"y_q0.100": index - 1.5, "y_q0.500": index + 0.5, "y_q0.900": index + 2.5}, index)
    history = dp.read_history(frame, frequency="integer")
    assert history.origins.tolist() == [index.min() - 1]
    assert history.marginals.ppf(0.5).ravel() == pytest.approx(index.sort_values() + 0.5)


def test_an_unnamed_index_is_never_used_unasked():
    frame = pd.DataFrame({"mean": [1.0, 2.0], "sd": 1.0}, index=[7, 9])
    with pytest.raises(dp.InputError, match="frequency='integer'"):
        dp.read_history(frame)
    assert dp.read_history(frame.assign(date=[1, 2]), frequency="integer").horizons.tolist() == [1, 2]


def test_actuals_with_an_integer_index_meet_their_forecasts():
    frame = pd.DataFrame({"mean": [1.0, 2.0], "sd": 1.0}, index=[50, 51])
    actuals = pd.DataFrame({"y": [0.5, 0.7]}, index=pd.RangeIndex(48, 50, name="time"))
    for given in (actuals, actuals["y"], actuals.rename_axis(None)):
        assert dp.read_history(frame, given, frequency="integer").actuals.to_dict() == {48: 0.5, 49: 0.7}


def test_a_folder_skips_a_file_whose_periods_hold_no_numbers(tmp_path):
    (tmp_path / "a.csv").write_text("origin,quantile,2030Q1,2030Q2\n2029Q4,0.1,,\n2029Q4,0.9,,\n")
    (tmp_path / "b.csv").write_text("origin,quantile,2030Q2,2030Q3\n2030Q1,0.1,0.5,0.4\n2030Q1,0.9,1.5,1.6\n")
    with pytest.warns(dp.DensityPathsWarning, match="skipped.*a.csv"):
        assert dp.read_history(tmp_path).origins.astype(str).tolist() == ["2030Q1"]
