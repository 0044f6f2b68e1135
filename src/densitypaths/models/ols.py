"""Direct forecasts by least squares over a rolling window, for nested sets of regressors at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel
from densitypaths.errors import InputError, warn
from densitypaths.marginals.normal import Normal
from densitypaths.models.standardise import centre_and_scale


@dataclass(frozen=True)
class NestedFits:
    """Forecasts and residual sums of squares (origin, outcome, model). Model i has the first sizes[i] regressors."""

    means: Floats
    squares: Floats
    sizes: Ints
    window: int

    def model(self, size: int) -> Normal:
        """The predictive densities of one model."""
        return self._densities(np.full(self.means.shape[:2], list(self.sizes).index(size)))

    def best_by_bic(self, sizes: Sequence[int]) -> Normal:
        """At each origin and for each outcome, the densities of whichever of these models has the lowest BIC."""
        # exp(BIC / n), up to a constant
        penalty = np.where(np.isin(self.sizes, sizes), self.window ** (self.sizes / self.window), np.inf)
        return self._densities((self.squares * penalty).argmin(axis=-1))

    def _densities(self, chosen: Ints) -> Normal:
        mean, squares = (
            np.take_along_axis(a, chosen[..., None], -1)[..., 0] for a in (self.means, self.squares)
        )
        return Normal(mean, np.sqrt(squares / (self.window - 1 - self.sizes[chosen])))


def direct_ols(
    regressors: Floats, outcomes: Floats, leads: Ints, origins: Ints, window: int, sizes: Sequence[int]
) -> NestedFits:
    """Regress each outcome on a constant and the leading regressors, at each origin.

    outcomes[t, m] is observed leads[m] periods after regressors[t]. Each fit takes the latest `window` rows
    whose outcome is known at the origin, so all sizes share one sample.
    """
    first = origins[0] - leads.max() + 1 - window
    if first < 0 or window <= max(sizes) + 1:
        raise InputError(f"A window of {window} rows does not fit the data, or is too short for the model.")
    x, y = regressors[first : origins[-1] + 1], outcomes[first : origins[-1] + 1]
    # Units come from the first window, so that later data cannot touch an earlier fit even by rounding.
    (x_centre, x_scale), (y_centre, y_scale) = centre_and_scale(x[:window]), centre_and_scale(y[:window])
    design = np.ones((len(x), 1 + max(sizes)))
    design[:, 1:] = ((x - x_centre) / x_scale)[:, : max(sizes)]
    slots = np.full(len(x) + leads.max(), -1)
    slots[origins - first] = np.arange(len(origins))
    counts = np.unique(sizes)
    standard = np.ascontiguousarray((y - y_centre) / y_scale)
    means, squares, collinear = _roll(design, standard, leads, slots, window, counts)
    if not (np.isfinite(means).all() and np.isfinite(squares).all()):
        raise InputError("Least squares needs finite data, but a value in a window is missing or infinite.")
    if collinear:
        message = f"A constant or collinear regressor was left out of {collinear} regression windows."
        warn(message)
    return NestedFits(
        y_centre[:, None] + y_scale[:, None] * means, y_scale[:, None] ** 2 * squares, counts, window
    )


@kernel
def _factor(gram: Floats, factor: Floats) -> bool:
    """Cholesky factor with its diagonal inverted. A collinear column gets zeros; says whether one did."""
    collinear = False
    for i in range(len(gram)):
        for j in range(i + 1):
            value = gram[i, j]
            for k in range(j):
                value -= factor[i, k] * factor[j, k]
            if j < i:
                factor[i, j] = value * factor[j, j]
            elif value <= 1e-11 * max(gram[i, i], gram[0, 0]):
                factor[i, i], collinear = 0.0, True
            else:
                factor[i, i] = 1 / np.sqrt(value)
    return collinear


@kernel
def _forward_solve(factor: Floats, sides: Floats) -> None:
    for i in range(len(factor)):
        for j in range(i):
            for m in range(sides.shape[1]):
                sides[i, m] -= factor[i, j] * sides[j, m]
        for m in range(sides.shape[1]):
            sides[i, m] *= factor[i, i]


@kernel
def _roll(
    x: Floats, y: Floats, leads: Ints, slots: Ints, window: int, sizes: Ints
) -> tuple[Floats, Floats, int]:
    """One factor a window serves every outcome and size: the window ending at t forecasts from t + lead."""
    p, count = x.shape[1], y.shape[1]
    means = np.empty((slots.max() + 1, count, len(sizes)))
    squares = np.empty_like(means)
    xx, xy, yy = np.zeros((p, p)), np.zeros((p, count)), np.zeros(count)
    factor, sides = np.zeros((p, p)), np.zeros((p, 2 * count))
    collinear = 0
    for t in range(len(x) - leads.min()):
        for row, weight in ((t, 1.0), (t - window, -1.0)):
            if row >= 0:
                for i in range(p):
                    for j in range(i + 1):
                        xx[i, j] += weight * x[row, i] * x[row, j]
                    for m in range(count):
                        xy[i, m] += weight * x[row, i] * y[row, m]
                for m in range(count):
                    yy[m] += weight * y[row, m] ** 2
        if t < window - 1:
            continue
        collinear += _factor(xx, factor)
        for i in range(p):
            for m in range(count):
                sides[i, m], sides[i, count + m] = xy[i, m], x[min(t + leads[m], len(x) - 1), i]
        _forward_solve(factor, sides)
        for m in range(count):
            slot = slots[t + leads[m]]
            if slot >= 0:
                mean, rest, done = 0.0, yy[m], 0
                for model, size in enumerate(sizes):
                    for i in range(done, size + 1):
                        mean += sides[i, m] * sides[i, count + m]
                        rest -= sides[i, m] ** 2
                    means[slot, m, model], squares[slot, m, model], done = mean, rest, size + 1
    return means, squares, collinear
