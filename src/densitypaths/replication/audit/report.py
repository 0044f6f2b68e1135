"""The replication's page, which follows the paper's sections."""

import json
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import pandas as pd

from densitypaths.display import pages
from densitypaths.display.style import SCORE_NAMES
from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import DIRECTION, VALUE, Claim
from densitypaths.replication.audit.closing import data_notes, settings_notes, verification_notes
from densitypaths.replication.audit.descriptions import described
from densitypaths.replication.audit.gaps import effects, gaps
from densitypaths.replication.audit.lineage import PAPER_SECTIONS, lineage
from densitypaths.replication.audit.table_preview import preview
from densitypaths.replication.audit.tally import (
    KIND_NAMES,
    REPRODUCED,
    VERDICTS,
    Row,
    by_kind,
    counted_apart,
    read_rows,
    tally_by_kind,
)
from densitypaths.replication.data.provenance import caveat
from densitypaths.replication.drawing.saving import smaller_copy

_REPLICATION = Path("src", "densitypaths", "replication")
# The word for a share of claims that are reproduced: the first whose least share is reached.
_WORDS = {"yes": 1.0, "mostly": 0.75, "in part": 0.25, "mostly not": 0.0}
_APPLICATIONS = {"fred_md": "FRED-MD", "inflation_at_risk": "Inflation", "growth_at_risk": "Growth"}
_PERIODS = {"paper": "The paper's", "since": "Since", "whole": "Both"}


class Exhibit(NamedTuple):
    """A figure. Tables are named by their path within the results, without the suffix."""

    rule: str
    png: str
    caption: str
    tables: Sequence[str]
    script: str  # that draws it, relative to the project


class Maker(NamedTuple):
    """The rule that writes a table, and the file that holds the rule."""

    rule: str
    snakefile: str


@dataclass(frozen=True)
class Contents:
    """What the workflow says of itself."""

    root: Path
    claims: Mapping[str, Claim]
    exhibits: Sequence[Exhibit]
    further: Mapping[str, str]  # a heading for each table that no figure shows
    makers: Mapping[str, Maker]  # by table
    overview: Path  # figure R1
    since_the_paper: Sequence[Path] = ()  # that target's summary and figure, if it has been run


class Section(NamedTuple):
    number: str
    title: str
    rows: list[Row]
    # Each figure with its claims, then the claims with no figure.
    blocks: list[tuple[Exhibit | None, list[Row]]]
    tables: list[str]


def render(results: Path, contents: Contents, other_data: Collection[str]) -> str:
    """`other_data` names the datasets that are not the reference run's."""
    rows = read_rows(results / "claims.csv")
    by_variant = pd.read_csv(results / "claims_by_variant.csv", dtype=str, keep_default_na=False)
    provenance = pd.read_csv(results / "data" / "provenance.csv")
    verification = pd.read_csv(results / "verification.csv")
    return pages.render(
        __package__,
        "replication.html",
        rows=rows,
        verdicts=VERDICTS,
        kinds={KIND_NAMES[kind]: members for kind, members in by_kind(rows).items()},
        tally_by_kind=tally_by_kind,
        counted_apart=counted_apart(rows),
        verified=verification_notes(verification),
        differs=(verification["status"] == "differs").any(),
        warnings=settings_notes(rows)
        + data_notes(provenance[provenance["dataset"].isin(other_data)], other_data),
        data_notes=data_notes(provenance, other_data),
        answer=answer(rows),
        overview=contents.overview,
        since_the_paper=_since_the_paper(contents.since_the_paper),
        gaps=gaps(contents.claims, rows, by_variant),
        effects=effects(rows, by_variant),
        described=described,
        sections=_sections(contents, rows),
        claims=contents.claims,
        headings={table: heading for heading, table in contents.further.items()},
        makers=contents.makers,
        run=json.loads((results / "run.json").read_text(encoding="utf-8")),
        link=lambda path: _link(contents.root / path, results),
        picture=lambda path: smaller_copy(Path(path)),
        preview=lambda table: preview(results / f"{table}.csv"),
        computed_in=lambda table: _REPLICATION / lineage(table).source,
        vintage=lambda exhibit: _vintage(provenance, lineage(exhibit.tables[0]).datasets),
    )


def answer(rows: Sequence[Row]) -> str:
    """The page's headline. Only findings count in it, and directions apart from values."""
    kinds = by_kind(rows)
    judging = sum(row.group == REFERENCE for row in rows)
    if 2 * judging < len(rows) or not {DIRECTION, VALUE} <= set(kinds):
        return "This run cannot say."

    def word(kind: str) -> str:
        share = sum(row.verdict == REPRODUCED for row in kinds[kind]) / len(kinds[kind])
        return next(word for word, least in _WORDS.items() if share >= least)

    scope = "In" if judging == len(rows) else "Where this run can judge: in"
    return f"{scope} direction, {word(DIRECTION)}. In size, {word(VALUE)}."


def _since_the_paper(files: Sequence[Path]) -> tuple[pd.DataFrame, Path] | None:
    """The table of ratios in words, with a column for each score, and the figure."""
    if not files:
        return None
    summary, figure = files
    rows = pd.read_csv(summary, dtype={"first": str, "last": str})
    labelled = rows.assign(
        Application=rows["application"].map(_APPLICATIONS),
        Period=rows["period"].map(_PERIODS) + ": " + rows["first"] + " to " + rows["last"],
    )
    ratios = labelled.pivot_table("ratio", ["Application", "Period"], "score", sort=False)
    names = SCORE_NAMES | {"qs90": "QS(90%)"}
    return ratios.rename(columns=names).rename_axis(columns=None).reset_index(), figure


def _sections(contents: Contents, rows: Sequence[Row]) -> list[Section]:
    sections = []
    for number in dict.fromkeys([*PAPER_SECTIONS, *(row.section for row in rows)]):
        members = [row for row in rows if row.section == number]
        exhibits = [one for one in contents.exhibits if lineage(one.tables[0]).paper_section == number]
        blocks: list[tuple[Exhibit | None, list[Row]]] = [
            (exhibit, [row for row in members if contents.claims[row.id].figure == exhibit.rule])
            for exhibit in exhibits
        ]
        placed = [row for _, beside in blocks for row in beside]
        if unplaced := [row for row in members if row not in placed]:
            blocks.append((None, unplaced))
        tables = [table for table in contents.makers if lineage(table).paper_section == number]
        sections.append(Section(number, PAPER_SECTIONS.get(number, ""), members, blocks, tables))
    return sections


def _link(path: Path, page_folder: Path) -> str:
    """Relative, so that it survives a move of the project."""
    try:
        return quote(Path(os.path.relpath(path.resolve(), page_folder.resolve())).as_posix())
    except ValueError:  # on another drive
        return path.resolve().as_uri()


def _vintage(provenance: pd.DataFrame, datasets: Sequence[str]) -> str:
    if not datasets:
        return ""
    rows = provenance[provenance["dataset"].isin(datasets)]
    inputs = rows.loc[rows["status"] == "used", ["file", "vintage", "source"]].drop_duplicates()
    groups = inputs.groupby(["vintage", "source"], sort=False, dropna=False)["file"]
    named = "; ".join(f"{', '.join(files)} ({vintage}, {source})" for (vintage, source), files in groups)
    return f"{named}. {caveat(rows)}"
