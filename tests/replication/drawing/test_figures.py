"""Each figure is read back as a reader would read it, by its titles, legend and ticks, and must give its table.

The tables hold random numbers, so that a value from another row, or with another sign, cannot pass.
"""

import itertools
import re
from io import BytesIO

import numpy as np
import pandas as pd
import pytest
from matplotlib import rc_context
from matplotlib.colors import same_color
from matplotlib.container import BarContainer
from PIL import Image

from densitypaths.display.style import use_style
from densitypaths.errors import InputError
from densitypaths.replication.ar_example import figures as ar_example
from densitypaths.replication.at_risk import figures as at_risk
from densitypaths.replication.audit.descriptions import describe_variant
from densitypaths.replication.bivariate import figures as bivariate
from densitypaths.replication.drawing import variants
from densitypaths.replication.drawing.saving import save_figure, smaller_copy
from densitypaths.replication.extensions import figures as extensions
from densitypaths.replication.monte_carlo import figures as monte_carlo
from densitypaths.replication.robustness import figures as robustness

# The words on the figures, and what they mean in the tables. Of two that overlap, the longer comes first.
SCORES = {"QW-CRPS": "qwcrps", "CRPS": "crps", "QS(10%)": "qs10"}
TARGETS = {"annual average": "annual_average", "year-on-year": "yoy"}
SAMPLES = {"Full sample": "full", "Great Moderation": "great_moderation"}
ERRORS = {"Normal": "normal", "Skew-normal": "skew_normal", "Skew-$t$": "skew_t"}
YEARS = {"one year": 1, "three years": 3}
LAGS = {"$p$ = 4": "4", "$p$ by BIC": "bic"}
METHODS = ["copula", "benchmark"]
VARIANTS = ["baseline", "stated_correlation", "average"]
PAPER_DESIGNS = {"errors": ERRORS.values(), "theta": [0.1, 0.4, 0.7], "year": [1, 2, 3]}
QUICK_DESIGNS = {"errors": ["normal", "skew_t"], "theta": [0.1, 0.7], "year": [1, 2, 3]}
PAIRS = {"sample": SAMPLES.values(), "lags": LAGS.values(), "quarter": [1, 2, 3, 4], "score": SCORES.values()}


@pytest.fixture(autouse=True)
def style():
    with rc_context():
        use_style()
        yield


def table(values, **axes):
    rows = pd.DataFrame(itertools.product(*axes.values()), columns=list(axes))
    rng = np.random.default_rng(0)
    return rows.assign(**{name: rng.uniform(0.1, 0.9, len(rows)) for name in values.split()})


def where(rows, **keys):
    return rows[(rows[list(keys)] == pd.Series(keys)).all(axis=1)]


def named(ax, words):
    return next(meaning for word, meaning in words.items() if word in ax.get_title("left"))


def legend(figure):
    (box,) = figure.legends
    return {text.get_text(): handle for text, handle in zip(box.texts, box.legend_handles, strict=True)}


def tick_at(axis, position):
    return int(axis.get_ticklabels()[np.abs(axis.get_ticklocs() - position).argmin()].get_text())


def text_at(ax, dimension, position):
    return min(ax.texts, key=lambda text: abs(text.get_position()[dimension] - position)).get_text()


def number_in(text):
    return float(text.rpartition(" ")[2])


def bars_of(container):
    """Each error bar's two ends, as (bar, end, x or y)."""
    return np.array(container.lines[2][0].get_segments())


def assert_drawn(read, rows):
    """`read` has the rows of the table, and no others, in any order."""
    read = pd.DataFrame(read)
    columns = list(read)
    pd.testing.assert_frame_equal(
        read.sort_values(columns, ignore_index=True),
        rows[columns].sort_values(columns, ignore_index=True),
        check_dtype=False,
    )


