"""The wait from clone to report, beside another commit's: `python -m benchmarks.release COMMIT`.

Each round clones both commits afresh, with empty caches, and runs `make` on two cores. They take turns to go first.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from benchmarks.harness import ROOT, publish

SET_UP_IS_DONE = "Running the replication."  # the first line that the run itself prints
Row = tuple[str, float, float]  # the work, its seconds, and its processor seconds


def clocks(process: psutil.Process) -> np.ndarray:
    """Return the time, and the processor time of the process's children that have ended."""
    times = process.cpu_times()
    return np.array([time.perf_counter(), times.children_user + times.children_system])


def from_a_fresh_clone(commit: str, folder: Path, targets: list[str]) -> Iterator[Row]:
    clone, us = folder / "clone", psutil.Process()
    caches = {name: str(folder / name) for name in ("PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR")}
    inherited = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "VIRTUAL_ENV")
    }
    where = {"cwd": clone, "env": inherited | caches, "text": True}

    start = clocks(us)
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], check=True, cwd=clone)
    with subprocess.Popen(["make", "CORES=2"], stdout=subprocess.PIPE, **where) as make:
        for line in make.stdout:
            print(line, end="", file=sys.stderr)
            if line.startswith(SET_UP_IS_DONE):
                set_up = clocks(psutil.Process(make.pid)) - [start[0], 0]
    if make.returncode:
        sys.exit(f"make failed at {commit}.")
    whole = clocks(us) - start
    yield "set-up", *set_up
    yield "default run", *(whole - set_up)
    yield "clone to report", *whole
    rules = json.loads((clone / "results" / "run.json").read_text(encoding="utf-8"))["rules"].values()
    jobs, largest = sum(rule["jobs"] for rule in rules), max(rule["peak_mb"] or 0 for rule in rules)
    print(f"{commit}: {jobs} jobs, the largest of {largest} MB.", file=sys.stderr)

    snakemake = [clone / ".venv" / "bin" / "python", "-m", "snakemake", "--cores", "2"]
    further = {"nothing to do": []}
    further |= {target: [target, "--config", f"output_dir=runs/{target}"] for target in targets}
    for work, arguments in further.items():
        start = clocks(us)
        if subprocess.run([*snakemake, *arguments], capture_output=True, **where).returncode == 0:
            yield work, *(clocks(us) - start)
        else:
            print(f"{commit} cannot run: {work}.", file=sys.stderr)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument(
        "--targets", nargs="*", default=["fig09", "paper"], help="to time too, each from nothing"
    )
    chosen, rows = parser.parse_args(), []
    head = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], cwd=ROOT, text=True).strip()
    for number in range(chosen.rounds):
        for commit in (head, chosen.commit)[:: -1 if number % 2 else 1]:
            with tempfile.TemporaryDirectory() as folder:
                measured = from_a_fresh_clone(commit, Path(folder), chosen.targets)
                rows += [(number + 1, commit, *row) for row in measured]
    table = pd.DataFrame(rows, columns=["round", "commit", "work", "seconds", "processor_seconds"])
    publish(table, "benchmarks_release")
