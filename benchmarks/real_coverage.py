"""How often the 90% interval of a sum has held on real data: python -m benchmarks.real_coverage SAMPLES FRED_MD

SAMPLES holds the folder flusight-ensemble/ that docs/backtests.md describes, and FRED_MD is a vintage of FRED-MD.

- FluSight: the CDC ensemble's published forecasts of weekly admissions in each location, summed over four weeks.
- FRED-MD: the monthly log growth of every complete series with transformation code 5 (mostly real activity) or 6
  (prices, wages, money and credit), summed over a calendar year. Nobody published these forecasts. They are made here
  each December, by direct regressions on four lags over the latest 120 months, with Normal errors.

`coverage` comes from `evaluate`, which uses only what was known at each origin. `horizons` is the coverage of the
single horizons' own 90% intervals. `warned` is the share of series for which `transform` warns at the latest origin.
"""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import densitypaths as dp
from benchmarks.harness import publish
from benchmarks.interval_warning import warned_cause
from benchmarks.real_backtests import ADMISSIONS
from densitypaths.evaluation.uniformity import share_inside
from densitypaths.forecaster.history import timeline_of
from densitypaths.models.ols import direct_ols
from densitypaths.targets import shifted

LAGS, WINDOW = 4, 120
MONTHS = np.arange(1, 13)


def flusight(folder: Path) -> Iterator[dp.History]:
    histories = dp.read_histories(
        folder / "model-output",
        folder / ADMISSIONS,
        by="location",
        select={"target": "wk inc flu hosp"},
        horizons=(0, 3),
        lower_bound=0,
    )
    yield from histories.values()


def fred_md(path: Path, code: int) -> Iterator[dp.History]:
    """Yield the history of each complete, positive series that has this transformation code."""
    table = pd.read_csv(path, index_col=0).dropna(how="all")
    codes, levels = table.iloc[0], table.iloc[1:]
    levels.index = pd.to_datetime(levels.index).to_period("M")
    levels = levels.loc["1959-12" : f"{levels.index[-1].year - 1}-12", codes == code]
    growth = 100 * np.log(levels.loc[:, (levels > 0).all()]).diff().iloc[1:]
    for _, series in growth.items():
        yield dp.read_history(december_forecasts(series), series, frequency="monthly")


def december_forecasts(series: pd.Series) -> pd.DataFrame:
    """Forecast the twelve months of the next year, from each December that has enough earlier data."""
    values = series.to_numpy()
    origins = np.flatnonzero(series.index.month == 12)
    origins = origins[origins >= WINDOW + LAGS + len(MONTHS)]
    lags, leads = shifted(values, -np.arange(LAGS)), shifted(values, MONTHS)
    densities = direct_ols(lags, leads, MONTHS, origins, WINDOW, [LAGS]).model(LAGS)
    index = pd.MultiIndex.from_product(
        [series.index[origins].astype(str), MONTHS], names=["origin", "horizon"]
    )
    return pd.DataFrame({"mean": densities.mean.ravel(), "sd": densities.sd.ravel()}, index).reset_index()


def measure(history: dp.History) -> dict[str, float]:
    """Return one series' coverage, and whether `transform` warns about it."""
    backtest = dp.evaluate(history, "sum")
    calibration = backtest.calibration.set_index("method")
    record = timeline_of(history).record
    pits, jumps = record.pits[record.observed], record.jumps[record.observed]
    cause = warned_cause(history)
    return {
        "forecasts": backtest.scores["forecasts"].iloc[0],
        "coverage": calibration.loc["copula", "coverage_90"],
        "independent": calibration.loc["independent", "coverage_90"],
        "horizons": share_inside(pits - jumps / 2, pits + jumps / 2, 0.9).mean(),
        "warned": cause is not None,
        "horizons_named_alone": cause == "horizons",
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("samples", type=Path)
    parser.add_argument("fred_md", type=Path)
    paths = parser.parse_args()
    sources = {
        "FluSight": flusight(paths.samples / "flusight-ensemble"),
        "FRED-MD, code 5": fred_md(paths.fred_md, 5),
        "FRED-MD, code 6": fred_md(paths.fred_md, 6),
    }
    rows = []
    for source, histories in sources.items():
        with warnings.catch_warnings(action="ignore", category=dp.DensityPathsWarning):
            by_series = pd.DataFrame([measure(history) for history in histories])
        rows.append({"source": source, "series": len(by_series), **by_series.mean()})
    publish(pd.DataFrame(rows).round(3), "benchmarks_real_coverage")


if __name__ == "__main__":
    main()
