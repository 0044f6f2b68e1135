"""Read text tables, finding the encoding, the delimiter and the header from the content."""

import codecs
import csv
import io
import itertools
import re

import charset_normalizer
import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from densitypaths.arguments import argument
from densitypaths.errors import InputError, warn
from densitypaths.files.grid import (
    HEADER_SEARCH_ROWS,
    Grid,
    HeaderFinder,
    check_size,
    no_header_error,
    transpose,
)

# The comma comes last because it also serves as a decimal mark.
DELIMITERS = "\t;|,"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "mac_roman"]
SAMPLE_CHARACTERS = 4_000_000


def read_delimited(
    content: bytes, source: str, find_header: HeaderFinder, expected: str, encoding: str | None
) -> Grid:
    text = _decode(content, source, encoding).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"{source}: this is not a CSV, Excel or Parquet file.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if re.match(r"\s*<(!doctype|html|head|body|\?xml)", text, re.IGNORECASE):
        raise InputError(f"{source}: this is a web page, not a table.")
    delimiters = DELIMITERS
    if declared := re.match(r'"?sep=([\t -!#-~])"?[^\n]*', text, re.IGNORECASE):
        delimiters, text = declared[1], text[declared.end() :]

    delimiter, header, header_line = _locate_header(text, delimiters, source, find_header, expected)
    body = "".join(text.split("\n", header_line)[header_line:]).rstrip("\n")
    width = max(j for j, name in enumerate(header) if name.strip()) + 1
    columns = _split_regular(body, delimiter, len(header), source)
    if columns is None:
        rows, starts = _split_irregular(body, delimiter, source, header_line)
        columns = transpose(source, rows, max([width, *map(len, rows)]))
        lines = np.array(starts, dtype=np.int64)
    else:
        lines = np.arange(len(columns[0]), dtype=np.int64) + header_line + 1
    return Grid(header[:width], columns, lines, delimiter)


def _decode(content: bytes, source: str, encoding: str | None) -> str:
    encoding = encoding or _marked_encoding(content)
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{source}: unknown encoding {encoding!r}.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source}: the file is not valid {encoding}; it may be cut off.") from None
    # Digits and delimiters are the same in all these pages, so only labels depend on the choice.
    accented = itertools.islice((line for line in io.BytesIO(content) if not line.isascii()), 200)
    matches = charset_normalizer.from_bytes(b"".join(accented), cp_isolation=CODE_PAGES)
    plausible = [page for match in matches for page in match.could_be_from_charset]
    page = plausible[0] if plausible and "cp1252" not in plausible else "cp1252"
    text = content.decode(page, errors="replace")
    if re.search(r"[^\x00-\x7f\s\N{EN DASH}\N{EM DASH}]", text):
        warn(
            f"{source} is not UTF-8, so its labels were read as {page}; numbers are unaffected. "
            f"{argument('encoding')} names another.",
            code="encoding-guessed",
        )
    return text


def _marked_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or UTF-16 if many of the first bytes are zero."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:200]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _locate_header(
    text: str, delimiters: str, source: str, find_header: HeaderFinder, expected: str
) -> tuple[str, list[str], int]:
    """Return the delimiter, the header and the number of the header's last line.

    The delimiter is the one under which most rows are as wide as the header.
    """
    sample = [line + "\n" for line in text[:SAMPLE_CHARACTERS].split("\n", 2 * HEADER_SEARCH_ROWS)[:-1]]
    if len(sample) < 2 * HEADER_SEARCH_ROWS:
        sample.append(text[:SAMPLE_CHARACTERS].rpartition("\n")[2])
    candidates = []
    for delimiter in delimiters:
        reader = csv.reader(sample, delimiter=delimiter, skipinitialspace=True)
        try:
            records = [(row, reader.line_num) for row in reader]
        except csv.Error:  # one huge cell: not this delimiter
            continue
        position = find_header([row for row, _ in records])
        if position is not None:
            header, line = records[position]
            fitting = sum(len(row) == len(header) for row, _ in records[position + 1 :])
            candidates.append(((len(header) > 1, fitting), (delimiter, header, line)))
    if not candidates:
        raise no_header_error(source, expected, [[line.strip()] for line in sample])
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _split_regular(body: str, delimiter: str, width: int, source: str) -> list[pa.Array] | None:
    """Split the text quickly into columns. Return None unless each row is one line, and all are equally wide."""
    line_count = body.count("\n") + 1
    check_size(source, line_count, width)
    if f'{delimiter} "' in body:
        return None
    names = [str(j) for j in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(body.encode() + b"\n"),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != line_count or table.columns[-1][-1].as_py().endswith("\n"):  # quotes span lines
        return None
    return [column.combine_chunks() for column in table.columns]


def _split_irregular(
    body: str, delimiter: str, source: str, lines_above: int
) -> tuple[list[list[str]], list[int]]:
    """Split any text into rows, and return them with the number of the line on which each starts."""
    # The added empty line comes back as an empty row unless an open quote swallows it.
    reader = csv.reader(io.StringIO(body + "\n\n"), delimiter=delimiter, skipinitialspace=True)
    rows, starts = [], [lines_above + 1]
    try:
        for row in reader:
            rows.append(row)
            starts.append(lines_above + reader.line_num + 1)
    except csv.Error:
        raise InputError(f"{source}, row {starts[-1]}: a cell is too long; is a quote left open?") from None
    if rows[-1]:
        raise InputError(f"{source}, row {starts[-2]}: a quote is opened and never closed.")
    return rows, starts[:-1]
