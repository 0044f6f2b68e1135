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

EVIDENCE_ROWS = 1000  # the rows that are sampled to tell what a column holds
MAX_COLUMNS_LISTED = 20


@dataclass(frozen=True, eq=False)
class Table:
    """An immutable table. Columns are addressed by name, in any case and spacing, and rows by position from 0."""

    source: str
    names: list[str]  # as written; a column without a name is called `column 3`
    lines: NDArray[np.int64]  # each row's number as an editor or spreadsheet shows it
    _columns: list[pa.Array]
    _point_is_decimal: bool  # whether the format alone rules out that 1.234 means 1234
    # The decimal mark that the user stated applies to every cell of a text file. In a workbook or a data frame it
    # applies only to text cells that are ambiguous.
    _stated_decimal: str | None
    _decimal_if_ambiguous: str | None
    _files: pa.Array | None = None  # the file of each row, in a table made of several
    remarks: tuple[str, ...] = ()  # notes on what was assumed in reading it, for a summary
    _written: Mapping[str, str] = field(default_factory=dict)  # a renamed column's name in the file
    # For each name that took several rows of the header, the part on each row.
    header_parts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    _index: pd.Index | None = None  # the index of the data frame that was read, if it holds whole numbers
    percentages_are_fractions: bool = False  # whether `numbers` reads 3.0% as 0.03

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, *names: str) -> str | None:
        """Return the first of these columns that the table has, as the table spells it."""
        positions = next((found for name in names if (found := self._positions.get(column_key(name)))), None)
        return self.names[positions[0]] if positions else None

    @property
    def unique_names(self) -> list[str]:
        """The names that occur only once. A repeated name is an error only if its column is needed."""
        return [self.names[positions[0]] for positions in self._positions.values() if len(positions) == 1]

    def take(self, rows: ArrayLike) -> Self:
        """Return the rows chosen by a mask or by positions, with their original line numbers."""
        rows = np.asarray(rows)
        if rows.dtype == bool and rows.all():
            return self
        chosen = np.arange(len(self))[rows]
        positions = pa.array(chosen)
        columns = [cells.take(positions) for cells in self._columns]
        files = None if self._files is None else self._files.take(positions)
        return replace(self, lines=self.lines[chosen], _columns=columns, _files=files)

    def combinations(self, columns: Iterable[str]) -> NDArray[np.int64]:
        """Number the combinations of these columns' labels in sorted order, and return each row's number."""
        combined = np.zeros(len(self), np.int64)
        for column in columns:
            codes, texts = self.labels(column)
            ranks = np.argsort(np.argsort(np.array(texts, dtype=object)))
            combined = pd.factorize(combined * len(texts) + ranks[codes], sort=True)[0]
        return combined

    def count_distinct(self, *columns: str) -> int:
        """Return how many different combinations of labels these columns hold."""
        return int(self.combinations(columns).max(initial=-1)) + 1

    def tells_apart(self, column: str, others: Sequence[str]) -> bool:
        """Return whether a column differs between some rows that are alike in the other columns."""
        return self.count_distinct(column, *others) > self.count_distinct(*others)

    def groups(self, columns: Sequence[str]) -> Iterator[tuple[tuple[str, ...], Self]]:
        """Yield each combination of these columns' labels, in sorted order, with its rows."""
        codes = self.combinations(columns)
        for rows in np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum())[:-1]:
            part = self.take(rows)
            yield tuple(part.cell(column, 0) for column in columns), part

    def with_label(self, name: str, text: str) -> Self:
        """Add or replace a column that has the same text on every row."""
        return self._with_cells(name, repeated(text, len(self)))

    def with_column(self, name: str, codes: NDArray[np.integer], texts: list[str]) -> Self:
        """Add or replace a column, given in the form that `labels` returns."""
        return self._with_cells(name, from_codes(codes, texts))

    @property
    def has_integer_index(self) -> bool:
        """Whether it comes from a data frame whose index holds whole numbers, which may number its periods."""
        return self._index is not None

    def with_index_as(self, name: str) -> Self:
        """Make a column of the data frame's integer index. A named index is already a column, which is renamed."""
        assert self._index is not None
        if self._index.name and (column := self.find(str(self._index.name))):
            return self.renamed({column: name})
        codes, labels = pd.factorize(self._index[self.lines - 1])
        return self.with_column(name, codes, [str(label) for label in labels])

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
        """Return the name that a column had in the file, before it was renamed."""
        return self._written.get(column, column)

    def with_remark(self, text: str) -> Self:
        return replace(self, remarks=(*self.remarks, text))

    def melted(self, columns: list[str], name: str, value: str) -> Self:
        """Reshape from wide to long, as `pandas.melt` does.

        Each number in these columns gets a row, with its column's name under `name` and the number under `value`.
        """
        values = np.concatenate([self.numbers(column, missing=True, infinite=True) for column in columns])
        if not len(kept := np.flatnonzero(~np.isnan(values))):
            raise EmptyTableError(f"{self.source}: the columns {listed(columns)} hold no number.")
        column_of, row_of = np.divmod(kept, len(self))
        long = self.without(columns).take(row_of).with_column(name, column_of, columns)
        return long._with_cells(value, pa.array(values[kept]))

    def spread(self, name: str, value: str) -> Self:
        """Reshape from long to wide: each label under `name` gets a column, with its numbers from under `value`."""
        others = self.without([name, value])
        codes, labels = self.labels(name)
        _, first, row_of = np.unique(
            others.combinations(others.names), return_index=True, return_inverse=True
        )
        is_first = ~pd.Series(row_of * len(labels) + codes).duplicated().to_numpy()
        self.require(
            is_first,
            f"an earlier row has the same label in {name}. If the table holds several forecasts, give each of their "
            "rows an origin or a label that tells them apart.",
        )
        values = np.full((len(labels), len(first)), np.nan)
        values[codes, row_of] = self.numbers(value, infinite=True)
        wide = others.take(first)
        cells = [pa.array(column, from_pandas=True) for column in values]
        return replace(wide, names=[*wide.names, *labels], _columns=[*wide._columns, *cells])

    def headless(self) -> Self:
        """Turn the names into the first row, for a file that has no header."""
        columns = [
            joined([pa.array([name]), cells]) for name, cells in zip(self.names, self._columns, strict=True)
        ]
        names = [f"column {position + 1}" for position in range(len(columns))]
        return replace(self, names=names, lines=np.r_[self.lines[0] - 1, self.lines], _columns=columns)

    def place(self, row: int | np.integer) -> str:
        """Return the file and the row's number in it, for a message."""
        file = self.source if self._files is None else self._files[int(row)].as_py()
        return f"{file}, row {self.lines[row]}"

    def without_cells(self) -> Self:
        """Return a table that is small to keep, and can only say where each row stands in its file."""
        return replace(self, names=[], _columns=[], _index=None)

    def error(self, cause: str, row: int | np.integer | None = None) -> InputError:
        return InputError(f"{self.source if row is None else self.place(row)}: {cause}")

    def require(self, valid: NDArray[np.bool_], cause: str) -> None:
        """Refuse the first row that is not valid."""
        if not valid.all():
            raise self.error(cause, valid.argmin())

    def labels(self, column: str) -> tuple[NDArray[np.int64], list[str]]:
        """Return a code for each row, and the distinct texts that the codes index, in order of appearance."""
        return encoded(self._cells(column))

    def cell(self, column: str, row: int | np.integer) -> str:
        return as_text(self._cells(column).take([int(row) % len(self)]))[0].as_py()

    def missing(self, column: str) -> NDArray[np.bool_]:
        """Return which cells are empty, or say NA or the like."""
        codes, texts = self.labels(column)
        return numerals.is_missing(pa.array(texts, pa.string())).to_numpy(zero_copy_only=False)[codes]

    def text(self, column: str) -> NDArray[np.object_]:
        codes, texts = self.labels(column)
        return np.array(texts, dtype=object)[codes]

    def numbers(self, column: str, *, missing: bool = False, infinite: bool = False) -> NDArray[np.float64]:
        """Return the column as floats. Missing values (as NaN) and infinities are errors unless they are allowed.

        The package's rates are in per cent, so 3.0% is read as 3.0. A warning says so, since other cells, files and
        options may hold fractions.
        """
        values = self._floats(column, missing, infinite)
        percentages = self.percentages(column)
        if self.percentages_are_fractions:
            values[percentages] /= 100
        elif percentages.any():
            warn(
                f"{self.source}: percentages are read as they are shown, so 3.0% is 3.0 and not 0.03. Other numbers, "
                "in files and in options, must be in per cent too.",
                code="percentages-as-shown",
            )
        return values

    def probabilities(self, column: str) -> NDArray[np.float64]:
        """Return the column as finite floats, in which 5% is 0.05."""
        values = self._floats(column, missing=False, infinite=False)
        return np.where(self.percentages(column), values / 100, values)

    def holds_numbers(self, column: str) -> bool:
        """Return whether most of the column's cells, apart from missing ones, are numbers."""
        cells = self._cells(column)
        if pa.types.is_floating(cells.type):
            return cells.null_count < len(cells)
        cells = as_text(cells)
        cells = numerals.tidy(cells.filter(pc.invert(numerals.is_missing(cells)))[:EVIDENCE_ROWS])
        is_number = pc.or_(numerals.written_with(cells, "."), numerals.written_with(cells, ","))
        return (pc.mean(is_number).as_py() or 0) > 0.5

    def _with_cells(self, name: str, cells: pa.Array) -> Self:
        others = self.without([name])
        return replace(
            self, names=[*others.names, self.find(name) or name], _columns=[*others._columns, cells]
        )

    def _floats(self, column: str, missing: bool, infinite: bool) -> NDArray[np.float64]:
        parsed = self._cells(column)
        if not pa.types.is_floating(parsed.type):
            parsed = self._parsed(column)
        values = parsed.to_numpy(zero_copy_only=False, writable=True)
        if not missing:
            self._refuse(np.isnan(values), column, "is missing")
        if not infinite:
            self._refuse(np.isinf(values), column, "is not finite")
        return values

    def percentages(self, column: str) -> NDArray[np.bool_]:
        """Return which of the column's cells end in a percent sign."""
        cells = self._cells(column)
        if pa.types.is_floating(cells.type):
            return np.zeros(len(cells), bool)
        if pa.types.is_dictionary(cells.type):
            return numerals.is_percentage(cells.dictionary).take(cells.indices).to_numpy(zero_copy_only=False)
        return numerals.is_percentage(cells).to_numpy(zero_copy_only=False)

    def _parsed(self, column: str) -> pa.Array:
        cells = self._cells(column)
        if pa.types.is_dictionary(cells.type):  # each distinct text need be parsed only once
            codes, texts = self.labels(column)
            distinct = self._plain_numbers(numerals.without_missing(pa.array(texts, pa.string())))
            if distinct is not None:
                return distinct.take(codes)
        present = numerals.without_missing(as_text(cells))
        parsed = self._plain_numbers(present)
        if parsed is None:
            parsed = self._plain_numbers(numerals.without_percent_signs(present))
        return self._localised_numbers(column, numerals.tidy(present)) if parsed is None else parsed

    def _plain_numbers(self, cells: pa.Array) -> pa.Array | None:
        """Parse numbers quickly. Return None unless they have no thousands separators and a clear decimal mark."""
        marks = {mark for mark in ".," if pc.any(pc.match_substring(cells, mark)).as_py()}
        known_mark = self._stated_decimal or ("." if self._point_is_decimal else None)
        if marks and marks != {known_mark}:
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
        """Parse numbers in any style. The column, or else the table, must show whether 1.234 is a fraction."""
        if self._stated_decimal:
            mark = self._stated_decimal
            readable = numerals.written_with(cells, mark)
            self._refuse(pc.invert(readable), column, f"is not a number with the decimal mark {mark!r}")
            return numerals.with_plain_point(cells, mark).cast(pa.float64())
        point, comma = numerals.written_with(cells, "."), numerals.written_with(cells, ",")
        self._refuse(pc.invert(pc.or_(point, comma)), column, "is not a number")
        marks = numerals.marks_shown(point, comma)
        unclear = pc.match_substring_regex(cells, numerals.FRACTION_OR_THOUSANDS)
        if not marks and pc.any(unclear).as_py():
            marks = {self._decimal_if_ambiguous} if self._decimal_if_ambiguous else self._marks_in_table
        if len(marks) != 1:
            advice = f"state the decimal mark with {argument('decimal')}"
            self._refuse(unclear, column, f"may be a fraction or thousands; {advice}")
        use_comma = comma if marks == {","} else pc.invert(point)
        if_comma, if_point = numerals.with_plain_point(cells, ","), numerals.with_plain_point(cells, ".")
        return pc.if_else(use_comma, if_comma, if_point).cast(pa.float64())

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
                f"no column {column!r}; the columns are {listed(self.names, MAX_COLUMNS_LISTED)}."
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
    """Concatenate the tables' rows, matching columns by name. A column that a table lacks is empty there."""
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
        next((table._decimal_if_ambiguous for table in tables if table._decimal_if_ambiguous), None),
        joined([repeated(t.source, len(t)) if t._files is None else t._files for t in tables]),
        tuple(dict.fromkeys(remark for table in tables for remark in table.remarks)),
        {name: written for table in tables for name, written in table._written.items()},
    )


def table_of(grid: Grid, name: str, decimal: str | None) -> Table:
    """Make a table of a grid, without its empty rows and columns. `decimal` is the mark that the user stated."""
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
    stated, if_ambiguous = (decimal, None) if grid.delimiter else (None, decimal)
    table = Table(
        name,
        names,
        grid.lines,
        columns,
        _point_is_decimal=grid.delimiter in (None, ","),
        _stated_decimal=stated,
        _decimal_if_ambiguous=if_ambiguous,
        header_parts=parts,
        _index=grid.index,
    )
    # One statement serves the forecasts and the actuals, which may come from different countries.
    usual = "." if grid.delimiter == "," else ","
    if stated and stated != usual and table._marks_in_table == {usual}:
        warn(
            f"{name}: its numbers have the decimal mark {usual!r}, so {argument('decimal')} is not applied to it.",
            code="decimal-mark-not-applied",
        )
        table = replace(table, _stated_decimal=None)
    return table.take(filled)
