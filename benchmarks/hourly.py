"""How the cost of hourly forecasts with 168 horizons grows with ten times the history.

    python -m benchmarks.hourly

There is one origin a day. Times are processor seconds, and a ratio of ten or less is linear growth.
"""

import time
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd

import densitypaths as dp

HORIZONS, HOURS_A_DAY, GROWTH = np.arange(1, 169), 24, 10
UNSCORED = 16  # origins: a week for outcomes to come in, and ten to estimate from


def tables(origins: int) -> tuple[pd.DataFrame, pd.Series]:
    """White noise and its true forecasts."""
    hours = pd.date_range("2010-01-01", periods=HOURS_A_DAY * origins + len(HORIZONS), freq="h")
    made = np.repeat(HOURS_A_DAY * np.arange(origins), len(HORIZONS))
    dates = {"origin": hours[made], "target_date": hours[made + np.tile(HORIZONS, origins)]}
    forecasts = pd.DataFrame(dates | {"q10": -1.28, "q50": 0.0, "q90": 1.28})
    return forecasts, pd.Series(np.random.default_rng(0).normal(size=len(hours)), hours)


def seconds(work: Callable[[dp.History], object], origins: int) -> float:
    forecasts, actuals = tables(origins)
    start = time.process_time()
    work(dp.read_history(forecasts, actuals))
    return time.process_time() - start


def main() -> None:
    warnings.simplefilter("ignore")
    tasks: dict[str, tuple[Callable[[dp.History], object], int, int]] = {
        "read": (lambda history: history, 365, 0),
        "read and transform": (lambda history: dp.transform(history, "sum", per="day"), 365, 0),
        "read and evaluate": (lambda history: dp.evaluate(history, "sum", draws=512), 24, UNSCORED),
    }
    for name, (work, origins, unscored) in tasks.items():
        seconds(work, 30)  # imports and compilation
        small, large = (seconds(work, unscored + size) for size in (origins, GROWTH * origins))
        print(
            f"{name}: {small:.2f} s for {origins} origins, {large:.2f} s for ten times as many ({large / small:.1f})"
        )


if __name__ == "__main__":
    main()
