"""Figure R1: the paper's values beside ours."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from densitypaths.display.style import BLUE, GREY, PAGE_WIDTH, VERMILION, letter
from densitypaths.errors import InputError
from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import Claim, Plot
from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.audit.tally import DIRECTION_ONLY, NOT_REPRODUCED, REPRODUCED, Row, parse_row

_HEIGHT = 3.8  # inches
_AMBER, _PAPER_GREY = "#E69F00", "#BDBDBD"
_BAR_HEIGHT = 0.72  # as a share of a row
_COUNTED_APART = "† other data or settings"
# The verdicts differ in shape as well as colour, so that they can be told apart in grey.
_MARKERS: dict[str, dict[str, Any]] = {
    REPRODUCED: {"color": BLUE, "marker": "o", "markersize": 4.5},
    DIRECTION_ONLY: {"color": _AMBER, "marker": "D", "markeredgecolor": "black", "markeredgewidth": 0.4},
    NOT_REPRODUCED: {"color": VERMILION, "marker": "X", "markersize": 6, "markeredgewidth": 0},
    _COUNTED_APART: {"color": GREY, "marker": "o", "markerfacecolor": "white"},
}


class _Panel(NamedTuple):
    title: str
    shows_gains: bool
    on_real_data: bool


_PANELS = (
    _Panel("Applications: gain (%)", shows_gains=True, on_real_data=True),
    _Panel("Theory and simulations: gain (%)", shows_gains=True, on_real_data=False),
    _Panel("Applications: other results (%)", shows_gains=False, on_real_data=True),
    _Panel("Simulations: rejection rates (%)", shows_gains=False, on_real_data=False),
)


class _Entry(NamedTuple):
    """A claim's row in a panel."""

    plot: Plot
    row: Row

    @property
    def marker(self) -> str:
        return self.row.verdict if self.row.group == REFERENCE else _COUNTED_APART

    def belongs_in(self, panel: _Panel) -> bool:
        on_real_data = bool(lineage(self.row.table).datasets)
        return panel.on_real_data == on_real_data and panel.shows_gains == (self.plot.scale != "rate")

    def on_axis(self, low: float | None, high: float | None) -> list[float]:
        """Convert the ends of a range to the panel's units. A missing range gives an empty list."""
        if low is None or high is None:
            return []
        if self.plot.scale == "ratio":
            return [100 * (1 - high), 100 * (1 - low)]
        return [low, high]


def overview(verdicts: pd.DataFrame, claims: Sequence[Claim]) -> Figure:
    """Draw a row for each claim that has the key `plot`. `verdicts` is the table claims.csv."""
    if "ours_min" not in verdicts:
        raise InputError("This claims.csv is from release 0.3 or earlier. Run the rule `claims` again.")
    rows = {cells["id"]: parse_row(cells) for cells in verdicts.astype(object).fillna("").to_dict("records")}
    entries = [_Entry(claim.plot, rows[claim.id]) for claim in claims if claim.plot]
    by_panel = [[entry for entry in entries if entry.belongs_in(panel)] for panel in _PANELS]

    figure = Figure(figsize=(PAGE_WIDTH, _HEIGHT), layout="constrained")
    upper_rows, lower_rows = (max(1, *map(len, pair)) for pair in (by_panel[:2], by_panel[2:]))
    axes = figure.subplots(2, 2, height_ratios=[upper_rows, lower_rows], width_ratios=[3, 2])
    for index, (ax, panel, members) in enumerate(zip(axes.flat, _PANELS, by_panel, strict=True)):
        _draw_entries(ax, members)
        ax.set_title(letter(index, panel.title), loc="right")
        ax.axvline(0, color=GREY, linewidth=0.5, linestyle=":", zorder=0)
    _add_legend(figure, {entry.marker for entry in entries})
    return figure


def _draw_entries(ax: Axes, entries: Sequence[_Entry]) -> None:
    for position, entry in enumerate(entries):
        row = entry.row
        low, high = entry.on_axis(row.paper_min, row.paper_max)
        edge = 2.5 if low == high else 0  # the bar of a single value has no width, so its edge is drawn
        ax.barh(
            position, high - low, _BAR_HEIGHT, low, color=_PAPER_GREY, edgecolor=_PAPER_GREY, linewidth=edge
        )
        if interval := entry.on_axis(row.interval_low, row.interval_high):
            ax.plot(interval, [position] * 2, color="black", linewidth=0.6)
        if ours := entry.on_axis(row.ours_min, row.ours_max):
            ax.plot(ours, [position] * 2, linewidth=1.8, **_MARKERS[entry.marker])
    labels = [entry.plot.label + (" †" if entry.marker == _COUNTED_APART else "") for entry in entries]
    ax.use_sticky_edges = False
    ax.set_yticks(range(len(entries)), labels)
    ax.set_ylim(max(len(entries), 1) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=6)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="y", color="#EEEEEE", linewidth=0.5)
    ax.spines["left"].set_visible(False)


def _add_legend(figure: Figure, markers_used: set[str]) -> None:
    ours = [
        Line2D([], [], linestyle="", label=f"Ours: {name}", **style)
        for name, style in _MARKERS.items()
        if name in markers_used
    ]
    paper = Patch(color=_PAPER_GREY, label="Paper")
    interval = Line2D([], [], color="black", linewidth=0.6, label="95% interval")
    handles = [paper, *ours, interval]
    columns = 3 if _COUNTED_APART in markers_used else len(handles)  # the longer legend needs two lines
    figure.legend(
        handles=handles, loc="outside upper center", ncols=columns, columnspacing=1, handlelength=1.2
    )
