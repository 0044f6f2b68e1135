"""Headers that are more than one row of names: those of several rows, and those that hold periods."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from densitypaths.files.date_forms import read_date, read_decimal_years
from densitypaths.files.grid import HEADER_SEARCH_ROWS, Grid, HeaderFinder
from densitypaths.files.numerals import is_bare_number, is_number

_MOST_ROWS = 4


def top_of_header(find_header: HeaderFinder, rows: Sequence[Sequence[str]]) -> int | None:
    """Names that repeat may stand under merged cells, which say whose they are."""
    position = find_header(rows)
    while position:
        names = [cell.strip() for cell in rows[position]]
        counts = Counter(filter(None, names))
        above = [cell.strip() for cell in rows[position - 1]] + [""] * len(names)
        over_repeated = [above[j] for j, name in enumerate(names) if counts[name] > 1]
        if not (over_repeated and over_repeated[0]) or all(over_repeated):
            break
        position -= 1
    return position


def with_whole_header(grid: Grid) -> Grid:
    """Where a name stands over several columns, repeated or in a merged cell, the rows below it tell them apart."""
    width = len(grid.columns)
    top = [cell.strip() for cell in grid.header] + [""] * (width - len(grid.header))
    spanned = _spread_right(top)
    counts = Counter(spanned)
    if not len(grid.lines) or all(count == 1 for name, count in counts.items() if name):
        return grid

    def row(position: int) -> list[str]:
        return [cells[position].as_py().strip() for cells in grid.columns]

    below = row(0)
    under_one_name = [j for j, name in enumerate(spanned) if name and counts[name] > 1]
    shared = [j for j in under_one_name if top[j] or below[j]]
    single = sorted(set(range(width)) - set(under_one_name))
    parts: dict[int, tuple[str, ...]] = {j: (spanned[j],) for j in shared}
    used = 0
    while used < min(_MOST_ROWS, len(grid.lines) - 1) and len(set(parts.values())) < len(parts):
        cells = row(used)
        if not (single and cells[shared[0]]) or any(_has_digit(cells[j]) for j in single):
            break  # a row of data has a date, or at least a number
        parts = {
            j: (*parts[j], cell)
            for j, cell in zip(shared, _spread_right([cells[j] for j in shared]), strict=True)
        }
        top = [name or cell for name, cell in zip(top, cells, strict=True)]
        used += 1
    if not used or len(set(parts.values())) < len(parts):
        return grid
    # pandas names the index on a row of its own.
    if not any(row(used)[j] for j in shared) and not any(map(_has_digit, row(used))):
        top = [name or cell for name, cell in zip(top, row(used), strict=True)]
        used += 1
    header = [" ".join(parts[j]) if j in parts else name for j, name in enumerate(top)]
    columns = [cells[used:] for cells in grid.columns]
    return replace(grid, header=header, columns=columns, lines=grid.lines[used:], header_parts=parts)


def period_names(names: Sequence[str]) -> list[str]:
    """Those that are dates, if several are. Bare numbers must all be years in a row, since they may count draws."""
    numbers = [name for name in names if is_bare_number(name)]
    dates = {name for name in set(names) - set(numbers) if read_date(name)}
    years = sorted({int(name) for name in numbers if len(name) == 4 and name.isdecimal() and read_date(name)})
    are_years = len(years) == len(set(numbers)) and all(b - a == 1 for a, b in itertools.pairwise(years))
    if are_years or read_decimal_years(numbers):
        dates |= set(numbers)
    found = [name for name in names if name in dates]
    return found if len(found) > 1 else []


def header_of_periods(rows: Sequence[Sequence[str]]) -> int | None:
    """The first row with several periods and no other number."""
    for position, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        cells = [cell.strip() for cell in row]
        if (periods := set(period_names(cells))) and not any(
            is_number(cell) for cell in set(cells) - periods
        ):
            return position
    return None


def _spread_right(cells: list[str]) -> list[str]:
    """A merged cell is saved as its text, and then empty cells."""
    spread = list(cells)
    for position in range(1, len(spread)):
        spread[position] = spread[position] or spread[position - 1]
    return spread


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
