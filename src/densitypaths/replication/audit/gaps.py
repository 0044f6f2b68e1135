"""One line for each claim that the baseline does not reproduce: the variants that do, or that it is open."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.tally import (
    DIRECTION_ONLY,
    NAME_SEPARATOR,
    NOT_REPRODUCED,
    NOT_RUN,
    REPRODUCED,
    Row,
    span,
)


class Reading(NamedTuple):
    """A variant, and its number for one claim."""

    variant: str
    ours: str


class Gap(NamedTuple):
    row: Row
    tried: int
    reproducing: list[Reading]
    nearest: Reading | None  # of an open gap: the variant that comes nearest, if nearer than the baseline


class Effect(NamedTuple):
    """What a variant does to the baseline's verdicts."""

    variant: str
    judged: int
    mends: list[Row]
    breaks: list[Row]


def gaps(claims: Mapping[str, Claim], rows: Sequence[Row], by_variant: pd.DataFrame) -> list[Gap]:
    found = []
    for row in rows:
        if row.verdict not in (DIRECTION_ONLY, NOT_REPRODUCED):
            continue
        claim = claims[row.id]
        judged = by_variant[(by_variant["id"] == row.id) & (by_variant["verdict"] != NOT_RUN)]
        readings = [Reading(*pair) for pair in zip(judged["variant"], judged["ours"], strict=True)]
        reproducing = [reading for reading in readings if reading.variant in _names(row.reproduced_under)]
        nearer = [reading for reading in readings if _miss(claim, reading.ours) < _miss(claim, row.ours)]
        nearer.sort(key=lambda reading: _miss(claim, reading.ours))
        found.append(Gap(row, len(readings), reproducing, nearer[0] if nearer and not reproducing else None))
    return found


def effects(rows: Sequence[Row], by_variant: pd.DataFrame) -> list[Effect]:
    return [
        Effect(
            str(variant),
            len(judged),
            [row for row in rows if row.verdict != REPRODUCED and variant in _names(row.reproduced_under)],
            [row for row in rows if variant in _names(row.broken_by)],
        )
        for variant, judged in by_variant.groupby("variant", sort=False)
    ]


def _names(cell: str) -> list[str]:
    return cell.split(NAME_SEPARATOR)


def _miss(claim: Claim, ours: str) -> float:
    """How far our ends lie from the paper's, or our worst value from its side."""
    least, greatest = span(ours)
    if claim.paper:
        low, high = claim.ends
        return max(abs(least - low), abs(greatest - high))
    floor, ceiling = claim.right_side
    return max(floor - least, greatest - ceiling, 0)
