"""The rows of claims.csv, and their count. Only a claim that ran as in the reference judges the paper."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from densitypaths.replication.audit.changes import OTHER_DATA, OTHER_SETTINGS, REFERENCE

VERDICTS = REPRODUCED, DIRECTION_ONLY, NOT_REPRODUCED = ("reproduced", "direction only", "not reproduced")
NOT_RUN = "not run"
NAME_SEPARATOR = "; "


class Row(NamedTuple):
    """A row of claims.csv. A file from version 0.1 ends at `table`."""

    id: str
    section: str
    claim: str
    paper: str
    ours: str
    verdict: str
    note: str
    table: str
    basis: str = REFERENCE
    reproduced_under: str = ""
    broken_by: str = ""
    departures: str = ""
    reference_ours: str = ""
    reference_verdict: str = ""

    @property
    def group(self) -> str:
        """The tally in which the claim counts."""
        return NOT_RUN if self.verdict == NOT_RUN else self.basis


def read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Row(**row) for row in csv.DictReader(file)]


def span(ours: str) -> tuple[float, float]:
    """The least and the greatest value of an entry of the column `ours`."""
    values = ours.split(" to ")
    return float(values[0]), float(values[-1])


def counted(verdicts: Iterable[str]) -> str:
    found = list(verdicts)
    return ", ".join(f"{found.count(verdict)} {verdict}" for verdict in VERDICTS)


def tally(rows: Sequence[Row]) -> list[str]:
    """One sentence if every claim ran as in the reference, and otherwise one for each kind of claim."""
    if all(row.group == REFERENCE for row in rows):
        return [f"Of {len(rows)} claims: {counted(row.verdict for row in rows)}."]
    sentences = []
    for group, how in (
        (REFERENCE, "ran on the reference's data and settings"),
        (OTHER_DATA, "ran on other data, which cannot judge the paper"),
        (OTHER_SETTINGS, "ran with other settings, which cannot judge the paper"),
        (NOT_RUN, "could not be run"),
    ):
        if members := [row for row in rows if row.group == group]:
            sentence = f"{len(members)} of {len(rows)} claims {how}"
            sentence += "." if group == NOT_RUN else f": {counted(row.verdict for row in members)}."
            if group != REFERENCE and all(row.reference_verdict for row in members):
                sentence += f" In the reference: {counted(row.reference_verdict for row in members)}."
            sentences.append(sentence)
    if all(row.reference_verdict for row in rows):
        sentences.append(f"The whole reference run: {counted(row.reference_verdict for row in rows)}.")
    return sentences
