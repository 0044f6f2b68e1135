"""Compare a run with the reference run: each table where they are comparable, and each claim where they are not."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.comparison import compare, key_columns, read_text_table
from densitypaths.replication.audit.verdicts import judge, measure
from densitypaths.replication.settings import BASELINE

STATUSES = SAME, DIFFERS, NOT_COMPARABLE = "same", "differs", "not comparable"
_TARGETS_APART = {
    "extensions": "the extensions have not been run",
    "seeds": "the target seeds has not been run",
}
_CLAIM_TABLES = ("claims", "claims_by_variant")
# These say how a run stands to its reference, or list the variants, which claims_by_variant.csv has row by row.
_ABOUT_THE_RUN = [
    "basis",
    "departures",
    "reference_ours",
    "reference_verdict",
    "reproduced_under",
    "broken_by",
]
_FAULTS_SHOWN = 3


class Outcome(NamedTuple):
    table: str
    status: str
    detail: str


def verify(results: Path, reference: Path, claims: Sequence[Claim], departures: Departures) -> list[Outcome]:
    """An outcome for each table of the reference. `departures` also names the variants that the run leaves out."""
    names = sorted(path.relative_to(reference).as_posix() for path in reference.rglob("*.csv"))
    return [_outcome(name, results, reference, claims, departures) for name in names]


def _outcome(
    name: str, results: Path, reference: Path, claims: Sequence[Claim], departures: Departures
) -> Outcome:
    if not (results / name).exists():
        reason = _TARGETS_APART.get(name.partition("/")[0])
        return (
            Outcome(name, NOT_COMPARABLE, reason)
            if reason
            else Outcome(name, DIFFERS, "the run has no such table")
        )
    table = name.removesuffix(".csv")
    ours, theirs = read_text_table(results / name), read_text_table(reference / name)
    if table in _CLAIM_TABLES:
        ours, theirs = (rows.drop(columns=_ABOUT_THE_RUN, errors="ignore") for rows in (ours, theirs))
    keys = key_columns(theirs)

    our_obstacles, obstacles = (_obstacles(table, rows, claims, departures) for rows in (ours, theirs))
    comparable = theirs[[not found for found in obstacles]]
    reasons = "other " + ", ".join(sorted({reason for found in obstacles for reason in found}))
    if comparable.empty and not theirs.empty:
        return Outcome(name, NOT_COMPARABLE, reasons)
    faults, additions = compare(ours[[not found for found in our_obstacles]], comparable, keys)
    if faults:
        more = len(faults) - _FAULTS_SHOWN
        return Outcome(
            name, DIFFERS, "; ".join(faults[:_FAULTS_SHOWN]) + (f"; and {more} more" if more > 0 else "")
        )
    if len(comparable) < len(theirs):
        return Outcome(
            name, NOT_COMPARABLE, f"{reasons}; the {len(comparable)} rows that are comparable agree"
        )
    return Outcome(name, SAME, f"new: {'; '.join(additions)}" if additions else "")


def _obstacles(
    table: str, rows: pd.DataFrame, claims: Sequence[Claim], departures: Departures
) -> list[list[str]]:
    """For each row, the settings and data behind it that are not the reference's."""
    variants = rows["variant"] if "variant" in rows else [BASELINE] * len(rows)
    if "design" in rows:  # of the extensions, whose applications are the baselines
        by_design = {
            name: departures.behind(table, {name, BASELINE}).in_short for name in set(rows["design"])
        }
        return [by_design[name] for name in rows["design"]]
    if table not in _CLAIM_TABLES:
        by_variant = {name: departures.behind(table, {name}).in_short for name in set(variants)}
        return [by_variant[name] for name in variants]
    by_id = {claim.id: claim for claim in claims}
    return [
        departures.behind(by_id[name].table, by_id[name].variants | {variant}).in_short
        if name in by_id
        else []
        for name, variant in zip(rows["id"], variants, strict=True)
    ]


def distances(
    results: Path, reference: Path, claims: Sequence[Claim], departures: Departures
) -> pd.DataFrame:
    """For each claim on other data, both runs' numbers and verdicts, and the widest gap between their cells."""
    rows = []
    for claim in claims:
        paths = [folder / f"{claim.table}.csv" for folder in (results, reference)]
        if departures.behind(claim.table, claim.variants).datasets and all(path.exists() for path in paths):
            tables = [pd.read_csv(path) for path in paths]
            ours, theirs = (judge(claim, table) for table in tables)
            values, recorded = (measure(claim, table)[0] for table in tables)
            gap = ""
            if ours.ours and len(values) == len(recorded):
                gaps = values - recorded
                gap = f"{gaps[np.nanargmax(np.abs(gaps))]:+.3g}"
            rows.append((claim.id, ours.ours, theirs.ours, gap, ours.verdict, theirs.verdict))
    return pd.DataFrame(rows, columns=["claim", "ours", "reference", "gap", "verdict", "in the reference"])


def account(outcomes: Sequence[Outcome], gaps: pd.DataFrame, further: Sequence[str]) -> str:
    """What `verify` prints. `further` names the run's tables that the reference lacks."""
    lines = [f"{outcome.status:15}{outcome.table}  {outcome.detail}".rstrip() for outcome in outcomes]
    lines += [f"{'new':15}{name}  not in the reference" for name in further]
    if len(gaps):
        lines += ["", "On other data, so not verified however small the gap (ours minus the reference):"]
        lines += [gaps.to_string(index=False), ""]
    statuses = [outcome.status for outcome in outcomes]
    lines.append(", ".join(f"{statuses.count(status)} {status}" for status in STATUSES))
    if NOT_COMPARABLE in statuses:
        lines.append("A table that is not comparable has not been verified.")
    return "\n".join(lines)
