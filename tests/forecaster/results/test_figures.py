import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import densitypaths as dp
from densitypaths.forecaster.projection import simulation_of
from densitypaths.forecaster.results import figures
from densitypaths.forecaster.results.figures import FigureOptions
from densitypaths.forecaster.results.sheet import Sheet


def projection(scale, target="sum", origin="2024Q4", **options):
    forecasts = pd.DataFrame({"origin": origin, "horizon": range(1, 9), "mean": -scale, "sd": scale})
    return simulation_of(dp.transform(dp.read_history(forecasts), target, ar1=0.5, draws=256, **options))


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


@pytest.mark.parametrize("draw", [figures.fan, figures.densities])
def test_a_figure_keeps_nothing_of_the_one_before_and_stays_on_the_page(draw):
    first = figures.png(draw, projection(1.0), FigureOptions(thresholds=(0,)))
    for other, look in (
        (projection(3e7, "max", "1999-01"), FigureOptions("A long title, " * 30, thresholds=(0,))),
        (projection(1e-9), FigureOptions("", comparison=False)),
        (projection(1.0, "cumsum"), FigureOptions()),
    ):
        image = pixels(figures.png(draw, other, look))
        assert (image[[0, -1]] == 255).all() and (image[:, [0, -1]] == 255).all() and image.min() == 0
    assert figures.png(draw, projection(1.0), FigureOptions(thresholds=(0,))) == first


@pytest.fixture
def drawn(monkeypatch):
    """For each figure, its title, its first panel's lines, and the labels of its x axis."""
    seen = []

    def record(sheet, title, *_):
        ax = sheet._axes[0]
        ticks = ax.xaxis.get_major_formatter().format_ticks(ax.get_xticks())
        seen.append((title, [(line.get_linestyle(), *line.get_xydata()[0]) for line in ax.lines], ticks))
        return b""

    monkeypatch.setattr(Sheet, "png", record)
    return seen


def test_the_options_shape_the_figures_alike_in_python_and_in_the_command(drawn, run, tables):
    run(
        *tables, "--target sum --plots --title Growth --no-comparison --no-sample-paths --below 0 --above 1e6"
    )
    result = dp.transform(dp.read_history(*tables), "sum", draws=512)
    dp.write_results(result, "python", title="Growth", comparison=False, sample_paths=False, thresholds=0)
    dp.write_results(result, "plain", year_ticks=False)
    fan, density, *from_python, plain_fan, plain_density = drawn
    assert [fan, density] == from_python and fan[0] == density[0] == "Growth"
    assert [style for style, *_ in fan[1]] == ["-", "-", ":"] and fan[1][-1][2] == 0
    assert [style for style, *_ in density[1]] == ["-", ":"] and density[1][-1][1] == 0
    assert fan[2] == ["2022", "2023", "2024", "2025"] and "2024Q1" in plain_fan[2]
    assert (len(plain_fan[1]), len(plain_density[1])) == (5, 2)


def test_year_ticks_without_a_new_year_are_reported(drawn):
    with pytest.warns(dp.DensityPathsWarning, match="no year starts"):
        figures.png(figures.fan, projection(1.0, origin="2024-02"), FigureOptions(year_ticks=True))
