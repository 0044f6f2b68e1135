"""The matrix c + (1 - c) phi^|i - j|: a shift of the whole path, on top of errors that fade like an AR(1)."""

import numpy as np

from densitypaths.arrays import Floats

PARAMETERS = 2
_SHARES = (np.arange(40)[:, None] / 40) ** 2  # finest near zero, since even a small c matters in a long sum
_PERSISTENCES = np.arange(-49, 50) / 50


def fit(sample: Floats) -> tuple[Floats, float]:
    """Fit c and phi by maximum likelihood on a grid, and return the matrix and c.

    `sample` is the correlation matrix of the normal scores.
    """
    deviances = deviance(_SHARES, _PERSISTENCES, sample)
    row, column = np.unravel_index(deviances.argmin(), deviances.shape)
    c, phi = float(_SHARES[row, 0]), _PERSISTENCES[column]
    horizons = np.arange(len(sample))
    distances = np.abs(horizons[:, None] - horizons)
    return c + (1 - c) * (phi**horizons)[distances], c


def deviance(c: Floats, phi: Floats, sample: Floats) -> Floats:
    """Return log det R + trace(R^-1 sample), which is -2 times the log likelihood per origin, up to a constant.

    R is never formed. It equals (1 - c) (F + odds 11'), where odds = c / (1 - c) and F = phi^|i - j|. F has a
    tridiagonal inverse, and the Sherman-Morrison formula gives the inverse and determinant of R from it.
    """
    size, odds = len(sample), c / (1 - c)
    # F^-1 1, as (phi, horizon). Only the first and the last horizon differ from the others.
    inverse_row_sums = np.repeat(((1 - phi) / (1 + phi))[:, None], size, axis=1)
    for end in (0, -1):
        inverse_row_sums[:, end] += phi / (1 + phi)
    determinant_ratio = 1 + odds * inverse_row_sums.sum(axis=1)  # det(F + odds 11') / det(F)
    log_determinant = size * np.log(1 - c) + (size - 1) * np.log(1 - phi**2) + np.log(determinant_ratio)
    trace_without_factor = (size + phi**2 * (size - 2) - 2 * phi * sample.trace(1)) / (1 - phi**2)
    explained = odds / determinant_ratio * ((inverse_row_sums @ sample) * inverse_row_sums).sum(axis=1)
    return log_determinant + (trace_without_factor - explained) / (1 - c)
