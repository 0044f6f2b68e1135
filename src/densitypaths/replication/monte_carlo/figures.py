"""Figures 2-4, 7, 8 and A2: a row for each design, horizon and method, with a marker and two standard errors."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from densitypaths.display.style import COLOURS, GREY, MARKERS, SCORE_NAMES, legend_above, letter, panels
from densitypaths.replication.settings import METHODS, NOMINAL_SIZE

_ERRORS = {"normal": "Normal", "skew_normal": "Skew-normal", "skew_t": "Skew-$t$"}
_TARGETS = {"annual_average": "annual average", "yoy": "year-on-year"}


def by_target(summary: pd.DataFrame, accuracy: pd.DataFrame, target: str, optimal: str) -> Figure:
    """Figures 2 and 3."""
    cells = [(target, score, SCORE_NAMES[score]) for score in ("qwcrps", "crps")]
    return _ratios_and_tests(summary, accuracy, optimal, cells)


def quantile_score(summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str) -> Figure:
    """Figure A2."""
    cells = [(target, "qs10", f"QS(10%), {name}") for target, name in _TARGETS.items()]
    return _ratios_and_tests(summary, accuracy, optimal, cells)


def calibration(tests: pd.DataFrame) -> Figure:
    """Figure 4."""
    figure, axes = panels(1, 2, 5.6, sharex=True)
    for index, (target, name) in enumerate(_TARGETS.items()):
        rows = tests[(tests["statistic"] == "ks") & (tests["target"] == target)]
        _rejections(axes[0, index], rows, letter(index, f"Calibration test: {name}"), target)
    _legend(figure, tests)
    return figure


def direct_ratios(summary: pd.DataFrame) -> Figure:
    """Figure 7. Its ratios lie far apart and its errors are small, so each panel takes the page's width."""
    figure, axes = panels(2, 1, 6.6, sharex=True)
    for index, score in enumerate(("qwcrps", "crps")):
        ax, rows = axes[index, 0], summary[summary["score"] == score]
        _ratios(ax, rows, letter(index, f"Relative {SCORE_NAMES[score]}"), "annual_average")
        ax.set_xlabel("Copula / annual-average regression")
        ax.tick_params(labelbottom=True)
    _legend(figure, summary)
    return figure


def direct_calibration(tests: pd.DataFrame) -> Figure:
    """Figure 8."""
    figure, axes = panels(1, 1, 3.7, width=4.2)
    rows = tests[tests["statistic"] == "ks"]
    _rejections(axes[0, 0], rows, "Calibration test: annual-average regression", "annual_average")
    _legend(figure, tests)
    return figure


def _ratios_and_tests(
    summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str, cells: list[tuple[str, str, str]]
) -> Figure:
    figure, axes = panels(2, 2, 8.6, height_ratios=(4, 7))
    tests = accuracy[accuracy["optimal"] == optimal]
    for column, (target, score, name) in enumerate(cells):
        top, bottom = axes[:, column]
        ratios, rejections = (
            table[(table["target"] == target) & (table["score"] == score)] for table in (summary, tests)
        )
        _ratios(top, ratios, letter(column, f"Relative {name}"), target)
        top.set_xlabel("Copula / benchmark")
        _rejections(bottom, rejections, letter(2 + column, f"EPA test: {name}"), target)
        bottom.set_xlabel("Rejection frequency against the optimal forecast")
    _legend(figure, tests)
    return figure


def _ratios(ax: Axes, table: pd.DataFrame, title: str, target: str) -> None:
    _markers(ax, table, "ratio", target)
    ax.axvline(1, color=GREY, linestyle="--", linewidth=0.7, zorder=1)
    ax.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])
    ax.set_title(title)


def _rejections(ax: Axes, table: pd.DataFrame, title: str, target: str) -> None:
    _markers(ax, table, "rejection_rate", target)
    ax.axvline(NOMINAL_SIZE, color=GREY, linestyle="--", linewidth=0.7, zorder=1)
    ax.set(title=title, xlabel="Rejection frequency")
    ax.set_xlim(left=0, auto=None)  # a panel that shares this axis may still widen it


def _markers(ax: Axes, table: pd.DataFrame, column: str, target: str) -> None:
    """One unit of the vertical axis is one theta and horizon. In it the copula's rows stand above the benchmark's."""
    thetas, years = sorted(table["theta"].unique()), sorted(table["year"].unique())
    methods = table["method"] if "method" in table else pd.Series("copula", table.index)
    series = [(method, errors) for method in METHODS for errors in _ERRORS]
    series = [pair for pair in series if pair in set(zip(methods, table["errors"], strict=True))]
    for place, (method, errors) in enumerate(series, start=1):
        rows, law = table[(methods == method) & (table["errors"] == errors)], list(_ERRORS).index(errors)
        unit = rows["theta"].map(thetas.index) * len(years) + rows["year"].map(years.index)
        markers, _, _ = ax.errorbar(
            rows[column],
            unit - 0.5 + place / (len(series) + 1),
            xerr=2 * rows["se"],
            fmt=MARKERS[law],
            color=COLOURS[law],
            markerfacecolor="white" if method == "benchmark" else COLOURS[law],
            markersize=3.2,
            markeredgewidth=0.6,
            # Dark, on top and with caps taller than the marker, so that the shortest bar shows.
            ecolor="0.15",
            elinewidth=0.45,
            capsize=1.9,
            barsabove=True,
        )
        markers.set_clip_on(False)  # a frequency of zero lies on the axis
    _name_rows(ax, thetas, years, target)


def _name_rows(ax: Axes, thetas: list[float], years: list[int], target: str) -> None:
    units = len(thetas) * len(years)
    for k, theta in enumerate(thetas):
        top, bottom = k * len(years) - 0.5, (k + 1) * len(years) - 0.5
        ax.axhspan(top, bottom, color="white" if k % 2 else "0.95", linewidth=0, zorder=0)
        label = rf"$\theta_1$ = {theta:g}"
        ax.text(
            1.01, (top + bottom) / 2, label, transform=ax.get_yaxis_transform(), rotation=270, va="center"
        )
    step, name = (4, "quarters") if target == "yoy" else (1, "years")
    ax.set_yticks(range(units), [str(step * year) for year in years] * len(thetas))
    ax.set_yticks([unit + 0.5 for unit in range(units - 1)], minor=True)
    ax.tick_params(axis="y", which="both", length=0)
    ax.grid(axis="y", which="minor", color="0.85", linewidth=0.4)
    ax.set(ylabel=f"Horizon $h$ ({name})", ylim=(units - 0.5, -0.5))


def _legend(figure: Figure, table: pd.DataFrame) -> None:
    handles = [
        Line2D([], [], color=colour, marker=marker, linestyle="", label=name)
        for (errors, name), colour, marker in zip(_ERRORS.items(), COLOURS, MARKERS, strict=True)
        if errors in set(table["errors"])
    ]
    if "method" in table:
        handles += [
            Line2D([], [], color=GREY, marker="D", markerfacecolor=face, linestyle="", label=label)
            for face, label in ((GREY, "Copula (filled)"), ("white", "Benchmark (hollow)"))
        ]
    legend_above(figure, handles)
