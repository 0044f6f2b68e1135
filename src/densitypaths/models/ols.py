"""Direct forecasts by least squares over a rolling window, for nested sets of regressors at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel
from densitypaths.errors import InputError, warn
from densitypaths.marginals.normal import Normal
from densitypaths.models.standardise import centre_and_scale

_COLLINEAR = 1e-11  # the share of a regressor's sum of squares that the earlier ones must leave unexplained
_VECTOR = 16  # rows are padded to a multiple of this, which the compiled loops take in one step


@dataclass(frozen=True)
class NestedFits:
    """The least-squares fits of nested models, where model i has the first sizes[i] regressors.

    The forecasts and sums of squares are in standard units: an outcome is centre + scale * its standard value.
    """

    means: Floats  # (model, window, outcome): the point forecasts
    squares: Floats  # (model, window, outcome): the residual sums of squares
    window_of: Ints  # (origin, outcome): the window that each forecast comes from
    centre: Floats
    scale: Floats
    sizes: Ints
    rows: int  # the number of observations in a window

    def model(self, size: int) -> Normal:
        """Return the predictive densities (origin, outcome) of the model with this many regressors."""
        return self._densities(list(self.sizes).index(size))

    def best_by_bic(self, sizes: Sequence[int]) -> Normal:
        """Return the densities of the model with the lowest BIC among these sizes, for each origin and outcome."""
        best, lowest = np.zeros(self.squares.shape[1:], int), np.full(self.squares.shape[1:], np.inf)
        for model, size in enumerate(self.sizes.tolist()):
            if size in sizes:
                # exp(BIC / n) is the sum of squares times n^(size / n), up to a constant.
                criterion = self.squares[model] * self.rows ** (size / self.rows)
                np.putmask(best, criterion < lowest, model)
                np.fmin(lowest, criterion, out=lowest)
        return self._densities(best[self.window_of, np.arange(len(self.centre))])

    def _densities(self, model: int | Ints) -> Normal:
        """Return Normal densities with the point forecast as mean, and the unbiased residual variance."""
        chosen = np.ravel_multi_index((model, self.window_of, np.arange(len(self.centre))), self.means.shape)
        variance = self.squares.take(chosen) / (self.rows - 1 - self.sizes[model])
        return Normal(self.centre + self.scale * self.means.take(chosen), self.scale * np.sqrt(variance))


def direct_ols(
    regressors: Floats, outcomes: Floats, leads: Ints, origins: Ints, window: int, sizes: Sequence[int]
) -> NestedFits:
    """Regress each outcome on a constant and the leading regressors, at each origin: equations (11) and (18).

    outcomes[t, m] is observed leads[m] periods after regressors[t]. Each fit takes the latest `window` rows
    whose outcome is known at the origin, so all sizes share one sample.
    """
    first = origins[0] - leads.max() + 1 - window
    if first < 0 or window <= max(sizes) + 1:
        raise InputError(f"A window of {window} rows does not fit the data, or is too short for the model.")
    used = slice(first, origins[-1] + 1)
    x, y = regressors[used, : max(sizes)], outcomes[used]
    # Units come from the first window, so that later data cannot touch an earlier fit even by rounding.
    (x_centre, x_scale), (y_centre, y_scale) = centre_and_scale(x[:window]), centre_and_scale(y[:window])
    design = np.ones((len(x), 1 + max(sizes)))
    design[:, 1:] = (x - x_centre) / x_scale
    standard = np.ascontiguousarray((y - y_centre) / y_scale)
    ordered = np.array(sorted(set(sizes)))
    means, squares, collinear = rolling_fits(design, standard, leads, window, ordered)
    window_of = origins[:, None] - leads - (first + window - 1)
    largest_model = (-1, window_of, np.arange(len(leads)))  # it uses every regressor
    if not np.isfinite(means[largest_model] + squares[largest_model]).all():
        raise InputError("Least squares needs finite data, but a value in a window is missing or infinite.")
    if collinear:
        warn(
            f"A constant or collinear regressor was left out of {collinear} regression windows.",
            code="collinear-regressor",
        )
    return NestedFits(means, squares, window_of, y_centre, y_scale, ordered, window)


def plain_rolling_fits(x: Floats, y: Floats, leads: Ints, window: int, sizes: Ints) -> tuple[Floats, Floats]:
    """Compute the results of `rolling_fits` one regression at a time, for the tests. x starts with the constant."""
    means, squares = np.empty((2, len(sizes), len(x) - leads.min() - window + 1, len(leads)))
    for cell in np.ndindex(means.shape):
        model, start, outcome = cell
        rows, columns = slice(start, start + window), slice(1 + sizes[model])
        origin = min(start + window - 1 + leads[outcome], len(x) - 1)
        coefficients = np.linalg.lstsq(x[rows, columns], y[rows, outcome])[0]
        means[cell] = x[origin, columns] @ coefficients
        squares[cell] = ((y[rows, outcome] - x[rows, columns] @ coefficients) ** 2).sum()
    return means, squares


@kernel
def _eliminate(table: Floats, inverse_pivots: Floats) -> bool:
    """Apply Gaussian elimination to [X'X, ...] in place, and return whether any regressor was collinear.

    Row i then belongs to regressor i with the earlier regressors partialled out. A collinear regressor gets an
    inverse pivot of zero, which leaves it out of the fit.
    """
    collinear = False
    for i in range(len(table)):
        size = max(table[i, i], table[0, 0])
        for earlier in range(i):
            slope = table[earlier, i] * inverse_pivots[earlier]
            for column in range(table.shape[1]):
                table[i, column] -= slope * table[earlier, column]
        if table[i, i] <= _COLLINEAR * size:
            inverse_pivots[i], collinear = 0.0, True
        else:
            inverse_pivots[i] = 1 / table[i, i]
    return collinear


@kernel
def rolling_fits(x: Floats, y: Floats, leads: Ints, window: int, sizes: Ints) -> tuple[Floats, Floats, int]:
    """Return forecasts and residual sums of squares (size, window, outcome), and the number of collinear windows.

    The cross products are updated as rows enter and leave the window, and one elimination serves every outcome and
    model size. The window that ends at row t forecasts from row t + lead, or from the last row if that comes first.
    """
    regressors, outcomes, last_end = x.shape[1], y.shape[1], len(x) - 1 - leads.min()
    means = np.empty((len(sizes), last_end + 2 - window, outcomes))
    squares = np.empty_like(means)
    # The columns of a table: X'X, then X'y for each outcome, then each outcome's regressors at its origin.
    xy, at_origin = regressors, regressors + outcomes
    width = -(-(at_origin + outcomes) // _VECTOR) * _VECTOR  # rounded up to a multiple of _VECTOR
    sums, table = np.zeros((regressors, width)), np.zeros((regressors, width))
    entering, leaving = np.zeros(width), np.zeros(width)  # a row's regressors, and then its outcomes
    yy, mean, unexplained = np.zeros(outcomes), np.zeros(outcomes), np.zeros(outcomes)
    inverse_pivots, collinear = np.zeros(regressors), 0
    for end in range(last_end + 1):
        start = end + 1 - window
        for row, joined in ((end, entering), (start - 1, leaving)):
            if row >= 0:
                for i in range(regressors):
                    joined[i] = x[row, i]
                for m in range(outcomes):
                    joined[xy + m] = y[row, m]
        for m in range(outcomes):
            yy[m] += entering[xy + m] ** 2 - leaving[xy + m] ** 2
        for i in range(regressors):
            new, old = entering[i], leaving[i]
            for column in range(width):
                sums[i, column] += new * entering[column] - old * leaving[column]
                table[i, column] = sums[i, column]
        if start < 0:
            continue
        for m in range(outcomes):
            origin = min(end + leads[m], len(x) - 1)
            for i in range(regressors):
                table[i, at_origin + m] = x[origin, i]
            mean[m], unexplained[m] = 0.0, yy[m]
        collinear += _eliminate(table, inverse_pivots)
        model = 0
        for i in range(regressors):  # the regressors are now orthogonal, so each adds its own term
            products, values, inverse_pivot = table[i, xy:], table[i, at_origin:], inverse_pivots[i]
            for m in range(outcomes):
                slope = products[m] * inverse_pivot
                mean[m] += slope * values[m]
                unexplained[m] -= slope * products[m]
            if model < len(sizes) and i == sizes[model]:
                for m in range(outcomes):
                    means[model, start, m], squares[model, start, m] = mean[m], unexplained[m]
                model += 1
    return means, squares, collinear
