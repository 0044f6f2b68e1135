"""Figures 2-4, 7, 8 and A2. Each has a marker for every design, horizon and method, with two standard errors."""

from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from densitypaths.display.style import COLOURS, GREY, MARKERS, SCORE_NAMES, legend_above, letter, panels
from densitypaths.replication.settings import METHODS, NOMINAL_SIZE

_ERROR_NAMES = {"normal": "Normal", "skew_normal": "Skew-normal", "skew_t": "Skew-$t$"}
_TARGET_NAMES = {"annual_average": "annual average", "yoy": "year-on-year"}
_PURPLE = "#CC79A7"  # from the same palette as COLOURS


class _Column(NamedTuple):
    """What one column of figure 2, 3 or A2 shows."""

    target: str
    score: str
    title: str


def by_target(summary: pd.DataFrame, accuracy: pd.DataFrame, target: str, optimal: str) -> Figure:
    """Draw figure 2 or 3: one target's score ratios, and its tests against the optimal forecast.

    `optimal` says what that forecast observes, and is one of `axes.INFORMATION`.
    """
    columns = [_Column(target, score, SCORE_NAMES[score]) for score in ("qwcrps", "crps")]
    return _ratios_above_tests(summary, accuracy, optimal, columns)


def quantile_score(summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str) -> Figure:
    """Draw figure A2, which repeats figures 2 and 3 for the 10% quantile score."""
    columns = [_Column(target, "qs10", f"QS(10%), {name}") for target, name in _TARGET_NAMES.items()]
    return _ratios_above_tests(summary, accuracy, optimal, columns)


def calibration(tests: pd.DataFrame) -> Figure:
    """Draw figure 4: the rejection rates of the calibration test. We add those of the true forecast."""
    figure, axes = panels(1, 2, 5.6, sharex=True)
    for index, (target, name) in enumerate(_TARGET_NAMES.items()):
        ax, rows = axes[0, index], tests[(tests["statistic"] == "ks") & (tests["target"] == target)]
        _plot_true_forecast(ax, rows[rows["method"] == "optimal"])
        _plot_rejections(ax, rows, letter(index, f"Calibration test: {name}"), target)
    axes[0, 0].legend(loc="upper right")
    _add_legend(figure, tests)
    return figure


def direct_ratios(summary: pd.DataFrame) -> Figure:
    """Draw figure 7: the copula's scores relative to those of the annual-average regression."""
    # The ratios lie far apart and their errors are small, so each panel takes the whole width of the page.
    figure, axes = panels(2, 1, 6.6, sharex=True)
    for index, score in enumerate(("qwcrps", "crps")):
        ax, rows = axes[index, 0], summary[summary["score"] == score]
        _plot_ratios(ax, rows, letter(index, f"Relative {SCORE_NAMES[score]}"), "annual_average")
        ax.set_xlabel("Copula / annual-average regression")
        ax.tick_params(labelbottom=True)
    _add_legend(figure, summary)
    return figure


def direct_calibration(tests: pd.DataFrame) -> Figure:
    """Draw figure 8: the rejection rates of the calibration test for the annual-average regression."""
    figure, axes = panels(1, 1, 3.7, width=4.2)
    rows = tests[tests["statistic"] == "ks"]
    _plot_rejections(axes[0, 0], rows, "Calibration test: annual-average regression", "annual_average")
    _add_legend(figure, tests)
    return figure


def _ratios_above_tests(
    summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str, columns: list[_Column]
) -> Figure:
    figure, axes = panels(2, 2, 8.6, height_ratios=(4, 7))
    tests = accuracy[accuracy["optimal"] == optimal]
    for index, (target, score, title) in enumerate(columns):
        top, bottom = axes[:, index]
        ratios = summary[(summary["target"] == target) & (summary["score"] == score)]
        _plot_ratios(top, ratios, letter(index, f"Relative {title}"), target)
        top.set_xlabel("Copula / benchmark")
        rejections = tests[(tests["target"] == target) & (tests["score"] == score)]
        _plot_rejections(bottom, rejections, letter(2 + index, f"EPA test: {title}"), target)
        bottom.set_xlabel("Rejection frequency against the optimal forecast")
    _add_legend(figure, tests)
    return figure


def _plot_ratios(ax: Axes, table: pd.DataFrame, title: str, target: str) -> None:
    _plot_markers(ax, table, "ratio", target)
    ax.axvline(1, color=GREY, linestyle="--", linewidth=0.7, zorder=1)
    ax.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])
    ax.set_title(title)


