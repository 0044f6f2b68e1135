"""`densitypaths transform` on 12 horizons of 99 quantiles, beside pandas merely reading the same file."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmarks.harness import publish

HORIZONS, LEVELS = np.arange(1, 13), np.arange(1, 100) / 100


def write_files(folder: Path, origins: int) -> None:
    """A monthly random walk, and its true quantiles."""
    dates = pd.period_range("1800-01", periods=origins, freq="M").astype(str)
    level = np.random.default_rng(0).normal(size=origins).cumsum()
    quantiles = level[:, None, None] + np.sqrt(HORIZONS)[:, None] * ndtri(LEVELS)
    index = pd.MultiIndex.from_product([dates, HORIZONS, LEVELS], names=["origin", "horizon", "quantile"])
    pd.Series(quantiles.ravel().round(6), index, name="value").to_csv(folder / "f.csv")
    pd.DataFrame({"date": dates, "value": level}).to_csv(folder / "a.csv", index=False)


def cost(folder: Path, *arguments: str) -> tuple[float, float]:
    """Seconds and peak MB of a new Python process: the quickest of three."""
    costs = []
    for _ in range(3):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{arguments} failed.")
        costs.append(
            (time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
        )
    return min(costs)


if __name__ == "__main__":
    rows = []
    for origins in (500, 5000):
        with tempfile.TemporaryDirectory() as name:
            write_files(Path(name), origins)
            command = "-m densitypaths transform f.csv --actuals a.csv --input level --target annual-average"
            seconds, peak = cost(Path(name), *command.split())
            reading, _ = cost(Path(name), "-c", "import pandas; pandas.read_csv('f.csv')")
            rows.append((origins, seconds, peak, reading, seconds / reading))
    publish(
        pd.DataFrame(rows, columns=["origins", "seconds", "peak_mb", "pandas_seconds", "ratio"]),
        "benchmarks_forecaster",
    )
