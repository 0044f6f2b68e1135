"""Read the rows of claims.csv, and count their verdicts.

Only a claim that ran on the reference's data and settings is evidence on the paper. The others are counted apart.
"""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from densitypaths.replication.audit.changes import OTHER_DATA, OTHER_SETTINGS, REFERENCE
from densitypaths.replication.audit.claims import ANALYTIC, DIRECTION, KINDS, VALUE

VERDICTS = REPRODUCED, DIRECTION_ONLY, NOT_REPRODUCED = ("reproduced", "direction only", "not reproduced")
GAP_VERDICTS = (DIRECTION_ONLY, NOT_REPRODUCED)
NOT_RUN = "not run"
NAME_SEPARATOR = "; "
KIND_NAMES = {VALUE: "Stated values", DIRECTION: "Stated directions", ANALYTIC: "Analytic results"}

_NUMERIC_COLUMNS = {
    **dict.fromkeys(
        ["paper_min", "paper_max", "ours_min", "ours_max", "interval_low", "interval_high"], float
    ),
    **dict.fromkeys(["cells", "cells_held"], int),
}


class Row(NamedTuple):
    """A row of claims.csv. docs/replication.md explains the columns."""

    id: str
    section: str
    claim: str
    paper: str
    ours: str
    verdict: str
    note: str
    table: str
    # A file of release 0.1 ends here.
    basis: str = REFERENCE
    reproduced_under: str = ""
    broken_by: str = ""
    departures: str = ""
    reference_ours: str = ""
    reference_verdict: str = ""
    # A file of release 0.2 ends here.
    location: str = ""
    kind: str = ""
    caveat: str = ""
    interval: str = ""
    # A file of release 0.3 ends here.
    paper_min: float | None = None
    paper_max: float | None = None
    ours_min: float | None = None
    ours_max: float | None = None
    interval_low: float | None = None
    interval_high: float | None = None
    cells: int = 0
    cells_held: int = 0
    cause: str = ""

    @property
    def group(self) -> str:
        """The group in which the claim is counted: its basis, or "not run"."""
        return NOT_RUN if self.verdict == NOT_RUN else self.basis


def read_rows(path: Path) -> list[Row]:
    """Read a claims.csv of this or any earlier release."""
    with path.open(encoding="utf-8", newline="") as file:
        return [parse_row(cells) for cells in csv.DictReader(file)]


def parse_row(cells: Mapping[Any, Any]) -> Row:
    """Convert the cells of one line of claims.csv, by column, to a row. A missing value is an empty string."""
    numbers = {
        name: convert(cells[name]) for name, convert in _NUMERIC_COLUMNS.items() if cells.get(name, "") != ""
    }
    texts = {name: str(cell) for name, cell in cells.items() if name not in _NUMERIC_COLUMNS}
    fields: dict[str, Any] = texts | numbers
    return Row(**fields)


def by_kind(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Group by kind the claims that are evidence on the paper, so that theorems and findings are not added up."""
    kinds = {kind: [row for row in rows if row.group == REFERENCE and row.kind == kind] for kind in KINDS}
    return {kind: members for kind, members in kinds.items() if members}


def tally(rows: Sequence[Row]) -> list[str]:
    """Return the tally of the closing lines: a heading, each kind of claim, and the claims counted apart."""
    as_reference = sum(row.group == REFERENCE for row in rows)
    share = f"{as_reference} of {len(rows)}" if as_reference < len(rows) else f"All {as_reference}"
    kinds = [
        f"  {KIND_NAMES[kind]} ({len(members)}): {_count_verdicts(row.verdict for row in members)}."
        for kind, members in by_kind(rows).items()
    ]
    return [f"{share} claims ran on the reference's data and settings.", *kinds, *counted_apart(rows)]


def counted_apart(rows: Sequence[Row]) -> list[str]:
    """Return a sentence for each group of claims that is no evidence on the paper."""
    descriptions = {
        OTHER_DATA: "ran on other data, which cannot judge the paper",
        OTHER_SETTINGS: "ran with other settings, which cannot judge the paper",
        NOT_RUN: "could not be run",
    }
    sentences = []
    for group, description in descriptions.items():
        members = [row for row in rows if row.group == group]
        if not members:
            continue
        sentence = f"{len(members)} of {len(rows)} claims {description}"
        sentence += "." if group == NOT_RUN else f": {_count_verdicts(row.verdict for row in members)}."
        if all(row.reference_verdict in VERDICTS for row in members):
            sentence += f" In the reference: {_count_verdicts(row.reference_verdict for row in members)}."
        sentences.append(sentence)
    return sentences


def tally_table(rows: Sequence[Row]) -> str:
    """Return the tally by kind as a Markdown table, for the README."""
    header = ["Kind of claim", "Claims", *(verdict.capitalize() for verdict in VERDICTS)]
    alignment = ["---"] + ["---:"] * (len(header) - 1)
    table = [header, alignment]
    for kind, members in by_kind(rows).items():
        counts = {verdict: str(sum(row.verdict == verdict for row in members)) for verdict in VERDICTS}
        if with_caveat := sum(row.verdict == REPRODUCED and bool(row.caveat) for row in members):
            counts[REPRODUCED] += f" ({with_caveat} with a caveat)"
        table.append([KIND_NAMES[kind], str(len(members)), *counts.values()])
    lines = [f"| {' | '.join(cells)} |" for cells in table]
    return "\n\n".join(["\n".join(lines), *counted_apart(rows)])


def _count_verdicts(verdicts: Iterable[str]) -> str:
    """Write the counts as in "3 reproduced, 1 direction only"."""
    found = list(verdicts)
    return ", ".join(f"{found.count(verdict)} {verdict}" for verdict in VERDICTS if verdict in found)