def _plot_rejections(ax: Axes, table: pd.DataFrame, title: str, target: str) -> None:
    _plot_markers(ax, table, "rejection_rate", target)
    ax.axvline(NOMINAL_SIZE, color=GREY, linestyle="--", linewidth=0.7, zorder=1)
    ax.set(title=title, xlabel="Rejection frequency")
    ax.set_xlim(left=0, auto=None)  # a panel that shares this axis may still widen it


def _plot_true_forecast(ax: Axes, table: pd.DataFrame) -> None:
    """Draw a vertical line across each band, at the mean of the band's rejection rates."""
    rates = table["rejection_rate"].groupby(_bands(table)).mean()
    bands = rates.index.to_numpy()
    label = "True forecast\n(our addition)"
    ax.vlines(rates, bands - 0.5, bands + 0.5, _PURPLE, linewidth=1.6, zorder=1.5, label=label)


def _bands(table: pd.DataFrame) -> pd.Series:
    """Return each row's position on the vertical axis, which has one band for each theta and horizon."""
    return table.groupby(["theta", "year"]).ngroup()


def _plot_markers(ax: Axes, table: pd.DataFrame, column: str, target: str) -> None:
    """Draw a marker for each method and error distribution in each band, the copula's above the benchmark's."""
    if "method" not in table:
        table = table.assign(method="copula")
    bands = _bands(table)
    present = set(zip(table["method"], table["errors"], strict=True))
    series = [
        (method, errors) for method in METHODS for errors in _ERROR_NAMES if (method, errors) in present
    ]
    for place, (method, errors) in enumerate(series, start=1):
        rows = (table["method"] == method) & (table["errors"] == errors)
        style = list(_ERROR_NAMES).index(errors)
        markers, _, _ = ax.errorbar(
            table.loc[rows, column],
            bands[rows] - 0.5 + place / (len(series) + 1),
            xerr=2 * table.loc[rows, "se"],
            fmt=MARKERS[style],
            color=COLOURS[style],
            markerfacecolor="white" if method == "benchmark" else COLOURS[style],
            markersize=3.2,
            markeredgewidth=0.6,
            # Dark, on top and with caps taller than the marker, so that the shortest bar shows.
            ecolor="0.15",
            elinewidth=0.45,
            capsize=1.9,
            barsabove=True,
        )
        markers.set_clip_on(False)  # a frequency of zero lies on the axis
    _label_bands(ax, sorted(table["theta"].unique()), sorted(table["year"].unique()), target)


def _label_bands(ax: Axes, thetas: list[float], years: list[int], target: str) -> None:
    """Write the horizons on the left of the bands, and the thetas on their right."""
    bands = len(thetas) * len(years)
    for index, theta in enumerate(thetas):
        top, bottom = index * len(years) - 0.5, (index + 1) * len(years) - 0.5
        ax.axhspan(top, bottom, color="white" if index % 2 else "0.95", linewidth=0, zorder=0)
        middle, label = (top + bottom) / 2, rf"$\theta_1$ = {theta:g}"
        ax.text(1.01, middle, label, transform=ax.get_yaxis_transform(), rotation=270, va="center")
    periods_a_year, unit = (4, "quarters") if target == "yoy" else (1, "years")
    ax.set_yticks(range(bands), [str(periods_a_year * year) for year in years] * len(thetas))
    ax.set_yticks([band + 0.5 for band in range(bands - 1)], minor=True)
    ax.tick_params(axis="y", which="both", length=0)
    ax.grid(axis="y", which="minor", color="0.85", linewidth=0.4)
    ax.set(ylabel=f"Horizon $h$ ({unit})", ylim=(bands - 0.5, -0.5))


def _add_legend(figure: Figure, table: pd.DataFrame) -> None:
    handles = [
        Line2D([], [], color=colour, marker=marker, linestyle="", label=name)
        for (errors, name), colour, marker in zip(_ERROR_NAMES.items(), COLOURS, MARKERS, strict=True)
        if errors in set(table["errors"])
    ]
    if "method" in table:
        handles += [
            Line2D([], [], color=GREY, marker="D", markerfacecolor=face, linestyle="", label=label)
            for face, label in ((GREY, "Copula (filled)"), ("white", "Benchmark (hollow)"))
        ]
    legend_above(figure, handles)
