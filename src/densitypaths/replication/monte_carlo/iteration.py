"""One sample of section 4, on which the direct annual regression of section 5.2 is judged too."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import rejects_by_centring
from densitypaths.evaluation.scores import forecast_scores, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.replication.monte_carlo.axes import ANNUAL_AND_YOY, QUARTERS, TARGETS, YEARS
from densitypaths.replication.monte_carlo.exercise import Exercise, direct_densities, run_exercise
from densitypaths.replication.monte_carlo.optimal import optimal_quantiles
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign, MonteCarloDesign
from densitypaths.replication.running.iterations import Arrays, generator
from densitypaths.replication.settings import NOMINAL_SIZE
from densitypaths.targets import average_growth_weights

_ANNUAL_AVERAGE = TARGETS.index("annual_average")


def iteration(process: Process, design: MonteCarloDesign, seed: int, number: int) -> Arrays:
    """Score ratios and test decisions, each with the axes that `tables.LAYOUTS` names, and then the year."""
    rng = _stream(process, seed, number)
    exercise = run_exercise(process, ANNUAL_AND_YOY, design, rng)
    losses = _by_year(exercise.losses())  # (method, score, target, year, origin)
    copula, benchmark = losses.mean(axis=-1)

    direct = _direct_annual_forecasts(exercise, design)
    annual_averages = exercise.outcomes[:, : len(YEARS)]
    direct_loss = forecast_scores(annual_averages, direct).mean(axis=1)  # (score, year)

    # One bootstrap serves five series of PITs: each method for each target, and last the direct regression.
    pits = [
        *(forecast.pit(exercise.outcomes) for forecast in exercise.forecasts),
        direct.pit(annual_averages),
    ]
    on_ecdf, on_r = _rejects_calibration(_by_year(np.hstack(pits)), design.test_resamples, rng)
    return {
        "ratio": copula / benchmark,
        "accuracy": _rejects_against_optimal(process, exercise, losses),
        "calibration": on_ecdf[:, :-1],
        "calibration_on_r": on_r[:, :-1],
        "direct_ratio": copula[:, _ANNUAL_AVERAGE] / direct_loss,
        "direct_calibration": on_ecdf[:, -1],
        "direct_calibration_on_r": on_r[:, -1],
    }


def accuracy_iteration(process: Process, design: ExerciseDesign, seed: int, number: int) -> Arrays:
    """Only the tests against the optimal forecast."""
    exercise = run_exercise(process, ANNUAL_AND_YOY, design, _stream(process, seed, number))
    return {"accuracy": _rejects_against_optimal(process, exercise, _by_year(exercise.losses()))}


def _stream(process: Process, seed: int, number: int) -> np.random.Generator:
    return generator(seed, "monte_carlo", process.errors, process.theta, number)


def _by_year(values: Floats) -> Floats:
    """From (..., origin, target and year) to (..., target, year, origin)."""
    return np.moveaxis(values.reshape(*values.shape[:-1], -1, len(YEARS)), -3, -1)


def _direct_annual_forecasts(exercise: Exercise, design: ExerciseDesign) -> Marginals:
    """Equation (15): the annual average regressed on its own past. The forecasts are (origin, year)."""
    y = exercise.states[:, 0]
    annual = np.convolve(y, average_growth_weights(QUARTERS))[: len(y)]
    return direct_densities(
        annual, QUARTERS * np.array(YEARS), exercise.origins, design.t_is, design.skewed_model
    )


def _rejects_against_optimal(process: Process, exercise: Exercise, losses: Floats) -> np.ndarray:
    """(method, information, score, target, year). Forecasts for year y overlap at y - 1 lags."""
    quantiles = optimal_quantiles(process, exercise.states, exercise.origins)
    optimal = _by_year(grid_scores(exercise.outcomes, quantiles).swapaxes(0, 1))  # (information, score, ...)
    excess = losses[:, None] - optimal
    p_values = [equal_accuracy(excess[..., index, :], year - 1) for index, year in enumerate(YEARS)]
    return np.stack(p_values, axis=-1) < NOMINAL_SIZE


def _rejects_calibration(pits: Floats, resamples: int, rng: np.random.Generator) -> np.ndarray:
    """(centring, statistic, series, year), from PITs (series, year, origin)."""
    by_year = [
        rejects_by_centring(pits[:, index], year > 1, resamples, rng) for index, year in enumerate(YEARS)
    ]
    return np.stack(by_year, axis=-1)
