"""Each origin sees only what had been released, and the user picks the release that is the outcome."""

import functools
import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import simulate

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
FORECASTS, FIRST = simulate(40, range(4))
QUARTERS = pd.PeriodIndex(FIRST["date"], freq="Q")
REVISION = 0.1  # at each of a period's second, third and fourth releases


@functools.cache
def archive():
    """A quarter is first released in the next, on the 28th of its first month."""
    rows = FIRST.assign(number=range(len(FIRST))).merge(
        pd.DataFrame({"last": range(20, len(FIRST))}), how="cross"
    )
    rows = rows[rows["number"] <= rows["last"]]
    return pd.DataFrame(
        {
            "date": rows["date"],
            "vintage": (QUARTERS[rows["last"]] + 1).start_time + pd.Timedelta(days=27),
            "value": rows["value"] + REVISION * (rows["last"] - rows["number"]).clip(upper=3),
        }
    ).reset_index(drop=True)


def wide(name):
    table = archive().pivot(index="date", columns="vintage", values="value")
    return table.rename(columns=name).reset_index()


LAYOUTS = {
    "long": archive,
    "as_of, shuffled": lambda: archive().rename(columns={"vintage": "as_of"}).sample(frac=1, random_state=0),
    "revisions only": lambda: archive().drop_duplicates(["date", "value"]),
    "Philadelphia": lambda: wide(lambda day: f"ROUTPUT{day:%y}Q{day.quarter}"),
    "ALFRED": lambda: wide(lambda day: f"GDP_{day:%Y%m%d}"),
    "with notes": lambda: wide(lambda day: f"GDP_{day:%Y%m%d}").assign(note="ok", GDP_20300101=None),
    "dates": lambda: wide(lambda day: f"{day:%Y-%m-%d}"),
}


def annual(forecasts, actuals, origin="2022Q3", **reading):
    history = dp.read_history(forecasts, actuals, **reading)
    return dp.transform(history, "annual-average", input="level", origin=origin, draws=256)


def released_on(day):
    return archive().loc[lambda rows: rows["vintage"] == day].drop(columns="vintage")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_origin_gives_what_the_file_of_its_day_would(layout):
    then = annual(FORECASTS, released_on("2022-07-28"))
    pd.testing.assert_frame_equal(annual(FORECASTS, LAYOUTS[layout]()).draws, then.draws)


def test_a_dated_origin_does_not_see_the_release_of_the_next_day():
    def on(day):
        origins = pd.PeriodIndex(FORECASTS["origin"], freq="Q")
        return FORECASTS.assign(origin=origins.start_time + pd.Timedelta(days=day - 1))

    assert "as released by 2022-07-28" in repr(annual(on(28), archive()))
    with pytest.raises(dp.InputError, match="2022Q2, which is not forecast, and had not been released"):
        annual(on(27), archive())


def test_a_forecast_from_a_quarter_starts_from_its_first_release():
    forecasts = FORECASTS.assign(horizon=FORECASTS["horizon"] + 1)
    forecasts["origin"] = pd.PeriodIndex(forecasts["origin"], freq="Q") - 1
    pd.testing.assert_frame_equal(
        annual(forecasts, archive(), "2022Q2").draws, annual(FORECASTS, archive()).draws
    )


@pytest.mark.parametrize(
    ("release", "revisions"), [(None, 3), ("first", 0), (2, 1), ("3", 2), ("2018-08", 1)]
)
def test_the_chosen_release_is_the_outcome(release, revisions):
    warnings.simplefilter("ignore")
    history = dp.read_history(FORECASTS, archive(), horizons=(0, 0), release=release)
    records = dp.evaluate(history, "sum", ar1=0, draws=128).records.set_index("origin")
    first = FIRST.set_index("date").loc["2018Q1", "value"]
    np.testing.assert_allclose(records.loc["2018Q1", "outcome"], first + REVISION * revisions)


