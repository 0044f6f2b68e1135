"""The figures of `transform`, as PNG."""

import textwrap
import threading
import warnings
from collections.abc import Callable
from functools import cache

import matplotlib
import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from densitypaths.display.style import BLUE, GREY, VERMILION, use_style
from densitypaths.errors import warn
from densitypaths.forecaster.projection import Projection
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
_OUTER, _INNER = "#CCE3F0", "#8CBFDC"
_INPUT_UNITS = {"growth": "Growth (%)", "yoy": "Year-on-year rate (%)", "level": "Level"}
_MOST_PANELS, _SHOWN_PATHS, _FEWEST_PAST_PERIODS, _LONGEST_NAME = 6, 3, 12, 50
_CHARACTERS_ACROSS = 70  # of tick labels that fit under the fan, with room between them
_TAIL = 0.002  # of a density, left undrawn on each side
_IN_USE = threading.Lock()  # the sheets are shared


def png(draw: Callable[[Projection], bytes], projection: Projection) -> bytes:
    """`draw` is `fan` or `densities`."""
    with (
        _IN_USE,
        matplotlib.rc_context({"text.parse_math": False}),
        warnings.catch_warnings(record=True) as caught,
    ):
        use_style()
        image = draw(projection)
    if any("Glyph" in str(warning.message) for warning in caught):
        warn("The figures' font lacks some letters of the series' name.")
    return image


def fan(projection: Projection) -> bytes:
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
    sheet = _fan_sheet(has_actuals)
    [ax] = sheet.cleared()
    if has_actuals:
        ax.plot(past, outcomes, **_ACTUAL)
    for low, high, colour in ((lowest, highest, _OUTER), (lower, upper, _INNER)):
        if len(periods) == 1:  # a band over one period needs a width
            ax.fill_between(periods[0] + np.array([-0.3, 0.3]), low[0], high[0], color=colour, linewidth=0)
        else:
            ax.fill_between(periods, low, high, color=colour, linewidth=0)
    ax.plot(periods, shown, **_PATHS)
    ax.plot(periods, median, **_MEDIAN)
    if len(periods) == 1 and not has_actuals:
        ax.set_xlim(periods[0] - 2, periods[0] + 2)
    steps = (
        [1, 1.2, 2.4, 4.8, 6, 10] if calendar.unit == "hour" else [1, 2, 4, 6, 10]
    )  # times any power of ten
    ticks = min(7, _CHARACTERS_ACROSS // len(calendar.label(int(periods[-1]))))
    ax.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=steps, min_n_ticks=1))
    ax.xaxis.set_major_formatter(lambda value, _: calendar.label(round(value)))
    unit = _INPUT_UNITS.get(str(projection.target.input), "Value")
    return sheet.png(_title(projection, "forecasts"), [""], "", unit)


def densities(projection: Projection) -> bytes:
    """A panel for each target, or for evenly spaced ones if there are many."""
    names, target = projection.names, projection.target
    positions = np.unique(np.linspace(0, len(names) - 1, _MOST_PANELS).round().astype(int))
    sheet = _density_sheet(len(positions))
    for ax, position in zip(sheet.cleared(), positions, strict=True):
        for method, style in _METHODS.items():
            sample = Draws(projection.values[method][position])
            is_one_point = np.ptp(sample.quantiles([_TAIL, 1 - _TAIL])) <= 1e-9 * np.abs(sample.values).max()
            if is_one_point:
                ax.plot(sample.quantiles([0.5, 0.5]), [0, 1], **style)
            else:
                ax.plot(*smooth_density(sample, _TAIL), **style)
        ax.set_ylim(0, None)
    headings = ["" if names == [target.name] else _capitalised(names[position]) for position in positions]
    return sheet.png(_title(projection, target.title), headings, _target_unit(projection), "Density")


@cache
def _fan_sheet(has_actuals: bool) -> Sheet:
    legend = [
        *[Line2D([], [], label="Actual", **_ACTUAL)] * has_actuals,
        Patch(color=_OUTER, linewidth=0, label="90%"),
        Patch(color=_INNER, linewidth=0, label="50%"),
        Line2D([], [], label="Three paths", **_PATHS),
        Line2D([], [], label="Median", **_MEDIAN),
    ]
    return Sheet(1, 1, 3.2, legend)


@cache
def _density_sheet(panels: int) -> Sheet:
    columns = 2 if panels == 4 else min(panels, 3)
    legend = [Line2D([], [], label=method.capitalize(), **style) for method, style in _METHODS.items()]
    return Sheet(panels, columns, 0.9 + 2 * -(-panels // columns), legend)


def _title(projection: Projection, subject: str) -> str:
    series, count = " ".join(projection.origin.timeline.series.split()), len(projection.given)
    title = f"{subject} from {projection.origin.label}"
    if count:
        title += f", given the value at {count} horizon{'s' * (count > 1)}"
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
