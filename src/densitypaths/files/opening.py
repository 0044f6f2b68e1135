"""Open any table: CSV or TSV, Excel, Parquet, or a data frame."""

import contextlib
import functools
import os
from collections.abc import Callable
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.files.delimited import read_delimited
from densitypaths.files.frames import PARQUET_SIGNATURE, Frame, read_frame, read_parquet
from densitypaths.files.grid import (
    MAX_FILE_BYTES,
    Grid,
    HeaderFinder,
    HeaderTest,
    NoHeaderError,
    find_header,
    no_header_error,
)
from densitypaths.files.headers import header_of_periods, top_of_header, with_whole_header
from densitypaths.files.notes import header_above_dates, without_notes
from densitypaths.files.table import Table, table_of
from densitypaths.files.workbooks import XLS_SIGNATURE, XLSX_SIGNATURE, read_workbook

__all__ = ["Table", "read_file", "read_table"]


def two_named_columns(keys: list[str]) -> bool:
    return sum(map(bool, keys)) >= 2


def read_table(
    source: str | os.PathLike[str] | bytes | Frame,
    *,
    name: str | None = None,
    is_header: HeaderTest = two_named_columns,
    expected: str = "two or more column names",
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    dated: bool = False,
) -> Table:
    """Read a table, whose format is recognised from its content.

    The header is the first row that `is_header` accepts; it is given the row's cells as `column_key`
    writes them, and `expected` describes such a row for the error message. `name` is what messages
    call the table. `sheet`, `decimal` (`.` or `,`) and `encoding` settle what the file leaves open.

    A `dated` table is a time series as people lay it out. Its dates may have any name or stand in the
    header, the header may take several rows, notes above and below the data are skipped, and a
    workbook's percentages are read as they are shown.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    if isinstance(source, str | os.PathLike | bytes):
        name = name or ("table" if isinstance(source, bytes) else os.fspath(source))
        content = source if isinstance(source, bytes) else read_file(Path(source), name)
        if not content.startswith(PARQUET_SIGNATURE):
            read = functools.partial(_read_workbook_or_text, content, name, expected, sheet, encoding, dated)
            grid = _read_dated(read, is_header) if dated else read(_by_names(is_header))
            return table_of(grid, name, decimal)
        grid = read_parquet(content, name)
    else:
        name = name or "data frame"
        grid = read_frame(source, name)
    if not dated and is_header is not two_named_columns and find_header([grid.header], is_header) is None:
        raise no_header_error(name, expected, [grid.header])
    return table_of(grid, name, decimal)


def read_file(path: Path, name: str) -> bytes:
    """Return a file's bytes, unless it exceeds the size limit."""
    try:
        size = path.stat().st_size
        if size <= MAX_FILE_BYTES:
            with path.open("rb") as file:
                content = file.read(size or MAX_FILE_BYTES + 1)  # a pipe has size 0
            if len(content) <= MAX_FILE_BYTES:
                return content
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}).") from None
    raise InputError(f"{name}: larger than the limit of {MAX_FILE_BYTES / 1e6:,.0f} MB.")


def _read_workbook_or_text(
    content: bytes,
    name: str,
    expected: str,
    sheet: str | None,
    encoding: str | None,
    dated: bool,
    finder: HeaderFinder,
) -> Grid:
    if content.startswith((XLSX_SIGNATURE, XLS_SIGNATURE)):
        return read_workbook(content, name, finder, expected, sheet, percent_as_shown=dated)
    return read_delimited(content, name, finder, expected, encoding)


def _by_names(is_header: HeaderTest) -> HeaderFinder:
    return functools.partial(find_header, is_header=is_header)


def _read_dated(read: Callable[[HeaderFinder], Grid], is_header: HeaderTest) -> Grid:
    """Look for the header by its names, then above the first date, and last as a row of periods."""

    def read_by(finder: HeaderFinder) -> Grid:
        return without_notes(with_whole_header(read(functools.partial(top_of_header, finder))))

    for finder in (_by_names(is_header), functools.partial(header_above_dates, is_header=is_header)):
        with contextlib.suppress(NoHeaderError):
            return read_by(finder)
    return read_by(header_of_periods)
