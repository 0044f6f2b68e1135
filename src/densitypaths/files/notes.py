"""In a table of dates and numbers, tell the data from the words that people write above and below it."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from densitypaths.files.date_forms import read_date, read_decimal_years
from densitypaths.files.grid import HEADER_SEARCH_ROWS, Grid, HeaderTest, column_key
from densitypaths.files.headers import header_of_periods
from densitypaths.files.numerals import MISSING_MARKERS, is_bare_number, is_number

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
    """The header of a table whose dates go by a name that `is_header` does not know.

    It is the first row to name every column, in the block of rows that stands above the first date.
    """
    stripped = [[cell.strip() for cell in row] for row in rows[:HEADER_SEARCH_ROWS]]
    for first, row in enumerate(stripped):
        dates = [j for j, cell in enumerate(row[:_SAMPLED_COLUMNS]) if read_date(cell)]
        dates = dates or [j for j, cell in enumerate(row[:_SAMPLED_COLUMNS]) if read_decimal_years([cell])]
        if dates and any(is_number(cell) for j, cell in enumerate(row) if j != dates[0]):
            below = [cells[dates[0]] for cells in stripped[first + 1 : first + 2] if len(cells) > dates[0]]
            if below and not read_date(below[0]) and header_of_periods([row]) == 0:
                return None  # these years are the header
            return _first_full_row(stripped[: first + 1], dates[0], is_header)
    return None


def _first_full_row(rows: list[list[str]], date_column: int, is_header: HeaderTest) -> int | None:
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
    """Cut the notes off both ends. A row in between, or one that may be damaged data, stays to be judged."""
    count = len(grid.lines)
    rows = _Rows(grid)
    start = rows.leading_notes(range(count))
    stop = count - rows.leading_notes(reversed(range(start, count)))
    if start == stop or (start, stop) == (0, count):
        return grid
    return replace(grid, columns=[cells[start:stop] for cells in grid.columns], lines=grid.lines[start:stop])


class _Rows:
    def __init__(self, grid: Grid) -> None:
        self._columns, self._count = grid.columns[:_SAMPLED_COLUMNS], len(grid.lines)
        self._kinds: dict[int, str | None] = {}

    def leading_notes(self, rows: Iterable[int]) -> int:
        return sum(1 for _ in itertools.takewhile(self._is_note, rows))

    def _is_note(self, row: int) -> bool:
        filled = {j: text for j, cells in enumerate(self._columns) if (text := cells[row].as_py().strip())}
        if not filled:
            return True
        place, opening = next(iter(filled.items()))
        if self._only_tells_a_time(filled):
            return True
        has_digits = any(map(_DIGIT.search, filled.values()))
        is_wordy = _WORD.search(opening) and opening.lower() not in _MISSING and not read_date(opening)
        if has_digits and not is_wordy:
            return False
        fitting = {self._kind(j) for j, text in filled.items() if self._fits(j, text)}
        if self._kind(place) == "date" and (_PROSE.search(opening) or not _DIGIT.search(opening)):
            return "date" not in fitting  # words in place of the date make a note, even beside a number
        if _TOTAL.fullmatch(opening) and self._is_undated(filled):
            return True
        column = self._columns[place]
        is_label = pc.sum(pc.equal(column, column[row])).as_py() > 1  # then the row is data, cut short
        return not (fitting or is_label)

    def _only_tells_a_time(self, filled: dict[int, str]) -> bool:
        """As `Updated,2031-02-01` or `2031-02-01 14:30` do. A row that was cut short begins as the others do."""
        place, opening = next(iter(filled.items()))
        if any(map(is_bare_number, filled.values())) or not any(map(_DATE_OR_TIME.search, filled.values())):
            return False
        if not any(self._kind(j) == "number" for j in range(len(self._columns))):
            return False
        others = {text for text in self._sample(place) if text != opening}
        if self._kind(place) is None:
            is_label = pc.sum(pc.equal(self._columns[place], opening)).as_py() > 1
            return not is_label and bool(_PROSE.search(opening) or _STAMP.search(opening))
        return not any(_shape(text).startswith(_shape(opening)) for text in others if self._fits(place, text))

    def _is_undated(self, filled: Iterable[int]) -> bool:
        """Whether a row that fills these columns leaves all the table's dates empty."""
        dated = {j for j in range(len(self._columns)) if self._kind(j) == "date"}
        return bool(dated) and dated.isdisjoint(filled)

    def _fits(self, position: int, text: str) -> bool:
        kind = self._kind(position)
        return bool(read_date(text)) if kind == "date" else kind == "number" and is_number(text)

    def _kind(self, position: int) -> str | None:
        """What the column holds, by a sample of its cells. None stands for labels."""
        if position not in self._kinds:
            texts = self._sample(position)
            dates = {text for text in texts if read_date(text) and not _CODE.fullmatch(text)}
            numbers = {text for text in texts - dates if is_number(text)}
            self._kinds[position] = "number" if len(numbers) > len(dates) else "date" if dates else None
        return self._kinds[position]

    def _sample(self, position: int) -> set[str]:
        rows = np.unique(np.linspace(0, self._count - 1, _SAMPLED_ROWS).astype(int))
        return {text.strip() for text in self._columns[position].take(rows).to_pylist()}


def _shape(text: str) -> str:
    """The same for 2030-01-31 and 2031-2-1."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", text))