def assert_markers(ax, rows, column):
    key = legend(ax.figure)
    laws = {key[name].get_marker(): errors for name, errors in ERRORS.items() if name in key}
    periods_a_year = 4 if "quarters" in ax.get_ylabel() else 1
    read, heights = [], []
    for container in ax.containers:
        line = container.lines[0]
        hollow = same_color(line.get_markerfacecolor(), "white")
        if "method" in rows:
            assert hollow == same_color(key["Benchmark (hollow)"].get_markerfacecolor(), line.get_mfc())
        for (x, y), ends in zip(line.get_xydata(), bars_of(container), strict=True):
            heights.append(y)
            read.append(
                {
                    "errors": laws[line.get_marker()],
                    **({"method": "benchmark" if hollow else "copula"} if "method" in rows else {}),
                    "theta": number_in(text_at(ax, 1, y)),
                    "year": tick_at(ax.yaxis, y) / periods_a_year,
                    column: x,
                    "se": np.ptp(ends[:, 0]) / 4,
                }
            )
    assert_drawn(read, rows)
    assert np.diff(np.sort(heights)).min() > 0.1, "two markers share a row"
    assert ax.get_xlim()[0] <= rows[column].min() and rows[column].max() <= ax.get_xlim()[1]
    (dashed,) = (line for line in ax.lines if line.get_linestyle() == "--")
    assert dashed.get_xdata()[0] == (1 if column == "ratio" else 0.05)


