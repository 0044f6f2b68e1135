"""Section 6.2: the tables behind figure 12, and table A1."""

from functools import cache, partial

import numpy as np
import pandas as pd
import plain_studies as plain
import pytest
from plain_studies import TAUS, assert_table
from scipy.signal import lfilter

from densitypaths import InputError, QuantileGrid, average_growth_weights
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.data.series_tables import Predictor
from densitypaths.replication.inflation_at_risk.densities import inflation_tables
from densitypaths.replication.inflation_at_risk.percentiles import Percentiles
from densitypaths.replication.inflation_at_risk.predictors import predictor_table, read_codes
from densitypaths.replication.inflation_at_risk.regressions import quantile_forecasts
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import generator

SEED, LEADS = 3, range(1, 13)
CODES = {"CPIAUCSL": 5, "RATE": 5, "LOG": 4, "LATE": 1, "ENDED": 1, "FLAT": 1, "ABSENT": 5}
DESIGN = {
    "first_origin": "1981-01",
    "last_origin": "1985-12",
    "window": 61,
    "price_index": "CPIAUCSL",
    "lags": 2,
    "centred": True,
    "c": 1,
    "penalty_quantile": "maximum",
    "penalty_confidence": 0.9,
    "penalty_simulations": 20,
}
VARIANTS = {
    "baseline": {},
    "median_lambda": {"penalty_quantile": "median"},
    "raw": {"centred": False, "c": 0.1},
    "lags_and_index": {"lags": 3, "price_index": "USACPIALLMINMEI", "c": 0.5},
    "inside_window": {"inside_window": True},
    "l1qr": {"inside_window": True, "penalty_rule": "l1qr", "c": 1.5},
}
SCORING = {"first_year": 1984, "draws": 256, "resamples": 99, "t_r": 22}
ORIGINS = pd.period_range("1981-01", "1985-12", freq="M")


def simulated_levels():
    months = pd.period_range("1973-01", "1987-02", freq="M")
    steps = 0.003 + lfilter(
        [1], [1, -0.5], np.random.default_rng(0).normal(0, 0.004, (len(months), 6)), axis=0
    )
    names = ["CPIAUCSL", "USACPIALLMINMEI", "RATE", "LOG", "LATE", "ENDED"]
    data = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), months, names).assign(FLAT=2.0)
    data.loc[:"1979-12", "LATE"] = np.nan
    data.loc["1982-03":, "ENDED"] = np.nan
    return data


DATA = simulated_levels()


def observations(data):
    return Observations(list(data.index.astype(str)), {name: data[name].to_numpy() for name in data})


def regressions(numbers=slice(None), data=DATA, **changes):
    """The arrays of the origins with these numbers."""
    return quantile_forecasts(observations(data), CODES, InflationDesign(**DESIGN | changes), SEED, numbers)


def study(data=DATA, **changes):
    """The study's tables, by name."""
    design, scoring = InflationDesign(**DESIGN | changes), AnnualScoring(**SCORING)
    fits, designs = {"baseline": regressions(data=data, **changes)}, {"baseline": design}
    return inflation_tables(observations(data), list(CODES), fits, designs, scoring, SEED)["baseline"]


@cache
def plain_series(price_index, lags):
    """Inflation, and the regressors (month, regressor)."""
    inflation, rate = (100 * np.log(DATA[name] / DATA[name].shift(12)) for name in (price_index, "RATE"))
    own = [inflation.shift(lag) for lag in range(lags)]
    return inflation.to_numpy(), np.column_stack(
        [*own, rate, np.log(DATA["LOG"]), DATA["LATE"], DATA["ENDED"]]
    )


