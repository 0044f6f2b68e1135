"""Figures 5 and 6."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, COLOURS, GREY, MARKERS, SCORE_NAMES, legend_above, letter, panels
from densitypaths.replication.drawing.violins import violin

YEARS_SHOWN = {1: "one year ahead", 3: "three years ahead"}
_BINS = 10


def sample_sizes(summary: pd.DataFrame) -> Figure:
    sizes, counts = sorted(summary["t_is"].unique()), sorted(summary["t_r"].unique())
    figure, axes = panels(2, 1, 5.0, sharey=True)
    stride = len(counts) + 1
    for index, (ax, (year, name)) in enumerate(zip(axes[:, 0], YEARS_SHOWN.items(), strict=True)):
        handles = []
        for k, (score, label) in enumerate(SCORE_NAMES.items()):
            rows = summary[(summary["year"] == year) & (summary["score"] == score)]
            x = rows["t_is"].map(sizes.index) * stride + rows["t_r"].map(counts.index) + 0.2 * (k - 1)
            style = {"fmt": MARKERS[k], "color": COLOURS[k], "lw": 0.8, "capsize": 1.5, "label": label}
            handles.append(ax.errorbar(x, rows["gain"], 2 * rows["se"], **style))
        for k, size in enumerate(sizes):
            ax.axvspan(k * stride - 0.7, (k + 1) * stride - 1.3, color="0.95", zorder=0)
            label = rf"$T_\mathrm{{is}}$ = {size}"
            ax.text((k + 0.5) * stride - 1, 0.92, label, transform=ax.get_xaxis_transform(), ha="center")
        ticks = [k * stride + j for k in range(len(sizes)) for j in range(len(counts))]
        ax.set_xticks(ticks, counts * len(sizes), rotation=90)
        ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
        ax.set(
            title=letter(index, f"Annual average, {name}"),
            xlabel="$T_R$",
            ylabel="Gain over the benchmark (%)",
        )
        ax.margins(0.01, 0.16)
    legend_above(figure, handles)
    return figure


def determinant(gains: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 5.2, sharex=True, sharey=True)
    bins = np.minimum(gains["determinant"] * _BINS, _BINS - 1).astype(int)
    for row, (year, name) in enumerate(YEARS_SHOWN.items()):
        for column, score in enumerate(("qwcrps", "qs10")):
            ax, cell = axes[row, column], (gains["year"] == year) & (gains["score"] == score)
            for k in range(_BINS):
                centre, values = (k + 0.5) / _BINS, gains.loc[cell & (bins == k), "gain"]
                violin(ax, values, centre, 0.9 / _BINS, BLUE)
                if row == 0:
                    count = str(len(values)) if k else f"n={len(values)}"
                    ax.text(centre, 0.96, count, transform=ax.get_xaxis_transform(), ha="center", size=6)
            ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
            ax.set(title=letter(2 * row + column, f"{SCORE_NAMES[score]}, {name}"), xlim=(-0.02, 1))
            ax.set_xticks(np.linspace(0, 1, _BINS + 1))
            ax.margins(y=0.08)
            axes[1, column].set_xlabel(r"det($\hat{R}$), in bins of 0.1")
        axes[row, 0].set_ylabel("Gain over the benchmark (%)")
    return figure
