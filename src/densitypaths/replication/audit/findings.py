"""Sum up a run's verdicts for the report's first screen: one answer, and one line for each section."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import DIRECTION, VALUE, Claim
from densitypaths.replication.audit.tally import NOT_REPRODUCED, NOT_RUN, REPRODUCED, Row, by_kind

# Each word, with the least share of reproduced claims for which it is used.
_SUMMARY_WORDS = {"yes": 1.0, "mostly": 0.75, "in part": 0.25, "mostly not": 0.0}


class Share(NamedTuple):
    """How many of some claims hold."""

    held: int
    total: int

    @property
    def word(self) -> str:
        """The answer in words, from "yes" to "mostly not"."""
        return next(word for word, least in _SUMMARY_WORDS.items() if self.held >= least * self.total)


class Finding(NamedTuple):
    """The result of one section of the paper."""

    text: str
    directions: Share  # of the claims that state a sign or an order, with or without a value
    sizes: Share  # of the claims that state a value
    departures: list[str]  # "other data" or "other settings", if any of the section's claims ran on them


def answer(rows: Sequence[Row]) -> str:
    """Answer the page's title. Analytic claims are left out, and directions are counted apart from values."""
    kinds = by_kind(rows)
    as_reference = sum(row.group == REFERENCE for row in rows)
    if as_reference < len(rows) / 2 or DIRECTION not in kinds or VALUE not in kinds:
        return "This run cannot say."
    scope = "In" if as_reference == len(rows) else "Where this run can judge: in"
    return (
        f"{scope} direction, {_reproduced(kinds[DIRECTION]).word}. In size, {_reproduced(kinds[VALUE]).word}."
    )


def section_finding(claims: Mapping[str, Claim], rows: Sequence[Row]) -> Finding:
    """Sum up the rows of one section. The text is its claims' headlines, filled in with this run's numbers."""
    ran = [row for row in rows if row.verdict != NOT_RUN]
    sentences = [
        claims[row.id].headline.format(
            ours=_two_digits(row), paper=row.paper, held=row.cells_held, cells=row.cells
        )
        for row in ran
        if claims[row.id].headline
    ]
    with_direction = [row for row in ran if claims[row.id].side]
    return Finding(
        text=" ".join(sentences) or "This run does not give the section's main numbers.",
        directions=Share(sum(row.verdict != NOT_REPRODUCED for row in with_direction), len(with_direction)),
        sizes=_reproduced([row for row in ran if claims[row.id].paper]),
        departures=sorted({row.basis for row in ran} - {REFERENCE}),
    )


def _reproduced(rows: Sequence[Row]) -> Share:
    return Share(sum(row.verdict == REPRODUCED for row in rows), len(rows))


def _two_digits(row: Row) -> str:
    """Write our range with two significant digits."""
    ends = [
        np.format_float_positional(end, precision=2, fractional=False, trim="-")
        for end in (row.ours_min, row.ours_max)
        if end is not None
    ]
    return " to ".join(dict.fromkeys(ends))
