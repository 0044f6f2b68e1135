"""The coordinates and colours of the backtest's pictures, which its template draws as SVG and HTML.

With matplotlib, two figures for each of many series took a third of the whole backtest's time.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.copula_source import METHODS

_MAX_PANELS, _MAX_HORIZONS = 6, 16
_RED, _WHITE, _BLUE = (230, 140, 80), (255, 255, 255), (90, 165, 210)  # light enough for black numbers
_WIDEST_AXIS = 0.5


class HeatMap(NamedTuple):
    horizons: list[int]
    cells: list[list[tuple[float, str]]]  # by row: the correlation and its colour
    shows_all_horizons: bool


class RatioAxis(NamedTuple):
    """An axis of 100 SVG units for the score ratios from 1 - reach to 1 + reach."""

    reach: float

    @classmethod
    def around(cls, rows: Sequence[dict[str, Any]]) -> Self:
        """Return an axis that holds every row's ratio, and also its interval unless that is very wide."""
        table = np.array([[row["ratio"], row["ratio_low"], row["ratio_high"]] for row in rows])
        furthest_ratio, *furthest_ends = np.nan_to_num(np.abs(table - 1)).max(axis=0)
        reach = max(furthest_ratio, min(max(furthest_ends), _WIDEST_AXIS), 0.01)
        return cls(np.ceil(20 * reach) / 20)  # a multiple of 0.05

    def position(self, ratio: float) -> str:
        return f"{np.clip(50 + 50 * (ratio - 1) / self.reach, -10, 110):.1f}"


def pit_lines(records: pd.DataFrame, distances: list[str]) -> dict[str, dict[str, str]]:
    """Return the SVG path of the PITs' empirical cdf, in a square of 100 units, by distance ahead and method."""
    pits, ahead, methods = (records[name].to_numpy() for name in ("pit", "ahead", "method"))
    return {
        distance: {
            method: _step_function(pits[(ahead == distance) & (methods == method)]) for method in METHODS
        }
        for distance in (distances[position] for position in evenly_spaced(len(distances), _MAX_PANELS))
    }


def heat_map(correlation: pd.DataFrame) -> HeatMap:
    """Return the matrix with a colour for each entry. A large one is thinned to evenly spaced horizons."""
    shown = evenly_spaced(len(correlation), _MAX_HORIZONS)
    values = correlation.to_numpy()[np.ix_(shown, shown)]
    channels = [np.interp(values, [-1, 0, 1], levels) for levels in zip(_RED, _WHITE, _BLUE, strict=True)]
    colours = np.stack(channels, axis=-1).round().astype(np.uint8)
    cells = [
        [(value, f"#{colour.tobytes().hex()}") for value, colour in zip(*row, strict=True)]
        for row in zip(values, colours, strict=True)
    ]
    return HeatMap(correlation.index[shown].tolist(), cells, len(shown) == len(correlation))


def _step_function(pits: Floats) -> str:
    """Return the SVG path of an empirical cdf. In SVG, y runs downward."""
    across, heights = 100 * np.sort(pits), 100 * (1 - np.arange(1, len(pits) + 1) / len(pits))
    return "M0 100" + "".join(f"H{x:.1f}V{y:.1f}" for x, y in zip(across, heights, strict=True)) + "H100"


def evenly_spaced(count: int, most: int) -> Ints:
    """Return up to `most` evenly spaced positions among `count`, including the first and the last."""
    return np.unique(np.linspace(0, count - 1, most).round().astype(int))
