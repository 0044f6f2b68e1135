"""Figure E1: every estimator of the copula on every design."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, SymLogNorm
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, GREY, VERMILION, panels, tint

_DESIGN_NAMES = {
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
# Pale enough for black numbers to be legible on the darkest cells.
_COLOUR_MAP = LinearSegmentedColormap.from_list("", [tint(VERMILION, 0.8), "white", tint(BLUE, 0.7)])
_COLOUR_TICKS = (-16, -8, -4, -2, -1, 0, 1, 2, 4, 8, 16)  # percentage points
_LINEAR_WITHIN = 2  # percentage points of zero; beyond them the colour scale is logarithmic


def gains(table: pd.DataFrame) -> Figure:
    """Draw figure E1: the QW-CRPS gain of the paper's estimator, and what each other estimator adds to that gain."""
    rows = table[table["score"] == "qwcrps"]
    cells = rows[["design", "theta", "t_r"]].itertuples(index=False)
    rows = rows.assign(label=[_row_label(*cell) for cell in cells], gain=100 * (1 - rows["ratio"]))
    gain = rows.pivot(index="label", columns="estimator", values="gain")
    gain = gain.loc[rows["label"].unique(), rows["estimator"].unique()]  # in the table's order
    differences = gain.drop(columns="spearman").sub(gain["spearman"], axis=0)

    height = 1.9 + 0.185 * len(gain)
    figure, axes = panels(1, 2, height, sharey=True, width_ratios=(1.2, differences.shape[1]))
    left, right = axes[0]
    _write_numbers(left, gain[["spearman"]], "z.1f")
    left.set_xticks([])  # the title names the only column
    left.set_yticks(np.arange(len(gain)) + 0.5, gain.index, size=7)
    left.set_ylim(len(gain), 0)
    left.set_title("(a) QW-CRPS gain of the\npaper's estimator over\nindependent draws (%)", loc="right")
    _write_numbers(right, differences, "+z.1f")
    right.set_title("(b) Gain of each alternative minus that of\nthe paper's estimator (percentage points)")

    norm = SymLogNorm(_LINEAR_WITHIN, vmin=_COLOUR_TICKS[0], vmax=_COLOUR_TICKS[-1])
    colours = right.pcolormesh(differences.to_numpy(), cmap=_COLOUR_MAP, norm=norm)
    bar = figure.colorbar(
        colours, location="bottom", aspect=40, pad=0.01, extend="both", ticks=_COLOUR_TICKS, format="{x:g}"
    )
    bar.minorticks_off()
    bar.set_label("Percentage points; blue favours the alternative")

    designs = rows.drop_duplicates("label")["design"].to_numpy()
    for last_row_of_design in np.flatnonzero(designs[1:] != designs[:-1]):
        for ax in (left, right):
            ax.axhline(last_row_of_design + 1, color=GREY, linewidth=0.4)
    return figure


def _write_numbers(ax: Axes, values: pd.DataFrame, number_format: str) -> None:
    """Write each value in the middle of its cell, under the names of the columns."""
    for (row, column), value in np.ndenumerate(values.to_numpy()):
        if not np.isnan(value):  # the applications have no population matrix
            text = format(value, number_format).replace("+0.0", "0.0").replace("-", "\N{MINUS SIGN}")
            ax.text(
                column + 0.5, row + 0.5, text, size=6.5, ha="center", va="center_baseline", in_layout=False
            )
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    centres = np.arange(values.shape[1]) + 0.5
    ax.set_xticks(centres, values.columns, rotation=40, ha="left", rotation_mode="anchor")
    ax.set_xlim(0, values.shape[1])
    ax.spines[:].set_visible(False)


def _row_label(design: str, theta: float, t_r: float) -> str:
    if np.isnan(theta):  # an application
        return _DESIGN_NAMES[design]
    return rf"{_DESIGN_NAMES[design]}, $\theta = {theta:g}$, $T_R = {t_r:g}$"
