"""Section 5.2: the paper's two formulas for the ratio of mean squared forecast errors (MSFE), beside a simulation."""

import numpy as np
import pandas as pd
from scipy.linalg import solve_banded

from densitypaths.arrays import Floats
from densitypaths.replication.running.iterations import generator
from densitypaths.targets import average_growth_weights

_PERIODS_A_YEAR = 2
# Equations (16) and (17), by year ahead: the numerator's and denominator's coefficients, highest power of rho first.
_FORMULAS = {1: ([1, 4, 5], [6, 8, 6]), 2: ([1, 4, 7, 8, 8, 8, 6], [6, 8, 8, 8, 8, 8, 6])}


def msfe_ratios(rhos: list[float], periods: int, seed: int) -> pd.DataFrame:
    r"""Return the copula approach's MSFE over that of the annual regression, by the formulas and by simulation.

    Notes
    -----
    :math:`Y_t` is an AR(1) with two periods a year, and its annual average is
    :math:`Z_t = Y_t / 2 + Y_{t-1} + Y_{t-2} / 2`. The copula approach forecasts :math:`Z_{t+h}` by its expectation
    given :math:`Y_t`. The annual regression forecasts it by :math:`\rho^h Z_t`, as in equation (15).
    """
    rows = []
    for rho in rhos:
        y = _simulate_ar1(rho, generator(seed, "msfe", rho).standard_normal(periods))
        annual = np.convolve(y, average_growth_weights(_PERIODS_A_YEAR))[:periods]
        for year, (numerator, denominator) in _FORMULAS.items():
            h = _PERIODS_A_YEAR * year
            slope_on_y = 0.5 * rho ** (h - 2) + rho ** (h - 1) + 0.5 * rho**h
            copula_errors = annual[h:] - slope_on_y * y[:-h]
            regression_errors = annual[h:] - rho**h * annual[:-h]
            simulated = (copula_errors**2).mean() / (regression_errors**2).mean()
            formula = np.polyval(numerator, rho) / np.polyval(denominator, rho)
            rows.append((rho, year, formula, simulated))
    return pd.DataFrame(rows, columns=["rho", "year", "formula", "simulated"])


def _simulate_ar1(rho: float, shocks: Floats) -> Floats:
    """Return the y that solves y[t] - rho y[t - 1] = shocks[t], starting from zero."""
    diagonals = np.repeat([[1.0], [-rho]], len(shocks), axis=1)
    return solve_banded((1, 0), diagonals, shocks)
