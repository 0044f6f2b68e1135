"""The raw form into which every file format is read, and the limits on its size."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from densitypaths.errors import InputError

MAX_FILE_BYTES = 1_000_000_000
MAX_WORKBOOK_BYTES = 250_000_000  # once unzipped; parsing its XML takes about a minute
MAX_CELLS = 200_000_000
MAX_COLUMNS = 100_000
HEADER_SEARCH_ROWS = 100

HeaderTest = Callable[[list[str]], bool]  # whether a row, in the form of `column_key`, is the header
HeaderFinder = Callable[[Sequence[Sequence[str]]], int | None]  # the header's position among the first rows


class NoHeaderError(InputError):
    """No row names the columns that were expected."""


class EmptyTableError(InputError):
    """The file holds nothing, or nothing but a header and labels."""


@dataclass(frozen=True)
class Grid:
    """A header and the cells below it, before empty rows and columns are dropped."""

    header: list[str]
    columns: list[pa.Array]  # a text file may have more of them than names
    lines: NDArray[np.int64]  # each row's number in the file
    delimiter: str | None = None  # of a text file
    # For each column whose name takes several rows of the header, the part on each row.
    header_parts: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    index: pd.Index | None = None  # a data frame's index, if it holds whole numbers


@functools.lru_cache(maxsize=4096)  # the same names are looked up many times
def column_key(name: str) -> str:
    """Return the form in which names are compared: `Target End-Date` becomes `target_end_date`."""
    words = name.casefold().replace("_", " ").split()
    return "_".join(word[0] + word[1:].replace("-", "_") for word in words)


def find_header(rows: Sequence[Sequence[str]], is_header: HeaderTest) -> int | None:
    """Return the position of the first row that `is_header` accepts."""
    for position, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        keys = [column_key(cell) for cell in row]
        if any(keys) and is_header(keys):
            return position
    return None


def no_header_error(source: str, expected: str, rows: Sequence[Sequence[str]]) -> InputError:
    first = next((row for row in rows if any(cell.strip() for cell in row)), None)
    if first is None:
        return EmptyTableError(f"{source}: the file is empty.")
    return NoHeaderError(f"{source}: found no header with {expected}; it begins {', '.join(first)[:80]!r}.")


def check_size(source: str, rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{source}: {rows:,} rows of {columns:,} columns is beyond the limit of "
            f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells."
        )


def transpose(source: str, rows: Sequence[Sequence[str]], width: int) -> list[pa.Array]:
    """Turn rows into `width` columns, filling short rows with empty cells."""
    check_size(source, len(rows), width)
    return [pa.array([row[j] if j < len(row) else "" for row in rows], pa.string()) for j in range(width)]
