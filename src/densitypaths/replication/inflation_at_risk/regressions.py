"""Section 6.2: lasso quantile regressions of year-on-year CPI inflation, equation (20)."""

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
    LEADS,
    OWN_SERIES,
    origin_rows,
    transformed,
    year_on_year,
)
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays, generator, map_in_workers
from densitypaths.targets import shifted

_SAMPLES_AT_ONCE = 512  # by all the workers together, which bounds the memory


class _Sample(NamedTuple):
    """The rows start:stop and the columns of the regressors. Forecasts that share one share a penalty."""

    start: int
    stop: int
    columns: tuple[int, ...]


class _Penalty(NamedTuple):
    slopes: Floats  # (tau, regressor)
    intercept: Floats | None  # (tau), or None if it is free


_Forecast = tuple[int, int]  # the origin's row in the data, and the horizon


def quantile_forecasts(
    data: Observations,
    codes: Mapping[str, int],
    design: InflationDesign,
    seed: int,
    numbers: slice,
    threads: int = 1,
) -> Arrays:
    """Forecast from the origins with these numbers. Every array has the origins on its first axis.

    quantiles  (origin, horizon, tau), sorted so that they do not cross
    entered    (origin, predictor in the order of `codes`): whether any horizon's regression has it
    short      (origin, horizon): whether the regression lost rows, because the price index starts late

    There are none if no source has the price index.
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

    served = _samples(x, origins, design)
    work = sorted(served.items(), key=lambda item: item[0].stop - item[0].start)  # equal lengths share work
    size = -(-min(len(work), _SAMPLES_AT_ONCE) // threads)
    batches = [dict(work[first : first + size]) for first in range(0, len(work), size)]
    fit = partial(_fit_samples, x, inflation, design, seed)
    quantiles = np.empty((len(origins), len(LEADS), len(LEVELS)))
    for found in map_in_workers(fit, batches, threads, "Inflation-at-Risk"):
        for (origin, lead), predicted in found.items():
            quantiles[origin - origins[0], lead - 1] = predicted

    # A lag beyond the first counts as the price index, as the first does.
    predictor_of = np.array([list(codes).index(name) for name in [OWN_SERIES] * design.lags + others])
    entered, short = np.zeros((len(origins), len(codes)), bool), np.zeros(quantiles.shape[:2], bool)
    for sample, forecasts in served.items():
        for origin, lead in forecasts:
            entered[origin - origins[0], predictor_of[list(sample.columns)]] = True
            short[origin - origins[0], lead - 1] = sample.start > _first_row(origin, lead, design)
    return {"quantiles": quantiles, "entered": entered, "short": short}


def _first_row(origin: int, lead: int, design: InflationDesign) -> int:
    """The last row is origin - lead. Either the rows fill the window, or rows and outcomes both lie inside it."""
    return origin + 1 - design.window - (0 if design.inside_window else lead)


def _samples(x: Floats, origins: Ints, design: InflationDesign) -> dict[_Sample, list[_Forecast]]:
    """Each sample, and the forecasts that it serves. A regressor must be complete, vary, and be known at the origin."""
    known = ~np.isnan(x)
    # After the latest gap in the own lags, which lies before the first origin.
    earliest = int(np.flatnonzero(~known[: origins[0] + 1, : design.lags].all(axis=1)).max(initial=-1)) + 1
    usable: dict[tuple[int, int], np.ndarray] = {}
    served: dict[_Sample, list[_Forecast]] = {}
    for origin in origins.tolist():
        for lead in LEADS.tolist():
            start, stop = max(_first_row(origin, lead, design), earliest), origin - lead + 1
            if stop - start < 2:
                raise InputError(
                    f"{design.price_index} has too few months without a gap before the first origin."
                )
            if (start, stop) not in usable:
                usable[start, stop] = np.ptp(x[start:stop], axis=0) > 0  # false for a gap too
            columns = np.flatnonzero(usable[start, stop] & known[origin])
            served.setdefault(_Sample(start, stop, tuple(columns.tolist())), []).append((origin, lead))
    return served


def _fit_samples(
    x: Floats, y: Floats, design: InflationDesign, seed: int, served: dict[_Sample, list[_Forecast]]
) -> dict[_Forecast, Floats]:
    matrices = [x[sample.start : sample.stop, sample.columns] for sample in served]
    found: dict[_Forecast, Floats] = {}
    for sample, matrix, penalty in zip(served, matrices, _penalties(matrices, design, seed), strict=True):
        origins, leads = np.transpose(served[sample])
        outcomes = y[np.arange(sample.start, sample.stop)[:, None] + leads]
        coefficients = lasso_qr(matrix, outcomes, LEVELS, *penalty)  # (forecast, tau, 1 + regressors)
        at_origins = x[origins].take(sample.columns, axis=1)
        predicted = coefficients[..., 0] + (coefficients[..., 1:] * at_origins[:, None]).sum(axis=-1)
        found.update(zip(served[sample], np.sort(predicted), strict=True))
    return found


def _penalties(matrices: list[Floats], design: InflationDesign, seed: int) -> list[_Penalty]:
    """What each coefficient costs, against the summed check loss. All samples share one set of uniforms."""
    uniforms = generator(seed, "penalty").random((design.penalty_simulations, design.window))
    if design.penalty_rule == "l1qr":
        with_constant = [np.column_stack([np.ones(len(x)), x]) for x in matrices]
        levels = design.c * l1qr_levels(with_constant, LEVELS, uniforms, design.penalty_confidence)
        return [
            _Penalty(np.outer(level, penalty_loadings(x, centred=False)), level)
            for x, level in zip(matrices, levels, strict=True)
        ]
    taus = LEVELS if design.penalty_quantile == "maximum" else np.array([0.5])
    levels = design.c * penalty_levels(matrices, design.centred, taus, uniforms, design.penalty_confidence)
    return [
        _Penalty(np.outer(level * np.sqrt(LEVELS * (1 - LEVELS)), penalty_loadings(x, design.centred)), None)
        for x, level in zip(matrices, levels, strict=True)
    ]
