"""Figures 5 and 6."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, NullLocator, ScalarFormatter

from densitypaths.display.style import (
    BLUE,
    GREEN,
    GREY,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
    tint,
)
from densitypaths.replication.drawing.violins import SHADED, violin

_YEARS_SHOWN = {1: "one year ahead", 3: "three years ahead"}
# Dark, middling and pale, so that they differ in grey too.
_BAR_COLOURS = {"qwcrps": tint(BLUE, 0.85), "crps": tint(VERMILION, 0.55), "qs10": tint(GREEN, 0.15)}
_BAR_WIDTH = 0.27
_BINS = 10
_GAIN_TICKS = (-100, -50, -20, -10, -5, -2, 0, 2, 5, 10, 20, 50, 100)
_LINEAR_GAINS = 3  # figure 6's axis is nearly linear within so many per cent of zero, and logarithmic beyond


def sample_sizes(summary: pd.DataFrame) -> Figure:
    """Figure 5."""
    sizes, counts = sorted(summary["t_is"].unique()), sorted(summary["t_r"].unique())
    figure, axes = panels(2, 1, 5.8, sharey=True)
    stride = len(counts) + 0.6
    for index, (ax, (year, name)) in enumerate(zip(axes[:, 0], _YEARS_SHOWN.items(), strict=True)):
        handles = []
        for k, (score, colour) in enumerate(_BAR_COLOURS.items()):
            rows = summary[(summary["year"] == year) & (summary["score"] == score)]
            centres = rows["t_is"].map(sizes.index) * stride + rows["t_r"].map(counts.index)
            bars = ax.bar(
                centres + _BAR_WIDTH * (k - 1),
                rows["gain"],
                _BAR_WIDTH,
                yerr=2 * rows["se"],
                color=colour,
                edgecolor=GREY,
                linewidth=0.3,
                error_kw={"elinewidth": 0.6, "capthick": 0.6, "capsize": 1.8},
                label=SCORE_NAMES[score],
            )
            handles.append(bars)
        for k, size in enumerate(sizes):
            middle, label = k * stride + (len(counts) - 1) / 2, rf"$T_\mathrm{{is}}$ = {size}"
            ax.text(middle, 0.94, label, transform=ax.get_xaxis_transform(), ha="center")
        ticks = [k * stride + j for k in range(len(sizes)) for j in range(len(counts))]
        ax.set_xticks(ticks, counts * len(sizes))
        ax.axhline(0, color="black", linewidth=0.6)
        ax.grid(axis="y", color="0.92")
        ax.set(
            title=letter(index, f"Annual average, {name}"),
            xlabel="Sample size for the correlation matrix, $T_R$",
            ylabel="Gain over the benchmark (%)",
        )
        ax.margins(0.01, 0.12)
    legend_above(figure, handles)
    return figure


def determinant(gains: pd.DataFrame) -> Figure:
    """Figure 6. The first bin's gains reach ten times those of the others, which a linear axis would flatten."""
    figure, axes = panels(2, 2, 6.0, sharex=True, sharey=True)
    axes[0, 0].set_yscale("asinh", linear_width=_LINEAR_GAINS)
    bins = np.minimum(gains["determinant"] * _BINS, _BINS - 1).astype(int)
    centres = (bins + 0.5) / _BINS
    for row, (year, name) in enumerate(_YEARS_SHOWN.items()):
        for column, score in enumerate(("qwcrps", "qs10")):
            ax, cell = axes[row, column], (gains["year"] == year) & (gains["score"] == score)
            violin(ax, gains.loc[cell, "gain"], centres[cell], 0.9 / _BINS, SHADED)
            for k, count in enumerate(np.bincount(bins[cell], minlength=_BINS)):
                where = {"transform": ax.get_xaxis_transform(), "ha": "center", "size": 6.5}
                ax.text((k + 0.5) / _BINS, 1.01, str(count), **where)
            ax.text(0.99, 1.01, "= $n$", transform=ax.transAxes, size=6.5)
            ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7, zorder=1)
            ax.grid(axis="y", color="0.92")
            ax.set_title(letter(2 * row + column, f"{SCORE_NAMES[score]}, {name}"), pad=14)
            axes[1, column].set_xlabel(r"det($\hat{R}$), in bins of 0.1")
        axes[row, 0].set_ylabel("Gain over the benchmark (%), asinh scale")
    axes[0, 0].set(xlim=(0, 1), xticks=np.linspace(0, 1, _BINS + 1))
    axes[0, 0].yaxis.set(
        major_locator=FixedLocator(_GAIN_TICKS),
        minor_locator=NullLocator(),
        major_formatter=ScalarFormatter(),
    )
    return figure
