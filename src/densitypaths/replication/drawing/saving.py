"""Read a figure's tables, and save the figure with a note on its settings and its data."""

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

DataNote = Callable[[Sequence[pd.DataFrame]], str]  # from the provenance of each dataset to a note
_PRINT_DPI = 300


def data_caveats(provenance: Sequence[pd.DataFrame]) -> str:
    """Say how each dataset differs from the paper's. The text is empty if none does."""
    if len(provenance) == 1:
        return caveat(provenance[0])
    caveats = {DATA_NAMES[table["dataset"].iloc[0]]: caveat(table) for table in provenance}
    return " ".join(f"{name}. {text}" for name, text in caveats.items() if text)


@contextmanager
def figure_job(snakemake: Any, data_note: DataNote = data_caveats) -> Iterator[Callable[[Figure], None]]:
    """Run the body as a job that draws a figure, and yield the function that saves the figure."""
    provenance = snakemake.input.get("provenance", [])
    changed = snakemake.params.get("changed", [])
    with job(snakemake):
        use_style()
        yield lambda figure: save_figure(figure, provenance, changed, snakemake.output, data_note)


def read_table(path: str) -> pd.DataFrame:
    """Read a table of results. Its column `lags`, if it has one, is text: a lag order, or "bic"."""
    return pd.read_csv(path, dtype={"lags": str})


def save_figure(
    figure: Figure,
    provenance: Sequence[str],
    changed: Sequence[str],
    outputs: Iterable[str],
    data_note: DataNote = data_caveats,
) -> None:
    """Save the figure, with a note at its foot on the `changed` settings and on the data in the `provenance` files."""
    notes = [f"Not the paper's settings: {', '.join(changed)}."] if changed else []
    if note := data_note([pd.read_csv(path) for path in provenance]):
        notes.append(note)
    with rc_context({"savefig.dpi": _PRINT_DPI}):
        save(figure, " ".join(notes), outputs)


def smaller_copy(path: Path) -> bytes:
    """Return a figure's PNG at half the resolution and the same printed size, for the report and for reference/."""
    with Image.open(path) as image:
        half = image.convert("RGB").reduce(2)
        dpi = tuple(round(dots) / 2 for dots in image.info.get("dpi", ()))
        metadata = PngInfo()
        if note := image.info.get("Description"):
            metadata.add_text("Description", note)
    copy = BytesIO()
    half.save(copy, "PNG", dpi=dpi, pnginfo=metadata)
    return copy.getvalue()
