"""What a run was made from, and what it cost."""

import json
import platform
import subprocess
from collections import defaultdict
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path
from typing import TypedDict

from densitypaths.replication.audit.inputs import inputs_of
from densitypaths.replication.running.frame import COST_SUFFIX


class Cost(TypedDict):
    jobs: int
    seconds: float
    peak_mb: int
    processor_seconds: float


def run_record(config: Mapping[str, object], provenance: Path, logs: Path, root: Path) -> str:
    """Return the text of run.json: the commit, settings, data, packages and costs of the run."""
    record = {
        "commit": _commit(root),
        "seed": config["seed"],
        "config": config,
        **inputs_of(provenance),
        "python": platform.python_version(),
        "packages": _packages(),
        "rules": _costs(logs),
    }
    return json.dumps(record, indent=1) + "\n"


def _packages() -> dict[str, str]:
    described = (package.metadata for package in distributions())  # each access would parse the file anew
    return dict(sorted((entry["Name"], entry["Version"]) for entry in described))


def _commit(root: Path) -> str:
    """Name the commit, marked "-dirty" if a file is edited, apart from those that `update_reference` itself writes."""

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", *arguments], cwd=root, capture_output=True, text=True, check=True
        ).stdout

    try:
        edited = git("diff", "--name-only", "HEAD", "--", ".", ":!reference", ":!README.md")
        return git("rev-parse", "HEAD").strip() + ("-dirty" if edited else "")
    except (OSError, subprocess.CalledProcessError):
        return "unknown: not a git checkout"


def _costs(logs: Path) -> dict[str, Cost]:
    """Add up, for each rule, the time and memory that its jobs recorded beside their logs."""
    by_rule = defaultdict(list)
    for path in logs.rglob(f"*{COST_SUFFIX}"):
        job = json.loads(path.read_text(encoding="utf-8"))
        by_rule[job["rule"]].append(job)
    return {
        rule: {
            "jobs": len(jobs),
            "seconds": round(sum(job["seconds"] for job in jobs), 1),
            "peak_mb": round(max(job["peak_mb"] for job in jobs)),
            "processor_seconds": round(sum(job["processor_seconds"] for job in jobs), 1),
        }
        for rule, jobs in sorted(by_rule.items())
    }
