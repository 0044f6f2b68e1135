"""How often `transform` warns that an interval is clearly off: python -m benchmarks.interval_warning

The target is the sum of 4 to 24 horizons of an AR(1), forecast at consecutive origins. 150 past origins have all
their outcomes. With a spread of 1 the forecasts are correct, so every warning is false. With a spread of 0.6 each
horizon's standard deviation is 0.6 times the true one, so the warning should come, and name the single horizons.
"""

import warnings

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import densitypaths as dp
from benchmarks.harness import publish

SEED, SAMPLES, PAST_ORIGINS = 2026, 300, 150
COEFFICIENTS = (0, 0.6, 1)  # the samples take these in turn


def simulate(horizons: int, coefficient: float, spread: float, rng: np.random.Generator) -> dp.History:
    """Return an AR(1) with its optimal forecasts, whose standard deviations are multiplied by `spread`."""
    series = lfilter([1], [1, -coefficient], rng.normal(size=PAST_ORIGINS + horizons))
    steps = np.arange(1, horizons + 1)
    index = pd.MultiIndex.from_product([range(len(series)), steps], names=["origin", "horizon"])
    sds = spread * np.sqrt(np.cumsum(coefficient ** (2 * steps - 2)))
    columns = {"mean": np.outer(series, coefficient**steps).ravel(), "sd": np.tile(sds, len(series))}
    return dp.read_history(pd.DataFrame(columns, index).reset_index(), pd.Series(series))


def warned_cause(history: dp.History, origin: object = None) -> str | None:
    """Forecast the sum, and return the cause that the warning names: "horizons", "dependence", "both" or None."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        dp.transform(history, "sum", origin=origin, draws=4096)
    codes = [getattr(warning.message, "code", None) or "" for warning in caught]
    return next((code.rpartition("-")[2] for code in codes if code.startswith("interval-holds")), None)


def main() -> None:
    rng, rows = np.random.default_rng(SEED), []
    for horizons in (4, 8, 12, 24):
        for spread in (1, 0.6):
            histories = (simulate(horizons, value, spread, rng) for value in np.resize(COEFFICIENTS, SAMPLES))
            causes = pd.Series([warned_cause(history) for history in histories])
            rows.append(
                {
                    "horizons": horizons,
                    "spread": spread,
                    "warned": causes.notna().mean(),
                    "horizons_named_alone": (causes == "horizons").mean(),
                }
            )
    publish(pd.DataFrame(rows).round(3), "benchmarks_interval_warning")


if __name__ == "__main__":
    main()