def boxes(ax):
    """Each box's position, lower quartile, median and upper quartile."""
    medians = [line for line in ax.lines if line.get_color() == "black"]
    for box, median in zip(ax.patches, medians, strict=True):
        heights = box.get_path().vertices[:, 1]
        lower, upper = (
            heights[0],
            heights[len(heights) // 2],
        )  # the outline runs up one side and down the other
        yield np.mean(median.get_xdata()), [lower, median.get_ydata()[0], upper]


@pytest.mark.parametrize("sign", [1, -1])
def test_figures_1_and_a1(sign):
    summary = table("gain", rho=[-0.6, -0.2, 0, 0.2, 0.6], horizon=[1, 2, 3], score=SCORES.values())
    figure = ar_example.gains(summary, sign)
    rhos = {
        line.get_color(): float(name.replace("\N{MINUS SIGN}", "-")) for name, line in legend(figure).items()
    }
    read = [
        {"score": named(ax, SCORES), "rho": rhos[line.get_color()], "horizon": x, "gain": y}
        for ax in figure.axes
        for line in ax.lines
        for x, y in line.get_xydata()
    ]
    assert_drawn(read, summary[summary["rho"].isin([0.2 * sign, 0.6 * sign])])


@pytest.mark.parametrize(
    ("target", "designs"), [("annual_average", PAPER_DESIGNS), ("yoy", QUICK_DESIGNS), (None, QUICK_DESIGNS)]
)
def test_figures_2_3_and_a2(target, designs):
    cells = designs | {"target": TARGETS.values(), "score": SCORES.values()}
    summary = table("ratio se", **cells)
    accuracy = table("rejection_rate se", **cells, method=METHODS, optimal=["y_and_x", "y_only"])
    if target:
        figure = monte_carlo.by_target(summary, accuracy, target, "y_only")
    else:
        figure = monte_carlo.quantile_score(summary, accuracy, "y_only")
    shown = [{"score": named(ax, SCORES), "target": target or named(ax, TARGETS)} for ax in figure.axes]
    assert shown[:2] == shown[2:] and shown[0] != shown[1]
    for ax, cell in zip(figure.axes, shown, strict=True):
        assert ("quarters" in ax.get_ylabel()) == (cell["target"] == "yoy")
        if ax.get_xlabel() == "Copula / benchmark":
            assert_markers(ax, where(summary, **cell), "ratio")
        else:
            assert_markers(ax, where(accuracy, **cell, optimal="y_only"), "rejection_rate")


def test_figure_4():
    axes = QUICK_DESIGNS | {"target": TARGETS.values(), "statistic": ["cvm", "ks"]}
    tests = table("rejection_rate se", **axes, method=[*METHODS, "optimal"])
    tests.loc[tests["target"] == "annual_average", ["rejection_rate", "se"]] /= 10  # the panels share an axis
    for ax in monte_carlo.calibration(tests).axes:
        rows = where(tests, statistic="ks", target=named(ax, TARGETS))
        assert_markers(ax, rows[rows["method"] != "optimal"], "rejection_rate")
        (lines,) = (lines for lines in ax.collections if "our addition" in lines.get_label())
        read = [
            {"theta": number_in(text_at(ax, 1, y)), "year": tick_at(ax.yaxis, y), "rejection_rate": x}
            for x, y in np.mean(lines.get_segments(), axis=1)
        ]
        means = (
            where(rows, method="optimal").groupby(["theta", "year"])["rejection_rate"].mean().reset_index()
        )
        assert_drawn(read, means.assign(year=means["year"] * (4 if "quarters" in ax.get_ylabel() else 1)))


def test_figure_5():
    summary = table("gain se", t_is=[100, 200], t_r=[25, 50, 100], year=[1, 2, 3], score=SCORES.values())
    summary["gain"] -= 0.3
    figure = robustness.sample_sizes(summary)
    scores = {patch.get_facecolor(): SCORES[name] for name, patch in legend(figure).items()}
    read = [
        {
            "year": named(ax, YEARS),
            "score": scores[bar.get_facecolor()],
            "t_is": number_in(text_at(ax, 0, bar.get_x())),
            "t_r": tick_at(ax.xaxis, bar.get_center()[0]),
            "gain": bar.get_height(),
            "se": np.ptp(ends[:, 1]) / 4,
        }
        for ax in figure.axes
        for bars in ax.containers
        if isinstance(bars, BarContainer)
        for bar, ends in zip(bars, bars_of(bars.errorbar), strict=True)
    ]
    assert_drawn(read, summary[summary["year"] != 2])


def test_figure_6_with_full_bins_empty_bins_and_a_bin_of_one():
    gains = table("gain", iteration=range(15), year=[1, 2, 3], score=SCORES.values())
    determinants = np.array([0.0] * 4 + [0.09] * 5 + [0.31] * 5 + [1.0])
    gains = gains.assign(determinant=determinants[gains["iteration"]], gain=50 * gains["gain"] - 10)
    iterations = {0.05: range(9), 0.35: range(9, 14), 0.95: [14]}
    for ax in robustness.determinant(gains).axes:
        cell = where(gains, year=named(ax, YEARS), score=named(ax, SCORES)).set_index("iteration")["gain"]
        drawn = {round(centre, 2): quartiles for centre, quartiles in boxes(ax)}
        assert drawn.keys() == iterations.keys()
        for centre, members in iterations.items():
            assert drawn[centre] == pytest.approx(cell[list(members)].quantile([0.25, 0.5, 0.75]).tolist())
            assert text_at(ax, 0, centre) == str(len(members))
        assert text_at(ax, 0, 0.55) == "0"


def test_figure_7():
    summary = table("ratio se", **QUICK_DESIGNS, score=SCORES.values())
    for ax in monte_carlo.direct_ratios(summary).axes:
        assert_markers(ax, where(summary, score=named(ax, SCORES)), "ratio")


def test_figure_8():
    tests = table("rejection_rate se", **PAPER_DESIGNS, statistic=["cvm", "ks"])
    (ax,) = monte_carlo.direct_calibration(tests).axes
    assert_markers(ax, where(tests, statistic="ks"), "rejection_rate")


def test_figure_9():
    systems = table("gain", **PAIRS | {"quarter": [1, 4]}, system=range(5))
    figure = bivariate.gains(systems)
    rules = {patch.get_facecolor(): LAGS[name] for name, patch in legend(figure).items()}
    for ax in figure.axes:
        violins = {
            round(body.get_paths()[0].get_extents().intervalx.mean(), 1): body for body in ax.collections
        }
        cell = where(systems, sample=named(ax, SAMPLES), score=named(ax, SCORES))
        drawn = list(boxes(ax))
        assert len(drawn) == len(violins) == 4
        for centre, quartiles in drawn:
            violin = violins[round(centre, 1)]
            gains = where(cell, lags=rules[tuple(violin.get_facecolor()[0])], quarter=round(centre))["gain"]
            assert quartiles == pytest.approx(gains.quantile([0.25, 0.5, 0.75]).tolist())
            assert violin.get_paths()[0].get_extents().intervaly == pytest.approx([gains.min(), gains.max()])


def test_figure_10():
    summary = table("copula_better benchmark_better rejection_se", **PAIRS)
    summary["rejection_rate"] = summary["copula_better"] + summary["benchmark_better"]
    for ax in bivariate.rejections(summary).axes:
        drawn = {container.get_label(): container for container in ax.containers}
        total = drawn["All rejections"]
        parts = (
            drawn["Copula better"],
            drawn["Benchmark better"],
            total.lines[0].get_xydata(),
            bars_of(total),
        )
        read = [
            {
                "lags": LAGS[text_at(ax, 0, x)],
                "quarter": tick_at(ax.figure.axes[-1].xaxis, x),  # only the bottom row has labels
                "copula_better": better.get_height(),
                "benchmark_better": worse.get_bbox().ymax - better.get_height(),
                "rejection_rate": rate,
                "rejection_se": np.ptp(ends[:, 1]) / 4,
            }
            for better, worse, (x, rate), ends in zip(*parts, strict=True)
        ]
        assert_drawn(read, where(summary, sample=named(ax, SAMPLES), score=named(ax, SCORES)))


def test_figure_11_counts_each_system_once_where_its_determinant_lies():
    exponents = {("full", "4"): -12, ("full", "bic"): -9, ("great_moderation", "4"): -6}
    systems = table("gain", **PAIRS, system=range(3))
    cells = zip(systems["sample"], systems["lags"], strict=True)
    systems["determinant"] = [10.0 ** exponents.get(cell, -3) for cell in cells]
    for ax in bivariate.determinants(systems).axes:
        (area,), (line,) = ax.collections, ax.lines
        for artist, points in ((area, area.get_paths()[0].vertices), (line, line.get_xydata())):
            peak, count = points[points[:, 1].argmax()]
            expected = exponents.get((named(ax, SAMPLES), LAGS[artist.get_label()]), -3)
            assert (np.log10(peak), count) == (pytest.approx(expected, abs=0.3), 3)


@pytest.mark.parametrize("years", [[2001], [2011, 2001, 2005]])
def test_figures_12_and_13(years):
    curves = table("density", year=[2001, 2005, 2011], method=METHODS, value=[1.0, 2.0, 3.0])
    forecasts = table("crps qwcrps qs10 qs90", year=[2001, 2005, 2011], method=METHODS)
    forecasts["outcome"] = forecasts["year"] / 1000
    forecasts.loc[0, ["crps", "qwcrps", "qs10", "qs90"]] = 1.0  # the copula loses on all four in 2001
    figure = at_risk.densities(curves, forecasts, "inflation", years)
    for ax, year in zip(figure.axes, years, strict=True):
        assert ax.get_title("left").endswith(f"For {year}")
        lines = {line.get_label(): line for line in ax.lines}
        assert lines.pop("Outcome").get_xdata()[0] == year / 1000
        read = [
            {"method": name.lower(), "value": x, "density": y}
            for name, line in lines.items()
            for x, y in line.get_xydata()
        ]
        assert_drawn(read, where(curves, year=year))
        said = dict(re.findall(r"(\w+) better: (.*)", ax.texts[0].get_text()))
        losses = where(forecasts, year=year).set_index("method")
        for name, score in (SCORES | {"QS(90%)": "qs90"}).items():
            winners = [method.lower() for method, won in said.items() if name in won.split(", ")]
            assert winners == [losses[score].idxmin()]
        assert year != 2001 or said["Copula"] == "on no score"
    with pytest.raises(InputError, match="figure_years names 1900"):
        at_risk.densities(curves, forecasts, "inflation", [1900])


def assert_variants(ax, rows, column, papers_value):
    """Each variant's marker and interval stand beside its label, and the dashed line is at the paper's value."""
    labels = [label.get_text() for label in ax.figure.axes[0].get_yticklabels()]
    names = [
        next(name for name in VARIANTS if describe_variant(name).label == text.split("\n")[0])
        for text in labels
    ]
    markers = {y: x for line in ax.lines if line.get_marker() == "o" for x, y in line.get_xydata()}
    read = [
        {"variant": names[int(y)], column: markers[y], "low": low, "high": high}
        for (low, y), (high, _) in ax.collections[0].get_segments()
    ]
    assert_drawn(read, rows)
    assert [line.get_xdata()[0] for line in ax.lines if line.get_label() == "Paper"] == [papers_value]


def test_figure_v1():
    cells = {"sample": SAMPLES.values(), "lags": LAGS.values(), "quarter": [1, 4]}
    intervals = table("median_gain low high", variant=VARIANTS, **cells)
    for ax in variants.median_gains(intervals, 10).axes:
        assert_variants(
            ax, where(intervals, sample=named(ax, SAMPLES), lags="4", quarter=4), "median_gain", 10
        )


def test_figures_v2_and_v3():
    summary = table("ratio low high", variant=VARIANTS, score=SCORES.values())
    paper = {"qwcrps": 0.7, "qs10": 0.8}
    for ax, score in zip(variants.ratios(summary, paper).axes, paper, strict=True):
        assert named(ax, SCORES) == score
        assert_variants(ax, where(summary, score=score), "ratio", paper[score])


def test_figure_v4():
    widths = table("median_gain rejection_rate", **PAIRS | {"lags": ["4"]}, width=[0.5, 1.0])
    gains, ranges = {"qwcrps": 10, "crps": 5}, {"qwcrps": [60, 80], "crps": [50, 60]}
    figure = bivariate.widths(widths, gains, ranges)
    for top, bottom in zip(figure.axes[:2], figure.axes[2:], strict=True):
        score = named(top, SCORES)
        assert named(bottom, SCORES) == score
        above, below = ({line.get_label(): line for line in ax.lines} for ax in (top, bottom))
        assert above["Paper's gain"].get_ydata()[0] == gains[score]
        assert list(bottom.patches[0].get_bbox().intervaly) == ranges[score]
        for name, sample in SAMPLES.items():
            rows = where(widths, sample=sample, score=score)
            np.testing.assert_allclose(
                above[name].get_xydata(), where(rows, quarter=4)[["width", "median_gain"]]
            )
            means = [100 * where(rows, width=width)["rejection_rate"].mean() for width in (0.5, 1.0)]
            np.testing.assert_allclose(below[name].get_ydata(), means)


def test_the_colours_and_the_numbers_of_figure_e1_are_the_same_differences():
    estimators = ["auto", "spearman", "perfect"]
    cells = {"design": ["seasonal", "paper"], "theta": [0.4], "t_r": [25], "estimator": estimators}
    rows = table("ratio", **cells, score=["crps", "qwcrps"])
    gains = 100 * (1 - where(rows, score="qwcrps")["ratio"].to_numpy().reshape(2, 3))
    left, right, _ = extensions.gains(rows).axes
    assert [label.get_text().split(",")[0] for label in left.get_yticklabels()] == ["Seasonal AR", "Paper"]
    assert [label.get_text() for label in right.get_xticklabels()] == ["auto", "perfect"]
    differences = gains[:, [0, 2]] - gains[:, [1]]
    np.testing.assert_allclose(right.collections[0].get_array(), differences)
    for ax, values in ((left, gains[:, [1]]), (right, differences)):
        assert len(ax.texts) == values.size
        for text in ax.texts:
            column, row = map(int, text.get_position())
            number = float(text.get_text().replace("\N{MINUS SIGN}", "-"))
            assert number == pytest.approx(values[row, column], abs=0.05)


def test_a_png_has_300_dpi_and_its_smaller_copy_keeps_its_printed_size_and_its_note(tmp_path):
    tests = table("rejection_rate se", **QUICK_DESIGNS, statistic=["ks"])
    path = tmp_path / "figure.png"
    save_figure(monte_carlo.direct_calibration(tests), [], ["seed"], [str(path)])
    with Image.open(path) as full, Image.open(BytesIO(smaller_copy(path))) as half:
        assert full.info["dpi"] == pytest.approx((300, 300), abs=0.1)
        assert half.info["dpi"] == pytest.approx((150, 150), abs=0.1)
        assert half.size == (full.width / 2, full.height / 2)
        assert half.info["Description"] == full.info["Description"] == "Not the paper's settings: seed."
