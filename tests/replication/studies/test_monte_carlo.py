"""Sections 4 and 5.2: the tables behind figures 2 to 4, 7, 8 and A2."""

from collections import defaultdict
from functools import cache, partial
from itertools import product

import numpy as np
import plain_studies as plain
import pytest
from plain_studies import PROCESS, SCORES, SKEWED_MODEL, TAUS, WEIGHTS, YEARS, assert_table
from scipy.special import ndtr

from densitypaths.evaluation.calibration import rejects_by_centring
from densitypaths.replication.monte_carlo.iteration import accuracy_iteration, iteration
from densitypaths.replication.monte_carlo.optimal import optimal_pits, optimal_quantiles
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import MonteCarloDesign
from densitypaths.replication.monte_carlo.tables import summarise
from densitypaths.replication.running.iterations import generator, map_in_workers, stack

SEED, THETA, RESAMPLES = 3, 0.7, 60
SIZES = {"t_is": 31, "t_r": 16, "t_oos": 14}
TEST_RESAMPLES = 99
ITERATIONS = {"normal": 8, "skew_normal": 2, "skew_t": 2}
METHODS, INFORMATION = ("copula", "benchmark"), ("y_and_x", "y_only")
KEYS = {
    "ratio": ["target", "year", "score"],
    "accuracy": ["method", "optimal", "target", "year", "score"],
    "calibration": ["statistic", "method", "target", "year"],
    "calibration_on_r": ["statistic", "method", "target", "year"],
    "direct_ratio": ["year", "score"],
    "direct_calibration": ["statistic", "year"],
    "direct_calibration_on_r": ["statistic", "year"],
}


def study(errors, one_iteration=iteration, threads=1):
    """The study's tables, by the names of KEYS."""
    model = None if errors == "normal" else SKEWED_MODEL
    design = MonteCarloDesign(**SIZES, test_resamples=TEST_RESAMPLES, skewed_model=model)
    task = partial(one_iteration, Process(errors, THETA, **PROCESS), design, SEED)
    arrays = stack(map_in_workers(task, range(ITERATIONS[errors]), threads, "test"))
    return summarise([({"errors": errors, "theta": THETA}, arrays)], RESAMPLES, SEED)


def optimal_moments(states, origins, information, target, year):
    """The target's mean at each origin and its standard deviation, by running equation (10) forward."""
    intercept, loading, gamma, sd_y, sd_x = (
        PROCESS[k] for k in ("intercept", "loading", "gamma", "sd_y", "sd_x")
    )
    y, x = states[origins].T
    unknown_sd = 0
    if information == "y_only":  # X is regressed on Y, by their stationary moments
        x_variance = sd_x**2 / (1 - gamma**2)
        covariance = loading * gamma * x_variance / (1 - THETA * gamma)
        y_variance = (loading**2 * x_variance + 2 * THETA * loading * covariance + sd_y**2) / (1 - THETA**2)
        x = covariance / y_variance * (y - intercept / (1 - THETA))
        unknown_sd = np.sqrt(x_variance - covariance**2 / y_variance)
    before, after = plain.target_weights(target, year)
    mean = np.array([before @ states[t - 2 : t + 1, 0] for t in origins])
    # Errors are held as loadings on independent shocks: the unknown part of X, and then two for each quarter.
    shocks = np.eye(25)
    y_error, x_error, error = 0, unknown_sd * shocks[0], 0
    for weight, e1, e2 in zip(after, shocks[1:13], shocks[13:], strict=True):
        y, x = intercept + THETA * y + loading * x, gamma * x
        y_error, x_error = THETA * y_error + loading * x_error + sd_y * e1, gamma * x_error + sd_x * e2
        mean, error = mean + weight * y, error + weight * y_error
    return mean, np.linalg.norm(error)


def skewed_optimal_pits(errors, run):
    """Return the package's own PITs, which have no closed form. Tests below check them against a simulation."""
    outcomes = np.column_stack([run.outcomes[cell] for cell in product(WEIGHTS, YEARS)])
    return optimal_pits(Process(errors, THETA, **PROCESS), run.states, np.array(run.origins), outcomes)


