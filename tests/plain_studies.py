"""The paper's steps written out one forecast at a time, for the tests of the studies to compare their tables with.

Nothing here comes from a study. From the package it takes the seeded random numbers, the solver of one quantile
regression and the skew-t, which their own tests hold to scipy, HiGHS and R.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy import stats
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtr, ndtri

from densitypaths import fit_skewt, independent_scores
from densitypaths.models.quantile import lasso_qr
from densitypaths.replication.running.iterations import generator

TAUS = np.arange(1, 100) / 100
SCORES = ("crps", "qwcrps", "qs10", "qs90")
YEARS = (1, 2, 3)
# Equations (13) and (14), on the quarters up to the last of the year.
WEIGHTS = {"annual_average": np.array([1, 2, 3, 4, 3, 2, 1]) / 4, "yoy": np.array([1, 1, 1, 1])}
# No two are equal, so that a mix-up shows.
PROCESS = {"intercept": 0.2, "loading": 0.6, "gamma": 0.45, "sd_y": 0.5, "sd_x": 0.3, "slant": -3, "dof": 8}
SKEWED_MODEL = {"quantiles": [0.05, 0.25, 0.5, 0.75, 0.95], "max_dof": 30, "draws": 64}


def assert_table(table, rows, keys, tolerance=1e-8):
    """Check that the table has exactly these rows, in any order, and that it starts with their columns."""
    expected = pd.DataFrame(rows)
    assert list(table.columns[: expected.shape[1]]) == list(expected.columns)
    found, wanted = (
        frame[expected.columns].astype(dict.fromkeys(keys, str)).sort_values(keys)
        for frame in (table, expected)
    )
    assert found[keys].to_numpy().tolist() == wanted[keys].to_numpy().tolist()
    for column in expected.columns.drop(keys):
        np.testing.assert_allclose(
            found[column].astype(float),
            wanted[column].astype(float),
            rtol=tolerance,
            atol=tolerance / 10,
            err_msg=column,
        )


def scores(outcomes, quantiles):
    """Each score of forecasts with quantiles at TAUS, along the last axis."""
    miss = np.asarray(outcomes)[..., None] - quantiles
    loss = np.where(miss >= 0, TAUS * miss, (TAUS - 1) * miss)
    return {
        "crps": 2 * loss.sum(axis=-1) / 100,
        "qwcrps": 2 * loss @ (2 * TAUS - 1) ** 2 / 100,
        "qs10": loss[..., 9],
        "qs90": loss[..., 89],
    }


def normal_quantiles(mean, sd):
    return np.asarray(mean)[..., None] + np.asarray(sd)[..., None] * ndtri(TAUS)


def p_value(differences, lags):
    """Test that the mean difference is zero, against both sides, with Bartlett's weights on `lags` autocovariances."""
    times, centred = np.arange(len(differences)), differences - differences.mean()
    weights = np.maximum(1 - np.abs(times[:, None] - times) / (lags + 1), 0)
    return 2 * ndtr(-abs(differences.sum()) / np.sqrt(centred @ weights @ centred))


def mean_and_error(values, resamples, rng):
    """Return the mean and its bootstrap standard error."""
    values = np.asarray(values, dtype=float)
    picks = rng.integers(len(values), size=(resamples, len(values)))
    return values.mean(), values[picks].mean(axis=1).std(ddof=1)


def block_resamples(periods, resamples, rng):
    """The periods (resample, period) of a circular block bootstrap."""
    length = math.ceil(periods ** (1 / 3))
    starts = rng.integers(periods, size=(resamples, math.ceil(periods / length)))
    return np.array(
        [[(start + i) % periods for start in row for i in range(length)][:periods] for row in starts]
    )


def least_squares(x, y, at):
    """The mean and standard deviation of a forecast from the regressors `at`, and the regression's BIC."""
    rows, terms = len(y), 1 + len(at)
    coefficients, squares, *_ = np.linalg.lstsq(np.column_stack([np.ones(rows), x]), y)
    bic = rows * np.log(squares / rows) + terms * math.log(rows)
    return coefficients[0] + at @ coefficients[1:], np.sqrt(squares / (rows - terms)), bic


