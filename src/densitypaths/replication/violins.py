"""A distribution as a violin around a box."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes


def violin(
    ax: Axes, values: pd.Series, position: float, width: float, colour: str, notch: bool = False
) -> None:
    """The box spans the quartiles. A notch marks the 95% interval of the median."""
    shared = {
        "x": np.full(len(values), position),
        "y": values.to_numpy(),
        "orient": "x",
        "native_scale": True,
        "color": colour,
        "ax": ax,
    }
    if values.nunique() > 2:
        sns.violinplot(**shared, width=width, cut=0, inner=None, saturation=1, alpha=0.35, linewidth=0)
    if len(values):
        sns.boxplot(
            **shared,
            width=0.4 * width,
            fill=False,
            linewidth=0.7,
            notch=notch,
            showfliers=False,
            showcaps=False,
            medianprops={"color": "black", "linewidth": 0.9},
        )
