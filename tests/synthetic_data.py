"""A complete local data folder of simulated series. Only the names and codes are real."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

TABLES = Path(__file__).parents[1] / "config"
MONTHS = pd.period_range("1959-01", "2023-01", freq="M")
BURN_IN = 120


def write_data_folder(folder: Path) -> None:
    """Write fred-md/2023-02.csv and fred/*.csv: every input of the three empirical studies."""
    rng = np.random.default_rng(20230201)
    cycle = _autoregression(rng, 0.93)
    inflation = 0.003 + 0.002 * _autoregression(rng, 0.97) + 0.0004 * cycle
    (folder / "fred-md").mkdir(parents=True, exist_ok=True)
    (folder / "fred").mkdir(exist_ok=True)

    codes = pd.read_csv(TABLES / "fred_md_groups.csv", index_col="series").query("optional.isna()")["code"]
    panel = pd.DataFrame({name: _level(rng, code, cycle, inflation) for name, code in codes.items()})
    panel.index = pd.Index([f"{month.month}/1/{month.year}" for month in MONTHS])
    panel = pd.concat([codes.to_frame("Transform:").T, panel])
    panel.to_csv(folder / "fred-md" / "2023-02.csv", index_label="sasdate", float_format="%.8g")

    months = MONTHS.to_timestamp()
    for predictor in pd.read_csv(TABLES / "inflation_predictors.csv").itertuples():
        if pd.isna(predictor.fred_md_column):
            _write_series(folder, predictor.series, months, _level(rng, predictor.code, cycle, inflation))
    seasons = 1 + 0.002 * np.sin(2 * np.pi * months.month / 12)
    _write_series(folder, "USACPIALLMINMEI", months, panel["CPIAUCSL"].to_numpy()[1:] * seasons)

    quarters = months[:-1:3]
    growth = 2.8 + 1.8 * cycle[:-1:3] + 2 * rng.standard_t(6, len(quarters))
    _write_series(folder, "A191RL1Q225SBEA", quarters, growth)
    fridays = pd.date_range("1971-01-08", "2023-01-27", freq="W-FRI")
    conditions = np.interp(fridays.to_julian_date(), months.to_julian_date(), -0.7 * cycle)
    _write_series(folder, "NFCI", fridays, conditions + 0.3 * rng.standard_normal(len(fridays)))


def _autoregression(rng: np.random.Generator, persistence: float) -> np.ndarray:
    """A monthly AR(1) of unit variance."""
    shocks = rng.standard_normal(BURN_IN + len(MONTHS))
    return lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], shocks)[BURN_IN:]


def _level(rng: np.random.Generator, code: int, cycle: np.ndarray, inflation: np.ndarray) -> np.ndarray:
    """A positive series that its transformation code makes roughly stationary."""
    common = rng.uniform(0.3, 0.8) * cycle
    if code in (1, 4):
        return 6 * np.exp(0.2 * (common + _autoregression(rng, 0.95)))
    change = common + _autoregression(rng, 0.3)
    if code == 2:
        return 6 * np.exp(lfilter([0.015], [1, -0.98], change))
    if code == 5:
        return 50 * np.exp(np.cumsum(0.002 + 0.005 * change))
    return 30 * np.exp(np.cumsum(inflation + 0.0015 * change))


def _write_series(folder: Path, name: str, dates: pd.DatetimeIndex, values: np.ndarray) -> None:
    series = pd.Series(np.asarray(values), dates.rename("observation_date"), name=name)
    series.to_csv(folder / "fred" / f"{name}.csv", float_format="%.8g")