def regression_quantiles(x, y, at, taus, penalties=None, intercept_penalties=None):
    """The sorted quantiles of a forecast from the regressors `at`."""
    penalties = np.zeros((len(taus), len(at))) if penalties is None else penalties
    return np.sort(lasso_qr(x, y, taus, penalties, intercept_penalties) @ np.append(1, at))


def rank_correlation(values):
    return np.corrcoef(stats.rankdata(values, axis=0), rowvar=False)


def simulate(process, periods, rng):
    """Simulate equation (10), and return (period, [Y, X]) after a burn-in of 300 periods."""
    folded, free, other = rng.standard_normal((3, 300 + periods))
    delta = 0 if process["errors"] == "normal" else process["slant"] / math.sqrt(1 + process["slant"] ** 2)
    shocks = delta * np.abs(folded) + math.sqrt(1 - delta**2) * free
    mean, square = delta * math.sqrt(2 / math.pi), 1
    if process["errors"] == "skew_t":
        shocks /= np.sqrt(rng.chisquare(process["dof"], len(shocks)) / process["dof"])
        mean, square = delta * _mean_absolute_t(process["dof"]), stats.t.var(process["dof"])
    shocks = process["sd_y"] * (shocks - mean) / math.sqrt(square - mean**2)
    y, x, states = 0, 0, []
    for e1, e2 in zip(shocks, process["sd_x"] * other, strict=True):
        y = process["intercept"] + process["theta"] * y + process["loading"] * x + e1
        x = process["gamma"] * x + e2
        states.append((y, x))
    return np.array(states[300:])


@cache
def _mean_absolute_t(dof):
    return 2 * stats.t(dof).expect(lambda x: x, lb=0)


def direct_densities(series, origins, leads, t_is, skewed):
    """Equation (11) or (12), as (origin, lead): means and standard deviations, or else skew-t distributions."""
    regressions = [
        (series[t - h - t_is + 1 : t - h + 1, None], series[t - t_is + 1 : t + 1], series[[t]])
        for t in origins
        for h in leads
    ]
    shape = len(origins), len(leads)
    if not skewed:
        return np.array([np.hstack(least_squares(*one)[:2]) for one in regressions]).T.reshape(2, *shape)
    taus = SKEWED_MODEL["quantiles"]
    quantiles = np.array([regression_quantiles(*one, taus) for one in regressions])
    return fit_skewt(taus, quantiles.reshape(*shape, -1), SKEWED_MODEL["max_dof"])


def target_weights(target, year):
    """Return the weights on the quarters t - 2 to t, which are known at origin t, and on the twelve that follow."""
    weights, stop = np.zeros(15), 3 + 4 * year
    weights[stop - len(WEIGHTS[target]) : stop] = WEIGHTS[target]
    return weights[:3], weights[3:]


@dataclass
class Exercise:
    states: np.ndarray
    origins: list
    matrix: np.ndarray
    outcomes: dict  # by target and year, over the origins
    losses: dict  # by method, target and year, and then by score
    pits: dict  # by method, target and year


def exercise(process, t_is, t_r, t_oos, rng):
    """Carry out section 4.1 on one sample. Only the first annual average uses its first six quarters."""
    leads, skewed = np.arange(1, 13), process["errors"] != "normal"
    training = list(range(6 + t_is + 11, 6 + t_is + 11 + t_r))
    origins = [training[-1] + 12 + 4 * number for number in range(t_oos)]
    states = simulate(process, origins[-1] + 13, rng)
    y = states[:, 0]
    past, densities = (direct_densities(y, times, leads, t_is, skewed) for times in (training, origins))
    later = np.array([y[t + leads] for t in training])
    matrix = rank_correlation(past.cdf(later) if skewed else ndtr((later - past[0]) / past[1]))
    normals = independent_scores(12, SKEWED_MODEL["draws"], rng) if skewed else None

    found = Exercise(states, origins, matrix, {}, {}, {})
    for method, correlation in (("copula", matrix), ("benchmark", np.eye(12))):
        if skewed:
            uniforms = ndtr(np.linalg.cholesky(correlation) @ normals)
            paths = np.stack([densities[:, h].quantiles(uniforms[h]) for h in range(12)], axis=1)
        for target in WEIGHTS:
            for year in YEARS:
                before, after = target_weights(target, year)
                known = np.array([before @ y[t - 2 : t + 1] for t in origins])
                outcomes = known + [after @ y[t + leads] for t in origins]
                if skewed:
                    draws = known[:, None] + after @ paths
                    quantiles = np.quantile(draws, TAUS, axis=1, method="hazen").T
                    pits = (draws <= outcomes[:, None]).mean(axis=1)
                else:
                    mean = known + densities[0] @ after
                    sd = np.sqrt([after @ (correlation * np.outer(s, s)) @ after for s in densities[1]])
                    quantiles, pits = normal_quantiles(mean, sd), ndtr((outcomes - mean) / sd)
                found.outcomes[target, year] = outcomes
                found.losses[method, target, year] = scores(outcomes, quantiles)
                found.pits[method, target, year] = pits
    return found


