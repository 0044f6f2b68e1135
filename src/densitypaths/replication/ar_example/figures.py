"""Figures 1 and A1: the gains in the AR(1) example."""

import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from densitypaths.display.style import SCORE_NAMES, letter, panels


def gains(summary: pd.DataFrame, sign: int) -> Figure:
    """Draw figure 1, for positive rho, if `sign` is 1, and figure A1, for negative rho, if it is -1."""
    figure, axes = panels(1, 3, 3.0, sharey=True)
    shown = summary[summary["rho"] * sign > 0]
    for index, (ax, (score, name)) in enumerate(zip(axes[0], SCORE_NAMES.items(), strict=True)):
        for rho, rows in shown[shown["score"] == score].groupby("rho"):
            colour = colormaps["viridis"](0.95 - abs(rho))
            ax.plot(
                rows["horizon"],
                rows["gain"],
                "o-",
                markersize=2,
                color=colour,
                label=f"{rho:g}".replace("-", "\N{MINUS SIGN}"),
            )
        ax.set(title=letter(index, name), xlabel="Horizon $h$")
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        ax.grid(axis="y", color="0.92")
    axes[0, 0].set_ylabel("Gain from attending to dependence (%)")
    lines = list(axes[0, 0].lines)
    most_persistent_first = lines[::-1] if sign > 0 else lines
    figure.legend(handles=most_persistent_first, title=r"$\rho$", loc="outside right center")
    return figure
