"""Simulate the example files of forecasts and actuals."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from densitypaths.marginals.normal import Normal

_MEAN, _PERSISTENCE, _SD = 0.5, 0.7, 0.5
_HORIZONS, _LEVELS = np.arange(1, 9), [0.05, 0.25, 0.5, 0.75, 0.95]


def example_files() -> dict[str, pd.DataFrame]:
    """Return quarterly growth in per cent from an AR(1), and its true quantiles for the next eight quarters."""
    dates = pd.period_range("1975Q1", "2024Q4", freq="Q").astype(str)
    deviations = lfilter([_SD], [1, -_PERSISTENCE], np.random.default_rng(0).standard_normal(len(dates)))
    error_sds = _SD * np.sqrt(np.cumsum(_PERSISTENCE ** (2 * _HORIZONS - 2)))
    quantiles = Normal(_MEAN + deviations[:, None] * _PERSISTENCE**_HORIZONS, error_sds).quantiles(_LEVELS)
    index = pd.MultiIndex.from_product([dates, _HORIZONS, _LEVELS], names=["origin", "horizon", "quantile"])
    tables = {
        "forecasts.csv": pd.DataFrame({"value": quantiles.ravel()}, index).reset_index(),
        "actuals.csv": pd.DataFrame({"date": dates, "value": _MEAN + deviations}),
    }
    return {name: table.round(4).assign(series="simulated growth") for name, table in tables.items()}
