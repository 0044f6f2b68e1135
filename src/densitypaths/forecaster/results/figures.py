"""Draw the fan chart and the densities of a transformation, as PNG images."""

import itertools
import math
import textwrap
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.display.style import BLUE, GREY, VERMILION, use_style
from densitypaths.errors import DensityPathsWarning, warn
from densitypaths.files.calendars import YEARS, Calendar, Frequency
from densitypaths.forecaster.remarks import as_remarks, caught_warnings
from densitypaths.forecaster.results.backtest_drawings import evenly_spaced
from densitypaths.forecaster.results.sheet import Sheet
from densitypaths.forecaster.simulation import Simulation
from densitypaths.forecaster.targets.wording import capitalised
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.smoothing import smooth_density

_METHOD_STYLES: dict[str, dict] = {
    "copula": {"color": BLUE},
    "independent": {"color": VERMILION, "linestyle": "--"},
}
_ACTUAL_STYLE: dict = {"color": "black", "marker": ".", "markersize": 2.5}
_MEDIAN_STYLE: dict = {**_ACTUAL_STYLE, "color": BLUE}
_PATH_STYLE: dict = {"color": GREY, "linewidth": 0.5}
_THRESHOLD_STYLE: dict = {"color": "black", "linestyle": ":", "linewidth": 0.9}
_OUTER_BAND, _INNER_BAND = "#CCE3F0", "#8CBFDC"
_INPUT_UNITS = {"growth": "Growth (%)", "yoy": "Year-on-year rate (%)", "level": "Level"}
_MAX_PANELS, _SHOWN_PATHS, _MIN_PAST_PERIODS, _LONGEST_NAME = 6, 3, 12, 50
_CHARACTERS_ACROSS = 70  # the total length of the tick labels that fit under the fan
_MIN_YEARS, _MAX_YEARS = 3, 10  # the range for the number of years that get a tick
_TAIL = 0.002  # the probability on each side of a density that is not drawn
_SHEETS_LOCK = threading.Lock()  # the cached sheets are shared between threads


class FigureOptions(NamedTuple):
    """The keyword arguments of `write_results`."""

    title: str | None = None
    comparison: bool = True
    sample_paths: bool = True
    thresholds: tuple[float, ...] = ()
    year_ticks: bool | None = None


def png(
    draw: Callable[[Simulation, FigureOptions], bytes], simulation: Simulation, options: FigureOptions
) -> bytes:
    """Draw a figure in the package's style, and return the image. `draw` is `fan` or `densities`."""
    with _SHEETS_LOCK, matplotlib.rc_context({"text.parse_math": False}), caught_warnings() as caught:
        use_style()
        image = draw(simulation, options)
    for remark in as_remarks(caught):
        if remark.category is DensityPathsWarning:
            warn(remark.message, code=remark.code)
    if any("Glyph" in str(warning.message) for warning in caught):
        warn("The figures' font lacks some letters of their title.", code="font-lacks-letters")
    return image


