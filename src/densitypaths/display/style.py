"""The style of all figures: the page width, Okabe and Ito's colour-blind-safe palette, and a marker for each colour."""

import textwrap
from collections.abc import Iterable
from typing import Any

import matplotlib
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

BLUE, VERMILION, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#666666"
COLOURS, MARKERS = (BLUE, VERMILION, GREEN), ("o", "s", "^")
SCORE_NAMES = {"qwcrps": "QW-CRPS", "crps": "CRPS", "qs10": "QS(10%)"}
SAMPLE_NAMES = {"full": "Full sample", "great_moderation": "Great Moderation"}
PAGE_WIDTH = 6.5


def use_style() -> None:
    matplotlib.rcParams.update(
        {
            "font.size": 8,
            "axes.titlesize": 8.5,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.linewidth": 0.6,
            "axes.axisbelow": True,
            "figure.constrained_layout.wspace": 0.06,
            "figure.constrained_layout.hspace": 0.05,
            "figure.constrained_layout.h_pad": 0.06,
            "legend.frameon": False,
            "lines.linewidth": 1.2,
            "lines.markersize": 3.5,
            "pdf.fonttype": 42,
            "savefig.dpi": 200,
        }
    )


def panels(
    rows: int, columns: int, height: float, width: float = PAGE_WIDTH, **layout: Any
) -> tuple[Figure, Any]:
    """Return a figure, whose size is in inches, and its two-dimensional array of axes."""
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **layout)


def tint(colour: str, strength: float) -> str:
    """Return the colour mixed with white. Unlike a transparent colour, it hides the lines behind it."""
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def letter(index: int, title: str) -> str:
    """Return a panel's title with its letter, such as "(a) Title" for index 0."""
    return f"({chr(ord('a') + index)}) {title}"


def legend_above(figure: Figure, handles: list) -> None:
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles), columnspacing=1.2)


def save(figure: Figure, note: str, paths: Iterable[str]) -> None:
    """Write the figure with the note at its foot, and without dates, so that a rerun gives the same bytes."""
    if note:
        lines = textwrap.fill(note, int(figure.get_figwidth() * 19))
        figure.supxlabel(lines, x=0.01, ha="left", fontsize=6.5, color=GREY, parse_math=False)
    if layout := figure.get_layout_engine():
        # Compute the layout once. Otherwise the engine would do so again, and draw twice, for each format.
        layout.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        figure.savefig(
            path, metadata={"CreationDate": None} if path.endswith(".pdf") else {"Description": note or None}
        )
