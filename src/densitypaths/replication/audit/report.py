"""Render results/report.html, the appendix to the replication article for one run."""

import json
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import pandas as pd

from densitypaths.display import pages
from densitypaths.replication.audit.causes import RANKING
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.closing import data_notes, settings_notes, verification_notes
from densitypaths.replication.audit.descriptions import describe_variant
from densitypaths.replication.audit.findings import Finding, answer, section_finding
from densitypaths.replication.audit.gaps import ranked_gaps, variant_effects
from densitypaths.replication.audit.lineage import PAPER_SECTIONS, lineage
from densitypaths.replication.audit.table_preview import preview
from densitypaths.replication.audit.tally import KIND_NAMES, VERDICTS, Row, by_kind, counted_apart, read_rows
from densitypaths.replication.data.provenance import caveat
from densitypaths.replication.drawing.labels import AT_RISK_SCORE_NAMES
from densitypaths.replication.drawing.saving import smaller_copy

_APPLICATION_NAMES = {"fred_md": "FRED-MD", "inflation_at_risk": "Inflation", "growth_at_risk": "Growth"}
_PERIOD_NAMES = {"paper": "The paper's", "since": "Since", "whole": "Both"}


class Exhibit(NamedTuple):
    """A figure. Tables are named by their path within the results, without the suffix."""

    rule: str
    png: str
    caption: str
    tables: Sequence[str]
    script: str  # the script that draws it, relative to the project


@dataclass(frozen=True)
class Contents:
    """The claims, figures and tables that the workflow hands to the report."""

    root: Path  # the project's folder
    claims: Mapping[str, Claim]
    exhibits: Sequence[Exhibit]
    tables: Mapping[str, str]  # each table to show, with its heading or an empty string
    overview: Path  # figure R1
    since_the_paper: Sequence[Path] = ()  # that target's summary and figure, if it has been run


class Block(NamedTuple):
    """A figure, and the claims that are shown beside it."""

    exhibit: Exhibit | None
    rows: list[Row]


class Section(NamedTuple):
    """A section of the paper."""

    number: str
    title: str
    finding: Finding
    blocks: list[Block]
    tables: list[str]
    data: str  # the files and vintages behind it; empty for a section without data


class Note(NamedTuple):
    """A caveat that several claims share. It is printed once, at the end of the first section that has it."""

    number: int
    section: str


def render(results: Path, contents: Contents, departures: Departures) -> str:
    """Return the page for the run in the folder `results`."""
    rows = read_rows(results / "claims.csv")
    by_variant = pd.read_csv(results / "claims_by_variant.csv", dtype={"variant": str, "ours": str})
    caveats = json.loads((results / "caveats.json").read_text(encoding="utf-8"))
    provenance = pd.read_csv(results / "data" / "provenance.csv")
    verification = pd.read_csv(results / "verification.csv")
    sections = _sections(contents, rows, provenance)

    warnings = settings_notes(contents.claims.values(), departures)
    warnings += data_notes(provenance[provenance["dataset"].isin(departures.datasets)], departures.datasets)
    return pages.render(
        __package__,
        "replication.html",
        # The first screen
        warnings=warnings,
        answer=answer(rows),
        verdicts=VERDICTS,
        kinds={KIND_NAMES[kind]: members for kind, members in by_kind(rows).items()},
        counted_apart=counted_apart(rows),
        verified=verification_notes(verification),
        differs=(verification["status"] == "differs").any(),
        # The rest of the page
        contents=contents,
        ranking=RANKING,
        gaps=ranked_gaps(contents.claims, rows, by_variant),
        sections=sections,
        caveats=caveats,
        notes=_shared_notes(sections, caveats),
        since_the_paper=_since_the_paper(contents.since_the_paper),
        effects=variant_effects(rows, by_variant),
        run=json.loads((results / "run.json").read_text(encoding="utf-8")),
        # Functions for the templates
        describe_variant=describe_variant,
        lineage=lineage,
        link=lambda path: _relative_link(contents.root / path, results),
        picture=lambda path: smaller_copy(Path(path)),
        preview=lambda table: preview(results / f"{table}.csv"),
    )


def _sections(contents: Contents, rows: Sequence[Row], provenance: pd.DataFrame) -> list[Section]:
    sections = []
    for number in dict.fromkeys([*PAPER_SECTIONS, *(row.section for row in rows)]):
        members = [row for row in rows if row.section == number]
        tables = [table for table in contents.tables if lineage(table).paper_section == number]
        datasets = {name for table in tables for name in lineage(table).datasets}
        section = Section(
            number=number,
            title=PAPER_SECTIONS.get(number, ""),
            finding=section_finding(contents.claims, members),
            blocks=_blocks(contents, number, members),
            tables=tables,
            data=_describe_data(provenance[provenance["dataset"].isin(datasets)]),
        )
        sections.append(section)
    return sections


def _blocks(contents: Contents, section: str, rows: Sequence[Row]) -> list[Block]:
    """Pair each of a section's figures with its claims. The claims without a figure come last."""
    blocks = [
        Block(exhibit, [row for row in rows if contents.claims[row.id].figure == exhibit.rule])
        for exhibit in contents.exhibits
        if lineage(exhibit.tables[0]).paper_section == section
    ]
    placed = {row.id for block in blocks for row in block.rows}
    if unplaced := [row for row in rows if row.id not in placed]:
        blocks.append(Block(None, unplaced))
    return blocks


def _shared_notes(sections: Sequence[Section], caveats: Mapping[str, Sequence[str]]) -> dict[str, Note]:
    """Number the caveats that several claims share, in the order in which the page reaches them."""
    uses = Counter(text for texts in caveats.values() for text in texts)
    notes: dict[str, Note] = {}
    for section in sections:
        texts = [text for block in section.blocks for row in block.rows for text in caveats.get(row.id, ())]
        for text in texts:
            if uses[text] > 1 and text not in notes:
                notes[text] = Note(len(notes) + 1, section.number)
    return notes


def _describe_data(provenance: pd.DataFrame) -> str:
    """List the files that were used, with their vintage and source, and any difference from the paper's data."""
    if provenance.empty:
        return ""
    inputs = provenance.loc[provenance["status"] == "used", ["file", "vintage", "source"]].drop_duplicates()
    groups = inputs.groupby(["vintage", "source"], sort=False, dropna=False)["file"]
    named = "; ".join(f"{', '.join(files)} ({vintage}, {source})" for (vintage, source), files in groups)
    return f"{named}. {caveat(provenance)}"


def _since_the_paper(files: Sequence[Path]) -> tuple[pd.DataFrame, Path] | None:
    """Return that target's score ratios, with a column for each scoring rule, and its figure."""
    if not files:
        return None
    summary, figure = files
    rows = pd.read_csv(summary, dtype={"first": str, "last": str})
    labelled = rows.assign(
        Application=rows["application"].map(_APPLICATION_NAMES),
        Period=rows["period"].map(_PERIOD_NAMES) + ": " + rows["first"] + " to " + rows["last"],
    )
    ratios = labelled.pivot_table("ratio", ["Application", "Period"], "score", sort=False)
    return ratios.rename(columns=AT_RISK_SCORE_NAMES).rename_axis(columns=None).reset_index(), figure


def _relative_link(path: Path, page_folder: Path) -> str:
    """Return a link that still works after the project is moved."""
    try:
        return quote(Path(os.path.relpath(path.resolve(), page_folder.resolve())).as_posix())
    except ValueError:  # the two are on different drives
        return path.resolve().as_uri()
