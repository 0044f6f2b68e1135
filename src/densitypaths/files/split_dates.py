"""Join a date that is split into columns: a year with its quarter, or with its month and perhaps its day."""

import re

import numpy as np

from densitypaths.files.date_forms import MONTHS
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table

_YEAR_COLUMN = re.compile(r"(?P<prefix>.+_)?(year|yr)")
# The names that the column beside the year may have, with the letter that joins the two: 2008 and 1 give 2008Q1.
_PARTS = {"month": "M", "quarter": "Q", "qtr": "Q", "q": "Q", "period": ""}
_PART = re.compile(r"[QM]?\d\d?", re.ASCII | re.IGNORECASE)


def split_dates(table: Table) -> dict[str, list[str]]:
    """Return the columns of each split date, the year first, by their prefix, such as `origin` in `origin_year`."""
    found = {}
    for year in table.names:
        if not (match := _YEAR_COLUMN.fullmatch(column_key(year))):
            continue
        prefix = match["prefix"] or ""
        for key, letter in _PARTS.items():
            part = table.find(prefix + key)
            if part and _is_month_or_quarter(table.cell(part, 0).removesuffix(".0"), letter):
                day = table.find(f"{prefix}day") if letter == "M" else None
                found[prefix.rstrip("_")] = [year, part, day] if day else [year, part]
                break
    return found


def with_whole_date(table: Table, parts: list[str], name: str) -> Table:
    """Return the table with one column of dates, called `name`, in place of the parts."""
    letter = _PARTS[column_key(parts[1]).rpartition("_")[2]]
    _, rows, codes = np.unique(table.combinations(parts), return_index=True, return_inverse=True)
    texts = []
    for cells in zip(*(table.take(rows).text(column) for column in parts), strict=True):
        year, part, *day = (cell.removesuffix(".0") for cell in cells)
        if day:
            texts.append(f"{year}-{MONTHS.get(part.lower(), part)}-{day[0]}")
        else:
            texts.append(f"{year}{letter}{part}" if part.isdecimal() else f"{year} {part}")
    return table.without(parts).with_column(name, codes, texts)


def _is_month_or_quarter(text: str, letter: str) -> bool:
    """A bare number counts only if the column's name gives its `letter`, since under `period` it could be either."""
    return text.lower() in MONTHS or bool(_PART.fullmatch(text) and (letter or not text.isdecimal()))
