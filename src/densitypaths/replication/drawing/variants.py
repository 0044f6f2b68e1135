"""Figures V1 to V3: each variant of an application beside the paper's value."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import (
    BLUE,
    GREY,
    SAMPLE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
)
from densitypaths.replication.audit.descriptions import describe_variant, is_diagnostic
from densitypaths.replication.drawing.labels import AT_RISK_SCORE_NAMES

# Heights in inches. The margins hold the legend, the titles, the axis and a note of a few lines.
_MARGINS_HEIGHT, _ROW_HEIGHT = 1.3, 0.3
_MIN_ROWS = 3  # for which there is room, so that a run with one variant still has readable panels


class _Panel(NamedTuple):
    title: str
    rows: pd.DataFrame  # one for each variant, with its interval in the columns low and high
    papers_value: float


def ratios(summary: pd.DataFrame, paper: dict[str, float]) -> Figure:
    """Draw figure V2 or V3: the score ratios, with a panel for each score of which `paper` has the paper's ratio."""
    by_score = [
        _Panel(AT_RISK_SCORE_NAMES[score], summary[summary["score"] == score], value)
        for score, value in paper.items()
    ]
    return _draw_intervals(by_score, column="ratio", label="Score ratio", no_gain=1)


def median_gains(intervals: pd.DataFrame, paper: float) -> Figure:
    """Draw figure V1: the median FRED-MD gain four quarters ahead with fixed lags, with a panel for each sample."""
    shown = intervals[(intervals["quarter"] == 4) & (intervals["lags"] != "bic")]
    by_sample = [_Panel(SAMPLE_NAMES[sample], rows, paper) for sample, rows in shown.groupby("sample")]
    label = "Median QW-CRPS gain (%),\nfour quarters ahead"
    return _draw_intervals(by_sample, column="median_gain", label=label, no_gain=0)


def _draw_intervals(contents: list[_Panel], column: str, label: str, no_gain: float) -> Figure:
    """Draw each variant's value of `column` with its interval. A diagnostic variant has a hollow marker."""
    variants = max(len(panel.rows) for panel in contents)
    height = _MARGINS_HEIGHT + _ROW_HEIGHT * max(variants, _MIN_ROWS)
    figure, [axes] = panels(1, len(contents), height, sharey=True)
    for index, (ax, (title, rows, papers_value)) in enumerate(zip(axes, contents, strict=True)):
        y, values = np.arange(len(rows)), rows[column].to_numpy()
        is_hollow = np.array([is_diagnostic(name) for name in rows["variant"]])
        lines = [
            ax.hlines(y, rows["low"], rows["high"], color=BLUE, label="95% block-bootstrap interval"),
            ax.axvline(papers_value, color=VERMILION, linestyle="--", label="Paper", zorder=1),
            ax.axvline(no_gain, color=GREY, linewidth=0.6, label="No gain", zorder=1),
        ]
        markers = ax.plot(values[~is_hollow], y[~is_hollow], "o", color=BLUE, label="Ours")
        ax.plot(values[is_hollow], y[is_hollow], "o", color=BLUE, markerfacecolor="white")
        ax.set_yticks(y, [_row_label(name) for name in rows["variant"]])
        ax.set(title=letter(index, title), xlabel=label, ylim=(len(rows) - 0.5, -0.5))
        ax.margins(x=0.08)
    legend_above(figure, [*markers, *lines])
    return figure


def _row_label(variant: str) -> str:
    description = describe_variant(variant)
    return f"{description.label}\n({', '.join(description.tags)})" if description.tags else description.label
