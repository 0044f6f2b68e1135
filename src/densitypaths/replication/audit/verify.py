"""Compare a run with the reference run: each table where they are comparable, and each claim where they are not."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.errors import DensityPathsError, listed
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.comparison import (
    RATE_TOLERANCE,
    compare,
    counts_decisions,
    key_columns,
    read_text_table,
)
from densitypaths.replication.audit.digests import DIGEST_SUFFIX, LONG_TABLES, digest
from densitypaths.replication.audit.lineage import OPTIONAL_TARGETS
from densitypaths.replication.audit.manifest import reference_faults
from densitypaths.replication.audit.measuring import measure
from densitypaths.replication.audit.verdicts import judge
from densitypaths.replication.running.iterations import map_in_workers
from densitypaths.replication.settings import BASELINE

STATUSES = SAME, DIFFERS, NOT_COMPARABLE, NEW = "same", "differs", "not comparable", "new"
_CLAIM_TABLES = ("claims", "claims_by_variant")
_VARIANT_TABLE = re.compile(r"(?P<folder>.*)/variants/(?P<variant>\w+)/(?P<table>\w+)")
# These columns of the claims say how a run stands to its reference, or repeat as text what other columns hold.
_DESCRIPTIVE_COLUMNS = [
    "ours",
    "interval",
    "basis",
    "departures",
    "reference_ours",
    "reference_verdict",
    "reproduced_under",
    "broken_by",
    "caveat",
]
_NOT_COMPARED = {
    **dict.fromkeys(_CLAIM_TABLES, _DESCRIPTIVE_COLUMNS),
    "inflation_at_risk/tableA1_predictors": ["source", "file"],  # the same numbers may come by any route
}
_FAULTS_SHOWN = 3
_RESTORE_THE_REFERENCE = "take the folder reference/ from a fresh copy of the project"


class Outcome(NamedTuple):
    status: str
    reason: str
    largest_difference: float = np.nan


def verification_table(
    tables: Sequence[str],
    results: Path,
    reference: Path,
    claims: Sequence[Claim],
    departures: Departures,
    threads: int = 1,
) -> pd.DataFrame:
    """Return verification.csv, with a row for each of the run's `tables` and each further one of the reference.

    A missing or edited file of the reference gets a row too. `departures` must also name the variants that the run
    leaves out.
    """
    check = partial(_check_table, results=results, reference=reference, claims=claims, departures=departures)
    names = [name.removesuffix(".csv") for name in tables]
    outcomes = dict(zip(tables, map_in_workers(check, names, threads, "verification"), strict=True))
    for path in sorted(reference.rglob("*.csv")):
        name = path.relative_to(reference).as_posix().replace(DIGEST_SUFFIX, ".csv")
        if name in outcomes:
            continue
        if (target := name.partition("/")[0]) in OPTIONAL_TARGETS:
            reason = f"outside the default run: the target verify compares it once {target} has been run"
            outcomes[name] = Outcome(NOT_COMPARABLE, reason)
        else:
            outcomes[name] = Outcome(DIFFERS, "the run has no such table")
    for name, fault in reference_faults(reference).items():
        outcomes[f"reference/{name}"] = Outcome(DIFFERS, f"this file {fault}; {_RESTORE_THE_REFERENCE}")
    rows = pd.DataFrame(outcomes.values()).assign(table=list(outcomes))
    return rows[["table", "status", "largest_difference", "reason"]]


def _check_table(
    name: str, results: Path, reference: Path, claims: Sequence[Claim], departures: Departures
) -> Outcome:
    """Read one table of the run and its counterpart in the reference, and compare them."""
    part = _VARIANT_TABLE.fullmatch(name)
    table = f"{part['folder']}/{part['table']}" if part else name
    recorded = reference / (table + (DIGEST_SUFFIX if table in LONG_TABLES else ".csv"))
    if not recorded.exists():
        return Outcome(NEW, "not in the reference")
    theirs = read_text_table(recorded)
    if part and (theirs := theirs[theirs["variant"] == part["variant"]]).empty:
        return Outcome(NEW, "the reference has no such variant")
    try:
        path = results / f"{name}.csv"
        ours = digest(path, LONG_TABLES[table]) if table in LONG_TABLES else read_text_table(path)
    except (OSError, ValueError) as error:
        return Outcome(DIFFERS, f"it cannot be read: {str(error).strip()}")
    ours, theirs = (
        rows.drop(columns=_NOT_COMPARED.get(table, []), errors="ignore") for rows in (ours, theirs)
    )
    return _compare_rows(table, ours, theirs, claims, departures)


def _compare_rows(
    table: str, ours: pd.DataFrame, theirs: pd.DataFrame, claims: Sequence[Claim], departures: Departures
) -> Outcome:
    """Compare the rows that rest on the reference's settings and data, and say why any others are left out."""
    keys = LONG_TABLES[table].blocks if table in LONG_TABLES else key_columns(theirs)
    departed = _departures_by_row(table, theirs, claims, departures)
    comparable = theirs.loc[[not found for found in departed]]
    reasons = "other " + ", ".join(sorted({reason for found in departed for reason in found}))
    if comparable.empty and not theirs.empty:
        return Outcome(NOT_COMPARABLE, reasons)
    if set(theirs) <= set(ours):  # otherwise the lost columns are the fault
        ours = ours.loc[[not found for found in _departures_by_row(table, ours, claims, departures)]]
    slack = _slack_for_flipped_tests(claims)
    ours, comparable = (_without_cell_counts(rows, list(slack)) for rows in (ours, comparable))
    faults, additions, largest = compare(ours, comparable, keys, slack)
    if faults:
        return Outcome(DIFFERS, listed(faults, _FAULTS_SHOWN, separator="; "), largest)
    if len(comparable) < len(theirs):
        return Outcome(
            NOT_COMPARABLE, f"{reasons}; the {len(comparable)} rows that are comparable agree", largest
        )
    remarks = ["compared through sums over its blocks"] if table in LONG_TABLES else []
    remarks += [f"new, and so not compared: {'; '.join(additions)}"] if additions else []
    return Outcome(SAME, "; ".join(remarks), largest)