def fan(simulation: Simulation, options: FigureOptions) -> bytes:
    """Draw the latest outcomes, and then the forecasts' 50% and 90% intervals, with a few of the copula's paths."""
    origin, paths = simulation.origin, simulation.paths["copula"]
    calendar, periods = origin.timeline.calendar, origin.targets
    past = origin.period + origin.last_known - np.arange(max(_MIN_PAST_PERIODS, 2 * len(periods)))[::-1]
    outcomes = origin.known(past)
    bands = Draws(paths).quantiles([0.05, 0.25, 0.5, 0.75, 0.95])
    sample_paths = paths[:, :_SHOWN_PATHS]
    if not np.isnan(outcomes[-1]) and past[-1] == periods[0] - 1:  # the fan opens from the latest outcome
        periods = np.r_[past[-1], periods]
        bands = np.insert(bands, 0, outcomes[-1], axis=0)
        sample_paths = np.insert(sample_paths, 0, outcomes[-1], axis=0)
    lowest, lower, median, upper, highest = bands.T

    has_actuals = not np.isnan(outcomes).all()
    thresholds = _thresholds_near(options.thresholds, np.r_[outcomes, lowest, highest])
    sheet = _fan_sheet(has_actuals, bool(options.sample_paths), _threshold_label(thresholds))
    [ax] = sheet.cleared()
    if has_actuals:
        ax.plot(past, outcomes, **_ACTUAL_STYLE)
    for low, high, colour in ((lowest, highest, _OUTER_BAND), (lower, upper, _INNER_BAND)):
        if len(periods) == 1:  # a band over one period needs a width
            ax.fill_between(periods[0] + np.array([-0.3, 0.3]), low[0], high[0], color=colour, linewidth=0)
        else:
            ax.fill_between(periods, low, high, color=colour, linewidth=0)
    if options.sample_paths:
        ax.plot(periods, sample_paths, **_PATH_STYLE)
    ax.plot(periods, median, **_MEDIAN_STYLE)
    for threshold in thresholds:
        ax.axhline(threshold, **_THRESHOLD_STYLE)
    if len(periods) == 1 and not has_actuals:
        ax.set_xlim(periods[0] - 2, periods[0] + 2)
    _set_time_ticks(ax, calendar, options.year_ticks)
    unit = _INPUT_UNITS.get(str(simulation.target.input), "Value")
    if simulation.target.input == "level" and simulation.target.log_levels:
        unit = "Log of the level"
    return sheet.png(_title(simulation, "forecasts", options), [""], "", unit)


def _set_time_ticks(ax: Axes, calendar: Calendar, year_ticks: bool | None) -> None:
    first, last = math.ceil(ax.get_xlim()[0]), math.floor(ax.get_xlim()[1])
    years = _year_starts(calendar, first, last)
    if years and (year_ticks or (year_ticks is None and len(years) >= _MIN_YEARS)):
        step = next((step for step in (1, 2, 5, 10, 20, 50) if len(years) <= step * _MAX_YEARS), 100)
        ax.set_xticks([period for period, year in years.items() if int(year) % step == 0])
        ax.xaxis.set_major_formatter(lambda value, _: years.get(round(value), ""))
        return
    if year_ticks:
        warn(
            f"{argument('year_ticks', True)} has no effect: no year starts within the fan.",
            code="no-effect-of-year-ticks",
        )
    # The distance between ticks is one of these times a power of ten, such as 12 or 24 hours.
    steps = [1, 1.2, 2.4, 4.8, 6, 10] if calendar.unit == "hour" else [1, 2, 4, 6, 10]
    ticks = min(7, _CHARACTERS_ACROSS // len(calendar.label(last)))
    ax.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=steps, min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda value, _: calendar.label(round(value)))


def _year_starts(calendar: Calendar, first: int, last: int) -> dict[int, str]:
    """Return the label of each year that starts from period `first` to `last`, keyed by its first period."""
    if calendar.kind == Frequency.INTEGER:
        return {}
    periods = np.arange(first - 1, last + 1)
    years = calendar.within(YEARS, periods)
    starts = np.flatnonzero(np.diff(years)) + 1
    return dict(zip(periods[starts].tolist(), YEARS.labels(years[starts]), strict=True))


def densities(simulation: Simulation, options: FigureOptions) -> bytes:
    """Draw each target's density in its own panel. Of many targets, only evenly spaced ones are drawn."""
    names, target = simulation.names, simulation.target
    positions = evenly_spaced(len(names), _MAX_PANELS)
    thresholds_by_panel = [
        _thresholds_near(options.thresholds, simulation.values["copula"][position]) for position in positions
    ]
    methods = tuple(_METHOD_STYLES) if options.comparison else ("copula",)
    sheet = _density_sheet(len(positions), methods, _threshold_label(itertools.chain(*thresholds_by_panel)))
    for ax, position, thresholds in zip(sheet.cleared(), positions, thresholds_by_panel, strict=True):
        for method in methods:
            sample = Draws(simulation.values[method][position])
            is_one_point = np.ptp(sample.quantiles([_TAIL, 1 - _TAIL])) <= 1e-9 * np.abs(sample.values).max()
            if is_one_point:
                ax.plot(sample.quantiles([0.5, 0.5]), [0, 1], **_METHOD_STYLES[method])
            else:
                ax.plot(*smooth_density(sample, _TAIL), **_METHOD_STYLES[method])
        for threshold in thresholds:
            ax.axvline(threshold, **_THRESHOLD_STYLE)
        ax.set_ylim(0, None)
    headings = ["" if names == [target.name] else capitalised(names[position]) for position in positions]
    return sheet.png(_title(simulation, target.title, options), headings, _target_unit(simulation), "Density")


