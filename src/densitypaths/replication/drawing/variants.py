"""Figures V1-V3: each variant of an application beside the paper's value."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import (
    BLUE,
    GREY,
    SAMPLE_NAMES,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
)
from densitypaths.replication.audit.descriptions import DIAGNOSTIC, described

# In inches. The frame is the legend, titles, axis and a foot of a few lines.
_FRAME_HEIGHT, _ROW_HEIGHT = 1.3, 0.3
_FEWEST_ROWS = 3  # so that a run of one variant still has panels to read


def ratios(summary: pd.DataFrame, paper: dict[str, float]) -> Figure:
    names = SCORE_NAMES | {"qs90": "QS(90%)"}
    cells = {names[score]: (summary[summary["score"] == score], value) for score, value in paper.items()}
    return _intervals(cells, "ratio", "Score ratio", 1)


def median_gains(intervals: pd.DataFrame, paper: float) -> Figure:
    shown = intervals[(intervals["quarter"] == 4) & (intervals["lags"] != "bic")]
    cells = {SAMPLE_NAMES[sample]: (rows, paper) for sample, rows in shown.groupby("sample")}
    return _intervals(cells, "median_gain", "Median QW-CRPS gain (%),\nfour quarters ahead", 0)


def _intervals(
    cells: dict[str, tuple[pd.DataFrame, float]], column: str, label: str, neutral: float
) -> Figure:
    variants = max(len(rows) for rows, _ in cells.values())
    height = _FRAME_HEIGHT + _ROW_HEIGHT * max(variants, _FEWEST_ROWS)
    figure, axes = panels(1, len(cells), height, sharey=True)
    for index, (ax, (title, (rows, paper))) in enumerate(zip(axes[0], cells.items(), strict=True)):
        places = np.arange(len(rows))
        diagnostic = np.array([DIAGNOSTIC in described(name).tags for name in rows["variant"]])
        lines = [
            ax.hlines(places, rows["low"], rows["high"], color=BLUE, label="95% block-bootstrap interval"),
            ax.axvline(paper, color=VERMILION, linestyle="--", label="Paper", zorder=1),
            ax.axvline(neutral, color=GREY, linewidth=0.6, label="No gain", zorder=1),
        ]
        ours = ax.plot(rows.loc[~diagnostic, column], places[~diagnostic], "o", color=BLUE, label="Ours")
        ax.plot(rows.loc[diagnostic, column], places[diagnostic], "o", color=BLUE, markerfacecolor="white")
        ax.set_yticks(places, [_row_label(name) for name in rows["variant"]])
        ax.set(title=letter(index, title), xlabel=label, ylim=(len(rows) - 0.5, -0.5))
        ax.margins(x=0.08)
    legend_above(figure, [*ours, *lines])
    return figure


def _row_label(variant: str) -> str:
    label, _, tags = described(variant)
    return f"{label}\n({', '.join(tags)})" if tags else label
