"""Write the closing lines of a run. The report shares their notes on settings, data and verification."""

import textwrap
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import pandas as pd

from densitypaths.errors import listed
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.lineage import DATA_NAMES, OPTIONAL_TARGETS
from densitypaths.replication.audit.tally import Row, tally
from densitypaths.replication.data.provenance import advice, substitutes

_LINE_WIDTH = 100
_TABLES_SHOWN = 3
# How to introduce the tables of each status in verification.csv, other than "same".
_STATUS_PHRASES = {
    "differs": "Different from the reference",
    "not comparable": "Not verified, as they cannot be compared",
    "new": "Not verified, as the reference lacks them",
}


def closing_lines(rows: Sequence[Row], verification: pd.DataFrame, notes: Sequence[str], report: Path) -> str:
    """Return the text of summary.txt."""
    paragraphs = [tally(rows), [" ".join(verification_notes(verification))], notes]
    blocks = ["\n".join(map(_wrap, lines)) for lines in paragraphs if lines]
    return "\n\n".join([*blocks, f"Report: {report.as_posix()}"]) + "\n"


def verification_notes(verification: pd.DataFrame) -> list[str]:
    """Say how many tables equal the reference's, and then name the others by their status."""
    folders = verification["table"].str.partition("/")[0]
    not_run = folders.isin(OPTIONAL_TARGETS) & (verification["status"] == "not comparable")
    damaged = folders == "reference"  # these rows are files of the reference that fail its manifest
    tables = verification[~not_run & ~damaged]

    same = (tables["status"] == "same").sum()
    share = f"{same} of {len(tables)}" if same < len(tables) else f"all {same}"
    notes = [f"Verified: {share} tables of this run are the same as the reference's."]
    if damaged.any():
        files = listed(verification.loc[damaged, "table"], _TABLES_SHOWN)
        notes.append(f"But the reference itself is incomplete or has been edited: {files}.")
    for status, rows in tables[tables["status"] != "same"].groupby("status"):
        notes.append(f"{_STATUS_PHRASES[str(status)]} ({len(rows)}): {listed(rows['table'], _TABLES_SHOWN)}.")
    if not_run.any():
        notes.append(
            f"Not verified, as they lie outside the default run: {listed(folders[not_run].unique())}."
        )
    return notes


def settings_notes(claims: Iterable[Claim], departures: Departures) -> list[str]:
    """Name the settings behind any claim that are not the paper's. The list is empty if there are none."""
    keys = [key for claim in claims for key in departures.affecting(claim.table, claim.variants).settings]
    if not keys:
        return []
    if set(keys) == {"seed"}:
        return ["The paper's settings, with another seed than the reference's."]
    return [f"Not the paper's settings: {listed(dict.fromkeys(keys))}."]


def data_notes(provenance: pd.DataFrame, other: Collection[str]) -> list[str]:
    """Describe each dataset that is not the paper's or not the reference's, and then give the advice for all.

    `other` names the datasets that are not the reference's.
    """
    differences = {substitute.dataset: substitute.difference for substitute in substitutes(provenance)}
    notes = []
    for dataset, name in DATA_NAMES.items():
        if dataset in other:
            difference = differences.get(dataset, "They are not known to differ from the paper's.")
            notes.append(f"{name}: not the reference's numbers or table of series. {difference}")
        elif dataset in differences:
            notes.append(f"{name}, the same as the reference's. {differences[dataset]}")

    substituted = [dataset for dataset in other if dataset in differences]
    if substituted and (remedy := advice(provenance[provenance["dataset"].isin(substituted)])):
        notes.append(remedy)
    if len(substituted) < len(other):
        notes.append("`snakemake --cores 2 verify` says how far the results are from the reference.")
    return notes


def _wrap(line: str) -> str:
    return textwrap.fill(
        line, _LINE_WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
