"""The figures of `transform` and `evaluate`, as PNG."""

import io
import textwrap
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from densitypaths.display.style import BLUE, GREY, VERMILION, panels, use_style
from densitypaths.errors import warn
from densitypaths.forecaster.aggregation import OVER_HORIZONS
from densitypaths.forecaster.backtest import Backtest
from densitypaths.forecaster.periods import label
from densitypaths.forecaster.transformation import Transformation
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.smoothing import smooth_density

Result = TypeVar("Result", Transformation, Backtest)
_LINES = {"copula": {"color": BLUE}, "independent": {"color": VERMILION, "linestyle": "--"}}
_MOST_PANELS = 6


def png(draw: Callable[[Result], tuple[Figure, str]], result: Result) -> bytes:
    image, series = io.BytesIO(), " ".join(result._history._series.split())
    with matplotlib.rc_context({"text.parse_math": False}), warnings.catch_warnings(record=True) as caught:
        use_style()
        figure, title = draw(result)
        name = textwrap.shorten(series, 50, placeholder="...") if " " in series[:47] else series[:50]
        figure.suptitle(
            f"{name}: {title}" if name else title[0].upper() + title[1:], x=0.01, ha="left", size=9.5
        )
        if handles := figure.axes[0].get_legend_handles_labels()[0]:
            figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))
        figure.savefig(image, format="png")
    if any("Glyph" in str(warning.message) for warning in caught):
        warn("The figures' font lacks some letters of the series' name.")
    return image.getvalue()


def fan(result: Transformation) -> tuple[Figure, str]:
    history, periods = result._history, result._periods
    origin = history.origins[result._position]
    figure, axes = panels(1, 1, 3.2)
    ax, paths = axes[0, 0], result._paths["copula"]
    past = (
        np.arange(-max(12, 2 * len(periods)), 0) + origin.ordinal + history._last_known[result._position] + 1
    )
    outcomes, x, bands = (
        history._actuals_at(past),
        periods.asi8,
        Draws(paths).quantiles([0.05, 0.25, 0.5, 0.75, 0.95]),
    )
    if not np.isnan(outcomes).all():
        ax.plot(past, outcomes, color="black", marker=".", markersize=2.5, label="Actual")
    if not np.isnan(outcomes[-1]) and past[-1] == x[0] - 1:  # the fan opens from the latest outcome
        x, bands = np.r_[past[-1], x], np.vstack([np.full(5, outcomes[-1]), bands])
        paths = np.vstack([np.full(3, outcomes[-1]), paths[:, :3]])
    ax.fill_between(x, bands[:, 0], bands[:, 4], color="#CCE3F0", linewidth=0, label="90%")
    ax.fill_between(x, bands[:, 1], bands[:, 3], color="#8CBFDC", linewidth=0, label="50%")
    ax.plot(x, paths[:, :3], color=GREY, linewidth=0.5)[0].set_label("Three paths")
    ax.plot(x, bands[:, 2], color=BLUE, marker=".", markersize=2.5, label="Median")
    ax.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 4, 6, 10], min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda value, _: label(pd.Period(ordinal=round(value), freq=periods.freq)))
    ax.set_ylabel(
        {"growth": "Growth (%)", "yoy": "Year-on-year rate (%)", "level": "Level"}.get(
            str(result._target.input), "Value"
        )
    )
    return figure, f"forecasts from {label(origin)}{_conditions(result)}"


def densities(result: Transformation) -> tuple[Figure, str]:
    figure, chosen = _grid(result._names)
    for ax, position in chosen:
        for method, style in _LINES.items():
            sample = Draws(result._values[method][position])
            if np.ptp(sample.quantiles([0.002, 0.998])) > 1e-9 * np.abs(sample.values).max():
                ax.plot(*smooth_density(sample, 0.002), label=method.capitalize(), **style)
            else:
                ax.axvline(sample.values[0], label=method.capitalize(), **style)
        ax.set(
            xlabel=_target_unit(result),
            ylim=(0, None),
            ylabel="Density" if ax.get_subplotspec().is_first_col() else "",
        )
    origin = label(result._history.origins[result._position])
    return figure, f"{result._target.name} from {origin}{_conditions(result)}"


def pits(backtest: Backtest) -> tuple[Figure, str]:
    names = backtest.calibration["ahead"].unique().tolist()
    figure, chosen = _grid(names)
    for ax, position in chosen:
        ax.plot([0, 1], [0, 1], color=GREY, linewidth=0.6, label="Calibrated")
        records = backtest.records[backtest.records["ahead"] == names[position]]
        for method, style in _LINES.items():
            values = np.sort(records.loc[records["method"] == method, "pit"])
            shares = np.r_[np.arange(len(values) + 1) / len(values), 1]
            ax.step(np.r_[0, values, 1], shares, where="post", label=method.capitalize(), **style)
        ax.set(xlabel="PIT", ylabel="Share of PITs below" if ax.get_subplotspec().is_first_col() else "")
    return figure, "distribution of the PITs"


def correlation(backtest: Backtest) -> tuple[Figure, str]:
    figure, axes = panels(1, 1, 3.2, 4.2)
    ax, edges = axes[0, 0], backtest._history.horizons[[0, -1]] + [-0.5, 0.5]
    image = ax.imshow(backtest.correlation, cmap="RdBu", vmin=-1, vmax=1, extent=(*edges, *edges[::-1]))
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="Horizon", ylabel="Horizon")
    figure.colorbar(image, label="Correlation")
    return figure, "latest matrix"


def _grid(names: Sequence[str]) -> tuple[Figure, list[tuple[Any, int]]]:
    """A panel for each name, or for evenly spaced ones if there are many."""
    positions = np.unique(np.linspace(0, len(names) - 1, _MOST_PANELS).round().astype(int))
    columns = 2 if len(positions) == 4 else min(len(positions), 3)
    rows = -(-len(positions) // columns)
    figure, axes = panels(rows, columns, 0.9 + 2 * rows)
    for ax in axes.flat[len(positions) :]:
        ax.remove()
    for ax, position in zip(axes.flat, positions, strict=False):
        if names[position] not in (*OVER_HORIZONS, "weighted", "function"):  # the title has these
            ax.set_title(names[position][0].upper() + names[position][1:])
    return figure, list(zip(axes.flat, positions, strict=False))


def _target_unit(result: Transformation) -> str:
    target = result._target
    if not target.is_calendar:
        return f"{target.name.capitalize()} over {len(result._periods)} horizons"
    return (
        "Level" if target.input == "level" and target.name != "yoy" and not target.as_growth else "Per cent"
    )


def _conditions(result: Transformation) -> str:
    count = len(result._given)
    return f", given the value at {count} horizon{'s' * (count > 1)}" if count else ""
