"""Figure E1: every estimator on every design."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.colors import LinearSegmentedColormap, SymLogNorm
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, GREY, VERMILION, panels

_DESIGNS = {
    "paper": "Paper, Normal",
    "paper_skew_normal": "Paper, skew-normal",
    "paper_skew_t": "Paper, skew-t",
    "moving_average": "Moving average",
    "negative": "Negative AR(1)",
    "seasonal": "Seasonal AR",
    "overlapping": "Year-on-year rates",
    "volatility": "Stochastic volatility",
    "biased": "Biased marginals",
    "common_factor": "Common factor",
    "sparse_counts": "Sparse counts",
    "fred_md": "FRED-MD",
    "inflation_at_risk": "Inflation-at-Risk",
    "growth_at_risk": "Growth-at-Risk",
}


def gains(table: pd.DataFrame) -> Figure:
    shown = table[table["score"] == "qwcrps"]
    shown = shown.assign(row=[_label(*cell) for cell in shown[["design", "theta", "t_r"]].to_numpy()])
    columns = ["spearman", *shown.loc[shown["estimator"] != "spearman", "estimator"].unique()]
    ratio, lead = (
        shown.pivot(index="row", columns="estimator", values=name).loc[shown["row"].unique(), columns]
        for name in ("ratio", "minus_spearman")
    )
    figure, axes = panels(1, 1, 1.7 + 0.19 * len(ratio))
    ax = sns.heatmap(
        -100 * lead,
        annot=(100 * (1 - ratio)).map(lambda gain: f"{gain:z.1f}".replace("-", "\N{MINUS SIGN}")),
        fmt="",
        annot_kws={"size": 7, "color": "black"},
        cmap=LinearSegmentedColormap.from_list("", [VERMILION, "white", BLUE]),
        norm=SymLogNorm(2, vmin=-16, vmax=16),
        cbar=False,
        xticklabels=True,
        yticklabels=True,
        ax=axes[0, 0],
    )
    designs = shown.drop_duplicates("row")["design"].to_numpy()
    for row in np.flatnonzero(designs[1:] != designs[:-1]):
        ax.axhline(row + 1, color=GREY, linewidth=0.4)
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.tick_params(axis="y", labelsize=7)
    ax.set_xticklabels(columns, rotation=35, ha="left", rotation_mode="anchor")
    ax.set(xlabel="Numbers: QW-CRPS gain over independent draws (%)", ylabel=None)
    bar = figure.colorbar(
        ax.collections[0], location="bottom", aspect=45, shrink=0.8, pad=0.01, format="{x:g}"
    )
    bar.set_ticks([-16, -8, -4, -2, -1, 0, 1, 2, 4, 8, 16])
    bar.minorticks_off()
    bar.set_label("Colours: gain minus that of spearman (points)")
    return figure


def _label(design: str, theta: float, t_r: float) -> str:
    return _DESIGNS[design] + ("" if np.isnan(theta) else rf", $\theta = {theta:g}$, $T_R = {t_r:g}$")
