"""Section 5.2: the paper's two formulas for the ratio of mean squared errors, beside a simulation."""

import numpy as np
import pandas as pd
from scipy.linalg import solve_banded

from densitypaths.arrays import Floats
from densitypaths.replication.running.iterations import generator
from densitypaths.targets import average_growth_weights

# Equations (16) and (17), as polynomials in rho, highest power first: the copula's error over the annual regression's.
_FORMULAS = {1: ([1, 4, 5], [6, 8, 6]), 2: ([1, 4, 7, 8, 8, 8, 6], [6, 8, 8, 8, 8, 8, 6])}


def msfe_ratios(rhos: list[float], periods: int, seed: int) -> pd.DataFrame:
    """For an AR(1) with two periods a year, and an annual forecast of rho^(2 year) times this year's value."""
    rows = []
    for rho in rhos:
        y = _ar1(rho, generator(seed, "msfe", rho).standard_normal(periods))
        annual = np.convolve(y, average_growth_weights(2))[:periods]
        for year, (top, bottom) in _FORMULAS.items():
            lead = 2 * year
            slope = 0.5 * rho ** (lead - 2) + rho ** (lead - 1) + 0.5 * rho**lead
            fine, coarse = annual[lead:] - slope * y[:-lead], annual[lead:] - rho**lead * annual[:-lead]
            formula = np.polyval(top, rho) / np.polyval(bottom, rho)
            rows.append((rho, year, formula, (fine**2).mean() / (coarse**2).mean()))
    return pd.DataFrame(rows, columns=["rho", "year", "formula", "simulated"])


def _ar1(rho: float, shocks: Floats) -> Floats:
    """The y that solves y_t - rho y_(t-1) = shock_t, from zero."""
    bands = np.repeat([[1.0], [-rho]], len(shocks), axis=1)
    return solve_banded((1, 0), bands, shocks)
