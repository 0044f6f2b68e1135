"""The optimal forecast: that of a forecaster who knows the simulated process and its parameters.

A target is linear in the state at the origin and in later shocks. Its forecast is therefore a conditional mean plus an
error whose distribution is the same at every origin. With skewed shocks that distribution has no closed form, so it is
computed by numerical convolution.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.evaluation.scores import LEVELS
from densitypaths.marginals.skewt import SkewT
from densitypaths.replication.monte_carlo.axes import ANNUAL_AND_YOY, HORIZONS, INFORMATION
from densitypaths.replication.monte_carlo.process import Process

_PAST_SHOCKS = 80  # earlier ones have a negligible effect on the state
_GRID_POINTS = 8192
_GRID_WIDTH = 40  # in standard deviations of the forecast error
_NEGLIGIBLE_LOADING = 1e-4
_FULL_INFORMATION = INFORMATION.index("y_and_x")


class _TabulatedCdf(NamedTuple):
    points: Floats
    probabilities: Floats


class _ForecastRule(NamedTuple):
    """What the optimal forecasts of all origins have in common."""

    slopes: Floats  # (information, target, [Y, X]): of the conditional mean on the state
    error_quantiles: Floats  # (information, target, level)
    error_cdfs: list[_TabulatedCdf]  # one for each target, given both Y and X


def optimal_quantiles(process: Process, states: Floats, origins: Ints) -> Floats:
    """Return the quantiles of the optimal forecasts, with the axes (information, origin, target, level).

    Notes
    -----
    The paper does not say whether its optimal forecast observes X, so both cases are computed. Given Y alone, X is
    replaced by its linear projection on Y. That is exact with Normal errors. With skewed errors it is the best linear
    forecast, with the unconditional distribution of its error.
    """
    means = _conditional_means(process, states, origins)
    return means[..., None] + _forecast_rule(process).error_quantiles[:, None]


def optimal_pits(process: Process, states: Floats, origins: Ints, outcomes: Floats) -> Floats:
    """Return the PITs (origin, target) of the true forecast, which is the optimal forecast given both Y and X.

    They are uniform by construction, so a test of calibration rejects them at a rate that is its actual size.
    """
    errors = outcomes - _conditional_means(process, states, origins)[_FULL_INFORMATION]
    cdfs = _forecast_rule(process).error_cdfs
    return np.column_stack([np.interp(errors[:, target], *cdf) for target, cdf in enumerate(cdfs)])


def _conditional_means(process: Process, states: Floats, origins: Ints) -> Floats:
    """Return the means of the optimal forecasts, with the axes (information, origin, target)."""
    mean_of_y = process.intercept / (1 - process.theta)
    observed_part = ANNUAL_AND_YOY.observed(states[:, 0], origins)
    at_the_mean_state = observed_part + mean_of_y * ANNUAL_AND_YOY.future.sum(axis=1)
    deviations = states[origins] - [mean_of_y, 0]
    return at_the_mean_state + deviations @ _forecast_rule(process).slopes.mT


@cache
def _forecast_rule(process: Process) -> _ForecastRule:
    # powers[n] is the response of (Y, X) to the shocks (e1, e2) of n quarters earlier.
    powers = np.array([np.linalg.matrix_power(process.transition, n) for n in range(_PAST_SHOCKS)])
    responses_of_y, responses_of_x = powers[:, 0], powers[:, 1]
    x_on_y = process.covariance[0, 1] / process.covariance[0, 0]

    slopes, error_quantiles, error_cdfs = [], [], []
    for weights in ANNUAL_AND_YOY.future:
        on_y, on_x = weights @ responses_of_y[1 : HORIZONS + 1]
        slopes.append([[on_y, on_x], [on_y + x_on_y * on_x, 0.0]])

        on_future_shocks = np.array([weights[j:] @ responses_of_y[: HORIZONS - j] for j in range(HORIZONS)])
        # Without X, the error also holds the past shocks that move X away from its projection on Y.
        on_past_shocks = on_x * (responses_of_x - x_on_y * responses_of_y)
        given_y_and_x = _cdf_of_sum(process, on_future_shocks)
        given_y = _cdf_of_sum(process, np.vstack([on_future_shocks, on_past_shocks]))
        error_cdfs.append(given_y_and_x)
        error_quantiles.append(
            [np.interp(LEVELS, cdf.probabilities, cdf.points) for cdf in (given_y_and_x, given_y)]
        )
    return _ForecastRule(np.swapaxes(slopes, 0, 1), np.swapaxes(error_quantiles, 0, 1), error_cdfs)


@cache
def _cdf_of_e1(process: Process) -> _TabulatedCdf:
    points = np.sinh(np.linspace(-4.5, 4.5, 2001)) * process.sd_y  # dense in the centre, sparse in the tails
    return _TabulatedCdf(points, SkewT(*process.error_parameters()).cdf(points))


def _cdf_of_sum(process: Process, loadings: Floats) -> _TabulatedCdf:
    """Return the cdf of a sum of independent shocks with these `loadings` (quarter, [e1, e2]).

    The Fourier transform of the sum's distribution is the product of those of its terms. The terms in e2 add up to one
    Normal variable, whose transform is known. Each term in e1 is discretised on the grid.
    """
    variances = (loadings**2).sum(axis=0) * [process.sd_y**2, process.sd_x**2]
    step = _GRID_WIDTH * np.sqrt(variances.sum()) / _GRID_POINTS
    edges = (np.arange(_GRID_POINTS + 1) - _GRID_POINTS / 2 - 0.5) * step
    frequencies = 2 * np.pi * np.fft.rfftfreq(_GRID_POINTS, step)

    transform = np.exp(-0.5 * variances[1] * frequencies**2).astype(complex)
    on_e1 = loadings[:, 0]
    for loading in on_e1[np.abs(on_e1) > _NEGLIGIBLE_LOADING]:
        masses = np.abs(np.diff(np.interp(edges / loading, *_cdf_of_e1(process))))
        transform *= np.fft.rfft(np.fft.ifftshift(masses))
    masses = np.fft.fftshift(np.fft.irfft(transform)).clip(0)
    return _TabulatedCdf(edges[1:], np.cumsum(masses) / masses.sum())
