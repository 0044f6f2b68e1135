"""Figures 9, 10, 11 and V4."""

from itertools import product

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from densitypaths.display.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    MARKERS,
    SAMPLE_NAMES,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
)
from densitypaths.replication.drawing.violins import violin

SHOWN_SCORES = ("qwcrps", "crps")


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


def rejections(summary: pd.DataFrame) -> Figure:
    """Figure 10, from one variant's summary."""
    figure, axes = panels(2, 2, 4.8, sharex=True, sharey=True)
    rules = lag_rules(summary)
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(SHOWN_SCORES)):
        ax, cell = axes[row, column], rows_of(summary, sample, score)
        x = cell["quarter"] + 5 * cell["lags"].map(list(rules).index)
        better, worse = cell["copula_better"], cell["benchmark_better"]
        handles = [
            ax.bar(x, better, color=BLUE, label="Copula better"),
            ax.bar(
                x,
                worse,
                bottom=better,
                color=VERMILION,
                hatch="////",
                edgecolor="white",
                lw=0,
                label="Benchmark better",
            ),
            ax.errorbar(
                x, cell["rejection_rate"], 2 * cell["rejection_se"], fmt="sk", lw=0.8, label="All rejections"
            ),
            ax.axhline(0.05, color="black", linestyle="--", linewidth=0.7, label="Nominal size"),
        ]
        ax.set_title(letter(2 * row + column, f"{SAMPLE_NAMES[sample]}: {SCORE_NAMES[score]}"))
        ax.set_xticks(x, cell["quarter"])
        ax.margins(y=0.18)
        for k, name in enumerate(rules.values()):
            ax.text(2.5 + 5 * k, 0.93, name, transform=ax.get_xaxis_transform(), ha="center")
        axes[1, column].set_xlabel("Horizon $h$ (quarters)")
        axes[row, 0].set_ylabel("Rejection frequency")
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


def widths(table: pd.DataFrame, gains: dict[str, float], rejections: dict[str, list[float]]) -> Figure:
    """Figure V4, with the paper's gain and its range of rejections for each score, both in per cent."""
    figure, axes = panels(2, 2, 4.8, sharex=True, sharey="row")
    for column, score in enumerate(SHOWN_SCORES):
        top, bottom = axes[:, column]
        handles = []
        for sample, colour, marker in zip(SAMPLE_NAMES, (BLUE, GREEN), MARKERS, strict=False):
            rows = rows_of(table, sample, score).set_index("width")
            line = {"color": colour, "marker": marker, "label": SAMPLE_NAMES[sample]}
            handles += top.plot(rows.loc[rows["quarter"] == 4, "median_gain"], **line)
            bottom.plot(100 * rows.groupby("width")["rejection_rate"].mean(), **line)
        handles += [
            top.axhline(gains[score], color=VERMILION, linestyle="--", label="Paper's gain"),
            bottom.axhspan(*rejections[score], color=VERMILION, alpha=0.15, lw=0, label="Paper's range"),
        ]
        for ax in (top, bottom):
            baseline = ax.axvline(1, color=GREY, linestyle=":", linewidth=0.9, label="Baseline", zorder=1)
        top.axhline(0, color=GREY, linewidth=0.6, zorder=1)
        top.set_title(letter(column, f"{SCORE_NAMES[score]}: four quarters ahead"))
        bottom.set(
            title=letter(2 + column, f"{SCORE_NAMES[score]}: mean of the four quarters"),
            xlabel="Standard deviation, as a multiple of the baseline's",
            ylim=(0, 100),
        )
    axes[0, 0].set_ylabel("Median gain (%)")
    axes[1, 0].set_ylabel("Rejection frequency (%)")
    legend_above(figure, [*handles, baseline])
    return figure


def rows_of(table: pd.DataFrame, sample: str, score: str) -> pd.DataFrame:
    return table[(table["sample"] == sample) & (table["score"] == score)]


def lag_rules(table: pd.DataFrame) -> dict[str, str]:
    """Each lag rule's label, the fixed one first."""
    return {
        rule: "$p$ by BIC" if rule == "bic" else f"$p$ = {rule}" for rule in sorted(table["lags"].unique())
    }
