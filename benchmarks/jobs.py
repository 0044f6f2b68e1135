"""What each job of a run took, and the longest chain of jobs, from Snakemake's own account of the run."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd


@dataclass(frozen=True)
class Job:
    rule: str
    timing: str  # the file of its measurements
    inputs: list[str]
    outputs: list[str]
    seconds: float
    threads: int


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
