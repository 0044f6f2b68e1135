"""Marginals interpolated between quantiles, as in the paper's appendix."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.interpolation import interpolate_rows


class QuantileGrid(Marginals):
    r"""Distributions interpolated between quantiles, as in the paper's appendix.

    The cdf is linear between quantiles, and keeps its outer slopes until it reaches 0 and 1. Tied quantiles make a
    point mass. Where the two outermost are tied, the distribution ends there.

    Parameters
    ----------
    levels : sequence of float
        Two or more increasing probabilities, strictly between 0 and 1.
    quantiles : array_like
        Each distribution's quantiles at those levels, sorted along the last axis.

    Notes
    -----
    Between the quantiles :math:`q_i` and :math:`q_{i+1}`, at the levels :math:`\tau_i` and :math:`\tau_{i+1}`,

    .. math:: F(y) = \tau_i + (\tau_{i+1} - \tau_i) \frac{y - q_i}{q_{i+1} - q_i} .

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.QuantileGrid([0.1, 0.5, 0.9], [0, 1, 3]).cdf([0.5, 2])
    array([0.3, 0.7])
    """

    _batched = ("_knots",)

    def __init__(self, levels: ArrayLike, quantiles: ArrayLike) -> None:
        p, q = np.ravel(levels).astype(float), np.atleast_1d(np.asarray(quantiles, dtype=float))
        self._levels = np.concatenate([[0.0], p, [1.0]])
        if len(p) < 2 or q.shape[-1] != len(p) or not (np.diff(self._levels) > 0).all():
            raise InputError("Give two or more increasing levels between 0 and 1, and one quantile for each.")
        if not np.isfinite(q).all() or (np.diff(q) < 0).any():
            raise InputError("Quantiles must be finite and sorted.")
        lowest = q[..., :1] - (q[..., 1:2] - q[..., :1]) * p[0] / (p[1] - p[0])
        highest = q[..., -1:] + (q[..., -1:] - q[..., -2:-1]) * (1 - p[-1]) / (p[-1] - p[-2])
        self._knots = np.concatenate([lowest, q, highest], axis=-1)
        self.shape = q.shape[:-1]

    def _describe(self) -> str:
        return f"shape={self.shape}, quantiles={len(self._levels) - 2}"

    def _cdf(self, x: Floats) -> Floats:
        return self._probability(self._level_at(x, np.less_equal))

    def _mass(self, x: Floats) -> Floats:
        return self._cdf(x) - self._probability(self._level_at(x, np.less))

    def _probability(self, level: Floats) -> Floats:
        """Convert an interpolated level to a probability. They differ only in a subclass that uses another scale."""
        return level

    def _level_at(self, x: Floats, compare: np.ufunc) -> Floats:
        """Return the interpolated level at x. At tied knots, `compare` picks the top or the bottom of the jump."""
        passed = compare(self._knots[..., None, :], x[..., None]).sum(axis=-1)
        upper = passed.clip(1, len(self._levels) - 1)
        left, right = (np.take_along_axis(self._knots, i, -1) for i in (upper - 1, upper))
        share = (x - left) / np.where(right > left, right - left, 1)
        level = self._levels[upper - 1] + share * (self._levels[upper] - self._levels[upper - 1])
        level = np.where(passed == upper, level, passed > 0)  # outside the knots, it is 0 or 1
        return np.where(np.isnan(x), np.nan, level)

    def _ppf(self, p: Floats) -> Floats:
        points, rows = self._point_rows(p)
        knots = self._knots.reshape(-1, len(self._levels))
        return interpolate_rows(points, rows, self._levels, knots).reshape(*self.shape, p.shape[-1])
