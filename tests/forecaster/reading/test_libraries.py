"""The tables of forecasting libraries, as they come."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from ar1_forecasts import as_quantiles, simulate
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")

FORECASTS, ACTUALS = simulate(24, frequency="M")
ORIGINS = pd.PeriodIndex(FORECASTS["origin"], freq="M")
TARGETS = ORIGINS + FORECASTS["horizon"].to_numpy()
OUTCOMES = ACTUALS.set_index("date")["value"].reindex(TARGETS.astype(str)).to_numpy()
KEYS = FORECASTS[["origin", "horizon"]]
LEVELS = [0.01, 0.3, 0.8]


def at(level, shift=0):
    return stats.norm.ppf(level, FORECASTS["mean"] + shift, FORECASTS["sd"])


def intervals(lower, upper, coverages=(80, 95), shift=0):
    ends = {lower.format(c): at(0.5 - c / 200, shift) for c in coverages}
    return ends | {upper.format(c): at(0.5 + c / 200, shift) for c in coverages}


def nixtla(model="ETS", **more):
    keys = {"unique_id": 1.0, "ds": TARGETS.to_timestamp(), "cutoff": ORIGINS.to_timestamp(), "y": OUTCOMES}
    # A point forecast need not be the median, so one that was used as such would show.
    return pd.DataFrame({**keys, model: at(0.6), **intervals(model + "-lo-{}", model + "-hi-{}"), **more})


def scoringutils():
    dated = FORECASTS.assign(horizon=TARGETS.astype(str), observed=OUTCOMES, model="m")
    names = {"origin": "forecast_date", "horizon": "target_end_date", "quantile": "quantile_level"}
    table = as_quantiles(dated).rename(columns={**names, "value": "predicted"})
    return pd.concat(
        [table, pd.DataFrame({"target_end_date": ["2020-01"], "observed": 1})], ignore_index=True
    )


def skforecast():
    quantiles = {f"q_{level}": at(level) for level in (0.05, 0.5, 0.95)}
    return pd.DataFrame(
        {"fold": ORIGINS.factorize()[0], "pred": at(0.6), **quantiles}, TARGETS.to_timestamp().rename(None)
    )


TABLES = {
    "nixtla": nixtla,
    "a model's name with hyphens": lambda: nixtla("lgbm-2_lo"),
    "neuralforecast": lambda: KEYS.assign(**{"N-median": at(0.5)}, **intervals("N-lo-{}.0", "N-hi-{}.0")),
    "forecast": lambda: KEYS.assign(**{"Point Forecast": at(0.6)}, **intervals("Lo {}", "Hi {}")),
    "fable": lambda: KEYS.assign(**intervals("{}%_lower", "{}%_upper", [97.5])),
    "shares": lambda: KEYS.assign(**intervals("lower_0.{}", "upper_0.{}"), median=at(0.5)),
    "darts": lambda: KEYS.assign(**{f"sales_q{level:.3f}": at(level) for level in (0.05, 0.5, 0.95)}),
    "scoringutils": scoringutils,
    "skforecast": skforecast,
}


def assert_the_normals(history, shift=0):
    assert list(history.origins) == list(ORIGINS.unique()) and list(history.horizons) == [1, 2, 3, 4]
    expected = np.column_stack([at(level, shift) for level in LEVELS])
    np.testing.assert_allclose(history.marginals.quantiles(LEVELS).reshape(-1, 3), expected, atol=1e-9)


@pytest.mark.parametrize("library", TABLES)
def test_a_librarys_table_gives_its_normals_as_a_frame_and_as_a_file(library, tmp_path):
    table = TABLES[library]().sample(frac=1, random_state=0)
    table.to_csv(tmp_path / "f.csv", index=library == "skforecast")
    for source in (table, tmp_path / "f.csv"):
        assert_the_normals(dp.read_history(source, ACTUALS))


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.Table.from_pandas])
def test_polars_and_arrow_frames(convert):
    history = dp.read_history(convert(nixtla()), convert(ACTUALS))
    assert_the_normals(history)
    np.testing.assert_array_equal(history.actuals, ACTUALS["value"])


@pytest.mark.parametrize("table", [nixtla, scoringutils])
def test_a_tables_own_outcomes_are_its_actuals(table):
    actuals = dp.read_history(table()).actuals
    assert dict(zip(actuals.index.astype(str), actuals, strict=True)) == dict(ACTUALS[-23:].to_numpy())


def test_a_backtest_that_counts_its_periods(tmp_path):
    skforecast().set_axis(TARGETS.asi8).to_csv(tmp_path / "f.csv")
    history = dp.read_history(tmp_path / "f.csv")
    assert (list(history.origins), list(history.horizons)) == (list(ORIGINS.unique().asi8), [1, 2, 3, 4])


def test_own_outcomes_that_disagree_are_not_used():
    table = nixtla()
    table.loc[4, "y"] += 1
    with pytest.warns(dp.DensityPathsWarning, match="row 5: .* has another outcome"):
        assert dp.read_history(table).actuals.empty


def test_a_training_frame_serves_as_actuals():
    own = pd.DataFrame({"unique_id": "1", "ds": ACTUALS["date"], "y": ACTUALS["value"], "price": 7.5})
    training = pd.concat([own.assign(unique_id="2", y=0), own])
    for actuals in (training, training.drop(columns="price")):
        np.testing.assert_array_equal(dp.read_history(nixtla(), actuals).actuals, ACTUALS["value"])


def test_each_of_several_models_or_components_can_be_chosen():
    table = nixtla(Naive=0.0, ARIMA=at(0.5, 0.1), **intervals("ARIMA-lo-{}", "ARIMA-hi-{}", [50], shift=0.1))
    assert_the_normals(dp.read_history(table, select={"model": "ETS"}))
    assert_the_normals(dp.read_history(table, select={"model": "arima"}), 0.1)
    with pytest.raises(dp.InputError, match=r"more than one model \('ETS', 'ARIMA'\)"):
        dp.read_history(table)
    both = KEYS.assign(
        **{f"{name}_q{p}": at(p, shift) for shift, name in enumerate("ab") for p in (0.1, 0.9)}
    )
    assert_the_normals(dp.read_history(both, select={"component": "b"}), 1)


def test_the_samples_of_two_components_are_not_pooled():
    table = pd.DataFrame({"date": ["2030Q1"], "a_s0": 1, "a_s1": 3, "b_s0": 10, "b_s1": 30})
    assert dp.read_history(table, select={"component": "b"}).marginals.ppf(0.5).item() == 20
    with pytest.raises(dp.InputError, match="another component"):
        dp.read_history(table)


def test_a_plain_layout_outranks_the_intervals_beside_it():
    assert_the_normals(dp.read_history(FORECASTS.assign(**intervals("M-lo-{}", "M-hi-{}", shift=5))))


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("lower_5 upper_95", "other is missing"),
        ("gdp_q1 gdp_q2 gdp_q3 gdp_q4", "found no densities"),
        ("loc scale skew df", "two-piece t .* must not be renamed"),
        ("meanlog sdlog", "a lognormal"),
        ("shape rate", "a gamma"),
        ("mu size", "a negative binomial"),
    ],
)
def test_what_only_resembles_a_layout_is_refused(names, message):
    with pytest.raises(dp.InputError, match=message):
        dp.read_history(KEYS.assign(**dict.fromkeys(names.split(), 1.0)))


SAMPLES = Path(os.environ.get("DENSITYPATHS_DATA", "absent")).resolve().parent / "samples" / "libraries"


@pytest.mark.skipif(
    "DENSITYPATHS_DATA" not in os.environ or not SAMPLES.is_dir(), reason="needs the libraries' real output"
)
@pytest.mark.parametrize(
    ("name", "training", "upper"),
    [
        ("statsforecast_monthly_cv", None, "AutoETS-hi-95"),
        ("statsforecast_monthly_cv", "statsforecast_monthly_y", "AutoETS-hi-95"),
        ("statsforecast_monthly_forecast", "statsforecast_monthly_y", "AutoETS-hi-95"),
        ("statsforecast_daily_cv", "statsforecast_daily_y", "AutoETS-hi-95"),
        ("statsforecast_daily_weekly_origins_cv", None, "AutoETS-hi-95"),
        ("statsforecast_integer_cv", None, "Naive-hi-95"),
        ("skforecast_backtest", "statsforecast_monthly_y", "q_0.95"),
    ],
)
def test_the_libraries_real_output(name, training, upper):
    warnings.simplefilter("ignore", dp.DensityPathsWarning)  # these forecasts need not be good
    table = pd.read_csv(SAMPLES / f"{name}.csv")
    history = dp.read_history(SAMPLES / f"{name}.csv", training and SAMPLES / f"{training}.csv")
    level = 0.95 if upper == "q_0.95" else 0.975
    np.testing.assert_allclose(history.marginals.quantiles([level]).ravel(), table[upper])
    if "y" in table:
        outcomes = table.groupby("ds")["y"].first()
        np.testing.assert_array_equal(history.actuals[-len(outcomes) :], outcomes)
    one_forecast = {"ar1": 0.5} if len(history.origins) == 1 else {}
    quantiles = dp.transform(history, "sum", draws=1024, **one_forecast).quantiles
    total = history.marginals[-1].quantiles([0.5]).sum()
    np.testing.assert_allclose(quantiles.query("quantile == 0.5")["value"], total, rtol=0.03)
