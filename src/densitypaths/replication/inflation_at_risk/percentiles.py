"""Section 6.2: the monthly densities, with a compiled loop for drawing from them.

The inflation variants draw over 400 million monthly rates. Most of the time would go to the Normal cdf.
"""

import numpy as np
from scipy.special import ndtr

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel
from densitypaths.evaluation.scores import LEVELS
from densitypaths.marginals.quantile_grid import QuantileGrid

# The standard Normal cdf and density on a grid. Beyond it, the cdf is within 1e-17 of zero or one.
_GRID_END, _GRID_STEP = 8.5, 1 / 256
_GRID = np.arange(-_GRID_END, _GRID_END + _GRID_STEP, _GRID_STEP)
_CDF, _PDF = ndtr(_GRID), np.exp(-(_GRID**2) / 2) / np.sqrt(2 * np.pi)


class Percentiles(QuantileGrid):
    """A `QuantileGrid` at the 99 percentiles. It gives the same draws, to 1e-12 in probability, in less time."""

    def __init__(self, quantiles: Floats) -> None:
        super().__init__(LEVELS, quantiles)

    def from_scores(self, scores: Floats) -> Floats:
        if self.shape != scores.shape[:-1] or scores.ndim != 2:  # the loop handles one origin at a time
            return super().from_scores(scores)
        knots = self.quantiles(np.linspace(0, 1, len(LEVELS) + 2))
        return _draws(knots, np.ascontiguousarray(scores), _CDF, _PDF)


@kernel
def _draws(knots: Floats, normal_scores: Floats, cdf: Floats, pdf: Floats) -> Floats:
    """Interpolate the knots (horizon, knot), which lie at equal steps from 0 to 1, at Phi(normal_scores)."""
    intervals = knots.shape[1] - 1
    draws = np.empty_like(normal_scores)
    for horizon in range(normal_scores.shape[0]):
        for draw in range(normal_scores.shape[1]):
            z = min(max(normal_scores[horizon, draw], -_GRID_END), _GRID_END)
            # Phi(z), by its Taylor series to the third order about the nearest point of the grid.
            nearest = int((z + _GRID_END) / _GRID_STEP + 0.5)
            z0 = nearest * _GRID_STEP - _GRID_END
            dz = z - z0
            probability = cdf[nearest] + pdf[nearest] * dz * (
                1 - z0 * dz / 2 + (z0 * z0 - 1) * dz * dz * (1 / 6)
            )

            interval = min(int(probability * intervals), intervals - 1)
            left, right = knots[horizon, interval], knots[horizon, interval + 1]
            draws[horizon, draw] = left + (probability * intervals - interval) * (right - left)
    return draws
