"""The first rows of a saved table, as HTML. The rest are counted and not parsed, since some tables are long."""

import csv
from html import escape
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

_ROWS_SHOWN = 1000


class Preview(NamedTuple):
    html: Markup
    shown: int
    rows: int


def preview(path: Path) -> Preview:
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = islice(csv.reader(file), 1 + _ROWS_SHOWN)
        further = sum(1 for _ in file)
    lines = ["<tr>" + "".join(f"<th>{escape(name)}" for name in header)]
    lines += ["<tr>" + "".join(f"<td>{_rounded(cell)}" for cell in row) for row in rows]
    return Preview(Markup("<table>" + "\n".join(lines) + "</table>"), len(rows), len(rows) + further)


def _rounded(cell: str) -> str:
    try:
        return f"{float(cell):.4g}" if "." in cell else escape(cell)
    except ValueError:
        return escape(cell)