def plain_iteration(errors, number):
    """Each table's values in one sample, by their labels. Only Normal errors have a closed optimal forecast."""
    rng, skewed = generator(SEED, "monte_carlo", errors, THETA, number), errors != "normal"
    run = plain.exercise({"errors": errors, "theta": THETA, **PROCESS}, *SIZES.values(), rng)
    y, found = run.states[:, 0], defaultdict(dict)
    annual = np.array(
        [np.nan if t < 6 else WEIGHTS["annual_average"] @ y[t - 6 : t + 1] for t in range(len(y))]
    )
    direct = plain.direct_densities(annual, run.origins, [4, 8, 12], SIZES["t_is"], skewed)  # equation (15)
    for year in YEARS:
        for target, score in product(WEIGHTS, SCORES):
            copula, benchmark = (run.losses[method, target, year][score].mean() for method in METHODS)
            found["ratio"][target, year, score] = copula / benchmark

        for target, information in product(WEIGHTS, () if skewed else INFORMATION):
            moments = optimal_moments(run.states, run.origins, information, target, year)
            optimal = plain.scores(run.outcomes[target, year], plain.normal_quantiles(*moments))
            for method, score in product(METHODS, SCORES):
                p_value = plain.p_value(run.losses[method, target, year][score] - optimal[score], year - 1)
                found["accuracy"][method, information, target, year, score] = p_value < 0.05

        outcomes = run.outcomes["annual_average", year]
        if skewed:
            quantiles, direct_pits = direct[:, year - 1].quantiles(TAUS), direct[:, year - 1].cdf(outcomes)
        else:
            mean, sd = direct[..., year - 1]
            quantiles, direct_pits = plain.normal_quantiles(mean, sd), ndtr((outcomes - mean) / sd)
        for score, losses in plain.scores(outcomes, quantiles).items():
            copula = run.losses["copula", "annual_average", year][score]
            found["direct_ratio"][year, score] = copula.mean() / losses.mean()

        pits = {("direct_calibration",): direct_pits} | {
            ("calibration", method, target): run.pits[method, target, year]
            for target, method in product(WEIGHTS, METHODS)
        }
        for column, target in enumerate(WEIGHTS):
            outcomes = run.outcomes[target, year]
            if skewed:
                true_pits = skewed_optimal_pits(errors, run)[:, 3 * column + year - 1]
            else:
                mean, sd = optimal_moments(run.states, run.origins, "y_and_x", target, year)
                true_pits = ndtr((outcomes - mean) / sd)
            pits["calibration", "optimal", target] = true_pits
        decisions = rejects_by_centring(np.array(list(pits.values())), year > 1, TEST_RESAMPLES, rng)
        cells = product(["", "_on_r"], ["ks", "cvm"], pits)
        for (centring, statistic, (table, *labels)), rejected in zip(cells, decisions.flat, strict=True):
            found[table + centring][statistic, *labels, year] = rejected
    return found


@cache
def plain_tables(errors):
    iterations, tables = [plain_iteration(errors, number) for number in range(ITERATIONS[errors])], {}
    for name, cells in iterations[0].items():
        tables[name] = []
        for labels in cells:
            rng = generator(SEED, "bootstrap", name, errors, THETA)
            mean, error = plain.mean_and_error([found[name][labels] for found in iterations], RESAMPLES, rng)
            tables[name].append(
                {"errors": errors, "theta": THETA, **dict(zip(KEYS[name], labels, strict=True))}
                | {"ratio" if "ratio" in name.split("_") else "rejection_rate": mean}
                | {"se": error, "iterations": len(iterations)}
            )
    return tables


@pytest.fixture(scope="module")
def tables():
    return cache(study)


def assert_plain(tables, errors, name):
    assert_table(tables[name], plain_tables(errors)[name], ["errors", "theta", *KEYS[name]], 1e-6)


@pytest.mark.parametrize("errors", ITERATIONS)
def test_score_ratios_match_a_plain_computation(tables, errors):
    assert_plain(tables(errors), errors, "ratio")


def test_rejections_against_the_optimal_forecast_match_a_plain_computation(tables):
    assert_plain(tables("normal"), "normal", "accuracy")


def test_the_study_of_large_samples_makes_the_same_tests():
    assert_plain(study("normal", accuracy_iteration), "normal", "accuracy")


