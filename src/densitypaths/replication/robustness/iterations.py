"""Section 5.1: how the gain depends on the sample sizes and on persistence."""

from dataclasses import replace

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.replication.monte_carlo.axes import ANNUAL
from densitypaths.replication.monte_carlo.exercise import Exercise, run_exercise
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign
from densitypaths.replication.robustness.settings import DeterminantDesign
from densitypaths.replication.running.iterations import Arrays, generator


def grid_iteration(process: Process, design: ExerciseDesign, seed: int, number: int) -> Arrays:
    """Return the copula's gains (score, year) in one sample, for one cell of the grid of sample sizes in figure 5."""
    rng = generator(seed, "grid", process.errors, process.theta, design.t_is, design.t_r, number)
    return {"gain": _gains(run_exercise(process, ANNUAL, design, rng))}


def determinant_iteration(process: Process, design: DeterminantDesign, seed: int, number: int) -> Arrays:
    """Draw the parameters of the process at random, and return the gains and det(R) in one sample, for figure 6."""
    rng = generator(seed, "determinant", number)
    low, high = design.coefficient_range
    theta, loading, gamma = rng.uniform(low, high, size=3)
    lowest_sd, highest_sd = design.sd_x_range
    sd_x = rng.uniform(lowest_sd, highest_sd)
    drawn = replace(process, theta=theta, loading=loading, gamma=gamma, sd_x=sd_x)
    exercise = run_exercise(drawn, ANNUAL, design, rng)
    return {"gain": _gains(exercise), "determinant": np.linalg.det(exercise.matrix)}


def _gains(exercise: Exercise) -> Floats:
    """Return the copula's gains (score, year) over the benchmark, in per cent of the benchmark's mean score."""
    copula, benchmark = exercise.losses().mean(axis=2)
    return 100 * (1 - copula / benchmark)
