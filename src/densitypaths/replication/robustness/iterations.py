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
    rng = generator(seed, "grid", process.errors, process.theta, design.t_is, design.t_r, number)
    return {"gain": _gains(run_exercise(process, ANNUAL, design, rng))}


def determinant_iteration(process: Process, design: DeterminantDesign, seed: int, number: int) -> Arrays:
    """An exercise on a process whose dynamics are drawn at random."""
    rng = generator(seed, "determinant", number)
    low, high = design.coefficient_range
    theta, loading, gamma = rng.uniform(low, high, size=3)
    lowest_sd, highest_sd = design.sd_x_range
    drawn = replace(
        process, theta=theta, loading=loading, gamma=gamma, sd_x=rng.uniform(lowest_sd, highest_sd)
    )
    exercise = run_exercise(drawn, ANNUAL, design, rng)
    return {"gain": _gains(exercise), "determinant": np.linalg.det(exercise.matrix)}


def _gains(exercise: Exercise) -> Floats:
    """In per cent, as (score, year)."""
    copula, benchmark = exercise.losses().mean(axis=2)
    return 100 * (1 - copula / benchmark)
