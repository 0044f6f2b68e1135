"""Figures 9 and 11: distributions over one variant's systems. They stand apart because seaborn is slow to import."""

from itertools import product

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from densitypaths.display.style import COLOURS, GREY, SAMPLE_NAMES, SCORE_NAMES, legend_above, letter, panels
from densitypaths.replication.bivariate.figures import SHOWN_SCORES, lag_rules, rows_of
from densitypaths.replication.drawing.violins import violin


def gains(systems: pd.DataFrame) -> Figure:
    """Figure 9."""
    figure, axes = panels(2, 2, 5.4, sharex=True, sharey="col")
    rules = lag_rules(systems)
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(SHOWN_SCORES)):
        ax = axes[row, column]
        for rule, cell in rows_of(systems, sample, score).groupby("lags"):
            side = list(rules).index(rule)
            violin(ax, cell["gain"], cell["quarter"] + 0.4 * (side - 0.5), 0.38, COLOURS[side], notch=True)
        ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
        title = letter(2 * row + column, f"{SAMPLE_NAMES[sample]}: {SCORE_NAMES[score]}")
        ax.set(title=title, xticks=[1, 2, 3, 4])
        axes[1, column].set_xlabel("Horizon (quarters)")
        axes[row, 0].set_ylabel("Gain over the benchmark (%)")
    handles = [Patch(color=COLOURS[side], alpha=0.5, label=name) for side, name in enumerate(rules.values())]
    legend_above(figure, handles)
    return figure


def determinants(systems: pd.DataFrame) -> Figure:
    """Figure 11."""
    figure, axes = panels(1, 2, 2.8, sharex=True, sharey=True)
    exponents = np.log10(systems["determinant"])
    edges = np.linspace(exponents.min() - 0.3, exponents.max() + 0.3, 36)
    rules = lag_rules(systems)
    for index, (ax, (sample, title)) in enumerate(zip(axes[0], SAMPLE_NAMES.items(), strict=True)):
        each_system_once = rows_of(systems, sample, "crps").query("quarter == 1")
        for colour, dashes, (rule, name) in zip(COLOURS, ("-", "--"), rules.items(), strict=False):
            sns.histplot(
                each_system_once.loc[each_system_once["lags"] == rule, "determinant"],
                bins=edges,
                log_scale=True,
                element="step",
                facecolor=(colour, 0.12),
                edgecolor=colour,
                linestyle=dashes,
                linewidth=1,
                label=name,
                ax=ax,
            )
        ax.set(title=letter(index, title), xlabel=r"det($\hat{R}$), median over origins", ylabel="Systems")
    axes[0, 0].xaxis.set_major_locator(LogLocator(numticks=6))
    legend_above(figure, axes[0, 0].get_legend_handles_labels()[0])
    return figure
