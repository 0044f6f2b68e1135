"""Excel workbooks, old and new."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial

import numpy as np
import openpyxl
import xlrd

from densitypaths.errors import InputError
from densitypaths.files.grid import (
    HEADER_SEARCH_ROWS,
    MAX_WORKBOOK_BYTES,
    Grid,
    HeaderFinder,
    check_size,
    no_header_error,
    transpose,
)

XLSX_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
EXCEL_ROWS = 1_048_576

Sheets = dict[str, Iterator[list[str]]]


class SeveralSheetsError(InputError):
    """The caller knows which of its arguments names the sheet."""


def read_workbook(
    content: bytes, source: str, find_header: HeaderFinder, expected: str, sheet: str | None
) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions
            sheets = _xlsx(content, source) if content.startswith(XLSX_SIGNATURE) else _xls(content)
            return _read_sheet(sheets, source, find_header, expected, sheet)
    except InputError:
        raise
    except Exception as error:  # both libraries let any exception out of a damaged file
        raise InputError(f"{source}: cannot be read as an Excel workbook ({error}).") from None


def _read_sheet(
    sheets: Sheets, source: str, find_header: HeaderFinder, expected: str, sheet: str | None
) -> Grid:
    names = [name for name in sheets if sheet is None or name.strip().casefold() == sheet.strip().casefold()]
    if not names:
        raise InputError(f"{source}: no sheet {sheet!r}; the sheets are {', '.join(sheets)}.")
    heads = {name: list(itertools.islice(sheets[name], HEADER_SEARCH_ROWS)) for name in names}
    headers = {name: at for name in names if (at := find_header(heads[name])) is not None}
    if not headers:
        raise no_header_error(source, expected, heads[names[0]])
    if len(headers) > 1:
        raise SeveralSheetsError(f"{source}: the sheets {', '.join(headers)} each hold a table.")
    ((name, position),) = headers.items()
    header, *rows = heads[name][position:]
    width = max(map(len, heads[name][position:]))
    for row in itertools.islice(sheets[name], EXCEL_ROWS):
        rows.append(row)
        width = max(width, len(row))
        check_size(source, len(rows), width)
    lines = np.arange(len(rows), dtype=np.int64) + position + 2
    header += [""] * (width - len(header))
    return Grid(header, transpose(source, rows, width), lines)


def _xlsx(content: bytes, source: str) -> Sheets:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > MAX_WORKBOOK_BYTES:
        raise InputError(
            f"{source}: unzips to {size / 1e6:,.0f} MB, beyond the limit of "
            f"{MAX_WORKBOOK_BYTES / 1e6:,.0f} MB for a workbook. Save it as CSV or Parquet."
        )
    sheets: Sheets = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some writers state them wrongly
        sheets[sheet.title] = ([_cell_text(cell) for cell in row] for row in sheet.values)
    return sheets


def _xls(content: bytes) -> Sheets:
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
    return {sheet.name: map(partial(_xls_row, book), sheet.get_rows()) for sheet in book.sheets()}


def _xls_row(book: xlrd.Book, cells: list[xlrd.sheet.Cell]) -> list[str]:
    convert = {
        xlrd.XL_CELL_DATE: lambda value: xlrd.xldate_as_datetime(value, book.datemode),
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_BOOLEAN: bool,
    }
    return [_cell_text(convert[c.ctype](c.value) if c.ctype in convert else c.value) for c in cells]


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A true number must not pass for thousands beside text cells with decimal commas.
        return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    return str(value)
