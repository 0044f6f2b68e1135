"""Section 4, and the direct annual regression of section 5.2, which is judged on the same samples."""

import numpy as np

from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import rejects_calibration
from densitypaths.evaluation.scores import grid_scores
from densitypaths.replication.iterations import Arrays, Settings, generator
from densitypaths.replication.monte_carlo.exercise import direct_densities, run_exercise
from densitypaths.replication.monte_carlo.optimal import optimal_quantiles
from densitypaths.replication.monte_carlo.process import ANNUAL_AND_YOY, YEARS, Process
from densitypaths.targets import average_growth_weights


def iteration(process: Process, design: Settings, seed: int, number: int) -> Arrays:
    """Score ratios and test decisions from one sample. The last axis of each is the year."""
    rng = generator(seed, "monte_carlo", process.errors, process.theta, number)
    exercise = run_exercise(process, ANNUAL_AND_YOY, design, rng)
    annual = np.convolve(exercise.states[:, 0], average_growth_weights(4))[: len(exercise.states)]
    direct = direct_densities(annual, 4 * np.array(YEARS), exercise.origins, process.errors, design)

    def by_year(values: np.ndarray) -> np.ndarray:
        """(..., origin, target and year) to (..., target, year, origin)"""
        return np.moveaxis(values.reshape(*values.shape[:-1], -1, len(YEARS)), -3, -1)

    losses = by_year(np.stack([exercise.losses(forecast) for forecast in exercise.forecasts]))
    best = optimal_quantiles(process, exercise.states, exercise.origins)
    excess = losses[:, None] - by_year(grid_scores(exercise.outcomes, best).swapaxes(0, 1))
    pits = [
        forecast.pit(exercise.outcomes[:, : forecast.shape[1]]) for forecast in (*exercise.forecasts, direct)
    ]
    series = by_year(np.hstack(pits))
    rejected = np.stack(
        [rejects_calibration(series[:, year - 1], year > 1, design["test_resamples"], rng) for year in YEARS],
        -1,
    )
    copula, benchmark = losses.mean(axis=-1)
    return {
        "ratio": copula / benchmark,
        "accuracy": np.stack([equal_accuracy(excess[..., y - 1, :], y - 1) < 0.05 for y in YEARS], axis=-1),
        "calibration": rejected[:, :-1],
        "direct_ratio": copula[:, 0] / exercise.losses(direct).mean(axis=1),
        "direct_calibration": rejected[:, -1],
    }
