"""From a file, a folder or a data frame to a table of forecasts or of actuals."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from densitypaths.errors import InputError
from densitypaths.files.grid import HeaderTest, column_key
from densitypaths.files.tables import Table, read_table, stack_tables
from densitypaths.forecaster.limits import MAX_ROWS
from densitypaths.forecaster.reading import columns

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame
_SUFFIXES = (".csv", ".tsv", ".parquet", ".xlsx", ".xls")
_MODEL = "model_id"


@dataclass(frozen=True)
class Format:
    """What a file may leave open."""

    frequency: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def read(
        self, source: Source, role: str, is_header: HeaderTest, expected: str, sheet: str | None
    ) -> Table:
        if not isinstance(source, str | os.PathLike | pd.DataFrame):
            raise InputError(f"The {role} must be a path or a data frame, not {type(source).__name__}.")
        return read_table(
            source,
            name=role if isinstance(source, pd.DataFrame) else None,
            is_header=is_header,
            expected=expected,
            sheet=sheet,
            decimal=self.decimal,
            encoding=self.encoding,
        )


def forecast_table(
    source: Source, select: Mapping[str, str], form: Format, sheet: str | None, actuals: object
) -> Table:
    """The selected rows. A hub's files are labelled with their folder's name, as `model_id`."""

    def read(part: Source) -> Table:
        return form.read(part, "forecasts", _heads_forecasts, "the columns origin and horizon", sheet)

    if not (isinstance(source, str | os.PathLike) and Path(source).is_dir()):
        return _selected_or_refused([read(source)], select, None)
    folder = Path(source, "model-output") if Path(source, "model-output").is_dir() else Path(source)
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in _SUFFIXES
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        and not (isinstance(actuals, str | os.PathLike) and path.resolve() == Path(actuals).resolve())
    ]
    if not paths:
        raise InputError(f"{source}: the folder holds no CSV, Excel or Parquet file.")
    model = next((text for column, text in select.items() if column_key(column) == _MODEL), "")
    paths = [path for path in paths if path.parent.name.casefold() == model.casefold()] or paths
    tables, rows = [], 0
    for path in paths:
        table = read(path)
        if table.find("output_type") and not table.find(_MODEL):
            table = table.with_label(_MODEL, path.resolve().parent.name)
        tables.append(selected(table, select))
        if (rows := rows + len(tables[-1])) > MAX_ROWS:
            raise InputError(f"{source}: beyond the limit of {MAX_ROWS:,} rows. Narrow it with --select.")
    return _selected_or_refused(tables, select, str(source))


def actuals_table(source: Source | pd.Series, form: Format, sheet: str | None) -> Table:
    if isinstance(source, pd.Series):
        source = pd.DataFrame({"date": source.index, "value": source.to_numpy()})
    elif isinstance(source, pd.DataFrame) and isinstance(source.index, pd.PeriodIndex | pd.DatetimeIndex):
        dated = _heads_actuals([column_key(str(name)) for name in source])
        source = source.reset_index(drop=True) if dated else source.rename_axis("date")
    return form.read(source, "actuals", _heads_actuals, "the columns date and value", sheet)


def selected(table: Table, select: Mapping[str, str]) -> Table:
    """The rows with these labels, in whichever of the columns the table has."""
    for column, wanted in select.items():
        if table.find(column):
            codes, texts = table.labels(column)
            table = table.take(np.array([same_label(text, wanted) for text in texts], bool)[codes])
    return table


def same_label(one: str, other: str) -> bool:
    """Spreadsheets turn 06 into 6."""
    if one.isdecimal() and other.isdecimal():
        return one.lstrip("0") == other.lstrip("0")
    return one.casefold() == other.casefold()


def how_to_choose(column: str) -> str:
    return f"Choose one with --select {column}=..., or run each with --by {column}."


def listed(texts: list[str]) -> str:
    return ", ".join(repr(text[:40]) for text in texts[:5]) + (", ..." if len(texts) > 5 else "")


def _selected_or_refused(tables: list[Table], select: Mapping[str, str], folder: str | None) -> Table:
    table = selected(stack_tables(tables, folder) if folder else tables[0], select)
    if not len(table):
        raise table.error(
            f"no row has {' and '.join(f'{column} {text!r}' for column, text in select.items())}."
        )
    return table


def _heads_forecasts(keys: list[str]) -> bool:
    return sum(map(bool, keys)) > 2 and bool(set(keys) & {*columns.ORIGIN, *columns.DATE, "horizon"})


def _heads_actuals(keys: list[str]) -> bool:
    return sum(map(bool, keys)) > 1 and bool(set(keys) & set(columns.DATE))
