"""Figures V1-V3: each variant of an application beside the paper's value."""

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, GREY, SAMPLE_NAMES, SCORE_NAMES, VERMILION, legend_above, panels


def ratios(summary: pd.DataFrame, paper: dict[str, float]) -> Figure:
    names = SCORE_NAMES | {"qs90": "QS(90%)"}
    cells = {names[score]: (summary[summary["score"] == score], value) for score, value in paper.items()}
    return _intervals(cells, "ratio", "Copula / benchmark", 1)


def median_gains(intervals: pd.DataFrame, paper: float) -> Figure:
    shown = intervals[(intervals["quarter"] == 4) & (intervals["lags"] != "bic")]
    cells = {SAMPLE_NAMES[sample]: (rows, paper) for sample, rows in shown.groupby("sample")}
    return _intervals(cells, "median_gain", "Median QW-CRPS gain, four quarters ahead (%)", 0)


def _intervals(
    cells: dict[str, tuple[pd.DataFrame, float]], column: str, label: str, neutral: float
) -> Figure:
    figure, axes = panels(1, len(cells), 2.5, sharey=True)
    for ax, (title, (rows, paper)) in zip(axes[0], cells.items(), strict=True):
        handles = [
            ax.plot(rows[column], rows["variant"], "o", color=BLUE, label="Ours")[0],
            ax.hlines(
                rows["variant"], rows["low"], rows["high"], color=BLUE, label="95% block-bootstrap interval"
            ),
            ax.axvline(paper, color=VERMILION, linestyle="--", label="Paper"),
            ax.axvline(neutral, color=GREY, linewidth=0.6, label="No gain"),
        ]
        ax.set(title=title, xlabel=label, ylim=(len(rows) - 0.5, -0.5))
    legend_above(figure, handles)
    return figure
