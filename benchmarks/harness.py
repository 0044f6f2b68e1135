"""Timing, and calling the peers that live in R."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

Timed = tuple[float, np.ndarray]


class NotInstalled(Exception):
    """The peer is not on this machine."""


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
