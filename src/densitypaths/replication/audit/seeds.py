"""Judge the claims under several master seeds, each of which draws other samples, pairs and paths."""

import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from densitypaths.errors import DensityPathsError
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.verdicts import judge_all

_SECTIONS_WITH_VARIANTS = ("bivariate", "inflation_at_risk", "growth_at_risk")


def verdicts_under(
    seed: int, config: dict[str, Any], claims: Sequence[Claim], snakefile: Path, cores: int
) -> pd.DataFrame:
    """Run the workflow with another seed, and return the baseline's verdicts.

    The run has its own folder, so it resumes like any other run. It makes only the tables and variants that the
    claims read.
    """
    folder = Path(config["output_dir"], "results", "seeds", str(seed))
    settings = config | {"seed": seed, "output_dir": folder.as_posix()}
    needed_variants = {name for claim in claims for name in claim.variants}
    for section in _SECTIONS_WITH_VARIANTS:
        variants = [
            variant for variant in config[section]["variants"] if _variant_name(variant) in needed_variants
        ]
        settings[section] = config[section] | {"variants": variants}
    folder.mkdir(parents=True, exist_ok=True)
    configfile, log = folder / "config.yaml", folder / "snakemake.log"
    configfile.write_text(yaml.safe_dump(settings), encoding="utf-8")

    tables = {
        name: (folder / "results" / f"{name}.csv").as_posix() for claim in claims for name in claim.tables
    }
    command = [sys.executable, "-m", "snakemake", *tables.values()]
    command += ["--snakefile", str(snakefile), "--configfile", str(configfile), "--cores", str(cores)]
    with log.open("wb") as printed:
        finished = subprocess.run(command, stdout=printed, stderr=subprocess.STDOUT)
    if finished.returncode != 0:
        raise DensityPathsError(f"The run with seed {seed} failed; see {log}.")
    return judge_all(claims, {name: pd.read_csv(path) for name, path in tables.items()})


def across_seeds(verdicts: Mapping[int, pd.DataFrame]) -> pd.DataFrame:
    """Join the seeds' verdicts, claim by claim. The column `moves` marks the claims whose verdicts differ."""
    rows = pd.concat(table.reset_index(drop=True).assign(seed=seed) for seed, table in verdicts.items())
    rows = rows.sort_index(kind="stable").reset_index(drop=True)
    rows["moves"] = rows.groupby("id")["verdict"].transform("nunique") > 1
    return rows[["id", "seed", "section", "paper", "ours", "verdict", "moves"]]


def moving_verdicts(rows: pd.DataFrame) -> str:
    """Say how many verdicts differ between the seeds, and list them."""
    moving = rows[rows["moves"]]
    seeds, claims = rows["seed"].nunique(), rows["id"].nunique()
    headline = f"Under {seeds} seeds, {moving['id'].nunique()} of {claims} verdicts move."
    listed = moving[["id", "seed", "paper", "ours", "verdict"]].to_string(index=False)
    return f"{headline}\n{listed}" if len(moving) else headline


def _variant_name(variant: str | dict[str, Any]) -> str:
    return variant if isinstance(variant, str) else variant["name"]
