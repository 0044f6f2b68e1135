"""The figures of `transform`, as PNG."""

import itertools
import math
import textwrap
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.display.style import BLUE, GREY, VERMILION, use_style
from densitypaths.errors import DensityPathsWarning, InputError, warn
from densitypaths.files.calendars import YEARS, Calendar
from densitypaths.forecaster.projection import Projection
from densitypaths.forecaster.remarks import as_remarks, caught_warnings
from densitypaths.forecaster.results.sheet import Sheet
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.smoothing import smooth_density

_METHODS: dict[str, dict] = {
    "copula": {"color": BLUE},
    "independent": {"color": VERMILION, "linestyle": "--"},
}
_ACTUAL: dict = {"color": "black", "marker": ".", "markersize": 2.5}
_MEDIAN: dict = {**_ACTUAL, "color": BLUE}
_PATHS: dict = {"color": GREY, "linewidth": 0.5}
_THRESHOLD: dict = {"color": "black", "linestyle": ":", "linewidth": 0.9}
_OUTER, _INNER = "#CCE3F0", "#8CBFDC"
_INPUT_UNITS = {"growth": "Growth (%)", "yoy": "Year-on-year rate (%)", "level": "Level"}
_MOST_PANELS, _SHOWN_PATHS, _FEWEST_PAST_PERIODS, _LONGEST_NAME = 6, 3, 12, 50
_CHARACTERS_ACROSS = 70  # of tick labels that fit under the fan, with room between them
_FEWEST_YEARS, _MOST_YEARS = 3, 10  # that are ticked
_TAIL = 0.002  # of a density, left undrawn on each side
_IN_USE = threading.Lock()  # the sheets are shared


class Look(NamedTuple):
    """The keywords of `write_results`."""

    title: str | None = None
    comparison: bool = True
    sample_paths: bool = True
    thresholds: tuple[float, ...] = ()
    year_ticks: bool | None = None


def as_thresholds(given: float | Sequence[float]) -> tuple[float, ...]:
    values = pd.to_numeric(np.ravel(np.asarray(given, object)), errors="coerce").astype(float)
    if not np.isfinite(values).all():
        raise InputError(f"A threshold must be a finite number, not {given!r}.")
    return tuple(values.tolist())


def png(draw: Callable[[Projection, Look], bytes], projection: Projection, look: Look) -> bytes:
    """`draw` is `fan` or `densities`."""
    with _IN_USE, matplotlib.rc_context({"text.parse_math": False}), caught_warnings() as caught:
        use_style()
        image = draw(projection, look)
    for remark in as_remarks(caught):
        if remark.category is DensityPathsWarning:
            warn(remark.message)
    if any("Glyph" in str(warning.message) for warning in caught):
        warn("The figures' font lacks some letters of their title.")
    return image


def fan(projection: Projection, look: Look) -> bytes:
    """The latest outcomes, then the forecasts' 50% and 90% intervals, with a few of the copula's paths."""
    origin, paths = projection.origin, projection.paths["copula"]
    calendar, periods = origin.timeline.calendar, origin.targets
    past = origin.period + origin.last_known - np.arange(max(_FEWEST_PAST_PERIODS, 2 * len(periods)))[::-1]
    outcomes = origin.known(past)
    bands, shown = Draws(paths).quantiles([0.05, 0.25, 0.5, 0.75, 0.95]), paths[:, :_SHOWN_PATHS]
    if not np.isnan(outcomes[-1]) and past[-1] == periods[0] - 1:  # the fan opens from the latest outcome
        periods = np.r_[past[-1], periods]
        bands, shown = (np.insert(rows, 0, outcomes[-1], axis=0) for rows in (bands, shown))
    lowest, lower, median, upper, highest = bands.T

    has_actuals = not np.isnan(outcomes).all()
    thresholds = _near(look.thresholds, np.r_[outcomes, lowest, highest])
    sheet = _fan_sheet(has_actuals, bool(look.sample_paths), _threshold_label(thresholds))
    [ax] = sheet.cleared()
    if has_actuals:
        ax.plot(past, outcomes, **_ACTUAL)
    for low, high, colour in ((lowest, highest, _OUTER), (lower, upper, _INNER)):
        if len(periods) == 1:  # a band over one period needs a width
            ax.fill_between(periods[0] + np.array([-0.3, 0.3]), low[0], high[0], color=colour, linewidth=0)
        else:
            ax.fill_between(periods, low, high, color=colour, linewidth=0)
    if look.sample_paths:
        ax.plot(periods, shown, **_PATHS)
    ax.plot(periods, median, **_MEDIAN)
    for threshold in thresholds:
        ax.axhline(threshold, **_THRESHOLD)
    if len(periods) == 1 and not has_actuals:
        ax.set_xlim(periods[0] - 2, periods[0] + 2)
    _tick_in_time(ax, calendar, look.year_ticks)
    unit = _INPUT_UNITS.get(str(projection.target.input), "Value")
    if projection.target.input == "level" and projection.target.log_levels:
        unit = "Log of the level"
    return sheet.png(_title(projection, "forecasts", look), [""], "", unit)


