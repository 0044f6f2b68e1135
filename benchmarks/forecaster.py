"""How long the `densitypaths` command takes, beside pandas merely starting, or reading the same files.

    python -m benchmarks.forecaster

One table is `transform` on 12 horizons of 99 quantiles. The other is `--help`, and the 53 FluSight locations.
Those need `samples/flusight-ensemble` beside the folder DENSITYPATHS_DATA.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmarks.harness import publish

HORIZONS, LEVELS = np.arange(1, 13), np.arange(1, 100) / 100
ENSEMBLE = (
    Path(os.environ.get("DENSITYPATHS_DATA") or "missing").resolve().with_name("samples")
    / "flusight-ensemble"
)
COMMAND = ("-m", "densitypaths")


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_mb: float  # never below the peak of this process, which a child inherits


def write_files(folder: Path, origins: int) -> None:
    """A monthly random walk, and its true quantiles."""
    dates = pd.period_range("1800-01", periods=origins, freq="M").astype(str)
    level = np.random.default_rng(0).normal(size=origins).cumsum()
    quantiles = level[:, None, None] + np.sqrt(HORIZONS)[:, None] * ndtri(LEVELS)
    index = pd.MultiIndex.from_product([dates, HORIZONS, LEVELS], names=["origin", "horizon", "quantile"])
    pd.Series(quantiles.ravel().round(6), index, name="value").to_csv(folder / "f.csv")
    pd.DataFrame({"date": dates, "value": level}).to_csv(folder / "a.csv", index=False)


def cost(folder: Path, *arguments: str) -> Cost:
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            errors.seek(0)
            sys.exit(f"{arguments} failed:\n{errors.read().decode()}")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def side_by_side(folder: Path, ours: list[str], peer: list[str], repeats: int) -> tuple[Cost, Cost]:
    """The quickest run of each. They take turns, so that a busy spell slows both."""
    runs = [(cost(folder, *ours), cost(folder, *peer)) for _ in range(repeats)]
    return min(run[0] for run in runs), min(run[1] for run in runs)


def long_histories(folder: Path, repeats: int) -> pd.DataFrame:
    options = ["transform", "f.csv", "--actuals", "a.csv", "--input", "level", "--target", "annual-average"]
    reading = [sys.executable, "-c", "import pandas; pandas.read_csv('f.csv')"]
    rows = []
    for origins in (500, 5000):
        write_files(folder, origins)
        ours, peer = side_by_side(folder, [sys.executable, *COMMAND, *options], reading, repeats)
        rows.append((origins, ours.seconds, ours.peak_mb, peer.seconds, ours.seconds / peer.seconds))
    return pd.DataFrame(rows, columns=["origins", "seconds", "peak_mb", "pandas_seconds", "ratio"])


def commands(folder: Path, repeats: int) -> pd.DataFrame:
    races = [("--help", ["--help"], "import pandas")]
    if ENSEMBLE.is_dir():
        forecasts = ENSEMBLE / "model-output"
        options = [str(forecasts), "--actuals", str(ENSEMBLE / "target-hospital-admissions.csv")]
        options += [
            "--select",
            "target=wk inc flu hosp",
            "--by",
            "location",
            "--target",
            "sum",
            "--lower-bound",
            "0",
        ]
        reading = f"import pandas, pathlib; [*map(pandas.read_parquet, pathlib.Path({str(forecasts)!r}).glob('*/*'))]"
        races += [(f"{name}, 53 locations", [name, *options], reading) for name in ("transform", "evaluate")]
    else:
        print(f"The FluSight locations are not timed: {ENSEMBLE} is missing.", file=sys.stderr)
    rows = []
    for name, words, program in races:
        ours, peer = side_by_side(
            folder, [sys.executable, *COMMAND, *words], [sys.executable, "-c", program], repeats
        )
        rows.append((name, ours.seconds, ours.processor_seconds, peer.seconds, ours.seconds / peer.seconds))
    return pd.DataFrame(rows, columns=["work", "seconds", "processor_seconds", "pandas_seconds", "ratio"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--repeats", type=int, default=3)
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        publish(long_histories(Path(name), chosen.repeats), "benchmarks_forecaster")
        publish(commands(Path(name), chosen.repeats), "benchmarks_commands")
