"""Section 6.2: the lasso quantile regressions of year-on-year CPI inflation, equation (20)."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.evaluation.scores import LEVELS
from densitypaths.models.lasso_penalty import l1qr_levels, penalty_levels, penalty_loadings
from densitypaths.models.quantile import lasso_qr
from densitypaths.replication.inflation_at_risk.series import (
    MONTHS_AHEAD,
    OWN_SERIES,
    origin_rows,
    transformed,
    year_on_year,
)
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays, generator, map_in_workers
from densitypaths.targets import shifted

_SAMPLES_AT_ONCE = 512  # in all the workers together, which bounds the memory


class _Sample(NamedTuple):
    """The rows start:stop and the columns of the regressors that a regression uses. They determine its penalty."""

    start: int
    stop: int
    columns: tuple[int, ...]


class _Forecast(NamedTuple):
    origin: int  # a row of the data
    horizon: int


class _Penalty(NamedTuple):
    """The weight of each absolute coefficient in the objective, beside the summed check loss."""

    slopes: Floats  # (tau, regressor)
    intercept: Floats | None  # (tau), or None if the intercept is not penalised


_ForecastsBySample = dict[_Sample, list[_Forecast]]


def quantile_forecasts(
    data: Observations,
    codes: Mapping[str, int],
    design: InflationDesign,
    seed: int,
    numbers: slice,
    threads: int = 1,
) -> Arrays:
    """Forecast 99 quantiles of inflation, 1 to 12 months ahead, from the origins with these numbers.

    Returns
    -------
    dict of ndarray
        It is empty if the data lack the price index, and otherwise holds:

        quantiles  (origin, horizon, tau), sorted so that they do not cross
        entered    (origin, predictor in the order of `codes`): whether it is a regressor at any horizon
        short      (origin, horizon): whether the regression lost rows, because the price index starts late

    Notes
    -----
    For each horizon h and level tau, the coefficients b minimise the sum over a rolling window of the check loss
    of y(t + h) - x(t)'b, plus lambda sqrt(tau (1 - tau)) times the sum of sigma_j |b_j|, where sigma_j is the scale
    of regressor j. The penalty lambda is simulated as in [1]_. `_penalties` has the variants of this rule.

    References
    ----------
    .. [1] Belloni, A. and Chernozhukov, V. (2011). L1-penalized quantile regression in high-dimensional sparse
       models. The Annals of Statistics, 39(1), 82-130.
    """
    if design.price_index not in data.series:
        return {}
    origins = origin_rows(data, design)[numbers]
    inflation = year_on_year(data.series[design.price_index])
    if np.isnan(inflation[origins[0] :]).any():
        raise InputError(f"{design.price_index} has a gap after the first origin.")
    others = [name for name in codes if name in data.series and name != OWN_SERIES]
    own_lags = shifted(inflation, -np.arange(design.lags))
    x = np.column_stack([own_lags, *(transformed(data.series[name], codes[name]) for name in others)])

    forecasts_by_sample = _group_by_sample(x, origins, design)
    fit = partial(_fit_samples, x, inflation, design, seed)
    quantiles = np.empty((len(origins), len(MONTHS_AHEAD), len(LEVELS)))
    for fitted in map_in_workers(fit, _batches(forecasts_by_sample, threads), threads, "Inflation-at-Risk"):
        for (origin, horizon), predicted in fitted.items():
            quantiles[origin - origins[0], horizon - 1] = predicted

    # All the lags of inflation count as one predictor, the price index.
    column_names = [OWN_SERIES] * design.lags + others
    predictor_of_column = np.array([list(codes).index(name) for name in column_names])
    entered = np.zeros((len(origins), len(codes)), bool)
    short = np.zeros((len(origins), len(MONTHS_AHEAD)), bool)
    for sample, forecasts in forecasts_by_sample.items():
        predictors = predictor_of_column[list(sample.columns)]
        for origin, horizon in forecasts:
            entered[origin - origins[0], predictors] = True
            short[origin - origins[0], horizon - 1] = sample.start > _first_row(origin, horizon, design)
    return {"quantiles": quantiles, "entered": entered, "short": short}


def _first_row(origin: int, horizon: int, design: InflationDesign) -> int:
    """Return the first row of a regression, whose last row is origin - horizon."""
    if design.inside_window:
        # The window holds both the rows and their outcomes, which leaves window - h rows.
        return origin - design.window + 1
    return origin - horizon - design.window + 1


def _group_by_sample(x: Floats, origins: Ints, design: InflationDesign) -> _ForecastsBySample:
    """Find the sample of each forecast, and group the forecasts that have the same one.

    A regressor is used if it varies and has no gap in the sample's rows, and is known at the origin.
    """
    known = ~np.isnan(x)
    has_own_lags = known[: origins[0] + 1, : design.lags].all(axis=1)
    last_gap = int(np.flatnonzero(~has_own_lags).max(initial=-1))
    varies_without_gap: dict[tuple[int, int], np.ndarray] = {}
    forecasts_by_sample: _ForecastsBySample = defaultdict(list)
    for origin in origins.tolist():
        for horizon in MONTHS_AHEAD.tolist():
            start = max(_first_row(origin, horizon, design), last_gap + 1)
            stop = origin - horizon + 1
            if stop - start < 2:
                raise InputError(
                    f"{design.price_index} has too few months without a gap before the first origin."
                )
            if (start, stop) not in varies_without_gap:
                # A gap makes the range NaN, so the comparison is then false.
                varies_without_gap[start, stop] = np.ptp(x[start:stop], axis=0) > 0
            columns = np.flatnonzero(varies_without_gap[start, stop] & known[origin])
            sample = _Sample(start, stop, tuple(columns.tolist()))
            forecasts_by_sample[sample].append(_Forecast(origin, horizon))
    return forecasts_by_sample


def _batches(forecasts_by_sample: _ForecastsBySample, threads: int) -> list[_ForecastsBySample]:
    """Divide the samples among the workers. Samples of equal length stay together, as their penalties share work."""
    by_length = sorted(forecasts_by_sample, key=lambda sample: sample.stop - sample.start)
    size = math.ceil(min(len(by_length), _SAMPLES_AT_ONCE) / threads)
    return [
        {sample: forecasts_by_sample[sample] for sample in by_length[first : first + size]}
        for first in range(0, len(by_length), size)
    ]


def _fit_samples(
    x: Floats, y: Floats, design: InflationDesign, seed: int, batch: _ForecastsBySample
) -> dict[_Forecast, Floats]:
    """Fit the regressions of these samples, and return the sorted quantiles of each forecast."""
    matrices = [x[sample.start : sample.stop, sample.columns] for sample in batch]
    penalties = _penalties(matrices, design, seed)
    quantiles: dict[_Forecast, Floats] = {}
    for (sample, forecasts), matrix, penalty in zip(batch.items(), matrices, penalties, strict=True):
        origins, horizons = np.transpose(forecasts)
        outcomes = y[np.arange(sample.start, sample.stop)[:, None] + horizons]  # (row, forecast)
        coefficients = lasso_qr(matrix, outcomes, LEVELS, penalty.slopes, penalty.intercept)
        intercepts, slopes = coefficients[..., 0], coefficients[..., 1:]  # (forecast, tau), and by regressor
        x_at_origins = x[origins].take(sample.columns, axis=1)
        predicted = intercepts + (slopes * x_at_origins[:, None]).sum(axis=-1)
        quantiles.update(zip(forecasts, np.sort(predicted), strict=True))
    return quantiles


def _penalties(matrices: list[Floats], design: InflationDesign, seed: int) -> list[_Penalty]:
    """Return the penalty for each matrix of regressors. All are simulated from the same uniform draws."""
    uniforms = generator(seed, "penalty").random((design.penalty_simulations, design.window))
    if design.penalty_rule == "l1qr":
        # Belloni's MATLAB routine has a lambda for each tau, and penalises the intercept too.
        with_constant = [np.column_stack([np.ones(len(x)), x]) for x in matrices]
        lambdas = design.c * l1qr_levels(with_constant, LEVELS, uniforms, design.penalty_confidence)
        return [
            _Penalty(slopes=np.outer(by_tau, penalty_loadings(x, centred=False)), intercept=by_tau)
            for x, by_tau in zip(matrices, lambdas, strict=True)
        ]
    taus = LEVELS if design.penalty_quantile == "maximum" else np.array([0.5])
    lambdas = design.c * penalty_levels(matrices, design.centred, taus, uniforms, design.penalty_confidence)
    tau_factors = np.sqrt(LEVELS * (1 - LEVELS))
    return [
        _Penalty(slopes=np.outer(level * tau_factors, penalty_loadings(x, design.centred)), intercept=None)
        for x, level in zip(matrices, lambdas, strict=True)
    ]
