"""Figures 9, 10, 11 and V4."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from densitypaths.display.style import (
    BLUE,
    GREEN,
    GREY,
    SAMPLE_NAMES,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
    tint,
)
from densitypaths.replication.drawing.violins import HOLLOW, SHADED, violin
from densitypaths.replication.settings import NOMINAL_SIZE

_SHOWN_SCORES = ("qwcrps", "crps")


def gains(systems: pd.DataFrame) -> Figure:
    """Draw figure 9: the distribution over the systems of the copula's gain."""
    figure, axes = panels(2, 2, 6.0, sharex=True, sharey="col")
    lag_rules = _lag_rule_labels(systems)
    styles = dict(zip(lag_rules, (SHADED, HOLLOW), strict=False))
    # The two violins stand to the left and to the right of the quarter's tick.
    offsets = dict(zip(lag_rules, (-0.2, 0.2), strict=False))
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(_SHOWN_SCORES)):
        ax = axes[row, column]
        for rule, rows in _select(systems, sample, score).groupby("lags"):
            violin(ax, rows["gain"], rows["quarter"] + offsets[rule], 0.38, styles[rule], notch=True)
        ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7, zorder=1.5)
        title = letter(2 * row + column, f"{SAMPLE_NAMES[sample]}: {SCORE_NAMES[score]}")
        ax.set(title=title, xticks=[1, 2, 3, 4])
        axes[1, column].set_xlabel("Horizon $h$ (quarters)")
        axes[row, 0].set_ylabel("Gain over the benchmark (%)")
    handles = [Patch(label=name, linewidth=0.5, **styles[rule]) for rule, name in lag_rules.items()]
    legend_above(figure, handles)
    return figure


def rejections(summary: pd.DataFrame) -> Figure:
    """Draw figure 10 from one variant's summary: how often equal accuracy is rejected, and in whose favour."""
    figure, axes = panels(2, 2, 4.8, sharex=True, sharey=True)
    lag_rules = _lag_rule_labels(summary)
    # Each lag rule has four bars, and then a gap.
    offsets = {rule: 5 * index for index, rule in enumerate(lag_rules)}
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(_SHOWN_SCORES)):
        ax, rows = axes[row, column], _select(summary, sample, score)
        x = rows["quarter"] + rows["lags"].map(offsets)
        better, worse = rows["copula_better"], rows["benchmark_better"]
        handles = [
            ax.bar(x, better, color=tint(BLUE, 0.45), label="Copula better"),
            ax.bar(x, worse, bottom=better, color=VERMILION, label="Benchmark better"),
            ax.errorbar(
                x,
                rows["rejection_rate"],
                2 * rows["rejection_se"],
                fmt="sk",
                markersize=2.5,
                lw=0.6,
                capsize=2,
                capthick=0.6,
                label="All rejections",
            ),
            ax.axhline(NOMINAL_SIZE, color="black", linestyle="--", linewidth=0.7, label="Nominal size"),
        ]
        ax.set_title(letter(2 * row + column, f"{SAMPLE_NAMES[sample]}: {SCORE_NAMES[score]}"))
        ax.set_xticks(x, rows["quarter"])
        ax.margins(y=0.18)
        for rule, name in lag_rules.items():
            ax.text(2.5 + offsets[rule], 0.93, name, transform=ax.get_xaxis_transform(), ha="center")
        axes[1, column].set_xlabel("Horizon $h$ (quarters)")
        axes[row, 0].set_ylabel("Rejection frequency")
    axes[0, 0].set_ylim(bottom=0)
    legend_above(figure, handles)
    return figure


def determinants(systems: pd.DataFrame) -> Figure:
    """Draw figure 11: histograms over the systems of the determinant of the correlation matrix."""
    import seaborn as sns  # it takes a second to import, and the other figures here do not need it

    figure, axes = panels(1, 2, 2.8, sharex=True, sharey=True)
    exponents = np.log10(systems["determinant"])
    edges = np.linspace(exponents.min() - 0.3, exponents.max() + 0.3, 36)
    lag_rules = _lag_rule_labels(systems)
    styles = (
        {"facecolor": tint(BLUE, 0.35), "linewidth": 0},
        {"fill": False, "color": VERMILION, "linewidth": 1},
    )
    for index, (ax, (sample, title)) in enumerate(zip(axes[0], SAMPLE_NAMES.items(), strict=True)):
        each_system_once = _select(systems, sample, "crps").query("quarter == 1")
        for style, (rule, name) in zip(styles, lag_rules.items(), strict=False):
            sns.histplot(
                each_system_once.loc[each_system_once["lags"] == rule, "determinant"],
                bins=edges,
                log_scale=True,
                element="step",
                label=name,
                ax=ax,
                **style,
            )
        ax.set(title=letter(index, title), xlabel=r"det($\hat{R}$), median over origins", ylabel="Systems")
    axes[0, 0].xaxis.set_major_locator(LogLocator(numticks=6))
    legend_above(figure, axes[0, 0].get_legend_handles_labels()[0])
    return figure


def widths(table: pd.DataFrame, gains: dict[str, float], rejections: dict[str, list[float]]) -> Figure:
    """Draw figure V4: the gains and rejections against a factor on the standard deviations.

    `gains` and `rejections` hold the paper's gain and its range of rejection rates for each score, in per cent.
    """
    figure, axes = panels(2, 2, 4.8, sharex=True, sharey="row")
    styles = ({"color": BLUE, "marker": "o"}, {"color": GREEN, "marker": "s", "markerfacecolor": "white"})
    for column, score in enumerate(_SHOWN_SCORES):
        top, bottom = axes[:, column]
        handles = []
        for sample, style in zip(SAMPLE_NAMES, styles, strict=True):
            rows = _select(table, sample, score).set_index("width")
            line = style | {"label": SAMPLE_NAMES[sample]}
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
            xlabel="Standard deviation / the baseline's",
            ylim=(0, 100),
        )
    axes[0, 0].set_ylabel("Median gain (%)")
    axes[1, 0].set_ylabel("Rejection frequency (%)")
    legend_above(figure, [*handles, baseline])
    return figure


def _select(table: pd.DataFrame, sample: str, score: str) -> pd.DataFrame:
    return table[(table["sample"] == sample) & (table["score"] == score)]


def _lag_rule_labels(table: pd.DataFrame) -> dict[str, str]:
    """Return the label of each lag rule in the table, the fixed order first."""
    return {
        rule: "$p$ by BIC" if rule == "bic" else f"$p$ = {rule}" for rule in sorted(table["lags"].unique())
    }
