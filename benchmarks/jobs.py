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

from benchmarks.harness import ROOT
from densitypaths.replication.running.frame import COST_SUFFIX


class Run(NamedTuple):
    seconds: float
    printed: str


@dataclass(frozen=True)
class Job:
    rule: str
    inputs: list[str]
    outputs: list[str]
    seconds: float


def fresh(name: str) -> Path:
    folder = Path("runs", "benchmark", name)
    shutil.rmtree(ROOT / folder, ignore_errors=True)
    return folder


def snakemake(folder: Path, arguments: list[str], cores: int = 2, **sections: dict) -> Run:
    """One call of Snakemake, with its output in `folder`."""
    settings = [f"output_dir={folder}", *(f"{name}={json.dumps(keys)}" for name, keys in sections.items())]
    command = [sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores), "--config", *settings]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return Run(time.perf_counter() - start, done.stderr)


def peak_mb(folder: Path, rule: str) -> float:
    costs = (json.loads(path.read_text()) for path in folder.rglob(f"*{COST_SUFFIX}"))
    return max(cost["peak_mb"] for cost in costs if cost["rule"] == rule)


def read_jobs(printed: str) -> list[Job]:
    """In the order in which they started. A target that only names other rules has no log, and counts as instant."""
    jobs = []
    for rule, block in re.findall(r"^(?:local)?rule (\w+):\n((?: {4}.*\n)+)", printed, re.M):
        fields = dict(re.findall(r"^ {4}(\w+): (.*)$", block, re.M))
        cost = (ROOT / fields["log"]).with_suffix(COST_SUFFIX) if "log" in fields else None
        inputs, outputs = (fields.get(name, "").split(", ") for name in ("input", "output"))
        jobs.append(
            Job(rule, inputs, outputs, json.loads(cost.read_text())["processor_seconds"] if cost else 0)
        )
    return jobs


def core_seconds(jobs: list[Job]) -> float:
    return sum(job.seconds for job in jobs)


def longest_chain(jobs: list[Job]) -> list[Job]:
    """The jobs that must follow each other and take longest in all. No run with one core a job is shorter."""
    ending_in: dict[str, list[Job]] = {}
    for job in jobs:
        before = max((ending_in.get(path, []) for path in job.inputs), key=core_seconds)
        ending_in |= {path: [*before, job] for path in job.outputs if path}
    return max(ending_in.values(), key=core_seconds)
