"""In a table of dates and numbers, tell the data from the words that people write above and below it."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from densitypaths.files.date_forms import read_date, read_decimal_years, read_fiscal_years
from densitypaths.files.grid import HEADER_SEARCH_ROWS, Grid, HeaderTest, column_key
from densitypaths.files.headers import header_of_periods
from densitypaths.files.numerals import MISSING_MARKERS, is_bare_number, is_quantity

_SAMPLED_ROWS, _SAMPLED_COLUMNS = 40, 30
_WORD, _DIGIT = re.compile(r"[^\W\d_]{3}"), re.compile(r"\d")
_PROSE = re.compile(r"^[#*]|[^\W\d_]:( |$)|\S+ \S+ \S+ \S")  # a comment, a caption, or four words
_TOTAL = re.compile(r"(grand )?(totals?|sum|average|mean):?", re.IGNORECASE)
_DATE_OR_TIME = re.compile(r"\d:\d\d|\d{4}|\d[-/.]\d\d?[-/.]\d")
_STAMP = re.compile(
    r"\d:\d\d|\d{4}|as of|(updat|download|retriev|extract|generat|creat|releas|publish)ed", re.IGNORECASE
)
_CODE = re.compile(r"\d{5,6}")  # may be a date, but more often a count or the code of a place
_MISSING = set(MISSING_MARKERS.to_pylist())


def header_above_dates(rows: Sequence[Sequence[str]], is_header: HeaderTest) -> int | None:
    """Return the position of the header in a table whose dates have a name that `is_header` does not know.

    It is the first row to name every column, in the block of rows that stands above the first date.
    """
    stripped = [[cell.strip() for cell in row] for row in rows[:HEADER_SEARCH_ROWS]]
    for position, row in enumerate(stripped):
        column = _first_date(row[:_SAMPLED_COLUMNS])
        if column is None or not any(is_quantity(cell) for j, cell in enumerate(row) if j != column):
            continue
        next_row = stripped[position + 1] if position + 1 < len(stripped) else []
        if len(next_row) > column and not read_date(next_row[column]) and header_of_periods([row]) == 0:
            return None  # these years are the header
        return _first_full_row(stripped[: position + 1], column, is_header)
    return None


def _first_date(row: list[str]) -> int | None:
    """Return the position of the row's first date. Decimal and fiscal years count only if there is no other."""
    dates = [j for j, cell in enumerate(row) if read_date(cell)]
    dates = dates or [
        j for j, cell in enumerate(row) if read_decimal_years([cell]) or read_fiscal_years([cell])
    ]
    return dates[0] if dates else None


def _first_full_row(rows: list[list[str]], date_column: int, is_header: HeaderTest) -> int | None:
    """Return the position of the topmost row that names all the columns of the last row, which is data."""
    *above, data = rows
    upwards = itertools.dropwhile(lambda position: not any(above[position]), reversed(range(len(above))))
    block = list(itertools.takewhile(lambda position: any(above[position]), upwards))
    # The dates and R's row numbers may go without a name.
    needed = [j for j, cell in enumerate(data) if cell and j not in (0, date_column)]
    for position in reversed(block):
        keys = [column_key(cell) for cell in above[position]]
        keys += [""] * (len(data) - len(keys))
        keys[date_column] = "date"
        if all(keys[j] for j in needed) and is_header(keys):
            return position
    return None


def without_notes(grid: Grid) -> Grid:
    """Cut the notes off both ends. A row in between, or one that may be damaged data, is left for later checks."""
    count = len(grid.lines)
    finder = _NoteFinder(grid)
    start = finder.count_notes(range(count))
    stop = count - finder.count_notes(reversed(range(start, count)))
    if start == stop or (start, stop) == (0, count):
        return grid
    return replace(grid, columns=[cells[start:stop] for cells in grid.columns], lines=grid.lines[start:stop])


class _Content(Enum):
    """What a column mostly holds."""

    DATES = auto()
    NUMBERS = auto()
    LABELS = auto()


