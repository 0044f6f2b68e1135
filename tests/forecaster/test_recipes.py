"""The numbers in docs/recipes.md agree with closed forms and plain simulations.

test_docs.py checks that the page shows what its commands print. The dependence of the example is estimated, so the
simulations here take the matrix from the library, and compute everything else themselves.
"""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.forecaster.example import example_files

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
LEVELS = [0.05, 0.5, 0.95]
ANNUAL_WEIGHTS = np.array([1, 2, 3, 4, 3, 2, 1]) / 4


def shown(heading, row):
    """The numbers that follow `row` in the output under this heading."""
    section = PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    return np.array(re.search(rf"^{row} +(-?\d.*)$", section, re.M)[1].split(), float)


def input_file(name):
    return pd.read_csv(io.StringIO(re.search(rf"`{name}`:\n\n```text\n(.*?)```", PAGE, re.S)[1]))


def ar1_covariance(coefficient, horizons):
    """The covariance of an AR(1)'s forecast errors, from their loadings on shocks of unit variance."""
    lags = np.subtract.outer(range(horizons), range(horizons))
    loadings = np.tril(float(coefficient) ** np.abs(lags))
    return loadings @ loadings.T


def with_sds(covariance, sds):
    scale = np.asarray(sds) / np.sqrt(np.diag(covariance))
    return covariance * np.outer(scale, scale)


def example_forecast(horizons):
    """The last actual, and the mean and covariance of the path: an AR(1) with mean 0.5, coefficient 0.7 and sd 0.5."""
    forecasts, actuals = example_files().values()
    history = dp.read_history(forecasts, actuals, horizons=(1, horizons))
    correlation = dp.transform(history, "sum", draws=128).correlation.to_numpy()
    last = actuals["value"].iloc[-1]
    mean = 0.5 + (last - 0.5) * 0.7 ** np.arange(1, horizons + 1)
    return last, mean, with_sds(correlation, 0.5 * np.sqrt(np.diag(ar1_covariance(0.7, horizons))))


def simulate(mean, covariance):
    return np.random.default_rng(0).multivariate_normal(mean, covariance, 400_000)


def test_fourth_quarter_on_fourth_quarter():
    _, mean, covariance = example_forecast(4)
    growth = 100 * ((1 + simulate(mean, covariance) / 100).prod(axis=1) - 1)
    found = shown("Fourth quarter on fourth quarter", "2025Q4 +copula")
    np.testing.assert_allclose(found, np.quantile(growth, LEVELS), atol=0.03)


def test_annual_growth_from_year_on_year_rates():
    fan, levels = input_file("yoy.csv"), input_file("levels.csv")["value"].to_numpy()
    rates = simulate(fan["mean"], with_sds(ar1_covariance(0.85, 4), fan["sd"]))
    growth = 100 * ((levels * (1 + rates / 100)).sum(axis=1) / levels.sum() - 1)
    found = shown("Annual growth from year-on-year rates", "2025 +copula")
    np.testing.assert_allclose(found, np.quantile(growth, LEVELS), atol=0.015)
    assert f"the mean of the rates, {fan['mean'].mean():g}," in PAGE


def test_a_fiscal_year():
    _, mean, covariance = example_forecast(8)
    log_levels = simulate(mean, covariance).cumsum(axis=1)
    log_levels = pd.DataFrame(log_levels, columns=pd.period_range("2025Q1", "2026Q4", freq="Q"))
    log_levels.insert(0, pd.Period("2024Q4"), 0.0)
    this_year, last_year = log_levels.loc[:, "2025Q4":"2026Q3"], log_levels.loc[:, "2024Q4":"2025Q3"]
    growth = this_year.mean(axis=1) - last_year.mean(axis=1)
    np.testing.assert_allclose(shown("A fiscal year", "weighted +copula"), growth.quantile(LEVELS), atol=0.03)


def test_the_chance_of_a_recession():
    last, mean, covariance = example_forecast(4)
    is_negative = np.insert(simulate(mean, covariance), 0, last, axis=1) < 0
    expected = (is_negative[:, 1:] & is_negative[:, :-1]).any(axis=1).mean()
    found = shown("The chance of a recession", "Quarterly growth is below 0 for 2 quarters in a row, [a-z ]+")
    assert found[0] == pytest.approx(expected, abs=0.005)


def test_a_single_published_fan():
    fan, past = input_file("fan.csv"), input_file("growth.csv")["value"]
    weights = ANNUAL_WEIGHTS / 4  # the rates are annualised
    variance = weights[3:] @ with_sds(ar1_covariance(0.6, 4), fan["sd"]) @ weights[3:]
    expected = stats.norm.ppf(LEVELS, weights @ np.r_[past, fan["mean"]], np.sqrt(variance))
    np.testing.assert_allclose(shown("A single published fan", "2025 +copula"), expected, atol=0.01)


@pytest.mark.parametrize("horizon", [4, 8])
def test_the_table_for_choosing_the_coefficient(horizon):
    coefficients, ratios = (
        np.array(re.search(rf"^\| {label} \|(.*)\|$", PAGE, re.M)[1].split("|"), float)
        for label in ("`--ar1`", f"Horizon {horizon}")
    )
    expected = [np.sqrt(ar1_covariance(coefficient, horizon)[-1, -1]) for coefficient in coefficients]
    np.testing.assert_allclose(ratios, expected, atol=0.005)
