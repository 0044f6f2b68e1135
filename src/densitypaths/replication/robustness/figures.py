"""Figure 5."""

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import COLOURS, GREY, MARKERS, SCORE_NAMES, legend_above, letter, panels

YEARS_SHOWN = {1: "one year ahead", 3: "three years ahead"}


def sample_sizes(summary: pd.DataFrame) -> Figure:
    sizes, counts = sorted(summary["t_is"].unique()), sorted(summary["t_r"].unique())
    figure, axes = panels(2, 1, 5.0, sharey=True)
    stride = len(counts) + 1
    for index, (ax, (year, name)) in enumerate(zip(axes[:, 0], YEARS_SHOWN.items(), strict=True)):
        handles = []
        for k, (score, label) in enumerate(SCORE_NAMES.items()):
            rows = summary[(summary["year"] == year) & (summary["score"] == score)]
            x = rows["t_is"].map(sizes.index) * stride + rows["t_r"].map(counts.index) + 0.2 * (k - 1)
            style = {"fmt": MARKERS[k], "color": COLOURS[k], "lw": 0.8, "capsize": 1.5, "label": label}
            handles.append(ax.errorbar(x, rows["gain"], 2 * rows["se"], **style))
        for k, size in enumerate(sizes):
            ax.axvspan(k * stride - 0.7, (k + 1) * stride - 1.3, color="0.95", zorder=0)
            label = rf"$T_\mathrm{{is}}$ = {size}"
            ax.text((k + 0.5) * stride - 1, 0.92, label, transform=ax.get_xaxis_transform(), ha="center")
        ticks = [k * stride + j for k in range(len(sizes)) for j in range(len(counts))]
        ax.set_xticks(ticks, counts * len(sizes), rotation=90)
        ax.axhline(0, color=GREY, linestyle="--", linewidth=0.7)
        ax.set(
            title=letter(index, f"Annual average, {name}"),
            xlabel="$T_R$",
            ylabel="Gain over the benchmark (%)",
        )
        ax.margins(0.01, 0.16)
    legend_above(figure, handles)
    return figure
