"""A table in memory. A cell such as `06` stays `06` until the caller asks for numbers or dates."""

import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files import numerals
from densitypaths.files.cells import as_text, encoded, from_codes, is_filled, joined, repeated
from densitypaths.files.grid import (
    EmptyTableError,
    Grid,
    column_key,
)

EVIDENCE_ROWS = 1000
MOST_COLUMNS_LISTED = 20


@dataclass(frozen=True, eq=False)
class Table:
    """Columns are addressed by name in any case and spacing, rows by position from 0."""

    source: str
    names: list[str]  # as written; a column without a name is called `column 3`
    lines: NDArray[np.int64]  # each row's number as an editor or spreadsheet shows it
    _columns: list[pa.Array]
    _point_is_decimal: bool  # whether the format alone rules out that 1.234 means 1234
    _stated_decimal: str | None  # binds every cell of a text file
    _decimal_in_doubt: str | None  # settles the text cells among a workbook's or a frame's true numbers
    _files: pa.Array | None = None  # each row's, in a table made of several
    remarks: tuple[str, ...] = ()  # sentences on what was assumed in reading it, for a summary
    _written: Mapping[str, str] = field(default_factory=dict)  # a renamed column's name in the file
    header_parts: Mapping[str, tuple[str, ...]] = field(
        default_factory=dict
    )  # of names that took several rows

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, *names: str) -> str | None:
        """The first of these columns that the table has, as the table spells it."""
        positions = next((found for name in names if (found := self._positions.get(column_key(name)))), None)
        return self.names[positions[0]] if positions else None

    @property
    def unique_names(self) -> list[str]:
        """Those that can be read. A repeated name is a fault only if its column is needed."""
        return [self.names[positions[0]] for positions in self._positions.values() if len(positions) == 1]

    def take(self, rows: ArrayLike) -> Self:
        """The rows chosen by a mask or by positions, with their original line numbers."""
        rows = np.asarray(rows)
        if rows.dtype == bool and rows.all():
            return self
        chosen = np.arange(len(self))[rows]
        positions = pa.array(chosen)
        columns = [cells.take(positions) for cells in self._columns]
        files = None if self._files is None else self._files.take(positions)
        return replace(self, lines=self.lines[chosen], _columns=columns, _files=files)

    def combinations(self, columns: Iterable[str]) -> NDArray[np.int64]:
        """A code for each row, which numbers the combinations of these columns' labels in their sorted order."""
        combined = np.zeros(len(self), np.int64)
        for column in columns:
            codes, texts = self.labels(column)
            ranks = np.argsort(np.argsort(np.array(texts, dtype=object)))
            combined = pd.factorize(combined * len(texts) + ranks[codes], sort=True)[0]
        return combined

    def groups(self, columns: Sequence[str]) -> Iterator[tuple[tuple[str, ...], Self]]:
        """Each combination of these columns' labels, in sorted order, with its rows."""
        codes = self.combinations(columns)
        for rows in np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum())[:-1]:
            part = self.take(rows)
            yield tuple(part.cell(column, 0) for column in columns), part

    def with_label(self, name: str, text: str) -> Self:
        """With this text on every row of the column, which is added or replaced."""
        return self._with_cells(name, repeated(text, len(self)))

    def with_column(self, name: str, codes: NDArray[np.integer], texts: list[str]) -> Self:
        """With a column added or replaced, given as `labels` returns one."""
        return self._with_cells(name, from_codes(codes, texts))

    def only(self, columns: Iterable[str]) -> Self:
        kept = sorted({position for name in columns for position in self._positions[column_key(name)]})
        return replace(self, names=[self.names[j] for j in kept], _columns=[self._columns[j] for j in kept])

    def without(self, columns: Iterable[str]) -> Self:
        dropped = set(map(column_key, columns))
        return self.only(name for name in self.names if column_key(name) not in dropped)

    def renamed(self, new_names: Mapping[str, str]) -> Self:
        by_key = {column_key(old): new for old, new in new_names.items()}
        names = [by_key.get(column_key(name), name) for name in self.names]
        written = {new: self.as_written(old) for new, old in zip(names, self.names, strict=True)}
        return replace(self, names=names, _written=written)

    def as_written(self, column: str) -> str:
        """The name by which the user knows it."""
        return self._written.get(column, column)

    def with_remark(self, sentence: str) -> Self:
        return replace(self, remarks=(*self.remarks, sentence))

    def melted(self, columns: list[str], name: str, value: str) -> Self:
        """A row for each number in these columns: the column's name under `name`, and the number under `value`."""
        values = np.concatenate([self.numbers(column, missing=True, infinite=True) for column in columns])
        if not len(kept := np.flatnonzero(~np.isnan(values))):
            raise self.error(f"the columns {listed(columns)} hold no number.")
        column_of, row_of = np.divmod(kept, len(self))
        long = self.without(columns).take(row_of).with_column(name, column_of, columns)
        return long._with_cells(value, pa.array(values[kept]))

    def spread(self, name: str, value: str) -> Self:
        """The reverse: a column for each label under `name`, with the numbers under `value`."""
        others, (codes, labels) = self.without([name, value]), self.labels(name)
        _, first, row_of = np.unique(
            others.combinations(others.names), return_index=True, return_inverse=True
        )
        is_first = ~pd.Series(row_of * len(labels) + codes).duplicated().to_numpy()
        self.require(
            is_first, f"an earlier row has the same {name}, and no origin or label tells them apart."
        )
        values = np.full((len(labels), len(first)), np.nan)
        values[codes, row_of] = self.numbers(value, infinite=True)
        wide = others.take(first)
        cells = [pa.array(column, from_pandas=True) for column in values]
        return replace(wide, names=[*wide.names, *labels], _columns=[*wide._columns, *cells])

    def headless(self) -> Self:
        """For a file without a header: its names become the first row."""
        columns = [joined([pa.array([n]), c]) for n, c in zip(self.names, self._columns, strict=True)]
        names = [f"column {position + 1}" for position in range(len(columns))]
        return replace(self, names=names, lines=np.r_[self.lines[0] - 1, self.lines], _columns=columns)

    def place(self, row: int | np.integer) -> str:
        return (
            f"{self.source if self._files is None else self._files[int(row)].as_py()}, row {self.lines[row]}"
        )

    def error(self, cause: str, row: int | np.integer | None = None) -> InputError:
        return InputError(f"{self.source if row is None else self.place(row)}: {cause}")

    def require(self, valid: NDArray[np.bool_], cause: str) -> None:
        """Refuse the first row that is not valid."""
        if not valid.all():
            raise self.error(cause, valid.argmin())

    def labels(self, column: str) -> tuple[NDArray[np.int64], list[str]]:
        """A code for each row, and the distinct texts that the codes index, in order of appearance."""
        return encoded(self._cells(column))

    def cell(self, column: str, row: int | np.integer) -> str:
        return as_text(self._cells(column).take([int(row) % len(self)]))[0].as_py()

    def missing(self, column: str) -> NDArray[np.bool_]:
        """Which cells are empty, or say NA or the like."""
        codes, texts = self.labels(column)
        return numerals.is_missing(pa.array(texts, pa.string())).to_numpy(zero_copy_only=False)[codes]

    def text(self, column: str) -> NDArray[np.object_]:
        codes, texts = self.labels(column)
        return np.array(texts, dtype=object)[codes]

    def numbers(self, column: str, *, missing: bool = False, infinite: bool = False) -> NDArray[np.float64]:
        """The column as floats. Missing values (as NaN) and infinities are errors unless allowed."""
        parsed = self._cells(column)
        if not pa.types.is_floating(parsed.type):
            parsed = self._parsed(column)
        values = parsed.to_numpy(zero_copy_only=False, writable=True)
        if not missing:
            self._refuse(np.isnan(values), column, "is missing")
        if not infinite:
            self._refuse(np.isinf(values), column, "is not finite")
        return values

    def holds_numbers(self, column: str) -> bool:
        """Whether most of its cells that are not missing are numbers."""
        cells = self._cells(column)
        if pa.types.is_floating(cells.type):
            return cells.null_count < len(cells)
        cells = as_text(cells)
        cells = numerals.tidy(cells.filter(pc.invert(numerals.is_missing(cells)))[:EVIDENCE_ROWS])
        return (pc.mean(pc.or_(*(numerals.written_with(cells, mark) for mark in ".,"))).as_py() or 0) > 0.5

    def _with_cells(self, name: str, cells: pa.Array) -> Self:
        others = self.without([name])
        return replace(
            self, names=[*others.names, self.find(name) or name], _columns=[*others._columns, cells]
        )

    def _parsed(self, column: str) -> pa.Array:
        cells = self._cells(column)
        if pa.types.is_dictionary(cells.type):  # each distinct text need be parsed only once
            codes, texts = self.labels(column)
            distinct = self._plain_numbers(numerals.without_missing(pa.array(texts, pa.string())))
            if distinct is not None:
                return distinct.take(codes)
        present = numerals.without_missing(as_text(cells))
        parsed = self._plain_numbers(present)
        return self._localised_numbers(column, numerals.tidy(present)) if parsed is None else parsed

    def _plain_numbers(self, cells: pa.Array) -> pa.Array | None:
        """The fast way, for numbers without thousands separators whose decimal mark is beyond doubt."""
        marks = {mark for mark in ".," if pc.any(pc.match_substring(cells, mark)).as_py()}
        if marks and marks != {self._stated_decimal or ("." if self._point_is_decimal else None)}:
            if self._stated_decimal or len(marks) > 1:
                return None
            head = cells[:EVIDENCE_ROWS]
            if numerals.marks_shown(*(numerals.written_with(head, mark) for mark in ".,")) != marks:
                return None
        try:
            return (pc.replace_substring(cells, ",", ".") if "," in marks else cells).cast(pa.float64())
        except pa.ArrowInvalid:
            return None

    def _localised_numbers(self, column: str, cells: pa.Array) -> pa.Array:
        if self._stated_decimal:
            mark = self._stated_decimal
            readable = numerals.written_with(cells, mark)
            self._refuse(pc.invert(readable), column, f"is not a number with the decimal mark {mark!r}")
            return numerals.with_plain_point(cells, mark).cast(pa.float64())
        point, comma = numerals.written_with(cells, "."), numerals.written_with(cells, ",")
        self._refuse(pc.invert(pc.or_(point, comma)), column, "is not a number")
        marks = numerals.marks_shown(point, comma)
        unclear = pc.match_substring_regex(cells, numerals.TWO_READINGS)
        if not marks and pc.any(unclear).as_py():
            marks = {self._decimal_in_doubt} if self._decimal_in_doubt else self._marks_in_table
        if len(marks) != 1:
            advice = f"state the decimal mark with {argument('decimal')}"
            self._refuse(unclear, column, f"may be a fraction or thousands; {advice}")
        use_comma = comma if marks == {","} else pc.invert(point)
        plain = [numerals.with_plain_point(cells, mark) for mark in ",."]
        return pc.if_else(use_comma, *plain).cast(pa.float64())

    @functools.cached_property
    def _marks_in_table(self) -> set[str]:
        cells = numerals.tidy(pa.concat_arrays([as_text(column).unique() for column in self._columns]))
        return numerals.marks_shown(numerals.written_with(cells, "."), numerals.written_with(cells, ","))

    @functools.cached_property
    def _positions(self) -> dict[str, list[int]]:
        positions: dict[str, list[int]] = {}
        for position, name in enumerate(self.names):
            positions.setdefault(column_key(name), []).append(position)
        return positions

    def _cells(self, column: str) -> pa.Array:
        positions = self._positions.get(column_key(column), [])
        if not positions:
            raise self.error(
                f"no column {column!r}; the columns are {listed(self.names, MOST_COLUMNS_LISTED)}."
            )
        if len(positions) > 1:
            raise self.error(f"{len(positions)} columns are called {column!r}.")
        return self._columns[positions[0]]

    def _refuse(self, wrong: pa.Array | NDArray[np.bool_], column: str, cause: str) -> None:
        if isinstance(wrong, pa.Array):
            wrong = wrong.fill_null(False).to_numpy(zero_copy_only=False)
        if wrong.any():
            row = int(wrong.argmax())
            cell = self.cell(column, row)
            raise self.error(f"{column} {cell[:40]!r} {cause}." if cell else f"{column} {cause}.", row)


