"""From saved tables to a figure's files."""

from collections.abc import Callable, Iterable, Sequence
from io import BytesIO
from pathlib import Path

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from densitypaths.display.style import save, use_style
from densitypaths.replication.data.provenance import caveat

_PRINT_DPI = 300


def draw_figure(
    draw: Callable[..., Figure],
    tables: Sequence[str],
    provenance: Sequence[str],
    changed: Sequence[str],
    outputs: Iterable[str],
) -> None:
    """The figure's foot names the `changed` settings, and any data that are not the paper's."""
    use_style()
    figure = draw(*(pd.read_csv(path, dtype={"lags": str}) for path in tables))
    notes = [caveat(pd.read_csv(path)) for path in provenance]
    if changed:
        notes.insert(0, f"Not the paper's settings: {', '.join(changed)}.")
    with rc_context({"savefig.dpi": _PRINT_DPI}):
        save(figure, " ".join(filter(None, notes)), outputs)


def smaller_copy(path: Path) -> bytes:
    """A figure's PNG at half the resolution and the same printed size, for the report and for reference/."""
    with Image.open(path) as image:
        half = image.convert("RGB").reduce(2)
        dpi = tuple(round(dots) / 2 for dots in image.info.get("dpi", ()))
        texts = PngInfo()
        if note := image.info.get("Description"):
            texts.add_text("Description", note)
    copy = BytesIO()
    half.save(copy, "PNG", dpi=dpi, pnginfo=texts)
    return copy.getvalue()
