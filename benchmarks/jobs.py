"""Timed runs of the workflow, and what each of their jobs took. Runs go to runs/benchmark/."""

import json
import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from benchmarks.harness import ROOT


class Run(NamedTuple):
    seconds: float
    printed: str


@dataclass(frozen=True)
class Job:
    rule: str
    timing: str  # the file of its measurements
    inputs: list[str]
    outputs: list[str]
    seconds: float
    threads: int


def fresh(name: str, root: Path = ROOT) -> Path:
    folder = Path("runs", "benchmark", name)
    shutil.rmtree(root / folder, ignore_errors=True)
    return folder


def snakemake(
    folder: Path,
    arguments: list[str],
    cores: int = 2,
    root: Path = ROOT,
    python: Path = Path(sys.executable),
    **sections: dict,
) -> Run:
    """One call of Snakemake in the checkout `root`, with its output in `folder`."""
    settings = [f"output_dir={folder}", *(f"{name}={json.dumps(keys)}" for name, keys in sections.items())]
    command = [python, "-m", "snakemake", *arguments, "--cores", str(cores), "--config", *settings]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return Run(time.perf_counter() - start, done.stderr)


def peak_mb(folder: Path, rule: str = "*") -> float:
    files = (folder / "results" / "timings").glob(f"{rule}/*.tsv")
    return pd.concat(pd.read_csv(path, sep="\t", na_values="-") for path in files)["max_rss"].max()


def read_jobs(printed: str, root: Path) -> list[Job]:
    """In the order in which they started. A job whose rule keeps no timings counts as instant."""
    jobs = []
    for rule, block in re.findall(r"^(?:local)?rule (\w+):\n((?: {4}.*\n)+)", printed, re.M):
        fields = dict(re.findall(r"^ {4}(\w+): (.*)$", block, re.M))
        timing = fields.get("benchmark", "")
        seconds = pd.read_csv(root / timing, sep="\t")["s"].sum() if timing else 0.0
        inputs, outputs = (fields.get(name, "").split(", ") for name in ("input", "output"))
        jobs.append(Job(rule, timing, inputs, outputs, seconds, int(fields.get("threads", 1))))
    return jobs


def core_seconds(jobs: list[Job]) -> float:
    return sum(job.seconds * job.threads for job in jobs)


def longest_chain(jobs: list[Job]) -> list[Job]:
    """The jobs that must follow each other and take longest in all. No number of cores gives a shorter run."""
    ending_in: dict[str, list[Job]] = {}
    for job in jobs:
        before = max((ending_in.get(path, []) for path in job.inputs), key=core_seconds)
        ending_in |= {path: [*before, job] for path in job.outputs if path}
    return max(ending_in.values(), key=core_seconds)
