from functools import partial

import numpy as np
import pytest

from densitypaths.evaluation.scores import LEVELS, SCORES
from densitypaths.replication.ar_example.gains import expected_scores, gains
from densitypaths.replication.monte_carlo.axes import ANNUAL, ANNUAL_AND_YOY
from densitypaths.replication.monte_carlo.exercise import run_exercise
from densitypaths.replication.monte_carlo.iteration import iteration
from densitypaths.replication.monte_carlo.optimal import optimal_quantiles
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign, MonteCarloDesign
from densitypaths.replication.robustness.iterations import determinant_iteration
from densitypaths.replication.robustness.msfe import msfe_ratios
from densitypaths.replication.robustness.settings import DeterminantDesign
from densitypaths.replication.running.iterations import map_in_workers, stack
from densitypaths.replication.summaries import bootstrap_error

ERRORS = ["normal", "skew_normal", "skew_t"]


@pytest.mark.parametrize("width", [0.3, 1.0, 2.5])
def test_expected_crps_matches_its_closed_form(width):
    exact = np.sqrt(2 * (1 + width**2) / np.pi) - width / np.sqrt(np.pi)
    assert expected_scores(width)["crps"] == pytest.approx(exact, rel=1e-9)


def test_ar_gains_match_an_independent_calculation():
    table = gains([0.0, 0.6], 12)
    assert table.query("rho == 0.6 and horizon == 12")["gain"].round(2).tolist() == [6.11, 14.46, 17.53]
    assert table.query("rho == 0 or horizon == 1")["gain"].abs().max() < 1e-12


@pytest.mark.parametrize("errors", ERRORS)
def test_errors_have_the_stated_moments(errors, paper_config):
    states = Process(errors, 0.4, **paper_config["process"]).simulate(400_000, np.random.default_rng(0))
    shocks = states[1:, 0] - 0.2 - states[:-1] @ [0.4, 0.5]
    assert (shocks.mean(), shocks.std()) == pytest.approx((0, 0.5), abs=0.004)
    assert ((shocks**3).mean() < -0.05) == (errors != "normal")


@pytest.mark.parametrize("errors", ERRORS)
def test_optimal_forecasts_cover_as_they_claim(errors, paper_config):
    process = Process(errors, 0.7, **paper_config["process"])
    states = process.simulate(200_000, np.random.default_rng(1))
    origins = np.arange(10, 199_000, 16)
    quantiles = optimal_quantiles(process, states, origins)
    covered = (ANNUAL_AND_YOY.outcomes(states[:, 0], origins)[..., None] <= quantiles).mean(axis=1)
    assert np.abs(covered - LEVELS).max() < 2 / np.sqrt(len(origins))
    with_x, without_x = np.ptp(quantiles[:, 0], axis=-1)
    assert (with_x < without_x).all()


@pytest.mark.parametrize("errors", ERRORS)
def test_copula_restores_the_spread_that_independence_loses(errors, paper_config):
    model = None if errors == "normal" else paper_config["skewed_model"]
    design = ExerciseDesign(t_is=2000, t_r=1000, t_oos=500, skewed_model=model)
    process = Process(errors, 0.7, **paper_config["process"])
    exercise = run_exercise(process, ANNUAL, design, np.random.default_rng(2))
    copula, benchmark = ((np.abs(f.pit(exercise.outcomes) - 0.5) < 0.4).mean() for f in exercise.forecasts)
    assert copula == pytest.approx(0.8, abs=0.06)
    assert benchmark < 0.65


def test_both_msfe_formulas_match_simulation():
    table = msfe_ratios([-0.6, 0.1, 0.4, 0.8], 400_000, seed=0)
    np.testing.assert_allclose(table["simulated"], table["formula"], atol=0.005)


def test_results_do_not_depend_on_cores_or_chunks(paper_config):
    design = MonteCarloDesign(
        t_is=200, t_r=50, t_oos=50, test_resamples=999, skewed_model=paper_config["skewed_model"]
    )
    task = partial(iteration, Process("skew_t", 0.4, **paper_config["process"]), design, 1)
    whole = stack(map_in_workers(task, range(4), 1, "serial"))
    part = stack(map_in_workers(task, range(2, 4), 2, "parallel"))
    for name, values in part.items():
        np.testing.assert_array_equal(values, whole[name][2:])
    assert not np.array_equal(whole["ratio"][0], whole["ratio"][1])


def test_bootstrap_error_is_that_of_a_mean():
    rng = np.random.default_rng(3)
    values = rng.normal(size=(400, 2)) * [1, 5]
    np.testing.assert_allclose(bootstrap_error(values, 999, rng), values.std(axis=0) / 20, rtol=0.1)


def test_a_drawn_process_gains_more_the_smaller_its_determinant(paper_config):
    keys = DeterminantDesign.model_fields.keys() & paper_config["determinant"].keys()
    design = DeterminantDesign(**{key: paper_config["determinant"][key] for key in keys})
    process = Process("normal", 0.0, **paper_config["process"])
    drawn = stack([determinant_iteration(process, design, 3, number) for number in range(60)])
    gains, determinants = drawn["gain"][:, SCORES.index("qwcrps"), -1], drawn["determinant"]
    assert gains[determinants < 0.1].mean() > 5
    assert abs(gains[determinants > 0.5].mean()) < 1


def test_the_direct_annual_regression_loses_one_year_ahead(paper_config):
    """It ignores how the latest quarter differs from the year's average."""
    design = MonteCarloDesign(t_is=200, t_r=50, t_oos=50, test_resamples=99)
    process = Process("normal", 0.4, **paper_config["process"])
    ratios = stack([iteration(process, design, 3, number) for number in range(30)])["direct_ratio"]
    one_year, _, three_years = ratios[:, SCORES.index("crps")].mean(axis=0)
    assert one_year < 0.8
    assert three_years == pytest.approx(1, abs=0.03)
