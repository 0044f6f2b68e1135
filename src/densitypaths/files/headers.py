"""Read headers that take several rows, and headers whose names are periods."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from densitypaths.files.date_forms import read_date, read_decimal_years, read_fiscal_years
from densitypaths.files.grid import HEADER_SEARCH_ROWS, Grid, HeaderFinder
from densitypaths.files.numerals import is_bare_number, is_number

_MAX_EXTRA_HEADER_ROWS = 4

NameParts = dict[int, tuple[str, ...]]  # for a column's position, its name's part on each row of the header


def top_of_header(find_header: HeaderFinder, rows: Sequence[Sequence[str]]) -> int | None:
    """Return the position of the header's first row.

    This is the row that `find_header` finds, or a row above it whose merged cells tell repeated names apart.
    """
    position = find_header(rows)
    while position:
        names = [cell.strip() for cell in rows[position]]
        counts = Counter(filter(None, names))
        above = [cell.strip() for cell in rows[position - 1]] + [""] * len(names)
        above_repeated = [above[j] for j, name in enumerate(names) if counts[name] > 1]
        has_merged_cells = above_repeated and above_repeated[0] and not all(above_repeated)
        if not has_merged_cells:
            break
        position -= 1
    return position


def with_whole_header(grid: Grid) -> Grid:
    """Join the rows of a header that takes several into one name for each column.

    A name may stand over several columns, repeated or in a merged cell. The rows below it then tell those columns
    apart, so that `gdp` over `q10` and `q90` gives `gdp q10` and `gdp q90`. Any other grid is returned as it is.
    """
    top = [cell.strip() for cell in grid.header] + [""] * (len(grid.columns) - len(grid.header))
    if not (parts := _parts_of_shared_names(grid, top)):
        return grid
    extra_rows = len(next(iter(parts.values()))) - 1
    # pandas writes the name of its index on a further row, which is empty under the other names.
    next_row = _row(grid, extra_rows)
    if not any(next_row[j] for j in parts) and not any(map(_has_digit, next_row)):
        extra_rows += 1
    header_rows = [top, *(_row(grid, position) for position in range(extra_rows))]
    header = [
        " ".join(parts[j]) if j in parts else next(filter(None, cells), "")
        for j, cells in enumerate(zip(*header_rows, strict=True))
    ]
    columns = [cells[extra_rows:] for cells in grid.columns]
    return replace(grid, header=header, columns=columns, lines=grid.lines[extra_rows:], header_parts=parts)


def _parts_of_shared_names(grid: Grid, top: list[str]) -> NameParts:
    """Extend the names that several columns share by the rows below, until they all differ.

    Return nothing if no name is shared, or if the data begin before the names differ.
    """
    spanning = _spread_right(top)
    counts = Counter(spanning)
    grouped = [j for j, name in enumerate(spanning) if name and counts[name] > 1]
    ungrouped = sorted(set(range(len(top))) - set(grouped))
    if not (grouped and ungrouped and len(grid.lines)):
        return {}
    second_row = _row(grid, 0)
    parts: NameParts = {j: (spanning[j],) for j in grouped if top[j] or second_row[j]}  # not empty columns
    if _all_differ(parts):
        return {}
    for position in range(min(_MAX_EXTRA_HEADER_ROWS, len(grid.lines) - 1)):
        row = _row(grid, position)
        below = [row[j] for j in parts]
        if not below[0] or any(_has_digit(row[j]) for j in ungrouped):
            break  # a row of data has a date, or at least a number
        parts = {j: (*parts[j], cell) for j, cell in zip(parts, _spread_right(below), strict=True)}
        if _all_differ(parts):
            return parts
    return {}


def period_names(names: Sequence[str]) -> list[str]:
    """Return the names that are dates or periods, if there are at least two."""
    numbers = [name for name in names if is_bare_number(name)]
    others = set(names) - set(numbers)
    periods = {name for name in others if read_date(name)}
    fiscal_years = {name for name in others if read_fiscal_years([name])}
    if periods <= fiscal_years:
        periods = fiscal_years
    # Bare numbers may also count draws, so they are periods only if all of them are.
    if _are_consecutive_years(numbers) or read_decimal_years(numbers):
        periods |= set(numbers)
    found = [name for name in names if name in periods]
    return found if len(found) > 1 else []


def header_of_periods(rows: Sequence[Sequence[str]]) -> int | None:
    """Return the position of the first row that has several periods and no other number."""
    for position, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        cells = [cell.strip() for cell in row]
        periods = set(period_names(cells))
        if periods and not any(map(is_number, set(cells) - periods)):
            return position
    return None


def _are_consecutive_years(numbers: list[str]) -> bool:
    if not all(len(number) == 4 and number.isdecimal() and read_date(number) for number in numbers):
        return False
    years = sorted(set(map(int, numbers)))
    return all(later == earlier + 1 for earlier, later in itertools.pairwise(years))


def _row(grid: Grid, position: int) -> list[str]:
    return [cells[position].as_py().strip() for cells in grid.columns]


def _all_differ(parts: NameParts) -> bool:
    return len(set(parts.values())) == len(parts)


def _spread_right(cells: list[str]) -> list[str]:
    """Fill each empty cell from its left, since a merged cell is saved as its text followed by empty cells."""
    spread = list(cells)
    for position in range(1, len(spread)):
        spread[position] = spread[position] or spread[position - 1]
    return spread


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
