"""Figures 9-11."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from densitypaths.display.style import (
    BLUE,
    COLOURS,
    GREY,
    SAMPLE_NAMES,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
)
from densitypaths.replication.violins import violin

_SCORES = ("qwcrps", "crps")


def gains(systems: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 5.4, sharex=True, sharey="col")
    rules = _lag_rules(systems)
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(_SCORES)):
        ax = axes[row, column]
        for (rule, quarter), cell in _baseline(systems, sample, score).groupby(["lags", "quarter"]):
            k = list(rules).index(rule)
            violin(ax, cell["gain"], quarter + 0.4 * (k - 0.5), 0.38, COLOURS[k], notch=True)
        ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
        ax.set(
            title=letter(2 * row + column, f"{SAMPLE_NAMES[sample]}: {SCORE_NAMES[score]}"),
            xticks=[1, 2, 3, 4],
        )
        axes[1, column].set_xlabel("Horizon (quarters)")
        axes[row, 0].set_ylabel("Gain over the benchmark (%)")
    legend_above(
        figure, [Patch(color=COLOURS[k], alpha=0.5, label=name) for k, name in enumerate(rules.values())]
    )
    return figure


def rejections(summary: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 4.8, sharex=True, sharey=True)
    rules = _lag_rules(summary)
    for (row, sample), (column, score) in product(enumerate(SAMPLE_NAMES), enumerate(_SCORES)):
        ax, cell = axes[row, column], _baseline(summary, sample, score)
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
    figure, axes = panels(1, 2, 2.8, sharex=True, sharey=True)
    values = systems.loc[systems["variant"] == "baseline", "determinant"]
    edges = np.geomspace(values.min() / 2, values.max() * 2, 36)
    for index, (ax, (sample, title)) in enumerate(zip(axes[0], SAMPLE_NAMES.items(), strict=True)):
        cell = _baseline(systems, sample, "crps").query("quarter == 1")
        for k, (rule, name) in enumerate(_lag_rules(systems).items()):
            style = {"histtype": "step", "color": COLOURS[k], "linestyle": ("-", "--")[k], "label": name}
            ax.hist(cell.loc[cell["lags"] == rule, "determinant"], edges, **style)
        ax.set(title=letter(index, title), xscale="log", xlabel=r"det($\hat{R}$), median over origins")
    axes[0, 0].xaxis.set_major_locator(LogLocator(numticks=6))
    axes[0, 0].set_ylabel("Systems")
    legend_above(figure, axes[0, 0].get_legend_handles_labels()[0])
    return figure


def _baseline(table: pd.DataFrame, sample: str, score: str) -> pd.DataFrame:
    return table[(table["variant"] == "baseline") & (table["sample"] == sample) & (table["score"] == score)]


def _lag_rules(table: pd.DataFrame) -> dict[str, str]:
    return {
        rule: "$p$ by BIC" if rule == "bic" else f"$p$ = {rule}" for rule in sorted(table["lags"].unique())
    }