@pytest.mark.parametrize("errors", ITERATIONS)
@pytest.mark.parametrize("name", ["calibration", "calibration_on_r"])
def test_rejections_of_calibration_match_a_plain_computation(tables, errors, name):
    assert_plain(tables(errors), errors, name)


@pytest.mark.parametrize("errors", ITERATIONS)
def test_ratios_to_the_direct_regression_match_a_plain_computation(tables, errors):
    assert_plain(tables(errors), errors, "direct_ratio")


@pytest.mark.parametrize("errors", ITERATIONS)
@pytest.mark.parametrize("name", ["direct_calibration", "direct_calibration_on_r"])
def test_calibration_of_the_direct_regression_matches_a_plain_computation(tables, errors, name):
    assert_plain(tables(errors), errors, name)


def test_the_optimal_forecast_has_its_closed_form_with_normal_errors():
    process = Process("normal", THETA, **PROCESS)
    states, origins = process.simulate(30, np.random.default_rng(0)), np.array([5, 17])
    expected = [
        [
            plain.normal_quantiles(*optimal_moments(states, origins, known, *cell))
            for cell in product(WEIGHTS, YEARS)
        ]
        for known in INFORMATION
    ]
    np.testing.assert_allclose(
        optimal_quantiles(process, states, origins), np.swapaxes(expected, 1, 2), atol=3e-4
    )


@pytest.mark.parametrize(
    ("errors", "recorded"),
    [
        ("skew_normal", [[-1.404527, 4.520618, 9.646808], [-2.994937, 3.036541, 8.303670]]),
        ("skew_t", [[-1.741506, 4.574262, 9.453030], [-3.319265, 3.088479, 8.118953]]),
    ],
)
def test_the_optimal_forecast_has_its_recorded_quantiles_with_skewed_errors(errors, recorded):
    """The second year's average at 1, 50 and 99%. Coverage alone would not notice a coarser convolution."""
    quantiles = optimal_quantiles(Process(errors, THETA, **PROCESS), np.ones((3, 2)), np.array([2]))
    np.testing.assert_allclose(quantiles[:, 0, 1, [0, 49, 98]], recorded, atol=1e-5)


@pytest.mark.parametrize("errors", ["skew_normal", "skew_t"])
def test_optimal_forecasts_cover_as_they_claim(errors):
    process = Process(errors, THETA, **PROCESS)
    states, origins = process.simulate(100_000, np.random.default_rng(1)), np.arange(10, 99_000, 16)
    windows = states[origins[:, None] + np.arange(-2, 13), 0]
    outcomes = windows @ np.transpose(
        [np.hstack(plain.target_weights(*cell)) for cell in product(WEIGHTS, YEARS)]
    )
    covered = (outcomes[..., None] <= optimal_quantiles(process, states, origins)).mean(axis=1)
    assert np.abs(covered - TAUS).max() < 2 / np.sqrt(len(origins))


@pytest.mark.parametrize("errors", ITERATIONS)
def test_the_pit_of_an_optimal_quantile_is_its_level(errors):
    process = Process(errors, THETA, **PROCESS)
    states, origins = process.simulate(30, np.random.default_rng(0)), np.array([5, 17])
    given_y_and_x, _ = optimal_quantiles(process, states, origins)
    for position in (0, 29, 98):
        pits = optimal_pits(process, states, origins, given_y_and_x[..., position])
        np.testing.assert_allclose(pits, TAUS[position], atol=1e-9)


@pytest.mark.parametrize("errors", ITERATIONS)
def test_errors_have_the_stated_moments(errors):
    states = Process(errors, THETA, **PROCESS).simulate(200_000, np.random.default_rng(0))
    shocks = states[1:, 0] - PROCESS["intercept"] - states[:-1] @ [THETA, PROCESS["loading"]]
    assert (shocks.mean(), shocks.std()) == pytest.approx((0, PROCESS["sd_y"]), abs=0.005)
    assert ((shocks**3).mean() < -0.05) == (errors != "normal")


def test_workers_change_no_result(tables):
    in_workers = study("skew_t", threads=2)
    for name, table in tables("skew_t").items():
        assert table.equals(in_workers[name])
