"""Linear quantile regression, plain over moving windows or penalised over a range of quantiles.

An intercept is always added, is never penalised, and comes first among the coefficients.
"""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import DensityPathsError, InputError
from densitypaths.models.simplex import solve_quantiles, solve_windows
from densitypaths.models.standardise import centre_and_scale


class _Problem:
    """The data in the solver's units, below one row for each coefficient."""

    def __init__(self, x: Floats, y: Floats, reference: slice) -> None:
        data = np.column_stack([x, y])
        if not np.isfinite(data).all():
            raise InputError("Quantile regression needs finite data, but a value is missing or infinite.")
        self.centre, self.scale = centre_and_scale(data[reference])
        data = (data - self.centre) / self.scale
        self.size = data.shape[1]
        self.rows = np.ones((self.size + len(y), self.size))
        self.rows[: self.size] = np.eye(self.size)
        self.rows[self.size :, 1:] = data[:, :-1]
        self.y = np.concatenate([np.zeros(self.size), data[:, -1]])

    def in_data_units(self, fits: Floats) -> Floats:
        if np.isnan(fits).any():
            raise DensityPathsError("Quantile regression did not converge: regressors are all but collinear.")
        fits *= self.scale[-1]
        fits[..., 1:] /= self.scale[:-1]
        fits[..., 0] += self.centre[-1] - (fits[..., 1:] * self.centre[:-1]).sum(axis=-1)
        return fits


def rolling_qr(x: Floats, y: Floats, starts: Ints, stops: Ints, taus: ArrayLike) -> Floats:
    """Coefficients (window, tau, 1 + regressors) for rows starts[w]:stops[w]. Neither end may move back."""
    if starts[0] < 0 or stops[-1] > len(y) or (stops <= starts).any():
        raise InputError("A regression window is empty or reaches outside the data.")
    if (starts[1:] < starts[:-1]).any() or (stops[1:] < stops[:-1]).any():
        raise InputError("Regression windows must move forward.")
    used = slice(starts[0], stops[-1])
    # Units come from the first window, so that later data cannot touch an earlier fit even by rounding.
    problem = _Problem(x[used], y[used], slice(0, stops[0] - starts[0]))
    shift = problem.size - starts[0]
    fits = solve_windows(problem.rows, problem.y, starts + shift, stops + shift, np.array(taus, dtype=float))
    return problem.in_data_units(fits)


def lasso_qr(x: Floats, y: Floats, taus: ArrayLike, penalties: Floats) -> Floats:
    """Coefficients (tau, 1 + regressors) that minimise summed check loss + sum_j penalties[tau, j] |b_j|."""
    levels = np.array(taus, dtype=float)
    problem = _Problem(x, y, slice(None))
    costs = np.zeros((len(levels), problem.size))
    costs[:, 1:] = penalties / problem.scale[:-1]
    return problem.in_data_units(solve_quantiles(problem.rows, problem.y, levels, costs))


def direct_quantiles(
    regressors: Floats, outcomes: Floats, leads: Ints, origins: Ints, window: int | None, taus: ArrayLike
) -> Floats:
    """Direct quantile forecasts (origin, outcome, tau), sorted so that they do not cross.

    outcomes[t, m] is observed leads[m] periods after regressors[t]. Each fit takes the latest `window` rows
    whose outcome is known at the origin, or all of them for None.
    """
    forecasts = []
    for outcome, lead in zip(outcomes.T, leads, strict=True):
        stops = origins - lead + 1
        starts = np.zeros_like(stops) if window is None else stops - window
        fits = rolling_qr(regressors, outcome, starts, stops, taus)
        forecasts.append(fits[..., 0] + (fits[..., 1:] * regressors[origins, None, :]).sum(axis=-1))
    return np.sort(np.stack(forecasts, axis=1), axis=-1)
