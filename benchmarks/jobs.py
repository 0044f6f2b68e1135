"""Timed runs of the workflow, and what each of their jobs took. Runs go to runs/benchmark/."""

import json
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import psutil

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
    threads: int
    own_seconds: float  # processor seconds of the job's own process
    worker_seconds: float  # and of all its workers together

    @property
    def seconds(self) -> float:
        """How long the job takes if each of its threads has a core."""
        return self.own_seconds + self.worker_seconds / self.threads


def fresh(name: str) -> Path:
    folder = Path("runs", "benchmark", name)
    shutil.rmtree(ROOT / folder, ignore_errors=True)
    return folder


def command(folder: Path, arguments: list[str], cores: int, **sections: object) -> list[str]:
    """Return the call of Snakemake that writes to `folder`, with these settings."""
    settings = [f"output_dir={folder}", *(f"{name}={json.dumps(keys)}" for name, keys in sections.items())]
    return [sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores), "--config", *settings]


def snakemake(folder: Path, arguments: list[str], cores: int = 2, **sections: object) -> Run:
    """Run Snakemake, and return its time and all that it printed."""
    start = time.perf_counter()
    done = subprocess.run(
        command(folder, arguments, cores, **sections), cwd=ROOT, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return Run(time.perf_counter() - start, done.stdout + done.stderr)


def peak_mb(folder: Path, rule: str) -> float:
    costs = (json.loads(path.read_text()) for path in folder.rglob(f"*{COST_SUFFIX}"))
    return max(cost["peak_mb"] for cost in costs if cost["rule"] == rule)


def peak_mb_with_workers(call: list[str]) -> float:
    """Return the most memory that a run's jobs and workers hold together, counting shared pages once. Linux only."""
    peak = 0
    with psutil.Popen(call, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        while run.poll() is None:
            with suppress(psutil.Error):  # a process ended while it was being read
                peak = max(peak, sum(child.memory_full_info().pss for child in run.children(recursive=True)))
            time.sleep(0.2)
    if run.returncode:
        sys.exit(f"This failed: {' '.join(call)}")
    return peak / 2**20


def read_jobs(printed: str) -> list[Job]:
    """Return the jobs that Snakemake listed, in its order, with the times that they last recorded beside their logs."""
    jobs = []
    for rule, block in re.findall(r"^(?:local)?rule (\w+):\n((?: {4}.*\n)+)", printed, re.M):
        fields = dict(re.findall(r"^ {4}(\w+): (.*)$", block, re.M))
        if "log" in fields:  # a target that only names other rules takes no time
            cost = json.loads((ROOT / fields["log"]).with_suffix(COST_SUFFIX).read_text())
            inputs, outputs = (fields.get(name, "").split(", ") for name in ("input", "output"))
            own_seconds = cost["processor_seconds"] - cost["worker_seconds"]
            threads = int(fields.get("threads", 1))
            jobs.append(Job(rule, inputs, outputs, threads, own_seconds, cost["worker_seconds"]))
    return jobs


def total_seconds(jobs: list[Job]) -> float:
    """Return how long the jobs take one after another."""
    return sum(job.seconds for job in jobs)


def longest_chain(jobs: list[Job]) -> list[Job]:
    """Return the jobs that must follow each other and take longest in all. No run can be shorter."""
    ending_in: dict[str, list[Job]] = {}
    for job in jobs:
        before = max((ending_in.get(path, []) for path in job.inputs), key=total_seconds)
        ending_in |= {path: [*before, job] for path in job.outputs if path}
    return max(ending_in.values(), key=total_seconds)
