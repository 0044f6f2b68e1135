"""Common forecasting models with randomly drawn parameters, for the study of coverage.

Each function returns a model's impulse responses at the lags 0 to `horizons` - 1. They determine the joint distribution
of the errors of the model's own forecasts, so nothing else about the model is needed.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from densitypaths.arrays import Floats

_SEASONS = (4, 7, 12, 24)  # quarters, days of the week, months and hours
_MAX_ORDER = 2  # of each of an ARMA's two lag polynomials


def arma(horizons: int, rng: Generator) -> Floats:
    """Draw a stationary and invertible ARMA(p, q), with p and q from 0 to 2."""
    autoregressive = _draw_lag_polynomial(-0.6, 0.95, rng)
    moving_average = _draw_lag_polynomial(-0.8, 0.8, rng)
    impulse = np.eye(horizons)[0]
    return lfilter(moving_average, autoregressive, impulse)


def arima(horizons: int, rng: Generator) -> Floats:
    """Draw an ARIMA(p, 1, q)."""
    return arma(horizons, rng).cumsum()


def smoothing(horizons: int, rng: Generator) -> Floats:
    """Draw a simple exponential smoother. Small weights are the most likely, since they are the hardest to detect."""
    level_weight = log_uniform(0.05, 0.9, rng)
    return np.r_[1, np.full(horizons - 1, level_weight)]


def smoothing_with_trend(horizons: int, rng: Generator) -> Floats:
    """Draw a model for Holt's method, with a damped trend half of the time."""
    responses = smoothing(horizons, rng)
    trend_weight = responses[1] * log_uniform(0.01, 0.3, rng)
    damping = rng.choice([1, rng.uniform(0.8, 0.98)])
    return responses + trend_weight * np.r_[0, np.cumsum(damping ** np.arange(1, horizons))]


def seasonal_arima(horizons: int, rng: Generator) -> Floats:
    """Draw an ARMA or ARIMA, multiplied by a seasonal AR(1) or by a seasonal ARIMA(0, 1, 1)."""
    nonseasonal_model = arma if rng.random() < 0.5 else arima
    responses = nonseasonal_model(horizons, rng)
    season, coefficient = _draw_season(horizons, rng), rng.uniform(0.2, 0.9)
    one, seasonal_lag = np.eye(season + 1)[[0, season]]  # the lag polynomials 1 and L^season
    if rng.random() < 0.5:
        return lfilter(one, one - coefficient * seasonal_lag, responses)
    return lfilter(one - coefficient * seasonal_lag, one - seasonal_lag, responses)


def seasonal_smoothing(horizons: int, rng: Generator) -> Floats:
    """Draw a model for the additive method of Holt and Winters, with a trend half of the time."""
    nonseasonal_model = smoothing if rng.random() < 0.5 else smoothing_with_trend
    responses = nonseasonal_model(horizons, rng)
    season = _draw_season(horizons, rng)
    responses[season::season] += rng.uniform(0.05, 0.6) * max(1 - responses[1], 0)
    return responses


FAMILIES: dict[str, Callable[[int, Generator], Floats]] = {
    family.__name__: family
    for family in (arma, arima, smoothing, smoothing_with_trend, seasonal_arima, seasonal_smoothing)
}


def log_uniform(low: float, high: float, rng: Generator) -> float:
    """Draw a number between `low` and `high` whose logarithm is uniform."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _draw_lag_polynomial(low: float, high: float, rng: Generator) -> Floats:
    """Draw the coefficients of a product of factors (1 - root L). Half of all pairs of roots are made complex."""
    roots = rng.uniform(low, high, rng.integers(_MAX_ORDER + 1))
    if len(roots) == _MAX_ORDER and rng.random() < 0.5:
        roots = abs(roots[0]) * np.exp(np.array([1j, -1j]) * rng.uniform(0, np.pi))
    return np.atleast_1d(np.poly(roots)).real


def _draw_season(horizons: int, rng: Generator) -> int:
    """Draw the length of a season that recurs within the horizons, or take the shortest if none does."""
    return int(rng.choice([season for season in _SEASONS if season < horizons] or _SEASONS[:1]))
