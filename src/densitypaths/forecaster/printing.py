"""Lay out the text that a result prints: its heading and tables, what they assume, and how the files were read."""

from collections.abc import Sequence
from typing import NamedTuple

from densitypaths.display.text import aligned, under_label
from densitypaths.forecaster.history import reading_lines
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.wording import describe_formula, describe_units
from densitypaths.forecaster.time.timeline import Timeline

LabelledLines = list[tuple[str, str]]


class Notes(NamedTuple):
    """The labelled lines that follow a result's tables."""

    result: LabelledLines
    reading: LabelledLines


def notes_on(target: Target, timeline: Timeline, conversions: Sequence[str], more: LabelledLines) -> Notes:
    """Return notes that give the formula and the units, then the lines `more`, then how the files were read.

    `conversions` are the sentences from `convert_actuals`.
    """
    formula = ("Formula", describe_formula(target, timeline.calendar))
    units = under_label("Units", [*conversions, *describe_units(target, timeline)])
    return Notes([formula, *units, *more], reading_lines(timeline))


def summary_text(heading: str, tables: Sequence[str], notes: Notes) -> str:
    """Join the parts of a summary, with a blank line between them."""
    blocks = [heading, *tables, "\n".join(aligned(notes.result))]
    if notes.reading:
        blocks.append("\n".join(["How the input was read:", *aligned(notes.reading)]))
    return "\n\n".join(blocks)
