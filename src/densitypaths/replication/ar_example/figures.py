"""Figures 1 and A1."""

import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from densitypaths.display.style import SCORE_NAMES, letter, panels


def gains(summary: pd.DataFrame, sign: int) -> Figure:
    """Figure 1 shows the coefficients with a `sign` of 1, and figure A1 those with -1."""
    figure, axes = panels(1, 3, 3.0, sharey=True)
    shown = summary[summary["rho"] * sign > 0]
    for index, (ax, (score, name)) in enumerate(zip(axes[0], SCORE_NAMES.items(), strict=True)):
        for rho, line in shown[shown["score"] == score].groupby("rho"):
            colour = colormaps["viridis"](0.95 - abs(rho))
            ax.plot(
                line["horizon"],
                line["gain"],
                "o-",
                markersize=2,
                color=colour,
                label=f"{rho:g}".replace("-", "\N{MINUS SIGN}"),
            )
        ax.set(title=letter(index, name), xlabel="Horizon $h$")
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        ax.grid(axis="y", color="0.92")
    axes[0, 0].set_ylabel("Gain from attending to dependence (%)")
    figure.legend(handles=list(axes[0, 0].lines)[::-sign], title=r"$\rho$", loc="outside right center")
    return figure
