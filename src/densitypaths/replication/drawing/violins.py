"""Violin plots with a box plot inside, as in figures 6 and 9."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.mlab import GaussianKDE

from densitypaths.display.style import BLUE, VERMILION, tint

# A shaded and a hollow violin can be told apart in a grey print too.
SHADED: dict[str, Any] = {"facecolor": tint(BLUE, 0.6), "edgecolor": BLUE}
HOLLOW: dict[str, Any] = {"facecolor": "white", "edgecolor": VERMILION}
_MIN_VALUES = 3  # with fewer distinct values, only the box is drawn
_GRID_POINTS = 100


def violin(
    ax: Axes, values: pd.Series, position: pd.Series, width: float, style: dict[str, Any], notch: bool = False
) -> None:
    """Draw a violin of the values at each position. The box spans the quartiles, and the whiskers the middle 90%.

    A notch marks the 95% interval that the median would have if the values were independent.
    """
    groups = dict(list(values.groupby(position)))
    for place, group in groups.items():
        if group.nunique() >= _MIN_VALUES:
            _draw_density(ax, group, place, width, style)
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


def _draw_density(ax: Axes, values: pd.Series, place: float, width: float, style: dict[str, Any]) -> None:
    """Draw a kernel density, mirrored about `place`. It is estimated on the axis's scale, which may be nonlinear."""
    scale = ax.yaxis.get_transform()
    scaled = scale.transform(values.to_numpy())
    grid = np.linspace(scaled.min(), scaled.max(), _GRID_POINTS)
    density = GaussianKDE(scaled).evaluate(grid)
    half_widths = width / 2 * density / density.max()
    heights = scale.inverted().transform(grid)
    ax.fill_betweenx(heights, place - half_widths, place + half_widths, linewidth=0.5, **style)
