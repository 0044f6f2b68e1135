"""Figures 12 and 13."""

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, PAGE_WIDTH, VERMILION, legend_above, letter, panels
from densitypaths.errors import InputError


def densities(curves: pd.DataFrame, forecasts: pd.DataFrame, label: str, years: list[int]) -> Figure:
    """Both methods' densities for these years, from the tables of one variant."""
    figure, axes = panels(1, len(years), 3.0, PAGE_WIDTH if len(years) > 1 else 4.4)
    for index, (ax, year) in enumerate(zip(axes[0], years, strict=True)):
        curve, forecast = (table[table["year"] == year] for table in (curves, forecasts))
        if curve.empty:
            raise InputError(f"The setting figure_years names {year}, for which there is no forecast.")
        for method, colour, dashes in (("copula", BLUE, "-"), ("benchmark", VERMILION, "--")):
            line = curve[curve["method"] == method]
            line = line[line["density"] > line["density"].max() / 1000]  # far tails would squeeze the rest
            ax.plot(line["value"], line["density"], dashes, color=colour, label=method.capitalize())
        ax.axvline(forecast["outcome"].iloc[0], color="black", linestyle=":", label="Outcome")
        ax.set(xlabel=f"Annual-average {label} (%)", ylabel="Density", ylim=(0, None))
        ax.set_title(letter(index, f"For {year}") if len(years) > 1 else f"For {year}")
    legend_above(figure, list(axes[0, 0].lines))
    return figure