def test_growth_is_taken_within_a_release_so_a_new_base_does_no_harm():
    rows = archive().copy()
    level = 100 * np.exp(FIRST.set_index("date")["value"].cumsum() / 100)
    rows["value"] = level[rows["date"]].to_numpy() * (1 + rows["vintage"].dt.year % 3)
    arguments = {"target": "yoy", "input": "growth", "log": True, "origin": "2022Q3", "draws": 256}
    found = dp.transform(dp.read_history(FORECASTS, rows, actuals_are_levels=True, release=1), **arguments)
    pd.testing.assert_frame_equal(
        found.draws, dp.transform(dp.read_history(FORECASTS, FIRST), **arguments).draws
    )


def test_an_origin_before_the_first_release_is_reported():
    with pytest.warns(dp.DensityPathsWarning, match="2022Q3 comes before the first release .* of 2024-01-28"):
        annual(FORECASTS, archive().query("vintage > '2024'"))


def test_alfreds_long_download():
    names = {"date": "period_start_date", "value": "GDP", "vintage": "realtime_start_date"}
    download = archive().rename(columns=names).assign(realtime_end_date="9999-12-31")
    found = annual(FORECASTS, download)
    pd.testing.assert_frame_equal(found.draws, annual(FORECASTS, archive()).draws)


def test_one_vintage_is_plain_actuals():
    stamped = FIRST.assign(realtime_start="2026-01-01", realtime_end="9999-12-31")
    pd.testing.assert_frame_equal(annual(FORECASTS, stamped).draws, annual(FORECASTS, FIRST).draws)


@pytest.mark.parametrize(
    ("actuals", "release", "message"),
    [
        (lambda: FIRST, "first", "needs actuals with several vintages"),
        (archive, 0, "must be first, latest, a number from 1 or a date"),
        (archive, "1990", "no release by 1990"),
        (lambda: pd.concat([archive(), archive()[:1]]), None, "duplicate row for 2007Q3"),
        (lambda: pd.concat([archive().assign(variable=name) for name in "ab"]), None, r"select=[^,]*$"),
    ],
)
def test_faults(actuals, release, message):
    with pytest.raises(dp.InputError, match=message):
        dp.read_history(FORECASTS, actuals(), release=release)


def test_the_philadelphia_feds_file_gives_the_growth_that_was_known_in_2009():
    warnings.filterwarnings("ignore", ".*different units")
    path = Path(os.environ.get("DENSITYPATHS_DATA", "none"), "..", "samples", "vintages", "ROUTPUTQvQd.xlsx")
    if not path.exists():
        pytest.skip("needs the real-time sample beside DENSITYPATHS_DATA")
    forecasts = pd.DataFrame({"origin": ["2009Q1"], "horizon": 0, "mean": 0, "sd": 1e-6})
    history = dp.read_history(forecasts, path, actuals_are_levels=True)
    result = dp.transform(history, "yoy", input="growth", exact=True, ar1=0, draws=128)
    then = pd.read_excel(path, index_col=0, usecols=["DATE", "ROUTPUT09Q1"])["ROUTPUT09Q1"]
    np.testing.assert_allclose(result.draws, 100 * (then["2008:Q4"] / then["2008:Q1"] - 1), atol=1e-4)


def test_a_gap_in_the_release_that_the_origin_sees_is_reported():
    quarters = pd.period_range("2020Q1", periods=20, freq="Q").astype(str)
    rows = [(origin, horizon, 0, 1) for origin in quarters for horizon in (1, 2)]
    forecasts = pd.DataFrame(rows, columns=["origin", "horizon", "mean", "sd"])
    later = pd.DataFrame({"date": quarters, "as_of": "2026-01-01", "value": np.sin(np.arange(20))})
    seen = later.assign(as_of="2025-01-15").drop(index=5)
    with pytest.warns(dp.DensityPathsWarning, match="no value for 2021Q2; those PITs"):
        dp.transform(dp.read_history(forecasts, pd.concat([seen, later])), "sum", draws=256)
