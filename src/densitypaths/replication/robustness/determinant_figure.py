"""Figure 6."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, GREY, SCORE_NAMES, letter, panels
from densitypaths.replication.drawing.violins import violin
from densitypaths.replication.robustness.figures import YEARS_SHOWN

_BINS = 10


def determinant(gains: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 5.2, sharex=True, sharey=True)
    bins = np.minimum(gains["determinant"] * _BINS, _BINS - 1).astype(int)
    for row, (year, name) in enumerate(YEARS_SHOWN.items()):
        for column, score in enumerate(("qwcrps", "qs10")):
            ax, cell = axes[row, column], (gains["year"] == year) & (gains["score"] == score)
            for k in range(_BINS):
                centre, values = (k + 0.5) / _BINS, gains.loc[cell & (bins == k), "gain"]
                violin(ax, values, centre, 0.9 / _BINS, BLUE)
                if row == 0:
                    count = str(len(values)) if k else f"n={len(values)}"
                    ax.text(centre, 0.96, count, transform=ax.get_xaxis_transform(), ha="center", size=6)
            ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
            ax.set(title=letter(2 * row + column, f"{SCORE_NAMES[score]}, {name}"), xlim=(-0.02, 1))
            ax.set_xticks(np.linspace(0, 1, _BINS + 1))
            ax.margins(y=0.08)
            axes[1, column].set_xlabel(r"det($\hat{R}$), in bins of 0.1")
        axes[row, 0].set_ylabel("Gain over the benchmark (%)")
    return figure
