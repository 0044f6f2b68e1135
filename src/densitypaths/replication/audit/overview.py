"""The report's first screen: its answer, and the paper's values beside ours, which the page draws so as to reflow."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import Claim, Scale
from densitypaths.replication.audit.tally import NOT_REPRODUCED, REPRODUCED, Row, span

_TITLES: dict[Scale, str] = {
    "gain": "Gain of the copula (%)",
    "rate": "Rejections, tails and correlation (%)",
    "ratio": "Ratio of scores or of MSFEs",
}
_MOST_STEPS = 5
# The word for a share of claims that hold: the first whose least share is reached.
_WORDS = {"yes": 1.0, "mostly": 0.75, "in part": 0.25, "mostly not": 0.0}

Extent = tuple[float, float]  # from and to, in per cent of the axis


class Line(NamedTuple):
    label: str
    row: Row
    paper: Extent
    ours: Extent | None


class Panel(NamedTuple):
    title: str
    ticks: dict[str, float]
    lines: list[Line]


class Answer(NamedTuple):
    headline: str
    counts: str


def answer(claims: Mapping[str, Claim], rows: Sequence[Row]) -> Answer:
    """Direction and size apart: many claims state a direction only, and would flatter a single share."""
    judging = [row for row in rows if row.group == REFERENCE]
    valued = [row for row in judging if claims[row.id].paper]
    if 2 * len(judging) < len(rows) or not valued:
        return Answer("This run cannot say.", "")
    in_direction = sum(row.verdict != NOT_REPRODUCED for row in judging)
    in_size = sum(row.verdict == REPRODUCED for row in valued)
    direction, size = (
        next(word for word, least in _WORDS.items() if share >= least)
        for share in (in_direction / len(judging), in_size / len(valued))
    )
    scope = "In" if len(judging) == len(rows) else "Where this run can judge: in"
    return Answer(
        f"{scope} direction, {direction}. In size, {size}.",
        f"{in_direction} of {len(judging)} hold at least in direction."
        f" Of the {len(valued)} that state a value, {in_size} match it.",
    )


def overview(claims: Mapping[str, Claim], rows: Sequence[Row]) -> list[Panel]:
    plotted = [(plot, row) for row in rows if (plot := claims[row.id].plot)]
    return [
        _panel(title, [(plot.label, claims[row.id], row) for plot, row in plotted if plot.scale == scale])
        for scale, title in _TITLES.items()
        if any(plot.scale == scale for plot, _ in plotted)
    ]


def _panel(title: str, entries: Sequence[tuple[str, Claim, Row]]) -> Panel:
    stated = [(float(claim.paper[0]), float(claim.paper[-1])) for _, claim, _ in entries]
    found = [span(row.ours) if row.ours and "inf" not in row.ours else None for _, _, row in entries]
    values = [value for pair in (*stated, *found) if pair for value in pair]
    low, high = min(values), max(values)
    if low == high:
        low, high = low - 1, high + 1

    def place(value: float) -> float:
        return round(100 * (value - low) / (high - low), 2)

    lines = [
        Line(
            label, row, (place(paper[0]), place(paper[1])), (place(ours[0]), place(ours[1])) if ours else None
        )
        for (label, _, row), paper, ours in zip(entries, stated, found, strict=True)
    ]
    return Panel(title, {f"{tick:g}": place(tick) for tick in _round_numbers(low, high)}, lines)


def _round_numbers(low: float, high: float) -> list[float]:
    least_step = (high - low) / _MOST_STEPS
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least_step)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