def _thresholds_near(thresholds: Sequence[float], values: Floats) -> list[float]:
    """Return the thresholds that lie near the values. A threshold for growth would flatten a fan of levels."""
    if not thresholds:
        return []
    low, high = np.nanquantile(values, [_TAIL, 1 - _TAIL])
    return [threshold for threshold in thresholds if low - (high - low) <= threshold <= high + (high - low)]


def _threshold_label(thresholds: Iterable[float]) -> str:
    return {0: "", 1: "Threshold"}.get(len(set(thresholds)), "Thresholds")


def _threshold_legend(label: str) -> list[Line2D]:
    return [Line2D([], [], label=label, **_THRESHOLD_STYLE)] if label else []


@cache
def _fan_sheet(has_actuals: bool, has_paths: bool, threshold_label: str) -> Sheet:
    legend = [
        *([Line2D([], [], label="Actual", **_ACTUAL_STYLE)] if has_actuals else []),
        Patch(color=_OUTER_BAND, linewidth=0, label="90%"),
        Patch(color=_INNER_BAND, linewidth=0, label="50%"),
        *([Line2D([], [], label="Three paths", **_PATH_STYLE)] if has_paths else []),
        Line2D([], [], label="Median", **_MEDIAN_STYLE),
        *_threshold_legend(threshold_label),
    ]
    return Sheet(1, 1, 3.2, legend)


@cache
def _density_sheet(panels: int, methods: tuple[str, ...], threshold_label: str) -> Sheet:
    columns = 2 if panels == 4 else min(panels, 3)
    compared = methods if len(methods) > 1 else ()
    legend = [Line2D([], [], label=method.capitalize(), **_METHOD_STYLES[method]) for method in compared]
    height = 0.9 + 2 * math.ceil(panels / columns)
    return Sheet(panels, columns, height, legend + _threshold_legend(threshold_label))


def _title(simulation: Simulation, subject: str, options: FigureOptions) -> str:
    """Return the user's title or a default one, led by the name of the series where that is needed."""
    is_one_of_several = bool(simulation.origin.timeline.stream)
    if options.title == "" or (options.title and not is_one_of_several):
        return options.title
    series, count = " ".join(simulation.origin.timeline.series.split()), len(simulation.given)
    title = f"{subject} from {simulation.origin.label}"
    if count:
        title += f", given the value at {count} {'horizons' if count > 1 else 'horizon'}"
    title = options.title or title
    if " " in series[: _LONGEST_NAME - len("...")]:
        series = textwrap.shorten(series, _LONGEST_NAME, placeholder="...")
    return f"{series[:_LONGEST_NAME]}: {title}" if series else capitalised(title)


def _target_unit(simulation: Simulation) -> str:
    """Return the label of the densities' horizontal axis."""
    target = simulation.target
    if target.is_calendar:
        if target.input == "level" and not target.is_growth_of_levels:
            return "Log of the level" if target.log_levels else "Level"
        return "Per cent"
    if simulation.names != [target.name]:
        return "Running total" if target.name == "cumsum" else capitalised(target.title)
    first, last = simulation.origin.target_labels[0], simulation.origin.target_labels[-1]
    periods = first if last == first else f"{first} to {last}"
    return f"{capitalised(target.title)}, {periods}"
