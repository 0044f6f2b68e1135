"""Figures V1-V3: each variant of an application beside the paper's value."""

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, GREY, SAMPLE_NAMES, SCORE_NAMES, VERMILION, legend_above, panels

# A diagnostic imposes what the others estimate, so it shows a mechanism and is no reading of the paper.
_DIAGNOSTICS = ("narrow", "stated_correlation")
_NOTES = {
    **dict.fromkeys(_DIAGNOSTICS, "a diagnostic"),
    **dict.fromkeys(("window_60", "inside_window", "l1qr"), "found by search"),
}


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
    variants = max(len(rows) for rows, _ in cells.values())
    figure, axes = panels(1, len(cells), 1.2 + 0.29 * variants, sharey=True)
    for ax, (title, (rows, paper)) in zip(axes[0], cells.items(), strict=True):
        diagnostic = rows["variant"].isin(_DIAGNOSTICS)
        names = rows["variant"].map(lambda name: f"{name}\n({_NOTES[name]})" if name in _NOTES else name)
        interval = ax.hlines(
            names, rows["low"], rows["high"], color=BLUE, label="95% block-bootstrap interval"
        )
        ax.plot(rows.loc[diagnostic, column], names[diagnostic], "o", color=BLUE, markerfacecolor="white")
        handles = [
            *ax.plot(rows.loc[~diagnostic, column], names[~diagnostic], "o", color=BLUE, label="Ours"),
            interval,
            ax.axvline(paper, color=VERMILION, linestyle="--", label="Paper"),
            ax.axvline(neutral, color=GREY, linewidth=0.6, label="No gain"),
        ]
        ax.set(title=title, xlabel=label, ylim=(len(rows) - 0.5, -0.5))
    legend_above(figure, handles)
    return figure
