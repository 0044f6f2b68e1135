import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import densitypaths as dp
from densitypaths.forecaster.projection import projection_of
from densitypaths.forecaster.results import figures
from densitypaths.forecaster.results.sheet import as_png


def projection(scale, target="sum", origin="2024Q4", **options):
    forecasts = pd.DataFrame({"origin": origin, "horizon": range(1, 9), "mean": -scale, "sd": scale})
    return projection_of(dp.transform(dp.read_history(forecasts), target, ar1=0.5, draws=256, **options))


def test_another_decoder_reads_the_same_pixels():
    pixels = np.random.default_rng(0).integers(0, 256, (7, 11, 4), dtype=np.uint8)
    image = Image.open(io.BytesIO(as_png(pixels)))
    np.testing.assert_array_equal(image, pixels)
    assert image.info["dpi"] == pytest.approx((200, 200), abs=0.01)


@pytest.mark.parametrize("draw", [figures.fan, figures.densities])
def test_a_figure_keeps_nothing_of_the_one_before_and_stays_on_the_page(draw):
    first = figures.png(draw, projection(1.0))
    for other in (projection(3e7, "max", "1999-01"), projection(1e-9), projection(1.0, "cumsum")):
        pixels = np.asarray(Image.open(io.BytesIO(figures.png(draw, other))))
        assert (pixels[[0, -1]] == 255).all() and (pixels[:, [0, -1]] == 255).all() and pixels.min() == 0
    assert figures.png(draw, projection(1.0)) == first
