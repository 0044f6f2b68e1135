"""From saved tables to a figure's files."""

from collections.abc import Callable, Iterable, Sequence

import pandas as pd
from matplotlib.figure import Figure

from densitypaths.display.style import save, use_style
from densitypaths.replication.data.provenance import caveat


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
    save(figure, " ".join(filter(None, notes)), outputs)
