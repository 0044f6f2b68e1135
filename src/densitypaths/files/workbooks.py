"""Read Excel workbooks, both .xlsx and the older .xls."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache, partial

import numpy as np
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

# A style sheet defines its own percent formats, or refers to the built-in ones, which are numbered 9 and 10.
_PERCENT_STYLE = re.compile(rb"""formatCode=("[^"]*|'[^']*)%|numFmtId=["'](9|10)["']""")
# In a number format, a character that is quoted, escaped or used for padding does not affect the number.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')

Sheets = dict[str, Iterator[list[str]]]  # the rows of each sheet, by its name


class SeveralSheetsError(InputError):
    """Several sheets hold a table. The caller adds which of its arguments chooses one."""


def read_workbook(
    content: bytes,
    source: str,
    find_header: HeaderFinder,
    expected: str,
    sheet: str | None,
    percent_as_shown: bool,
) -> Grid:
    """Read the named sheet, or else the only one in which `find_header` finds a header.

    A cell that shows 3.0% holds 0.03. With `percent_as_shown` it is read as the text 3%, much as it would be from
    a CSV file that the workbook was saved to.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles and extensions
            if content.startswith(XLSX_SIGNATURE):
                sheets = _xlsx(content, source, percent_as_shown)
            else:
                sheets = _xls(content, percent_as_shown)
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
    headers = {name: position for name in names if (position := find_header(heads[name])) is not None}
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


def _xlsx(content: bytes, source: str, percent_as_shown: bool) -> Sheets:
    import openpyxl  # slow to import, and most runs read no workbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_WORKBOOK_BYTES:
            raise InputError(
                f"{source}: unzips to {size / 1e6:,.0f} MB, beyond the limit of "
                f"{MAX_WORKBOOK_BYTES / 1e6:,.0f} MB for a workbook. Save it as CSV or Parquet."
            )
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    sheets: Sheets = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some writers state them wrongly
        if percent_as_shown and _PERCENT_STYLE.search(styles):
            sheets[sheet.title] = ([_cell_text(c.value, c.number_format) for c in row] for row in sheet.rows)
        else:  # it is quicker not to look up each cell's format
            sheets[sheet.title] = ([_cell_text(value) for value in row] for row in sheet.values)
    return sheets


def _xls(content: bytes, percent_as_shown: bool) -> Sheets:
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=percent_as_shown)
    formats = {}  # for each style's number
    if percent_as_shown:
        formats = {style.xf_index: book.format_map[style.format_key].format_str for style in book.xf_list}
    return {sheet.name: map(partial(_xls_row, book, formats), sheet.get_rows()) for sheet in book.sheets()}


def _xls_row(book: xlrd.Book, formats: dict[int, str], cells: list[xlrd.sheet.Cell]) -> list[str]:
    convert = {
        xlrd.XL_CELL_DATE: lambda value: xlrd.xldate_as_datetime(value, book.datemode),
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_BOOLEAN: bool,
    }
    values = [convert[cell.ctype](cell.value) if cell.ctype in convert else cell.value for cell in cells]
    return [_cell_text(value, formats.get(cell.xf_index)) for value, cell in zip(values, cells, strict=True)]


def _cell_text(value: object, number_format: str | None = None) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if number_format and type(value) in (int, float) and _shows_per_cent(number_format):
        # Decimal shifts the digits exactly, whereas 100 * 0.07 is 7.000000000000001.
        return _number_text(float(Decimal(repr(value)).scaleb(2))) + "%"
    return _number_text(value) if isinstance(value, float) else str(value)


def _number_text(value: float) -> str:
    text = repr(value).removesuffix(".0")
    # Beside text cells with decimal commas, 1.234 could pass for thousands, and 1.2340 cannot.
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


@lru_cache
def _shows_per_cent(number_format: str) -> bool:
    """Return whether Excel multiplies a number by 100 to show it in this format."""
    return "%" in _LITERAL.sub("", number_format)
