"""The matrix c + (1 - c) phi^|i - j|: a shift of the whole path, on top of errors that fade like an AR(1)."""

import numpy as np

from densitypaths.arrays import Floats

PARAMETERS = 2
_SHARES = (np.arange(40)[:, None] / 40) ** 2  # closest near zero: over many horizons, a small c adds up
_PERSISTENCES = np.arange(-49, 50) / 50


def fit(sample: Floats) -> tuple[Floats, float]:
    """The likeliest such matrix on a grid, and its c, for Normal scores with these sample correlations."""
    row, column = divmod(int(misfit(_SHARES, _PERSISTENCES, sample).argmin()), len(_PERSISTENCES))
    c, phi, horizons = float(_SHARES[row, 0]), _PERSISTENCES[column], np.arange(len(sample))
    return c + (1 - c) * (phi**horizons)[np.abs(horizons[:, None] - horizons)], c


def misfit(c: Floats, phi: Floats, sample: Floats) -> Floats:
    """log det R + trace(R^-1 sample), without forming R.

    R is (1 - c) (F + odds 11'), where F = phi^|i - j| has a tridiagonal inverse. Sherman and Morrison's formula
    does the rest.
    """
    size, odds = len(sample), c / (1 - c)
    loadings = np.repeat(((1 - phi) / (1 + phi))[:, None], size, axis=1)  # F^-1 1, as (phi, horizon)
    for end in (0, -1):
        loadings[:, end] += phi / (1 + phi)
    gain = 1 + odds * loadings.sum(axis=1)
    log_determinant = size * np.log(1 - c) + (size - 1) * np.log(1 - phi**2) + np.log(gain)
    trace_without_factor = (size + phi**2 * (size - 2) - 2 * phi * sample.trace(1)) / (1 - phi**2)
    explained = odds / gain * ((loadings @ sample) * loadings).sum(axis=1)
    return log_determinant + (trace_without_factor - explained) / (1 - c)
