"""What a run was made from, and what it cost."""

import csv
import json
import platform
import subprocess
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path
from typing import TypedDict

from densitypaths.replication.audit.inputs import inputs_of


class Cost(TypedDict):
    jobs: int
    seconds: float
    peak_mb: int | None


def run_record(config: Mapping[str, object], provenance: Path, timings: Path, root: Path) -> str:
    """The text of run.json."""
    record = {
        "commit": _commit(root),
        "seed": config["seed"],
        "config": config,
        **inputs_of(provenance),
        "python": platform.python_version(),
        "packages": _packages(),
        "rules": {
            folder.name: _cost(folder) for folder in sorted(timings.iterdir()) if any(folder.rglob("*.tsv"))
        },
    }
    return json.dumps(record, indent=1) + "\n"


def _packages() -> dict[str, str]:
    described = (package.metadata for package in distributions())  # each access would parse the file anew
    return dict(sorted((entry["Name"], entry["Version"]) for entry in described))


def _commit(root: Path) -> str:
    try:
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40"]
        return subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: not a git checkout"


def _cost(folder: Path) -> Cost:
    """From Snakemake's benchmark files, which have "-" or "NA" where a job was too short to be sampled."""
    jobs = [
        job
        for path in folder.rglob("*.tsv")
        for job in csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    ]
    peaks = [float(job["max_rss"]) for job in jobs if job["max_rss"][:1].isdigit()]
    return {
        "jobs": len(jobs),
        "seconds": round(sum(float(job["s"]) for job in jobs), 1),
        "peak_mb": round(max(peaks)) if peaks else None,
    }
