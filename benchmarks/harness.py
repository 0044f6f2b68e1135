"""Timing, calling the peers that live in R, and writing the results."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

ROOT = Path(__file__).parents[1]
PAPER = yaml.safe_load((ROOT / "config" / "config.yaml").read_text())
Timed = tuple[float, np.ndarray]


class NotInstalled(Exception):
    """The peer is not on this machine."""


def publish(table: pd.DataFrame, name: str) -> None:
    """Print the table, and keep it under results/."""
    (ROOT / "results").mkdir(exist_ok=True)
    table.to_csv(ROOT / "results" / f"{name}.csv", index=False)
    print(table.to_string(index=False, float_format="{:.5g}".format))


def timed(call: Callable[[], np.ndarray], repeats: int = 5) -> Timed:
    """The best of several calls, so that compiling and building tables do not count, and the answer."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = call()
        seconds.append(time.perf_counter() - start)
    return min(seconds), answer


def timed_in_r(package: str, expression: str, **inputs: np.ndarray) -> Timed:
    """The seconds that the expression takes inside R, and its numbers as a flat array."""
    probe = ["Rscript", "-e", f"library({package})"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        raise NotInstalled(package)
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"library({package})"]
        for name, values in inputs.items():
            np.savetxt(Path(folder, name), values)
            lines.append(f"{name} <- drop(as.matrix(read.table('{name}')))")
        lines.append(f"seconds <- system.time(answer <- suppressWarnings({expression}))[['elapsed']]")
        lines.append("cat(sprintf('%.17g', c(seconds, answer)))")
        Path(folder, "peer.R").write_text("\n".join(lines))
        printed = subprocess.run(
            ["Rscript", "peer.R"], cwd=folder, capture_output=True, text=True, check=True
        )
    seconds, *answer = map(float, printed.stdout.split())
    return seconds, np.array(answer)
