"""Linear quantile regression, plain over moving windows or penalised over a range of quantiles.

An intercept is always added, and comes first among the coefficients.

Notes
-----
The coefficients at level tau minimise the summed check loss, sum_t u_t (tau - 1{u_t < 0}), of the residuals u_t.
This is a linear programme, which simplex.py solves exactly.
"""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import DensityPathsError, InputError
from densitypaths.models.simplex import solve_quantiles, solve_windows
from densitypaths.models.standardise import centre_and_scale


class _Problem:
    """A regression's data in the form that the simplex solver takes.

    The columns are standardised by their centre and scale in the `reference` rows. An identity matrix is put above
    the data, with one row for each coefficient. y is (row, outcome), and all the outcomes share the regressors.
    """

    def __init__(self, x: Floats, y: Floats, reference: slice, centred: bool = True) -> None:
        data = np.column_stack([x, y])
        if not np.isfinite(data).all():
            raise InputError("Quantile regression needs finite data, but a value is missing or infinite.")
        centre, scale = centre_and_scale(data[reference])
        if not centred:
            centre, scale = np.zeros_like(centre), scale + np.abs(centre)
        data = (data - centre) / scale
        slopes = data.shape[1] - y.shape[1]
        self.size = 1 + slopes
        self.x_centre, self.y_centre = centre[:slopes], centre[slopes:]
        self.x_scale, self.y_scale = scale[:slopes], scale[slopes:]
        self.rows = np.ones((self.size + len(y), self.size))
        self.rows[: self.size] = np.eye(self.size)
        self.rows[self.size :, 1:] = data[:, :slopes]
        self.outcomes = np.zeros((y.shape[1], len(self.rows)))
        self.outcomes[:, self.size :] = data[:, slopes:].T

    def in_data_units(self, fits: Floats) -> Floats:
        """Convert the solver's coefficients (..., outcome, tau, coefficient) to the units of the data, in place."""
        if np.isnan(fits).any():
            raise DensityPathsError("Quantile regression did not converge: regressors are all but collinear.")
        fits *= self.y_scale[:, None, None]
        fits[..., 1:] /= self.x_scale
        fits[..., 0] += self.y_centre[:, None] - (fits[..., 1:] * self.x_centre).sum(axis=-1)
        return fits


def rolling_qr(x: Floats, y: Floats, starts: Ints, stops: Ints, taus: ArrayLike) -> Floats:
    """Return the coefficients (window, tau, 1 + regressors) for rows starts[w]:stops[w]. Windows may not move back.

    If y is (row, outcome), each outcome has its own windows (window, outcome), and its axis follows the window's.
    """
    outcomes = y.reshape(len(y), -1)
    starts, stops = starts.reshape(len(starts), -1), stops.reshape(len(stops), -1)
    if starts.min() < 0 or stops.max() > len(y) or (stops <= starts).any():
        raise InputError("A regression window is empty or reaches outside the data.")
    if (starts[1:] < starts[:-1]).any() or (stops[1:] < stops[:-1]).any():
        raise InputError("Regression windows must move forward.")
    used = np.arange(starts.min(), stops.max())
    needed = np.where(used[:, None] < stops[-1], outcomes[used], 0)  # later outcomes may not be known yet
    # Units come from rows before any first window ends, so that later data cannot touch a fit even by rounding.
    problem = _Problem(x[used], needed, slice(0, stops[0].min() - used[0]))
    shift, levels = problem.size - used[0], np.array(taus, dtype=float)
    fits = [
        solve_windows(problem.rows, outcome, own_starts + shift, own_stops + shift, levels)
        for outcome, own_starts, own_stops in zip(problem.outcomes, starts.T, stops.T, strict=True)
    ]
    coefficients = problem.in_data_units(np.stack(fits, axis=1))
    return coefficients if y.ndim == 2 else coefficients[:, 0]


def lasso_qr(
    x: Floats, y: Floats, taus: ArrayLike, penalties: Floats, intercept_penalties: Floats | None = None
) -> Floats:
    """Return the coefficients (tau, 1 + regressors) of lasso quantile regressions.

    If y is (row, outcome), the coefficients get a first axis over the outcomes.

    Notes
    -----
    As in the paper's equation (20), b minimises the summed check loss plus sum_j penalties[tau, j] |b_j|. The
    intercept is not penalised, unless `intercept_penalties` gives it a penalty at each tau.

    References
    ----------
    Belloni, A. and Chernozhukov, V. (2011). L1-penalized quantile regression in high-dimensional sparse models.
    The Annals of Statistics, 39(1), 82-130.
    """
    levels = np.array(taus, dtype=float)
    # Column by column, so that one outcome's rounding does not depend on which others come with it.
    x, outcomes = np.asfortranarray(x), np.asfortranarray(y.reshape(len(y), -1))
    # Centring would change what the intercept is, and so what it costs.
    problem = _Problem(x, outcomes, slice(None), centred=intercept_penalties is None)
    costs = np.empty((len(levels), problem.size))
    costs[:, 0] = 0 if intercept_penalties is None else intercept_penalties
    costs[:, 1:] = penalties / problem.x_scale
    fits = np.array([solve_quantiles(problem.rows, outcome, levels, costs) for outcome in problem.outcomes])
    return problem.in_data_units(fits).reshape(*y.shape[1:], *costs.shape)


def direct_quantiles(
    regressors: Floats, outcomes: Floats, leads: Ints, origins: Ints, window: int | None, taus: ArrayLike
) -> Floats:
    """Return the direct quantile forecasts (origin, outcome, tau) of equation (12), sorted so that they do not cross.

    outcomes[t, m] is observed leads[m] periods after regressors[t]. Each fit takes the latest `window` rows
    whose outcome is known at the origin, or all of them for None.
    """
    stops = origins[:, None] - leads + 1
    starts = np.zeros_like(stops) if window is None else stops - window
    fits = rolling_qr(regressors, outcomes, starts, stops, taus)
    intercepts, slopes = fits[..., 0], fits[..., 1:]
    quantiles = intercepts + (slopes * regressors[origins, None, None]).sum(axis=-1)
    return np.sort(quantiles, axis=-1)
