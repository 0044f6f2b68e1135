"""What a run was made from, and what it cost."""

import json
import platform
import subprocess
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import pandas as pd


def run_record(config: Mapping[str, Any], provenance: pd.DataFrame, timings: Path, root: Path) -> str:
    """The text of run.json."""
    used = provenance[provenance["status"] == "used"]
    record = {
        "commit": _commit(root),
        "seed": config["seed"],
        "config": config,
        "inputs": {
            name: dict(zip(rows["file"], rows["sha256"], strict=True))
            for name, rows in used.groupby("dataset")
        },
        "python": platform.python_version(),
        "packages": dict(sorted((package.name, package.version) for package in distributions())),
        "rules": {
            folder.name: _cost(folder) for folder in sorted(timings.iterdir()) if any(folder.rglob("*.tsv"))
        },
    }
    return json.dumps(record, indent=1) + "\n"


def _commit(root: Path) -> str:
    try:
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40"]
        return subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: not a git checkout"


def _cost(folder: Path) -> dict[str, Any]:
    jobs = pd.concat([pd.read_csv(path, sep="\t", na_values="-") for path in folder.rglob("*.tsv")])
    peak = jobs["max_rss"].max()
    return {
        "jobs": len(jobs),
        "seconds": round(jobs["s"].sum(), 1),
        "peak_mb": None if pd.isna(peak) else round(peak),
    }
