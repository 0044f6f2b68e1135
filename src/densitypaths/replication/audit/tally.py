"""The rows of claims.csv, and their count. Only a claim that ran as in the reference judges the paper."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from densitypaths.replication.audit.changes import OTHER_DATA, OTHER_SETTINGS, REFERENCE
from densitypaths.replication.audit.claims import ANALYTIC, DIRECTION, KINDS, VALUE

VERDICTS = REPRODUCED, DIRECTION_ONLY, NOT_REPRODUCED = ("reproduced", "direction only", "not reproduced")
NOT_RUN = "not run"
NAME_SEPARATOR = "; "
KIND_NAMES = {VALUE: "Stated values", DIRECTION: "Stated directions", ANALYTIC: "Analytic results"}


class Row(NamedTuple):
    """A row of claims.csv. A file from version 0.1 ends at `table`, and one from 0.2 before `location`."""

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
    location: str = ""
    kind: str = ""
    caveat: str = ""
    interval: str = ""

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


def by_kind(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The claims that can judge the paper. A theorem and a finding are never added up."""
    kinds = {kind: [row for row in rows if row.group == REFERENCE and row.kind == kind] for kind in KINDS}
    return {kind: members for kind, members in kinds.items() if members}


def counted(verdicts: Iterable[str]) -> str:
    found = list(verdicts)
    return ", ".join(f"{found.count(verdict)} {verdict}" for verdict in VERDICTS if verdict in found)


def tally(rows: Sequence[Row]) -> list[str]:
    """The lines of the closing summary: a heading, each kind of claim, and the claims that are counted apart."""
    judging = sum(row.group == REFERENCE for row in rows)
    share = f"{judging} of {len(rows)}" if judging < len(rows) else f"All {judging}"
    heading = f"{share} claims ran on the reference's data and settings."
    return [heading, *(f"  {sentence}" for sentence in tally_by_kind(rows)), *counted_apart(rows)]


def tally_by_kind(rows: Sequence[Row]) -> list[str]:
    return [
        f"{KIND_NAMES[kind]} ({len(members)}): {counted(row.verdict for row in members)}."
        for kind, members in by_kind(rows).items()
    ]


def counted_apart(rows: Sequence[Row]) -> list[str]:
    """A sentence for each group of claims that cannot judge the paper."""
    sentences = []
    for group, how in (
        (OTHER_DATA, "ran on other data, which cannot judge the paper"),
        (OTHER_SETTINGS, "ran with other settings, which cannot judge the paper"),
        (NOT_RUN, "could not be run"),
    ):
        if members := [row for row in rows if row.group == group]:
            sentence = f"{len(members)} of {len(rows)} claims {how}"
            sentence += "." if group == NOT_RUN else f": {counted(row.verdict for row in members)}."
            if all(row.reference_verdict in VERDICTS for row in members):
                sentence += f" In the reference: {counted(row.reference_verdict for row in members)}."
            sentences.append(sentence)
    return sentences


def tally_table(rows: Sequence[Row]) -> str:
    """The tally by kind in Markdown, for the README."""
    header = ["Kind of claim", "Claims", *(verdict.capitalize() for verdict in VERDICTS)]
    table = [header, ["---", *["---:"] * (len(header) - 1)]]
    for kind, members in by_kind(rows).items():
        counts = [str(sum(row.verdict == verdict for row in members)) for verdict in VERDICTS]
        if qualified := sum(row.verdict == REPRODUCED and bool(row.caveat) for row in members):
            counts[0] += f" ({qualified} with a caveat)"
        table.append([KIND_NAMES[kind], str(len(members)), *counts])
    lines = [f"| {' | '.join(cells)} |" for cells in table]
    return "\n\n".join(["\n".join(lines), *counted_apart(rows)])
