"""Figures 12 and 13."""

import math

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, PAGE_WIDTH, VERMILION, legend_above, letter, panels
from densitypaths.errors import InputError
from densitypaths.replication.drawing.labels import AT_RISK_SCORE_NAMES

_LINE_STYLES = {"copula": (BLUE, "-"), "benchmark": (VERMILION, "--")}
_ONE_PANEL_WIDTH = 4.4  # inches
_LOWEST_DRAWN = 0.001  # of a density's peak: the far tails would squeeze the rest of the curve


def densities(curves: pd.DataFrame, forecasts: pd.DataFrame, label: str, years: list[int]) -> Figure:
    """Draw both methods' densities and the outcome for each of these years, from the tables of one variant."""
    columns = min(len(years), 2)
    rows = math.ceil(len(years) / columns)
    figure, axes = panels(rows, columns, 0.3 + 3 * rows, PAGE_WIDTH if columns > 1 else _ONE_PANEL_WIDTH)
    for unused in axes.flat[len(years) :]:
        unused.remove()
    for index, (ax, year) in enumerate(zip(axes.flat, years, strict=False)):
        years_curves = curves[curves["year"] == year]
        years_forecasts = forecasts[forecasts["year"] == year]
        if years_curves.empty:
            raise InputError(f"The setting figure_years names {year}, for which there is no forecast.")
        for method, (colour, dashes) in _LINE_STYLES.items():
            curve = years_curves[years_curves["method"] == method]
            curve = curve[curve["density"] > _LOWEST_DRAWN * curve["density"].max()]
            ax.plot(curve["value"], curve["density"], dashes, color=colour, label=method.capitalize())
        ax.axvline(years_forecasts["outcome"].iloc[0], color="black", linestyle=":", label="Outcome")
        ax.set(xlabel=f"Annual-average {label} (%)", ylabel="Density", ylim=(0, None))
        ax.set_title(letter(index, f"For {year}") if len(years) > 1 else f"For {year}", pad=26)
        ax.text(0, 1.03, _describe_winners(years_forecasts), transform=ax.transAxes, size=7, linespacing=1.4)
    legend_above(figure, list(axes[0, 0].lines))
    return figure


def _describe_winners(forecasts: pd.DataFrame) -> str:
    """Name the scores on which each method did better in one year. The eye alone would favour the wider density."""
    losses = forecasts.set_index("method")
    lines = []
    for method, rival in (("copula", "benchmark"), ("benchmark", "copula")):
        won = [
            name
            for score, name in AT_RISK_SCORE_NAMES.items()
            if losses.at[method, score] < losses.at[rival, score]
        ]
        lines.append(f"{method.capitalize()} better: {', '.join(won) or 'on no score'}")
    return "\n".join(lines)
