"""Figure R1: the paper's values beside ours. The README leads with it, and so does the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from densitypaths.display.style import BLUE, GREY, PAGE_WIDTH, VERMILION, letter
from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import Claim, Scale
from densitypaths.replication.audit.tally import DIRECTION_ONLY, NOT_REPRODUCED, REPRODUCED, Row, span

_TITLES: dict[Scale, str] = {
    "gain": "Gain of the copula (%)",
    "rate": "Rejections, tail and correlation (%)",
    "ratio": "Ratio of scores or of MSFEs",
}
_NO_EFFECT = {"gain": 0, "ratio": 1}
_AMBER, _PAPER_GREY = "#E69F00", "#BDBDBD"
_PAPER_HEIGHT = 0.72  # of a row
_NOT_JUDGED = "† other data or settings"
# Colour, shape and fill, so that the verdicts differ in grey too.
_MARKS: dict[str, dict[str, Any]] = {
    REPRODUCED: {"color": BLUE, "marker": "o", "markersize": 4.5},
    DIRECTION_ONLY: {"color": _AMBER, "marker": "D", "markeredgecolor": "black", "markeredgewidth": 0.4},
    NOT_REPRODUCED: {"color": VERMILION, "marker": "X", "markersize": 6, "markeredgewidth": 0},
    _NOT_JUDGED: {"color": GREY, "marker": "o", "markerfacecolor": "white"},
}


class _Line(NamedTuple):
    label: str
    claim: Claim
    row: Row

    @property
    def mark(self) -> str:
        return self.row.verdict if self.row.group == REFERENCE else _NOT_JUDGED


def overview(verdicts: pd.DataFrame, claims: Sequence[Claim]) -> Figure:
    """`verdicts` is claims.csv. Each claim with the key `plot` has a row."""
    rows = {cells["id"]: Row(**cells) for cells in verdicts.astype(object).fillna("").to_dict("records")}
    lines: dict[Scale, list[_Line]] = {scale: [] for scale in _TITLES}
    for claim in claims:
        if claim.plot:
            lines[claim.plot.scale].append(_Line(claim.plot.label, claim, rows[claim.id]))

    figure = Figure(figsize=(PAGE_WIDTH, 3.9), layout="constrained")
    heights = [len(lines[scale]) or 1 for scale in ("rate", "ratio")]
    axes = figure.subplot_mosaic([["gain", "rate"], ["gain", "ratio"]], height_ratios=heights)
    for index, (scale, title) in enumerate(_TITLES.items()):
        _panel(axes[scale], lines[scale])
        axes[scale].set_title(letter(index, title), loc="right")
        if scale in _NO_EFFECT:
            axes[scale].axvline(_NO_EFFECT[scale], color=GREY, linewidth=0.5, linestyle=":", zorder=0)

    shown = {line.mark for members in lines.values() for line in members}
    handles = [
        Patch(color=_PAPER_GREY, label="Paper"),
        *(
            Line2D([], [], linestyle="", label=f"Ours: {name}", **style)
            for name, style in _MARKS.items()
            if name in shown
        ),
        Line2D([], [], color="black", linewidth=0.6, label="95% interval"),
    ]
    columns = len(handles) if _NOT_JUDGED not in shown else 3
    figure.legend(
        handles=handles, loc="outside upper center", ncols=columns, columnspacing=1, handlelength=1.2
    )
    return figure


def _panel(ax: Axes, lines: Sequence[_Line]) -> None:
    for place, line in enumerate(lines):
        low, high = line.claim.ends
        # The edge keeps a single value, which has no width, in sight.
        ax.barh(
            place, high - low, _PAPER_HEIGHT, low, color=_PAPER_GREY, edgecolor=_PAPER_GREY, linewidth=2.5
        )
        if line.row.interval:
            ax.plot(span(line.row.interval), [place] * 2, color="black", linewidth=0.6)
        if line.row.ours != "":
            ax.plot(span(str(line.row.ours)), [place] * 2, linewidth=1.8, **_MARKS[line.mark])
    labels = [line.label + " †" * (line.mark == _NOT_JUDGED) for line in lines]
    ax.use_sticky_edges = False
    ax.set_yticks(range(len(lines)), labels)
    ax.set_ylim(max(len(lines), 1) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=6)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="y", color="#EEEEEE", linewidth=0.5)
    ax.spines["left"].set_visible(False)
