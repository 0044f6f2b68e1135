"""Figures 5 and 6: how the gain depends on the sample sizes and on the determinant of R."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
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
# Dark, medium and pale, so that they can be told apart in a black-and-white print.
_BAR_COLOURS = {"qwcrps": tint(BLUE, 0.85), "crps": tint(VERMILION, 0.55), "qs10": tint(GREEN, 0.15)}
_BAR_WIDTH = 0.27
_BINS = 10
_GAIN_TICKS = (-100, -50, -20, -10, -5, -2, 0, 2, 5, 10, 20, 50, 100)
# Figure 6's axis is nearly linear within this many per cent of zero, and logarithmic beyond.
_LINEAR_GAINS = 3


def sample_sizes(summary: pd.DataFrame) -> Figure:
    """Draw figure 5: the mean gains, with a group of bars for each T_is and, within the group, each T_R."""
    t_is_values, t_r_values = sorted(summary["t_is"].unique()), sorted(summary["t_r"].unique())
    figure, axes = panels(2, 1, 5.8, sharey=True)
    group_width = len(t_r_values) + 0.6
    for index, (ax, (year, name)) in enumerate(zip(axes[:, 0], _YEARS_SHOWN.items(), strict=True)):
        handles = []
        for offset, (score, colour) in enumerate(_BAR_COLOURS.items(), start=-1):
            rows = summary[(summary["year"] == year) & (summary["score"] == score)]
            centres = rows["t_is"].map(t_is_values.index) * group_width + rows["t_r"].map(t_r_values.index)
            bars = ax.bar(
                centres + _BAR_WIDTH * offset,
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
        for group, t_is in enumerate(t_is_values):
            middle = group * group_width + (len(t_r_values) - 1) / 2
            label = rf"$T_\mathrm{{is}}$ = {t_is}"
            ax.text(middle, 0.94, label, transform=ax.get_xaxis_transform(), ha="center")
        ticks = np.add.outer(group_width * np.arange(len(t_is_values)), np.arange(len(t_r_values)))
        ax.set_xticks(ticks.ravel(), t_r_values * len(t_is_values))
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
    """Draw figure 6: the distribution of the gains in each bin of det(R)."""
    figure, axes = panels(2, 2, 6.0, sharex=True, sharey=True)
    # The first bin's gains reach ten times those of the others, which a linear axis would flatten.
    axes[0, 0].set_yscale("asinh", linear_width=_LINEAR_GAINS)
    bins = np.minimum(gains["determinant"] * _BINS, _BINS - 1).astype(int)
    centres = (bins + 0.5) / _BINS
    for row, (year, name) in enumerate(_YEARS_SHOWN.items()):
        for column, score in enumerate(("qwcrps", "qs10")):
            ax, cell = axes[row, column], (gains["year"] == year) & (gains["score"] == score)
            violin(ax, gains.loc[cell, "gain"], centres[cell], 0.9 / _BINS, SHADED)
            _write_counts(ax, bins[cell])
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


def _write_counts(ax: Axes, bins: pd.Series) -> None:
    """Write the number of iterations above each bin."""
    for index, count in enumerate(np.bincount(bins, minlength=_BINS)):
        centre = (index + 0.5) / _BINS
        ax.text(centre, 1.01, str(count), transform=ax.get_xaxis_transform(), ha="center", size=6.5)
    ax.text(0.99, 1.01, "= $n$", transform=ax.transAxes, size=6.5)