def _slack_for_flipped_tests(claims: Sequence[Claim]) -> dict[str, float]:
    """Return the further tolerance of each claim about rejection rates, which may be a difference of two rates."""
    return {
        claim.id: 2 * RATE_TOLERANCE * (100 if "100 *" in str(claim.column) else 1)
        for claim in claims
        if counts_decisions(str(claim.column))
    }


def _without_cell_counts(rows: pd.DataFrame, flippable: list[str]) -> pd.DataFrame:
    """Blank out how many cells of these claims hold, since one flipped test can change the count."""
    if "id" not in rows:
        return rows
    may_change = rows["id"].isin(flippable)
    counts = [column for column in ("note", "cells_held") if column in rows]
    return rows.assign(**{column: rows[column].mask(may_change, "") for column in counts})


def _departures_by_row(
    table: str, rows: pd.DataFrame, claims: Sequence[Claim], departures: Departures
) -> list[list[str]]:
    """List, for each row, the settings and data behind it that are not the reference's."""
    variants = rows["variant"] if "variant" in rows else [BASELINE] * len(rows)
    if "design" in rows:  # of the extensions, whose applications are the baselines
        by_design = {
            name: departures.affecting(table, {name, BASELINE}).section_names for name in set(rows["design"])
        }
        return [by_design[name] for name in rows["design"]]
    if table not in _CLAIM_TABLES:
        by_variant = {name: departures.affecting(table, {name}).section_names for name in set(variants)}
        return [by_variant[name] for name in variants]
    by_id = {claim.id: claim for claim in claims}
    return [
        departures.affecting(by_id[name].table, by_id[name].variants | {variant}).section_names
        if name in by_id
        else []
        for name, variant in zip(rows["id"], variants, strict=True)
    ]


def distances_from_reference(
    results: Path, reference: Path, claims: Sequence[Claim], departures: Departures
) -> pd.DataFrame:
    """Tabulate both runs' numbers and verdicts for each claim on other data, with their largest difference."""
    rows = []
    for claim in claims:
        on_other_data = departures.affecting(claim.table, claim.variants).datasets
        if on_other_data and all((reference / f"{name}.csv").exists() for name in claim.judged_tables):
            runs = [
                {name: pd.read_csv(folder / f"{name}.csv") for name in claim.judged_tables}
                for folder in (results, reference)
            ]
            ours, theirs = (judge(claim, tables) for tables in runs)
            values, recorded = (measure(claim, tables).values for tables in runs)
            gap = ""
            if ours.ours and len(values) == len(recorded):
                gaps = values - recorded
                gap = f"{gaps[np.nanargmax(np.abs(gaps))]:+.3g}"
            rows.append((claim.id, ours.ours, theirs.ours, gap, ours.verdict, theirs.verdict))
    return pd.DataFrame(rows, columns=["claim", "ours", "reference", "gap", "verdict", "in the reference"])


def format_verification(outcomes: pd.DataFrame, gaps: pd.DataFrame) -> str:
    """Return the text that `verify` prints. A variant's own table is listed only if it is not the same."""
    lines = [
        f"{row.status:15}{row.table}  {row.reason}".rstrip()
        for row in outcomes.itertuples()
        if row.status != SAME or "/variants/" not in row.table
    ]
    if len(gaps):
        lines += ["", "On other data, so not verified however small the gap (ours minus the reference):"]
        lines += [gaps.to_string(index=False), ""]
    statuses = outcomes["status"].tolist()
    lines.append(", ".join(f"{statuses.count(status)} {status}" for status in STATUSES))
    if NOT_COMPARABLE in statuses or NEW in statuses:
        lines.append("A table that is not comparable, or new, has not been verified.")
    return "\n".join(lines)


def require_no_difference(outcomes: pd.DataFrame) -> None:
    """Raise an error that names the tables that differ from the reference, if any do."""
    if different := outcomes.loc[outcomes["status"] == DIFFERS, "table"].tolist():
        raise DensityPathsError(f"This run differs from the reference in {listed(different)}.")
