"""Which files, rows and columns are read."""

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import as_quantiles, simulate

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
FORECASTS, ACTUALS = simulate(12)
HUB = as_quantiles(FORECASTS).rename(columns={"quantile": "output_type_id"})
HUB = HUB.assign(output_type="quantile", target="weekly")


def assert_as_written(history):
    assert list(history.origins.astype(str)) == list(FORECASTS["origin"].unique())
    np.testing.assert_allclose(history.marginals.ppf(0.5).ravel(), FORECASTS["mean"])


def test_roles_outrank_the_usual_names_and_leave_the_actuals_their_own(tmp_path):
    table = FORECASTS.set_axis(["date", "Steps ahead", "centre", "spread"], axis=1).assign(
        mean=99, origin="us"
    )
    (tmp_path / "f.csv").write_text("Our forecasts, by quarter, in per cent\n" + table.to_csv(index=False))
    roles = {"origin": "date", "horizon": "steps ahead", "mean": "centre", "sd": "spread"}
    for source in (table, tmp_path / "f.csv"):
        history = dp.read_history(source, ACTUALS, columns=roles)
        assert_as_written(history)
        np.testing.assert_array_equal(history.actuals, ACTUALS["value"])


@pytest.mark.parametrize(
    ("roles", "message"),
    [
        ({"origin": "made"}, "no column 'made' for the role origin"),
        ({"made": "origin"}, "no role 'made'. The roles are origin, horizon"),
        ({"mean": "sd", "sd": "SD"}, "one column two roles"),
        (["origin"], "Give `columns` like"),
    ],
)
def test_a_wrong_role_is_refused(roles, message):
    with pytest.raises(dp.InputError, match=message):
        dp.read_history(FORECASTS, columns=roles)


def test_roles_that_another_layout_outranks_are_reported():
    table, roles = FORECASTS.assign(a=1.25, b=1.75), {"lo80": "a", "hi80": "b"}
    with pytest.warns(dp.DensityPathsWarning, match="no effect for 'lo80', 'hi80'"):
        assert_as_written(dp.read_history(table, columns=roles))
    history = dp.read_history(table.drop(columns=["mean", "sd"]), columns=roles)
    np.testing.assert_allclose(history.marginals.ppf(0.5), 1.5)


def test_a_lone_column_of_dates_is_the_date_but_values_that_look_like_years_are_not():
    forecast = pd.DataFrame({"when": ["2031Q1", "2031Q2"], "mean": [2001, 2002], "sd": 1})
    history = dp.read_history(
        forecast, pd.DataFrame({"index": [1999, 2000], "Quarter": ["2030Q3", "2030Q4"]})
    )
    assert str(history.origins[0]) == "2030Q4" and list(history.actuals) == [1999, 2000]
    annual = pd.DataFrame({"year": [2029, 2030], "index": [1999, 2000]})
    assert list(dp.read_history(forecast.assign(when=["2031", "2032"])[:1], annual).actuals.index.year) == [
        2029,
        2030,
    ]


def test_an_unknown_date_beside_a_horizon_is_not_taken_for_the_target():
    assert_as_written(dp.read_history(FORECASTS.assign(saved="2031-05-05")))


def test_files_without_rows_are_skipped_and_named(tmp_path):
    (tmp_path / "a.csv").write_text("")
    HUB[:0].to_csv(tmp_path / "b.csv", index=False)
    HUB[:0].to_parquet(tmp_path / "c.parquet")
    with pytest.raises(dp.InputError, match="no file in the folder has any rows"):
        dp.read_history(tmp_path)
    HUB.to_parquet(tmp_path / "d.parquet")
    with pytest.warns(dp.DensityPathsWarning, match=r"3 files have no rows.*a\.csv.*b\.csv.*c\.parquet"):
        assert_as_written(dp.read_history(tmp_path))


def test_a_target_without_horizons_is_left_out_but_a_lost_horizon_is_a_fault():
    table = pd.concat([HUB, HUB[:5].assign(target="peak", horizon=None)])
    with pytest.warns(dp.DensityPathsWarning, match="'peak' has no horizon, and is left out"):
        assert_as_written(dp.read_history(table))
    assert_as_written(dp.read_history(table, select={"target": "weekly"}))
    with pytest.raises(dp.InputError, match="no path to simulate"):
        dp.read_history(table, select={"target": "peak"})
    with pytest.raises(dp.InputError, match="row 241: horizon is missing"):
        dp.read_history(table.assign(target="weekly"))


def test_spellings_are_one_series_unless_they_share_a_time():
    renamed = HUB.assign(location=np.where(HUB["origin"] < "2023", "North", "north"))
    assert_as_written(dp.read_history(renamed, select={"location": "NORTH"}))
    both = pd.concat([HUB.assign(location="06"), HUB.assign(location="6", value=HUB["value"] + 1)])
    assert_as_written(dp.read_history(both, select={"location": "06"}))
    with pytest.raises(dp.InputError, match=r"no row has location '7'.*'06', '6'"):
        dp.read_history(both, select={"location": "7"})


def test_alfreds_download_by_real_time_period():
    download = pd.DataFrame(
        {
            "period_start_date": ["2030-01-01", "2030-01-01", "2030-04-01"],
            "GDPC1": [1.0, 1.1, 2.0],
            "realtime_start_date": ["2030-04-28", "2030-07-28", "2030-07-28"],
            "realtime_end_date": ["2030-07-27", ".", "."],
        }
    )
    forecast = pd.DataFrame({"origin": ["2030Q3"], "horizon": 0, "mean": 2, "sd": 1})
    assert list(dp.read_history(forecast, download).actuals) == [1.1, 2.0]
