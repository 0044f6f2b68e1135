"""A figure that is set up once, and drawn on for one series after another.

A sheet reuses its axes, computes their positions itself, and keeps its legend as pixels. In this way the figures of
53 FluSight locations take 7 s of processor time, against 21 s as new figures with matplotlib's own layout. The rest
of that run takes about 10 s.
"""

import io
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.ticker import MaxNLocator

from densitypaths.display.style import PAGE_WIDTH

_DPI = 200
# Lengths in inches. No character of a tick label is wider than a digit.
_DIGIT_WIDTH, _MARGIN, _TICK_SPACE, _LINE_HEIGHT = 0.071, 0.07, 0.1, 0.17
_LEGEND_HEIGHT, _SPACE_UNDER_TITLE = 0.27, 0.13
_TITLE_LETTERS, _TITLE_LINES = 80, 3  # the most letters in a line of the title, and the most lines
_X_INTERVALS, _Y_INTERVALS = 10, 6  # the most intervals between ticks, across the sheet and up a panel
_POINTS_PER_INCH = 72


class Sheet:
    """A grid of panels between a title and a legend."""

    def __init__(self, panels: int, columns: int, height: float, legend: Sequence[Artist]) -> None:
        self._rows, self._columns = math.ceil(panels / columns), columns
        self._figure = Figure(figsize=(PAGE_WIDTH, height), dpi=_DPI)
        self._canvas: Any = FigureCanvasAgg(self._figure)
        self._legend_height = _LEGEND_HEIGHT if legend else 0
        if legend:
            self._figure.legend(handles=legend, loc="lower center", ncols=len(legend), borderaxespad=0.2)
        self._canvas.draw()
        self._blank = self._canvas.copy_from_bbox(self._figure.bbox)
        self._title = self._figure.text(0.01, 1 - _MARGIN / height, "", va="top", size=9.5)
        self._axes = [self._figure.add_axes((0, 0, 1, 1)) for _ in range(panels)]
        for ax in self._axes:
            # Beyond these powers of ten, the ticks share one, which stands at the end of the axis.
            ax.ticklabel_format(scilimits=(-5, 7) if columns == 1 else (-3, 4), useOffset=False)
            ax.yaxis.set_major_locator(_round_numbers(_Y_INTERVALS))

    def cleared(self) -> list[Axes]:
        """Remove what was drawn for the previous series, and return the axes."""
        for ax in self._axes:
            for artist in (*ax.lines, *ax.collections):
                artist.remove()
            ax.relim()
            ax.set_autoscale_on(True)
            ax.xaxis.set_major_locator(_round_numbers(_X_INTERVALS // self._columns))
        return self._axes

    def png(self, title: str, names: Sequence[str], x_label: str, y_label: str) -> bytes:
        """Lay out and render the sheet. `names` are the headings of the panels, and may be empty strings."""
        width, height = self._figure.get_size_inches()
        y_ticks_width = _TICK_SPACE + _DIGIT_WIDTH * max(_longest_label(ax.yaxis) for ax in self._axes)
        overhang = _DIGIT_WIDTH * max(_longest_label(ax.xaxis) for ax in self._axes) / 2
        shows_power_of_ten = any(ax.yaxis.get_major_formatter().get_offset() for ax in self._axes)
        power_height = 0.7 * _LINE_HEIGHT if shows_power_of_ten else 0
        above = power_height + (_LINE_HEIGHT if any(names) else 0)
        below = _TICK_SPACE + _LINE_HEIGHT * (2 if x_label else 1)
        left = _MARGIN + _LINE_HEIGHT
        cell_width = (width - left) / self._columns
        lines = textwrap.wrap(title, _TITLE_LETTERS, max_lines=_TITLE_LINES, placeholder="...")
        top = height - _LINE_HEIGHT * len(lines) - _SPACE_UNDER_TITLE
        cell_height = (top - self._legend_height) / self._rows
        panel_width, panel_height = (
            cell_width - y_ticks_width - overhang - _MARGIN,
            cell_height - above - below,
        )

        self._canvas.restore_region(self._blank)
        self._title.set_text("\n".join(lines))
        self._figure.draw_artist(self._title)
        for position, (ax, name) in enumerate(zip(self._axes, names, strict=True)):
            row, column = divmod(position, self._columns)
            x, y = left + column * cell_width + y_ticks_width, top - (row + 1) * cell_height + below
            ax.set_position((x / width, y / height, panel_width / width, panel_height / height))
            _thin_out_x_ticks(ax, panel_width)
            # With these positions fixed, matplotlib need not measure every tick label.
            ax.set_title(name, y=1, pad=(0.06 + power_height) * _POINTS_PER_INCH)
            ax.set_xlabel(x_label)
            ax.set_ylabel("" if column else y_label)
            ax.xaxis.set_label_coords(0.5, -(_TICK_SPACE + _LINE_HEIGHT * 0.85) / panel_height)
            ax.yaxis.set_label_coords(-(y_ticks_width + _MARGIN / 2) / panel_width, 0.5)
            self._figure.draw_artist(ax)
        file = io.BytesIO()
        imsave(
            file,
            np.asarray(self._canvas.buffer_rgba()),
            format="png",
            dpi=_DPI,
            pil_kwargs={"compress_level": 1},
        )
        return file.getvalue()


def _round_numbers(intervals: int) -> MaxNLocator:
    return MaxNLocator(intervals, steps=[1, 2, 2.5, 5, 10])


def _thin_out_x_ticks(ax: Axes, width: float) -> None:
    """Keep every second or third tick of the x axis, if their labels would touch."""
    ticks = ax.xaxis.get_majorticklocs()
    low, high = ax.get_xlim()
    if len(ticks) > 1:
        spacing = width * (ticks[1] - ticks[0]) / (high - low)
        if (every := int(np.ceil(_DIGIT_WIDTH * (_longest_label(ax.xaxis) + 1) / spacing))) > 1:
            ax.set_xticks(ticks[(low <= ticks) & (ticks <= high)][::every])


def _longest_label(axis: Any) -> int:
    return max(map(len, axis.get_major_formatter().format_ticks(axis.get_majorticklocs())), default=1)
