"""The report's first figure: each value that the paper states, beside ours. The page draws it, so that it reflows."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from densitypaths.replication.audit.claims import Claim, Scale
from densitypaths.replication.audit.tally import Row, span

_TITLES: dict[Scale, str] = {
    "gain": "Gain of the copula (%)",
    "rate": "Rejections, tails and correlation (%)",
    "ratio": "Ratio of scores or of MSFEs",
}
_MOST_STEPS = 5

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