class _NoteFinder:
    """Tells a note from a row of data, by comparing its cells with what their columns usually hold."""

    def __init__(self, grid: Grid) -> None:
        self._columns, self._row_count = grid.columns[:_SAMPLED_COLUMNS], len(grid.lines)
        self._contents: dict[int, _Content] = {}

    def count_notes(self, rows: Iterable[int]) -> int:
        """Count the notes among these rows, up to the first that is data."""
        return sum(1 for _ in itertools.takewhile(self._is_note, rows))

    def _is_note(self, row: int) -> bool:
        filled = {j: text for j, cells in enumerate(self._columns) if (text := cells[row].as_py().strip())}
        if not filled or self._is_timestamp(filled):
            return True
        first_column, first_text = next(iter(filled.items()))
        has_digits = any(map(_DIGIT.search, filled.values()))
        starts_with_words = (
            _WORD.search(first_text) and first_text.lower() not in _MISSING and not read_date(first_text)
        )
        if has_digits and not starts_with_words:
            return False
        fitting = {self._content(j) for j, text in filled.items() if self._fits(j, text)}
        is_prose = _PROSE.search(first_text) or not _DIGIT.search(first_text)
        if self._content(first_column) == _Content.DATES and is_prose:
            # Words in place of the date make a note, even beside a number.
            return _Content.DATES not in fitting
        if _TOTAL.fullmatch(first_text) and self._lacks_dates(filled):
            return True
        # A row that starts with the label of other rows is data that was cut short.
        cells = self._columns[first_column]
        return not (fitting or _occurs_twice(cells, cells[row]))

    def _is_timestamp(self, filled: dict[int, str]) -> bool:
        """Return whether a row only tells a time, as `Updated,2031-02-01` or `2031-02-01 14:30` do."""
        first_column, first_text = next(iter(filled.items()))
        if any(map(is_bare_number, filled.values())) or not any(map(_DATE_OR_TIME.search, filled.values())):
            return False
        if not any(self._content(j) == _Content.NUMBERS for j in range(len(self._columns))):
            return False
        if self._content(first_column) == _Content.LABELS:
            is_label = _occurs_twice(self._columns[first_column], first_text)
            return not is_label and bool(_PROSE.search(first_text) or _STAMP.search(first_text))
        # A row of data that was cut short begins as the others do.
        others = [
            text for text in self._sample(first_column) - {first_text} if self._fits(first_column, text)
        ]
        return not any(_shape(text).startswith(_shape(first_text)) for text in others)

    def _lacks_dates(self, filled: Iterable[int]) -> bool:
        """Return whether a row that fills these columns leaves all the table's dates empty."""
        date_columns = {j for j in range(len(self._columns)) if self._content(j) == _Content.DATES}
        return bool(date_columns) and date_columns.isdisjoint(filled)

    def _fits(self, column: int, text: str) -> bool:
        """Return whether the text is a date in a column of dates, or a number in a column of numbers."""
        content = self._content(column)
        if content == _Content.DATES:
            return bool(read_date(text))
        return content == _Content.NUMBERS and is_quantity(text)

    def _content(self, column: int) -> _Content:
        if column not in self._contents:
            texts = self._sample(column)
            dates = {text for text in texts if read_date(text) and not _CODE.fullmatch(text)}
            numbers = {text for text in texts - dates if is_quantity(text)}
            if len(numbers) > len(dates):
                self._contents[column] = _Content.NUMBERS
            else:
                self._contents[column] = _Content.DATES if dates else _Content.LABELS
        return self._contents[column]

    def _sample(self, column: int) -> set[str]:
        rows = np.unique(np.linspace(0, self._row_count - 1, _SAMPLED_ROWS).astype(int))
        return {text.strip() for text in self._columns[column].take(rows).to_pylist()}


def _occurs_twice(cells: pa.Array, cell: pa.Scalar | str) -> bool:
    return pc.sum(pc.equal(cells, cell)).as_py() > 1


def _shape(text: str) -> str:
    """Return the text's pattern of digits and letters, which is the same for 2030-01-31 and 2031-2-1."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", text))