def stack_tables(tables: list[Table], source: str) -> Table:
    """The rows of all, matched by column name. A column that a table lacks is empty there."""
    names = {column_key(name): name for table in tables for name in table.names}
    columns = [
        joined([t._cells(name) if t.find(name) else repeated("", len(t)) for t in tables])
        for name in names.values()
    ]
    return Table(
        source,
        list(names.values()),
        np.concatenate([table.lines for table in tables]),
        columns,
        all(table._point_is_decimal for table in tables),
        next((table._stated_decimal for table in tables if table._stated_decimal), None),
        next((table._decimal_in_doubt for table in tables if table._decimal_in_doubt), None),
        joined([repeated(t.source, len(t)) if t._files is None else t._files for t in tables]),
        tuple(dict.fromkeys(remark for table in tables for remark in table.remarks)),
        {name: written for table in tables for name, written in table._written.items()},
    )


def table_of(grid: Grid, name: str, decimal: str | None) -> Table:
    """Without empty rows and columns. `decimal` is the mark that the user stated, if any."""
    names, columns, parts = [], [], {}
    filled = np.zeros(len(grid.lines), dtype=bool)
    for position, cells in enumerate(grid.columns):
        if pa.types.is_string(cells.type):
            cells = pc.utf8_trim_whitespace(cells)
        has_text = is_filled(cells)
        if position >= len(grid.header) and has_text.any():
            raise InputError(
                f"{name}, row {grid.lines[has_text.argmax()]}: more cells than the header's {len(grid.header)}. "
                f"Put quotes around a cell that holds {grid.delimiter!r}."
            )
        title = " ".join(grid.header[position].split()) if position < len(grid.header) else ""
        if title or has_text.any():
            names.append(title or f"column {position + 1}")
            columns.append(cells)
            filled |= has_text
        if position in grid.header_parts:
            parts[title] = grid.header_parts[position]
    if not filled.any():
        raise EmptyTableError(f"{name}: there are no rows under the header.")
    stated, in_doubt = (decimal, None) if grid.delimiter else (None, decimal)
    table = Table(
        name, names, grid.lines, columns, grid.delimiter in (None, ","), stated, in_doubt, header_parts=parts
    )
    # One statement serves the forecasts and the actuals, which may come from different countries.
    usual = "." if grid.delimiter == "," else ","
    if stated and stated != usual and table._marks_in_table == {usual}:
        warn(
            f"{name}: its numbers have the decimal mark {usual!r}, so {argument('decimal')} is not applied to it."
        )
        table = replace(table, _stated_decimal=None)
    return table.take(filled)
