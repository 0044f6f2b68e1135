"""Section 6.2: annual-average CPI inflation from lasso quantile regressions of the year-on-year rate."""

import logging
from functools import partial

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.evaluation.scores import LEVELS
from densitypaths.marginals.quantile_grid import QuantileGrid
from densitypaths.models.lasso_penalty import penalty_level, penalty_loadings
from densitypaths.models.quantile import lasso_qr
from densitypaths.replication.at_risk.annual import History
from densitypaths.replication.iterations import Settings, generator, run_each
from densitypaths.replication.periods import position
from densitypaths.targets import shifted

_LEADS = np.arange(1, 13)
_PRICE_INDEX = "CPIAUCSL"
log = logging.getLogger(__name__)


def transformed(levels: pd.Series, code: int) -> pd.Series:
    """The paper's codes: 1 is the level, 4 its log, and 5 the year-on-year log rate in per cent."""
    return levels if code == 1 else np.log(levels) if code == 4 else 100 * np.log(levels).diff(12)


def inflation_history(
    data: pd.DataFrame, codes: pd.Series, settings: Settings, seed: int, threads: int = 1
) -> tuple[History, pd.DataFrame]:
    """The densities, and at how many origins each predictor enters. `settings` includes a variant's."""
    inflation = transformed(data[settings["price_index"]], 5).to_numpy()
    # The price index among the predictors is the first own lag.
    names = [name for name in codes.index if name in data and name != _PRICE_INDEX]
    own = shifted(inflation, -np.arange(settings["lags"]))
    x = np.column_stack([own, *(transformed(data[name], codes[name]) for name in names)])
    last = len(data) - 13 if settings["last_origin"] == "latest" else position(data, settings, "last_origin")
    origins = np.arange(position(data, settings, "first_origin"), last + 1)
    if np.isnan(inflation[origins[0] :]).any():
        raise InputError(f"{settings['price_index']} has a gap after the first origin.")

    # The rows that end at one month serve twelve origins, one for each horizon, with one penalty level.
    ends = list(range(origins[0] - 12, origins[-1]))
    uniforms = generator(seed, "penalty").random((settings["penalty_simulations"], settings["window"]))
    fit = partial(_fit_window, x, inflation, origins, uniforms, settings)
    quantiles = np.empty((len(origins), len(_LEADS), len(LEVELS)))
    entered, short = np.zeros((len(origins), x.shape[1]), bool), 0
    for fits in run_each(fit, ends, threads, f"Inflation-at-Risk, {settings['name']}"):
        for row, lead, predicted, columns, count in fits:
            quantiles[row, lead - 1] = np.sort(predicted)
            entered[row] |= columns
            short += count < settings["window"]
    if short:
        log.warning(
            "%s: %d regressions lose their first rows, as the price index starts late.",
            settings["name"],
            short,
        )
    usage = pd.DataFrame(
        {
            "series": [_PRICE_INDEX, *names],
            "origins": entered.sum(axis=0)[[0, *range(own.shape[1], x.shape[1])]],
        }
    )
    outcomes = shifted(inflation, _LEADS)[origins]
    marginals, weights = QuantileGrid(LEVELS, quantiles), np.full(12, 1 / 12)
    return History(
        data.index[origins], marginals, outcomes, weights, np.zeros(len(origins)), outcomes @ weights
    ), usage


def _fit_window(
    x: Floats, y: Floats, origins: Ints, uniforms: Floats, settings: Settings, end: int
) -> list[tuple]:
    """(origin's row, horizon, quantiles, regressors used, rows) of each forecast whose regressors end at `end`."""
    rows = np.arange(max(end + 1 - settings["window"], 0), end + 1)
    rows = rows[~np.isnan(x[rows, : settings["lags"]]).any(axis=1)]
    complete = np.ptp(x[rows], axis=0) > 0  # false for a gap too
    taus = LEVELS if settings["penalty_quantile"] == "maximum" else np.array([0.5])
    penalties: dict[bytes, Floats] = {}
    fits = []
    for lead in _LEADS[(end + _LEADS >= origins[0]) & (end + _LEADS <= origins[-1])]:
        columns = complete & ~np.isnan(x[end + lead])
        design = x[rows][:, columns]
        if columns.tobytes() not in penalties:
            level = penalty_level(design, settings["centred"], taus, uniforms, settings["penalty_confidence"])
            penalties[columns.tobytes()] = np.outer(
                settings["c"] * level * np.sqrt(LEVELS * (1 - LEVELS)),
                penalty_loadings(design, settings["centred"]),
            )
        coefficients = lasso_qr(design, y[rows + lead], LEVELS, penalties[columns.tobytes()])
        predicted = coefficients[:, 0] + coefficients[:, 1:] @ x[end + lead, columns]
        fits.append((end + lead - origins[0], lead, predicted, columns, len(rows)))
    return fits
