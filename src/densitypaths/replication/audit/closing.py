"""The closing lines of a run, and what they and the report say of its settings, data and verification."""

import textwrap
from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from densitypaths.errors import listed
from densitypaths.replication.audit.changes import OTHER_SETTINGS
from densitypaths.replication.audit.lineage import DATA_NAMES, TARGETS_APART
from densitypaths.replication.audit.tally import NAME_SEPARATOR, Row, tally
from densitypaths.replication.data.provenance import substitutes

_TABLES_SHOWN = 3
# The statuses of verification.csv, other than "same".
_NOT_THE_SAME = {
    "differs": "Different from the reference",
    "not comparable": "Not verified, as they cannot be compared",
    "new": "Not verified, as the reference lacks them",
}
_NO_KNOWN_DIFFERENCE = (
    "They are not known to differ from the paper's. `snakemake --cores 2 verify` says how far the results are"
    " from the reference."
)
_WIDTH = 100


def closing_lines(rows: Sequence[Row], verification: pd.DataFrame, notes: Sequence[str], report: Path) -> str:
    """The text of summary.txt."""
    paragraphs = [tally(rows), [" ".join(verification_notes(verification))], notes]
    blocks = [
        "\n".join(
            textwrap.fill(
                line, _WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
            for line in lines
        )
        for lines in paragraphs
        if lines
    ]
    return "\n\n".join([*blocks, f"Report: {report.as_posix()}"]) + "\n"


def verification_notes(verification: pd.DataFrame) -> list[str]:
    """What verification.csv certifies, and then a sentence for each way in which tables fall short of that."""
    targets = verification["table"].str.partition("/")[0]
    left_out = targets.isin(TARGETS_APART) & (verification["status"] == "not comparable")
    tables = verification[~left_out]
    same = (tables["status"] == "same").sum()
    share = f"{same} of {len(tables)}" if same < len(tables) else f"all {same}"
    notes = [f"Verified: {share} tables of this run are the same as the reference's."]
    for status, rows in tables[tables["status"] != "same"].groupby("status"):
        notes.append(f"{_NOT_THE_SAME[str(status)]} ({len(rows)}): {listed(rows['table'], _TABLES_SHOWN)}.")
    if left_out.any():
        notes.append(
            f"Not verified, as they lie outside the default run: {listed(targets[left_out].unique())}."
        )
    return notes


def settings_notes(rows: Sequence[Row]) -> list[str]:
    names = [
        name for row in rows if row.basis == OTHER_SETTINGS for name in row.departures.split(NAME_SEPARATOR)
    ]
    keys = [name for name in dict.fromkeys(names) if not name.endswith(" data")]
    if not keys:
        return []
    if keys == ["seed"]:
        return ["The paper's settings, with another seed than the reference's."]
    return [f"Not the paper's settings: {listed(keys)}."]


def data_notes(provenance: pd.DataFrame, other: Collection[str]) -> list[str]:
    """A note on each dataset that is not the paper's or not the reference's. `other` names the latter."""
    known = {substitute.dataset: substitute for substitute in substitutes(provenance)}
    notes = []
    for dataset, name in DATA_NAMES.items():
        substitute = known.get(dataset)
        if dataset in other:
            account = f"{substitute.difference} {substitute.remedy}" if substitute else _NO_KNOWN_DIFFERENCE
            notes.append(f"{name}: not the reference's numbers or table of series. {account}")
        elif substitute:
            notes.append(f"{name}, the same as the reference's. {substitute.difference}")
    return notes
