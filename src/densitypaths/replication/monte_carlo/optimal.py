"""The forecast of someone who knows the simulated process and its parameters."""

from functools import cache

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from densitypaths.arrays import Floats, Ints
from densitypaths.evaluation.scores import LEVELS
from densitypaths.marginals.skewt import SkewT
from densitypaths.replication.monte_carlo.axes import ANNUAL_AND_YOY, HORIZONS
from densitypaths.replication.monte_carlo.process import Process

_MEMORY = 80  # past shocks that still matter
_GRID_POINTS, _GRID_WIDTH = 8192, 40  # the width is in standard deviations
_NEGLIGIBLE_LOADING = 1e-4


def optimal_quantiles(process: Process, states: Floats, origins: Ints) -> Floats:
    """Quantiles (information, origin, target, level).

    Knowing Y alone, X is replaced by its linear projection on Y: exact with Normal errors, and otherwise
    the best linear forecast with its true error distribution.
    """
    slopes, errors = _solve(process)
    mean = process.intercept / (1 - process.theta)
    centre = ANNUAL_AND_YOY.observed(states[:, 0], origins) + mean * ANNUAL_AND_YOY.future.sum(axis=1)
    return (centre + (states[origins] - [mean, 0]) @ slopes.mT)[..., None] + errors[:, None]


@cache
def _solve(process: Process) -> tuple[Floats, Floats]:
    """Slopes (information, target, [Y, X]) on the state, and the errors' quantiles (information, target, level)."""
    powers = np.array([np.linalg.matrix_power(process.transition, n) for n in range(_MEMORY)])
    covariance = solve_discrete_lyapunov(process.transition, np.diag([process.sd_y**2, process.sd_x**2]))
    projection = covariance[0, 1] / covariance[0, 0]
    slopes, errors = [], []
    for weights in ANNUAL_AND_YOY.future:
        on_y, on_x = weights @ powers[1 : HORIZONS + 1, 0]
        # How the target loads on each shock to come, and on the past shocks that Y alone does not reveal.
        future = np.array([weights[j:] @ powers[: HORIZONS - j, 0] for j in range(HORIZONS)])
        hidden = on_x * (powers[:, 1] - projection * powers[:, 0])
        slopes.append([[on_y, on_x], [on_y + projection * on_x, 0.0]])
        errors.append(
            [_sum_quantiles(process, loadings) for loadings in (future, np.vstack([future, hidden]))]
        )
    return np.array(slopes).swapaxes(0, 1), np.array(errors).swapaxes(0, 1)


@cache
def _error_cdf(process: Process) -> tuple[Floats, Floats]:
    points = np.sinh(np.linspace(-4.5, 4.5, 2001)) * process.sd_y
    return points, SkewT(*process.error_law()).cdf(points)


def _sum_quantiles(process: Process, loadings: Floats) -> Floats:
    """Quantiles of a weighted sum of shocks (shock, [e1, e2]), by convolution on a grid."""
    variances = (loadings**2).sum(axis=0) * [process.sd_y**2, process.sd_x**2]
    size, step = _GRID_POINTS, _GRID_WIDTH * np.sqrt(variances.sum()) / _GRID_POINTS
    edges = (np.arange(size + 1) - size / 2 - 0.5) * step
    spectrum = np.exp(-0.5 * variances[1] * (2 * np.pi * np.fft.rfftfreq(size, step)) ** 2) + 0j
    for weight in loadings[np.abs(loadings[:, 0]) > _NEGLIGIBLE_LOADING, 0]:
        masses = np.abs(np.diff(np.interp(edges / weight, *_error_cdf(process))))
        spectrum *= np.fft.rfft(np.fft.ifftshift(masses))
    masses = np.fft.fftshift(np.fft.irfft(spectrum)).clip(0)
    return np.interp(LEVELS, np.cumsum(masses) / masses.sum(), edges[1:])
