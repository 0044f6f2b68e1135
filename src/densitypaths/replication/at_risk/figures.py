"""Figures 12 and 13."""

import math

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import BLUE, PAGE_WIDTH, SCORE_NAMES, VERMILION, legend_above, letter, panels
from densitypaths.errors import InputError

_SCORE_NAMES = SCORE_NAMES | {"qs90": "QS(90%)"}


def densities(curves: pd.DataFrame, forecasts: pd.DataFrame, label: str, years: list[int]) -> Figure:
    """Both methods' densities for these years, from the tables of one variant."""
    columns = min(len(years), 2)
    rows = math.ceil(len(years) / columns)
    figure, axes = panels(rows, columns, 0.3 + 3 * rows, PAGE_WIDTH if columns > 1 else 4.4)
    for spare in axes.flat[len(years) :]:
        spare.remove()
    for index, (ax, year) in enumerate(zip(axes.flat, years, strict=False)):
        curve, forecast = (table[table["year"] == year] for table in (curves, forecasts))
        if curve.empty:
            raise InputError(f"The setting figure_years names {year}, for which there is no forecast.")
        for method, colour, dashes in (("copula", BLUE, "-"), ("benchmark", VERMILION, "--")):
            line = curve[curve["method"] == method]
            line = line[line["density"] > line["density"].max() / 1000]  # far tails would squeeze the rest
            ax.plot(line["value"], line["density"], dashes, color=colour, label=method.capitalize())
        ax.axvline(forecast["outcome"].iloc[0], color="black", linestyle=":", label="Outcome")
        ax.set(xlabel=f"Annual-average {label} (%)", ylabel="Density", ylim=(0, None))
        ax.set_title(letter(index, f"For {year}") if len(years) > 1 else f"For {year}", pad=26)
        ax.text(0, 1.03, _winners(forecast), transform=ax.transAxes, size=7, linespacing=1.4)
    legend_above(figure, list(axes[0, 0].lines))
    return figure


def _winners(forecast: pd.DataFrame) -> str:
    """On which scores each method did better in this year, since the eye favours the wider density."""
    losses = forecast.set_index("method")
    lines = []
    for method, rival in (("copula", "benchmark"), ("benchmark", "copula")):
        won = [
            name for score, name in _SCORE_NAMES.items() if losses.at[method, score] < losses.at[rival, score]
        ]
        lines.append(f"{method.capitalize()} better: {', '.join(won) or 'on no score'}")
    return "\n".join(lines)