def annual_forecast(quantile_functions, matrix, weights, known, draws, seed, year):
    """Draws of an at-risk application's annual average, by each method."""
    normals = independent_scores(len(weights), draws, generator(seed, "annual", year))
    found = {}
    for method, scores in (("copula", np.linalg.cholesky(matrix) @ normals), ("benchmark", normals)):
        paths = [function(u) for function, u in zip(quantile_functions, ndtr(scores), strict=True)]
        found[method] = known + weights @ np.array(paths)
    return found


def annual_rows(variant, years, resamples, seed):
    """The rows of an at-risk application's tables, from each year's outcome, matrix and `annual_forecast`."""
    tables = {"forecasts": [], "densities": [], "matrices": [], "summary": []}
    for year, (outcome, matrix, forecasts) in years.items():
        for method, draws in forecasts.items():
            labels = {"variant": variant, "year": year, "method": method}
            quantiles = np.quantile(draws, TAUS, method="hazen")
            tables["forecasts"].append(
                labels
                | {"outcome": outcome, "pit": (draws <= outcome).mean()}
                | {"q05": quantiles[4], "q50": quantiles[49], "q95": quantiles[94]}
                | scores(outcome, quantiles)
            )
            tables["densities"].append((year, method, draws))
        tables["matrices"] += [
            {"variant": variant, "year": year, "horizon": i + 1, "other_horizon": j + 1, "correlation": value}
            for (i, j), value in np.ndenumerate(matrix)
            if j < i
        ]
    picks = block_resamples(len(years), resamples, generator(seed, "years"))
    for score in SCORES:
        copula, benchmark = (
            np.array([row[score] for row in tables["forecasts"] if row["method"] == method])
            for method in ("copula", "benchmark")
        )
        low, high = np.percentile(
            [copula[pick].mean() / benchmark[pick].mean() for pick in picks], [2.5, 97.5]
        )
        inference = {"p_value": p_value(copula - benchmark, 0), "low": low, "high": high}
        tables["summary"].append(
            {
                "variant": variant,
                "score": score,
                "ratio": copula.mean() / benchmark.mean(),
                "years": len(years),
            }
            | (inference if len(years) >= 10 else dict.fromkeys(inference, np.nan))
        )
    return tables


def assert_annual_tables(tables, expected, tolerance):
    assert_table(tables["pits"], expected["pits"], ["variant", "origin", "horizon"], tolerance)
    assert_table(tables["matrices"], expected["matrices"], ["variant", "year", "horizon", "other_horizon"])
    assert_table(tables["forecasts"], expected["forecasts"], ["variant", "year", "method"], tolerance)
    assert_table(tables["summary"], expected["summary"], ["variant", "score"], tolerance)
    curves = dict(list(tables["densities"].groupby(["year", "method"])))
    assert len(curves) == len(expected["densities"])
    for year, method, draws in expected["densities"]:
        value, density = curves[year, method][["value", "density"]].to_numpy().T
        # A histogram that reaches four bandwidths beyond 99.9% of the draws, smoothed by a Normal kernel.
        low, lower, upper, high = np.quantile(draws, [0.0005, 0.25, 0.75, 0.9995], method="hazen")
        bandwidth = max((upper - lower) / 10, (high - low) / 1000)
        counts, edges = np.histogram(draws, 240, (low - 4 * bandwidth, high + 4 * bandwidth))
        step = edges[1] - edges[0]
        smoothed = gaussian_filter1d(counts / (len(draws) * step), bandwidth / step)
        np.testing.assert_allclose(value, edges[1:] - step / 2, rtol=tolerance, atol=tolerance)
        np.testing.assert_allclose(density, smoothed, atol=0.01 * smoothed.max())  # a draw may change its bin