def plain_penalties(x, design):
    """What the slopes (tau, regressor) and the intercept (tau) cost, against the summed check loss."""
    uniforms = generator(SEED, "penalty").random((design["penalty_simulations"], design["window"]))[
        :, : len(x)
    ]
    signs = TAUS[:, None, None] - (uniforms <= TAUS[:, None, None])  # (tau, simulation, row)
    if design.get("penalty_rule") == "l1qr":
        x = np.column_stack([np.ones(len(x)), x])
        largest = (np.abs(signs @ x) / np.sqrt((x**2).sum(axis=0))).max(axis=2)
        costs = design["c"] * np.outer(np.quantile(largest, 0.9, axis=1), np.sqrt((x**2).mean(axis=0)))
        return costs[:, 1:], costs[:, 0]
    x = x - x.mean(axis=0) if design["centred"] else x
    loadings = np.sqrt(TAUS * (1 - TAUS))[:, None] * np.sqrt((x**2).mean(axis=0))
    largest = (np.abs(signs @ x) / loadings[:, None]).max(axis=2)
    largest = largest[TAUS == 0.5][0] if design["penalty_quantile"] == "median" else largest.max(axis=0)
    return design["c"] * np.quantile(largest, 0.9) * loadings, None


@cache
def plain_quantiles(variant, origin):
    """Equation (20), as (horizon, tau)."""
    design, t, found = DESIGN | VARIANTS[variant], DATA.index.get_loc(origin), []
    inflation, regressors = plain_series(design["price_index"], design["lags"])
    for h in LEADS:
        count = design["window"] - h if design.get("inside_window") else design["window"]
        rows = t - h - np.arange(count)[::-1]
        x = regressors[:, ~np.isnan(regressors[[*rows, t]]).any(axis=0)]
        penalties = plain_penalties(x[rows], design)
        found.append(plain.regression_quantiles(x[rows], inflation[rows + h], x[t], TAUS, *penalties))
    return np.array(found)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("first", [13, 58])  # ENDED leaves after the first, and LATE enters by the second
def test_quantiles_match_equation_20_under_each_variant(variant, first):
    found = regressions(slice(first, first + 2), **VARIANTS[variant])["quantiles"]
    expected = [plain_quantiles(variant, origin) for origin in ORIGINS[first : first + 2]]
    np.testing.assert_allclose(found, expected, atol=1e-7)


def knots(quantiles):
    """The appendix's distribution: linear between the quantiles, and with its outer slopes as far as 0 and 1."""
    return np.r_[0, TAUS, 1], np.r_[
        2 * quantiles[0] - quantiles[1], quantiles, 2 * quantiles[-1] - quantiles[-2]
    ]


def test_the_compiled_draws_are_those_of_the_general_quantile_grid():
    rng = np.random.default_rng(1)
    quantiles = np.sort(rng.standard_t(3, (2, 12, 99)).round(1))  # rounded, so that some are tied
    normal_scores = np.hstack([2 * rng.standard_normal((12, 5000)), [[-np.inf, -8.5, 0, 8.5, 40]] * 12])
    for origins in (0, slice(None)):
        drawn = Percentiles(quantiles)[origins].from_scores(normal_scores)
        expected = QuantileGrid(TAUS, quantiles)[origins].from_scores(normal_scores)
        np.testing.assert_allclose(drawn, expected, rtol=0, atol=1e-9)


@cache
def plain_tables():
    inflation, _ = plain_series("CPIAUCSL", 2)
    pits, years = pd.DataFrame(np.nan, ORIGINS, LEADS), {}
    for origin in ORIGINS:
        for h, quantiles in zip(LEADS, plain_quantiles("baseline", origin), strict=True):
            levels, values = knots(quantiles)
            pits.loc[origin, h] = np.interp(inflation[DATA.index.get_loc(origin + h)], values, levels)
    monthly = 100 * np.log(DATA["CPIAUCSL"]).diff()
    for year in (1984, 1985, 1986):
        origin = pd.Period(f"{year - 1}-12")
        matrix = plain.rank_correlation(pits[: origin - 12].tail(SCORING["t_r"]))
        functions = [
            partial(np.interp, xp=knots(q)[0], fp=knots(q)[1]) for q in plain_quantiles("baseline", origin)
        ]
        forecasts = plain.annual_forecast(
            functions, matrix, np.ones(12) / 12, 0, SCORING["draws"], SEED, year
        )
        # The paper's route, through the monthly rates.
        outcome = monthly[f"{year - 1}-02" : f"{year}-12"] @ average_growth_weights(12)
        years[year] = outcome, matrix, forecasts
    pit_rows = [
        {"variant": "baseline", "origin": origin, "horizon": h, "pit": pit}
        for (origin, h), pit in pits.stack().items()
    ]
    return plain.annual_rows("baseline", years, SCORING["resamples"], SEED) | {"pits": pit_rows}


