"""Section 5: the tables behind figures 5 and 6, and equations (16) and (17)."""

from functools import cache
from itertools import product

import numpy as np
import plain_studies as plain
import pytest
from plain_studies import PROCESS, SCORES, YEARS, assert_table

from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign
from densitypaths.replication.monte_carlo.tables import summarise
from densitypaths.replication.robustness.iterations import determinant_iteration, grid_iteration
from densitypaths.replication.robustness.msfe import msfe_ratios
from densitypaths.replication.robustness.settings import DeterminantDesign
from densitypaths.replication.robustness.tables import determinant_table
from densitypaths.replication.running.iterations import generator, stack

SEED, THETA, ITERATIONS, RESAMPLES, T_OOS = 3, 0.4, 3, 20, 10
GRID = [{"t_is": 25, "t_r": 15}, {"t_is": 40, "t_r": 20}]
DRAWN = {"t_is": 30, "t_r": 40, "t_oos": T_OOS, "coefficient_range": [-0.8, 0.9], "sd_x_range": [0.3, 0.7]}


def grid_study():
    process, designs = Process("normal", THETA, **PROCESS), []
    for sizes in GRID:
        design = ExerciseDesign(**sizes, t_oos=T_OOS)
        designs.append((sizes, stack([grid_iteration(process, design, SEED, n) for n in range(ITERATIONS)])))
    return summarise(designs, RESAMPLES, SEED)["gain"]


def determinant_study():
    process, design = Process("normal", 0.0, **PROCESS), DeterminantDesign(**DRAWN)
    return determinant_table(
        stack([determinant_iteration(process, design, SEED, n) for n in range(ITERATIONS)])
    )


def plain_gain(run, year, score):
    """The share of the benchmark's loss that the copula saves, in per cent."""
    copula, benchmark = (run.losses[m, "annual_average", year][score].mean() for m in ("copula", "benchmark"))
    return 100 * (benchmark - copula) / benchmark


@cache
def plain_grid():
    process, rows = {"errors": "normal", "theta": THETA, **PROCESS}, []
    for sizes in GRID:
        streams = [generator(SEED, "grid", "normal", THETA, *sizes.values(), n) for n in range(ITERATIONS)]
        runs = [plain.exercise(process, *sizes.values(), T_OOS, rng) for rng in streams]
        for year, score in product(YEARS, SCORES):
            rng = generator(SEED, "bootstrap", "gain", *sizes.values())
            gain, error = plain.mean_and_error([plain_gain(run, year, score) for run in runs], RESAMPLES, rng)
            rows.append(
                sizes | {"year": year, "score": score, "gain": gain, "se": error, "iterations": ITERATIONS}
            )
    return rows


@cache
def plain_determinants():
    rows = []
    for number in range(ITERATIONS):
        rng = generator(SEED, "determinant", number)
        drawn = {name: rng.uniform(-0.8, 0.9) for name in ("theta", "loading", "gamma")}
        process = {"errors": "normal", **PROCESS, **drawn, "sd_x": rng.uniform(0.3, 0.7)}
        run = plain.exercise(process, DRAWN["t_is"], DRAWN["t_r"], T_OOS, rng)
        rows += [
            {"iteration": number, "score": score, "year": year}
            | {"determinant": np.linalg.eigvalsh(run.matrix).prod(), "gain": plain_gain(run, year, score)}
            for year, score in product(YEARS, SCORES)
        ]
    return rows


def test_gains_by_sample_size_match_a_plain_computation():
    assert_table(grid_study(), plain_grid(), ["t_is", "t_r", "year", "score"])


def test_gains_and_determinants_match_a_plain_computation():
    assert_table(determinant_study(), plain_determinants(), ["iteration", "score", "year"])


def squared_errors(y, rho, year):
    """Of the annual average's forecast from the latest half-year, and from the latest annual average.

    `y` is (period, ...), and zero before its start.
    """
    y = np.concatenate([np.zeros((2, *y.shape[1:])), y])
    annual, lead = y[:-2] / 2 + y[1:-1] + y[2:] / 2, 2 * year
    slope = rho ** (lead - 2) / 2 + rho ** (lead - 1) + rho**lead / 2
    return (annual[lead:] - slope * y[2:-lead]) ** 2, (annual[lead:] - rho**lead * annual[:-lead]) ** 2


def test_both_msfe_formulas_match_the_exact_ratio_and_its_simulation():
    rhos, periods, rows = [-0.6, 0.3, 0.8], 150, []
    for rho, year in product(rhos, (1, 2)):
        times = np.arange(periods)
        responses = np.tril(rho ** np.abs(times[:, None] - times))  # (period, shock)
        exact = [errors[-1].sum() for errors in squared_errors(responses, rho, year)]
        sample = responses @ generator(SEED, "msfe", rho).standard_normal(periods)
        simulated = [errors.mean() for errors in squared_errors(sample, rho, year)]
        rows.append(
            {"rho": rho, "year": year, "formula": np.divide(*exact), "simulated": np.divide(*simulated)}
        )
    assert_table(msfe_ratios(rhos, periods, SEED), rows, ["rho", "year"])


def test_the_seed_gives_the_recorded_gains():
    """The plain computations share the study's random numbers, so they would not notice if those changed."""
    gains = grid_study().query("year == 3 and score == 'qwcrps'")
    assert gains[["gain", "se"]].to_numpy().ravel() == pytest.approx(
        [0.721906, 3.410200, 7.240225, 3.213931], abs=1e-6
    )
