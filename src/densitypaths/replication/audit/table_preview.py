"""Show the first rows of a saved table as HTML."""

import csv
from html import escape
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

_ROWS_SHOWN = 1000


class Preview(NamedTuple):
    html: Markup
    shown: int  # the number of rows in `html`
    rows: int  # the number of rows in the file


def preview(path: Path) -> Preview:
    """Return the first rows of a CSV file as an HTML table, with the number of rows shown and in all."""
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = islice(csv.reader(file), 1 + _ROWS_SHOWN)
        rows_not_shown = sum(1 for _ in file)  # counted without parsing, since some tables are long
    lines = ["<tr>" + "".join(f"<th>{escape(name)}" for name in header)]
    lines += ["<tr>" + "".join(f"<td>{_format_cell(cell)}" for cell in row) for row in rows]
    return Preview(Markup("<table>" + "\n".join(lines) + "</table>"), len(rows), len(rows) + rows_not_shown)


def _format_cell(cell: str) -> str:
    """Round a decimal number to four significant digits, and escape any other text."""
    try:
        return f"{float(cell):.4g}" if "." in cell else escape(cell)
    except ValueError:
        return escape(cell)