def _tick_in_time(ax: Axes, calendar: Calendar, year_ticks: bool | None) -> None:
    first, last = math.ceil(ax.get_xlim()[0]), math.floor(ax.get_xlim()[1])
    years = _years_that_start(calendar, first, last)
    if years and (year_ticks or (year_ticks is None and len(years) >= _FEWEST_YEARS)):
        step = next((step for step in (1, 2, 5, 10, 20, 50) if len(years) <= step * _MOST_YEARS), 100)
        ax.set_xticks([period for period, year in years.items() if int(year) % step == 0])
        ax.xaxis.set_major_formatter(lambda value, _: years.get(round(value), ""))
        return
    if year_ticks:
        warn(f"{argument('year_ticks', True)} has no effect: no year starts within the fan.")
    steps = (
        [1, 1.2, 2.4, 4.8, 6, 10] if calendar.unit == "hour" else [1, 2, 4, 6, 10]
    )  # times any power of ten
    ticks = min(7, _CHARACTERS_ACROSS // len(calendar.label(last)))
    ax.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=steps, min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda value, _: calendar.label(round(value)))


def _years_that_start(calendar: Calendar, first: int, last: int) -> dict[int, str]:
    """By the period that opens each."""
    if calendar.kind == "N":
        return {}
    periods = np.arange(first - 1, last + 1)
    years = calendar.within(YEARS, periods)
    opens = np.flatnonzero(np.diff(years)) + 1
    return dict(zip(periods[opens].tolist(), YEARS.labels(years[opens]), strict=True))


def densities(projection: Projection, look: Look) -> bytes:
    """A panel for each target, or for evenly spaced ones if there are many."""
    names, target = projection.names, projection.target
    positions = np.unique(np.linspace(0, len(names) - 1, _MOST_PANELS).round().astype(int))
    lines = [_near(look.thresholds, projection.values["copula"][position]) for position in positions]
    methods = tuple(_METHODS) if look.comparison else ("copula",)
    sheet = _density_sheet(len(positions), methods, _threshold_label(itertools.chain(*lines)))
    for ax, position, thresholds in zip(sheet.cleared(), positions, lines, strict=True):
        for method in methods:
            sample = Draws(projection.values[method][position])
            is_one_point = np.ptp(sample.quantiles([_TAIL, 1 - _TAIL])) <= 1e-9 * np.abs(sample.values).max()
            if is_one_point:
                ax.plot(sample.quantiles([0.5, 0.5]), [0, 1], **_METHODS[method])
            else:
                ax.plot(*smooth_density(sample, _TAIL), **_METHODS[method])
        for threshold in thresholds:
            ax.axvline(threshold, **_THRESHOLD)
        ax.set_ylim(0, None)
    headings = ["" if names == [target.name] else _capitalised(names[position]) for position in positions]
    return sheet.png(_title(projection, target.title, look), headings, _target_unit(projection), "Density")


def _near(thresholds: Sequence[float], values: Floats) -> list[float]:
    """Those within the values' own range of them. One for a growth rate would flatten a fan of levels."""
    if not thresholds:
        return []
    low, high = np.nanquantile(values, [_TAIL, 1 - _TAIL])
    return [threshold for threshold in thresholds if low - (high - low) <= threshold <= high + (high - low)]


def _threshold_label(thresholds: Iterable[float]) -> str:
    return {0: "", 1: "Threshold"}.get(len(set(thresholds)), "Thresholds")


def _threshold_key(label: str) -> list[Line2D]:
    return [Line2D([], [], label=label, **_THRESHOLD)] if label else []


@cache
def _fan_sheet(has_actuals: bool, has_paths: bool, threshold_label: str) -> Sheet:
    legend = [
        *[Line2D([], [], label="Actual", **_ACTUAL)] * has_actuals,
        Patch(color=_OUTER, linewidth=0, label="90%"),
        Patch(color=_INNER, linewidth=0, label="50%"),
        *[Line2D([], [], label="Three paths", **_PATHS)] * has_paths,
        Line2D([], [], label="Median", **_MEDIAN),
        *_threshold_key(threshold_label),
    ]
    return Sheet(1, 1, 3.2, legend)


@cache
def _density_sheet(panels: int, methods: tuple[str, ...], threshold_label: str) -> Sheet:
    columns = 2 if panels == 4 else min(panels, 3)
    compared = methods if len(methods) > 1 else ()
    legend = [Line2D([], [], label=method.capitalize(), **_METHODS[method]) for method in compared]
    return Sheet(panels, columns, 0.9 + 2 * -(-panels // columns), legend + _threshold_key(threshold_label))


def _title(projection: Projection, subject: str, look: Look) -> str:
    if look.title == "" or (
        look.title and not projection.origin.timeline.stream
    ):  # or else one of several series
        return look.title
    series, count = " ".join(projection.origin.timeline.series.split()), len(projection.given)
    title = f"{subject} from {projection.origin.label}"
    if count:
        title += f", given the value at {count} horizon{'s' * (count > 1)}"
    title = look.title or title
    if " " in series[: _LONGEST_NAME - len("...")]:
        series = textwrap.shorten(series, _LONGEST_NAME, placeholder="...")
    return f"{series[:_LONGEST_NAME]}: {title}" if series else _capitalised(title)


def _target_unit(projection: Projection) -> str:
    target = projection.target
    if target.is_calendar:
        is_level = target.input == "level" and target.name != "yoy" and not target.as_growth
        return "Level" if is_level else "Per cent"
    if projection.names != [target.name]:
        return "Running total" if target.name == "cumsum" else _capitalised(target.title)
    first, last = projection.origin.target_labels[0], projection.origin.target_labels[-1]
    return f"{_capitalised(target.title)}, {first}" + f" to {last}" * (last != first)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
