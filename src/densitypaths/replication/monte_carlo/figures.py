"""Figures 2-4, 7, 8 and A2: a marker and two standard errors for each design and horizon."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from densitypaths.display.style import (
    COLOURS,
    GREY,
    MARKERS,
    PAGE_WIDTH,
    SCORE_NAMES,
    legend_above,
    letter,
    panels,
)

_ERRORS = {"normal": "Normal", "skew_normal": "Skew-normal", "skew_t": "Skew-$t$"}
_TARGETS = {"annual_average": "annual average", "yoy": "year-on-year"}


def by_target(summary: pd.DataFrame, accuracy: pd.DataFrame, target: str, optimal: str) -> Figure:
    cells = [(target, score, SCORE_NAMES[score]) for score in ("qwcrps", "crps")]
    return _ratios_and_tests(summary, accuracy, optimal, cells)


def quantile_score(summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str) -> Figure:
    cells = [(target, "qs10", f"QS(10%), {name}") for target, name in _TARGETS.items()]
    return _ratios_and_tests(summary, accuracy, optimal, cells)


def calibration(tests: pd.DataFrame) -> Figure:
    figure, axes = _frame(1, 2, 3.7, both_methods=True)
    for index, (target, name) in enumerate(_TARGETS.items()):
        rows = tests[(tests["statistic"] == "ks") & (tests["target"] == target)]
        _dots(axes[0][index], rows, letter(index, f"Calibration test: {name}"), target)
    return figure


def direct_ratios(summary: pd.DataFrame) -> Figure:
    figure, axes = _frame(1, 2, 3.7, both_methods=False)
    for index, score in enumerate(("qwcrps", "crps")):
        _dots(
            axes[0][index],
            summary[summary["score"] == score],
            letter(index, f"Relative {SCORE_NAMES[score]}"),
        )
        axes[0][index].set_xlabel("Copula / annual-average regression")
    return figure


def direct_calibration(tests: pd.DataFrame) -> Figure:
    figure, axes = _frame(1, 1, 3.7, both_methods=False, width=4.2)
    _dots(axes[0][0], tests[tests["statistic"] == "ks"], "Calibration test: annual-average regression")
    return figure


def _ratios_and_tests(
    summary: pd.DataFrame, accuracy: pd.DataFrame, optimal: str, cells: list[tuple[str, str, str]]
) -> Figure:
    figure, axes = _frame(2, 2, 6.8, both_methods=True)
    tests = accuracy[accuracy["optimal"] == optimal]
    for column, (target, score, name) in enumerate(cells):
        for row, (table, title) in enumerate(((summary, f"Relative {name}"), (tests, f"EPA test: {name}"))):
            rows = table[(table["target"] == target) & (table["score"] == score)]
            _dots(axes[row][column], rows, letter(2 * row + column, title), target)
        axes[1][column].set_xlabel("Rejections against the optimal forecast")
    return figure


def _frame(
    rows: int, columns: int, height: float, both_methods: bool, width: float = PAGE_WIDTH
) -> tuple[Figure, list]:
    figure, axes = panels(rows, columns, height, width)
    handles = [
        Line2D([], [], color=colour, marker=marker, linestyle="", label=name)
        for name, colour, marker in zip(_ERRORS.values(), COLOURS, MARKERS, strict=True)
    ]
    if both_methods:
        handles += [
            Line2D([], [], color=GREY, marker="o", markerfacecolor=face, linestyle="", label=label)
            for face, label in ((GREY, "Copula (filled)"), ("white", "Benchmark (hollow)"))
        ]
    legend_above(figure, handles)
    return figure, axes


def _dots(ax: Axes, table: pd.DataFrame, title: str, target: str = "annual_average") -> None:
    """Ratios against a line at one, or rejection rates against a line at the nominal size."""
    value = "ratio" if "ratio" in table else "rejection_rate"
    thetas, years = sorted(table["theta"].unique()), sorted(table["year"].unique())
    methods = table["method"] if "method" in table else pd.Series("copula", table.index)
    for (errors, method), rows in table.groupby([table["errors"], methods]):
        k = list(_ERRORS).index(errors)
        y = rows["theta"].map(thetas.index) * len(years) + rows["year"].map(years.index) + 0.26 * (k - 1)
        face = "white" if method == "benchmark" else COLOURS[k]
        ax.errorbar(
            rows[value], y, xerr=2 * rows["se"], fmt=MARKERS[k], color=COLOURS[k], mfc=face, mew=0.7, lw=0.7
        )
    for k, theta in enumerate(thetas):
        ax.axhspan(
            k * len(years) - 0.5, (k + 1) * len(years) - 0.5, color="white" if k % 2 else "0.95", zorder=0
        )
        middle = (k + 0.5) * len(years) - 0.5
        label = rf"$\theta_1$ = {theta:g}"
        ax.text(1.01, middle, label, transform=ax.get_yaxis_transform(), rotation=270, va="center")
    step, unit = (4, "quarters") if target == "yoy" else (1, "years")
    ax.set_yticks(range(len(thetas) * len(years)), [str(step * year) for year in years] * len(thetas))
    ax.axvline(1 if value == "ratio" else 0.05, color=GREY, linestyle="--", linewidth=0.7)
    ax.set(title=title, ylabel=f"Horizon $h$ ({unit})", ylim=(len(thetas) * len(years) - 0.5, -0.5))
    ax.set_xlabel("Copula / benchmark" if value == "ratio" else "Rejection frequency")
    if value != "ratio":
        ax.set_xlim(left=0)
