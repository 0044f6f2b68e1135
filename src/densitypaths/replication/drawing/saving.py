"""From saved tables to a figure's files."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from densitypaths.display.style import save, use_style
from densitypaths.replication.audit.lineage import DATA_NAMES
from densitypaths.replication.data.provenance import caveat
from densitypaths.replication.running.frame import job

_PRINT_DPI = 300


@contextmanager
def figure_job(snakemake: Any) -> Iterator[Callable[[Figure], None]]:
    """The frame of a figure's script. It yields the function that saves the figure."""
    provenance, changed = snakemake.input.get("provenance", []), snakemake.params.get("changed", [])
    with job(snakemake):
        use_style()
        yield lambda figure: save_figure(figure, provenance, changed, snakemake.output)


def read_table(path: str) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"lags": str})  # a lag order, or "bic"


def save_figure(
    figure: Figure, provenance: Sequence[str], changed: Sequence[str], outputs: Iterable[str]
) -> None:
    """The figure's foot names the `changed` settings, and any data that are not the paper's."""
    notes = []
    for rows in map(pd.read_csv, provenance):
        if note := caveat(rows):
            notes.append(note if len(provenance) == 1 else f"{DATA_NAMES[rows['dataset'].iloc[0]]}. {note}")
    if changed:
        notes.insert(0, f"Not the paper's settings: {', '.join(changed)}.")
    with rc_context({"savefig.dpi": _PRINT_DPI}):
        save(figure, " ".join(notes), outputs)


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
