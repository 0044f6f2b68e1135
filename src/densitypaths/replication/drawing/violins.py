"""Distributions as violins around boxes."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes


def violin(
    ax: Axes, values: pd.Series, position: float | pd.Series, width: float, colour: str, notch: bool = False
) -> None:
    """A violin of the values at each position. The box spans the quartiles.

    A notch marks the 95% interval of the median. One call for many positions is much quicker than a call for each.
    """
    points = pd.DataFrame({"position": position, "value": values})
    varied = points[points.groupby("position")["value"].transform("nunique") > 2]
    shared = {"x": "position", "y": "value", "orient": "x", "native_scale": True, "color": colour, "ax": ax}
    labels = {"xlabel": ax.get_xlabel(), "ylabel": ax.get_ylabel()}
    if len(varied):
        sns.violinplot(
            varied,
            **shared,
            width=width / _spacing(varied),
            density_norm="width",
            cut=0,
            inner=None,
            saturation=1,
            alpha=0.35,
            linewidth=0,
        )
    if len(points):
        sns.boxplot(
            points,
            **shared,
            width=0.4 * width / _spacing(points),
            fill=False,
            linewidth=0.7,
            notch=notch,
            showfliers=False,
            showcaps=False,
            medianprops={"color": "black", "linewidth": 0.9},
        )
    ax.set(**labels)  # seaborn names the axes after the columns


def _spacing(points: pd.DataFrame) -> float:
    """The unit of seaborn's widths: the least distance between two positions."""
    distances = np.diff(np.unique(points["position"]))
    return distances.min() if len(distances) else 1.0
