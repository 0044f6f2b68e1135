"""Ordinary forecasting models, drawn at random. Each is known by its responses: how far a shock moves later values.

The responses are all that the errors of the model's own forecasts depend on.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from densitypaths.arrays import Floats

_SEASONS = (4, 7, 12, 24)  # quarters, days of the week, months and hours
_MOST_ROOTS = 2  # of an ARMA's two polynomials each


def arma(horizons: int, rng: Generator) -> Floats:
    """A stationary and invertible ARMA(p, q), with p and q from 0 to 2."""
    autoregressive, moving_average = _polynomial(-0.6, 0.95, rng), _polynomial(-0.8, 0.8, rng)
    return lfilter(moving_average, autoregressive, np.eye(horizons)[0])


def arima(horizons: int, rng: Generator) -> Floats:
    """An ARIMA(p, 1, q)."""
    return arma(horizons, rng).cumsum()


def smoothing(horizons: int, rng: Generator) -> Floats:
    """Simple exponential smoothing. Small weights are drawn most often, since they are the hardest to see."""
    level_weight = log_uniform(0.05, 0.9, rng)
    return np.r_[1, np.full(horizons - 1, level_weight)]


def smoothing_with_trend(horizons: int, rng: Generator) -> Floats:
    """Holt's method, with the trend damped half of the time."""
    responses = smoothing(horizons, rng)
    trend_weight = responses[1] * log_uniform(0.01, 0.3, rng)
    damping = rng.choice([1, rng.uniform(0.8, 0.98)])
    return responses + trend_weight * np.r_[0, np.cumsum(damping ** np.arange(1, horizons))]


def seasonal_arima(horizons: int, rng: Generator) -> Floats:
    """An ARMA or ARIMA, times a seasonal AR(1) or a seasonal difference with a moving average."""
    responses = (arma if rng.random() < 0.5 else arima)(horizons, rng)
    season, coefficient = _season(horizons, rng), rng.uniform(0.2, 0.9)
    one, year_ago = np.eye(season + 1)[[0, season]]
    if rng.random() < 0.5:
        return lfilter(one, one - coefficient * year_ago, responses)
    return lfilter(one - coefficient * year_ago, one - year_ago, responses)


def seasonal_smoothing(horizons: int, rng: Generator) -> Floats:
    """The additive method of Holt and Winters, with a trend half of the time."""
    responses = (smoothing if rng.random() < 0.5 else smoothing_with_trend)(horizons, rng)
    season = _season(horizons, rng)
    responses[season::season] += rng.uniform(0.05, 0.6) * max(1 - responses[1], 0)
    return responses


FAMILIES: dict[str, Callable[[int, Generator], Floats]] = {
    family.__name__: family
    for family in (arma, arima, smoothing, smoothing_with_trend, seasonal_arima, seasonal_smoothing)
}


def log_uniform(low: float, high: float, rng: Generator) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _polynomial(low: float, high: float, rng: Generator) -> Floats:
    """The coefficients of a product of factors (1 - root L). Half of the pairs of roots are complex: a cycle."""
    roots = rng.uniform(low, high, rng.integers(_MOST_ROOTS + 1))
    if len(roots) == _MOST_ROOTS and rng.random() < 0.5:
        roots = abs(roots[0]) * np.exp(np.array([1j, -1j]) * rng.uniform(0, np.pi))
    return np.atleast_1d(np.poly(roots)).real


def _season(horizons: int, rng: Generator) -> int:
    """One that recurs within the horizons, if any does."""
    return int(rng.choice([season for season in _SEASONS if season < horizons] or _SEASONS[:1]))
