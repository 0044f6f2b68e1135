"""Distributions as violins around boxes."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from densitypaths.display.style import BLUE, VERMILION, tint

# Shaded and hollow differ in grey too.
SHADED: dict[str, Any] = {"facecolor": tint(BLUE, 0.6), "edgecolor": BLUE}
HOLLOW: dict[str, Any] = {"facecolor": "white", "edgecolor": VERMILION}


def violin(
    ax: Axes, values: pd.Series, position: pd.Series, width: float, look: dict[str, Any], notch: bool = False
) -> None:
    """A violin of the values at each position. The box spans the quartiles, and the whiskers the middle 90%.

    A notch marks the 95% interval of the median, were the values independent.
    """
    varied = values.groupby(position).transform("nunique") > 2  # fewer values give no density
    if varied.any():
        gaps = np.diff(np.unique(position[varied]))
        sns.violinplot(
            x=position[varied].to_numpy(),
            y=values[varied].to_numpy(),
            orient="x",
            native_scale=True,
            width=width / min(gaps, default=1),  # seaborn's unit is the least gap between two positions
            density_norm="width",
            cut=0,
            inner=None,
            saturation=1,
            color=look["facecolor"],
            linecolor=look["edgecolor"],
            linewidth=0.5,
            ax=ax,
        )
    groups = dict(list(values.groupby(position)))
    ax.boxplot(
        list(groups.values()),
        positions=list(groups),
        widths=0.4 * width,
        whis=(5, 95),
        notch=notch,
        showfliers=False,
        showcaps=False,
        manage_ticks=False,
        patch_artist=True,
        boxprops={"facecolor": "white", "edgecolor": "0.15", "linewidth": 0.5},
        whiskerprops={"color": "0.15", "linewidth": 0.5},
        medianprops={"color": "black", "linewidth": 0.9},
    )
