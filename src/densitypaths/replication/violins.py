"""A distribution as a violin around a box."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes


def violin(
    ax: Axes, values: pd.Series, position: float, width: float, colour: str, notch: bool = False
) -> None:
    """The box spans the quartiles. A notch marks the 95% interval of the median."""
    if values.nunique() > 2:
        parts: Any = ax.violinplot([values], [position], widths=width, showextrema=False)
        parts["bodies"][0].set(facecolor=colour, alpha=0.35)
    if len(values):
        line = {"color": colour, "linewidth": 0.7}
        ax.boxplot(
            [values],
            positions=[position],
            widths=width * 0.4,
            notch=notch,
            showfliers=False,
            showcaps=False,
            manage_ticks=False,
            boxprops=line,
            whiskerprops=line,
            medianprops={"color": "black", "linewidth": 0.9},
        )
