"""Violin plots with a box plot inside, as in figures 6 and 9."""

from typing import Any

import pandas as pd
from matplotlib.artist import setp
from matplotlib.axes import Axes

from densitypaths.display.style import BLUE, VERMILION, tint

# A shaded and a hollow violin can be told apart in a grey print too.
SHADED: dict[str, Any] = {"facecolor": tint(BLUE, 0.6), "edgecolor": BLUE}
HOLLOW: dict[str, Any] = {"facecolor": "white", "edgecolor": VERMILION}
_FEWEST_VALUES = 3  # that are distinct, for a kernel density to be drawn


def violin(
    ax: Axes, values: pd.Series, position: pd.Series, width: float, style: dict[str, Any], notch: bool = False
) -> None:
    """Draw a violin of the values at each position. The box spans the quartiles, and the whiskers the middle 90%.

    A notch marks the 95% interval that the median would have if the values were independent.
    """
    groups = dict(list(values.groupby(position)))
    with_density = {place: group for place, group in groups.items() if group.nunique() >= _FEWEST_VALUES}
    if with_density:
        drawn = ax.violinplot(
            list(with_density.values()), list(with_density), widths=width, showextrema=False
        )
        setp(drawn["bodies"], alpha=1, linewidth=0.5, **style)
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