@pytest.fixture(scope="module")
def tables():
    return study()


def test_inflation_tables_match_a_plain_computation(tables):
    plain.assert_annual_tables(tables, plain_tables(), 1e-4)


# LATE has 61 months at 1985-01, which serve the origins from 1985-02. ENDED is known up to the origin 1982-02.
USAGE = {"CPIAUCSL": 60, "RATE": 60, "LOG": 60, "LATE": 11, "ENDED": 14, "FLAT": 0, "ABSENT": 0}


def test_usage_counts_the_origins_at_which_a_predictor_enters(tables):
    rows = [{"variant": "baseline", "series": name, "origins": count} for name, count in USAGE.items()]
    assert_table(tables["usage"], rows, ["variant", "series"])


def test_a_predictor_leaves_at_the_first_origin_that_lacks_it():
    entered = regressions(slice(12, 16))["entered"][:, list(CODES).index("ENDED")]
    assert entered.tolist() == [True, True, False, False]


def test_the_table_of_predictors_gives_each_its_code_source_and_origins(tables):
    predictors = [
        Predictor("LATE", 1, "", "x"),
        Predictor("ABSENT", 5, "", "y"),
        Predictor("LOG", 4, "", "z"),
    ]
    columns = ["series", "status", "source", "file", "first", "last"]
    log = ["LOG", "used", "fred", "LOG.csv", "1973-01", "1987-02"]
    late = ["LATE", "used", "local", "LATE.csv", "1980-01", "1987-02"]
    provenance = pd.DataFrame([log, ["RATE", *log[1:]], late], columns=columns)
    table = predictor_table(predictors, provenance, tables["usage"])
    assert list(table.columns) == ["description", "code", *columns, "origins"]
    assert table.fillna("").to_numpy().tolist() == [
        ["x", 1, *late, 11],
        ["y", 5, "ABSENT", "", "", "", "", "", 0],
        ["z", 4, *log, 60],
    ]


@pytest.mark.parametrize("separator", [",", ";"])
def test_inflation_is_a_predictor_even_if_the_table_omits_it(tmp_path, separator):
    text = "series,code,fred_md_column,description\nLOG,4,,A logged series\n"
    (tmp_path / "predictors.csv").write_text(text.replace(",", separator))
    assert read_codes(tmp_path / "predictors.csv") == {"CPIAUCSL": 5, "LOG": 4}


@pytest.mark.parametrize("variant", ["baseline", "l1qr"])
def test_chunks_of_origins_change_no_quantile(variant):
    whole, *parts = (
        regressions(cut, **VARIANTS[variant]) for cut in (slice(53, None), slice(53, 56), slice(56, 60))
    )
    for name, values in whole.items():
        np.testing.assert_array_equal(values, np.concatenate([part[name] for part in parts]))


def test_the_latest_origin_is_the_last_that_a_year_follows():
    latest, dated = (
        regressions(slice(59, None), last_origin=last)["quantiles"] for last in ("latest", "1986-02")
    )
    np.testing.assert_array_equal(latest, dated)


def with_missing_prices(first, last):
    data = DATA.copy()
    data.loc[first:last, "CPIAUCSL"] = np.nan
    return data


def test_a_price_index_that_is_late_or_absent_is_reported(caplog):
    absent = study(DATA.drop(columns="USACPIALLMINMEI"), price_index="USACPIALLMINMEI")
    assert all(table.empty for table in absent.values())
    assert "no source has USACPIALLMINMEI" in caplog.text
    # The second own lag is first known at 1975-03. One window starts at 1975-01, and two at 1975-02.
    study(with_missing_prices("1973-01", "1974-01"), last_origin="1984-12")
    assert "baseline: 3 regressions lose their first rows" in caplog.text
    short = regressions(slice(3), with_missing_prices("1973-01", "1974-01"))["short"]
    assert np.argwhere(short).tolist() == [[0, 10], [0, 11], [1, 11]]


@pytest.mark.parametrize(
    ("month", "message"),
    [("1980-01", "has a gap after the first origin"), ("1979-10", "too few months without")],
)
def test_a_gap_in_the_price_index_is_refused(month, message):
    with pytest.raises(InputError, match=message):
        regressions(data=with_missing_prices(month, month))
