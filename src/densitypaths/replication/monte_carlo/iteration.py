"""One iteration of the Monte Carlo of section 4. Its sample also serves the annual regression of section 5.2."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import rejects_by_centring
from densitypaths.evaluation.scores import forecast_scores, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.replication.monte_carlo.axes import ANNUAL_AND_YOY, QUARTERS, TARGETS, YEARS
from densitypaths.replication.monte_carlo.exercise import Exercise, direct_densities, run_exercise
from densitypaths.replication.monte_carlo.optimal import optimal_pits, optimal_quantiles
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign, MonteCarloDesign
from densitypaths.replication.running.iterations import Arrays, generator
from densitypaths.replication.settings import NOMINAL_SIZE
from densitypaths.targets import average_growth_weights

_ANNUAL_AVERAGE = TARGETS.index("annual_average")


def iteration(process: Process, design: MonteCarloDesign, seed: int, number: int) -> Arrays:
    """Simulate one sample, and return its score ratios and the decisions of its tests.

    `tables.LAYOUTS` names the axes of each array. The last axis is always the year ahead.
    """
    rng = _iteration_generator(process, seed, number)
    exercise = run_exercise(process, ANNUAL_AND_YOY, design, rng)
    losses = _split_by_year(exercise.losses())  # (method, score, target, year, origin)
    copula_loss, benchmark_loss = losses.mean(axis=-1)

    direct = _direct_annual_forecasts(exercise, design)
    annual_averages = exercise.outcomes[:, : len(YEARS)]
    direct_loss = forecast_scores(annual_averages, direct).mean(axis=1)  # (score, year)

    # All series of PITs share the bootstrap's random numbers, so no decision depends on which others are tested.
    copula, benchmark = exercise.forecasts
    pits = [
        copula.pit(exercise.outcomes),
        benchmark.pit(exercise.outcomes),
        optimal_pits(process, exercise.states, exercise.origins, exercise.outcomes),
        direct.pit(annual_averages),
    ]
    on_ecdf, on_r = _rejects_calibration(_split_by_year(np.hstack(pits)), design.test_resamples, rng)
    return {
        "ratio": copula_loss / benchmark_loss,
        "accuracy": _rejects_equal_accuracy(process, exercise, losses),
        "calibration": on_ecdf[:, :-1],
        "calibration_on_r": on_r[:, :-1],
        "direct_ratio": copula_loss[:, _ANNUAL_AVERAGE] / direct_loss,
        "direct_calibration": on_ecdf[:, -1],
        "direct_calibration_on_r": on_r[:, -1],
    }


def accuracy_iteration(process: Process, design: ExerciseDesign, seed: int, number: int) -> Arrays:
    """Simulate one sample as `iteration` does, and return only the tests against the optimal forecast."""
    exercise = run_exercise(process, ANNUAL_AND_YOY, design, _iteration_generator(process, seed, number))
    return {"accuracy": _rejects_equal_accuracy(process, exercise, _split_by_year(exercise.losses()))}


def _iteration_generator(process: Process, seed: int, number: int) -> np.random.Generator:
    return generator(seed, "monte_carlo", process.errors, process.theta, number)


def _split_by_year(values: Floats) -> Floats:
    """Rearrange an array (..., origin, target and year) as (..., target, year, origin)."""
    by_target_and_year = values.reshape(*values.shape[:-1], -1, len(YEARS))
    return np.moveaxis(by_target_and_year, -3, -1)


def _direct_annual_forecasts(exercise: Exercise, design: ExerciseDesign) -> Marginals:
    """Return the forecasts (origin, year) of equation (15), which regresses the annual average on its own past."""
    y = exercise.states[:, 0]
    annual_average = np.convolve(y, average_growth_weights(QUARTERS))[: len(y)]
    leads = QUARTERS * np.array(YEARS)
    return direct_densities(annual_average, leads, exercise.origins, design.t_is, design.skewed_model)


def _rejects_equal_accuracy(process: Process, exercise: Exercise, losses: Floats) -> np.ndarray:
    """Test each method against the optimal forecast. The axes are (method, information, score, target, year)."""
    quantiles = optimal_quantiles(process, exercise.states, exercise.origins)
    optimal_losses = _split_by_year(grid_scores(exercise.outcomes, quantiles).swapaxes(0, 1))
    differences = losses[:, None] - optimal_losses
    # Origins are a year apart, so the errors of forecasts n years ahead overlap at n - 1 lags.
    p_values = [equal_accuracy(differences[..., index, :], year - 1) for index, year in enumerate(YEARS)]
    return np.stack(p_values, axis=-1) < NOMINAL_SIZE


def _rejects_calibration(pits: Floats, resamples: int, rng: np.random.Generator) -> np.ndarray:
    """Test that PITs (series, year, origin) are uniform. The axes are (centring, statistic, series, year)."""
    decisions = []
    for index, year in enumerate(YEARS):
        multi_step = year > 1
        decisions.append(rejects_by_centring(pits[:, index], multi_step, resamples, rng))
    return np.stack(decisions, axis=-1)
