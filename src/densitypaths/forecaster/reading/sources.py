"""From a file, a folder or a data frame to a table of forecasts or of actuals, with the usual names."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, warn
from densitypaths.files.frames import Frame
from densitypaths.files.grid import EmptyTableError, NoHeaderError, column_key
from densitypaths.files.opening import read_table
from densitypaths.files.table import Table, stack_tables
from densitypaths.files.workbooks import SeveralSheetsError
from densitypaths.forecaster.limits import MAX_ROWS
from densitypaths.forecaster.reading import columns as names
from densitypaths.forecaster.reading import roles
from densitypaths.forecaster.reading.labels import listed, selected
from densitypaths.forecaster.reading.layouts import hub, in_our_words, nixtla, skforecast

Source: TypeAlias = str | os.PathLike[str] | Frame
_SUFFIXES = (".csv", ".tsv", ".parquet", ".xlsx", ".xls")
_MODEL = "model_id"


@dataclass(frozen=True)
class Format:
    """What a file may leave open."""

    frequency: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # each role's column
    roles_found: set[str] = field(default_factory=set, init=False, compare=False)  # in the tables read so far

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", roles.checked(self.columns))


@dataclass(frozen=True)
class _Kind:
    """How the two kinds of table differ."""

    name: str
    fewest_columns: int
    time_columns: tuple[str, ...]  # one of them marks the header
    expected: str
    date_column: str
    sheet_argument: str


_FORECASTS = _Kind(
    "forecasts",
    3,
    (*names.ORIGIN, *names.DATE, "horizon", "fold"),
    "the columns origin and horizon",
    "target_date",
    "sheet",
)
_ACTUALS = _Kind("actuals", 2, names.DATE, "the columns date and value", "date", "actuals_sheet")


def forecast_table(
    source: Source, select: Mapping[str, str], form: Format, sheet: str | None, actuals: object
) -> Table:
    """The selected rows that describe densities at horizons."""
    rows = selected_rows(source, select, form, sheet, actuals)
    return hub.without_seasonal_targets(hub.one_output_type(rows))


def selected_rows(
    source: Source, select: Mapping[str, str], form: Format, sheet: str | None, actuals: object
) -> Table:
    """Every row with these labels. In a folder, the file of the `actuals` is passed over."""

    def read(part: Source) -> Table:
        table = in_our_words(_read(part, _FORECASTS, form, sheet))
        # Beside a horizon, an unknown column of dates could be either end of the forecast, or neither.
        if not table.find(*names.HORIZON):
            table = roles.with_lone_date(table)
        return skforecast.with_horizons(table, form.frequency, form.date_order)

    if isinstance(source, str | os.PathLike) and Path(source).is_dir():
        whole = _read_folder(Path(source), read, select, actuals)
    else:
        whole = read(source)
    if not len(table := selected(whole, select)):
        raise _none_selected(whole, select)
    return table


def actuals_table(source: Source | pd.Series, form: Format, sheet: str | None) -> Table:
    if isinstance(source, pd.Series):
        source = pd.DataFrame({"date": source.index, "value": source.to_numpy()})
    elif isinstance(source, pd.DataFrame) and isinstance(source.index, pd.PeriodIndex | pd.DatetimeIndex):
        dated = any(column_key(str(name)) in names.DATE for name in source)
        source = source.reset_index(drop=True) if dated else source.rename_axis("date")
    table = roles.with_lone_date(_read(source, _ACTUALS, form, sheet))
    if not table.find(*names.DATE):
        raise table.error(
            f"say which column holds the dates, with {argument('columns', {'date': ...})}; "
            f"the columns are {listed(table.names)}."
        )
    return nixtla.actuals_with_value(table)


def own_actuals(table: Table) -> Table | None:
    """The outcomes that one series' forecasts carry on their own rows, once for each date."""
    date = table.find(*names.TARGET_DATE) or table.find(*names.DATE)
    if not (date and table.find(names.OBSERVED) and table.holds_numbers(names.OBSERVED)):
        return None
    outcomes = pd.DataFrame(
        {"date": table.labels(date)[0], "value": table.numbers(names.OBSERVED, missing=True)}
    )
    distinct = outcomes.dropna().drop_duplicates()
    if (revised := distinct["date"].duplicated()).any():
        row = int(revised.idxmax())
        warn(
            f"{table.place(row)}: {table.cell(date, row)} has another outcome on an earlier row, so the forecasts' own "
            f"outcomes are not used. Give them with {argument('actuals')}."
        )
        return None
    return (
        table.only([date, names.OBSERVED])
        .take(distinct.index)
        .renamed({date: "date", names.OBSERVED: "value"})
    )


def check_columns(form: Format, forecasts: Table, actuals: Table | None) -> None:
    """Refuse a role whose column neither table had, once both are read."""
    for role, name in form.columns.items():
        if role not in form.roles_found:
            present = [*forecasts.names, *(actuals.names if actuals else [])]
            raise forecasts.error(
                f"no column {name!r} for the role {role}; the columns are {', '.join(present)[:300]}."
            )
    if idle := roles.outranked(forecasts, form.columns):
        warn(
            f"{forecasts.source}: {argument('columns')} has no effect for {listed(idle)}, since other columns "
            "describe the densities. Remove those to use these."
        )


def _read(source: Source, kind: _Kind, form: Format, sheet: str | None) -> Table:
    own = form.columns if kind is _FORECASTS else roles.of_actuals(form.columns)
    marks = {*kind.time_columns, *map(column_key, own.values())}

    def is_header(keys: list[str]) -> bool:
        return sum(map(bool, keys)) >= kind.fewest_columns and not marks.isdisjoint(keys)

    if isinstance(source, bytes):
        raise InputError(f"The {kind.name} must be a path or a data frame, not bytes.")
    try:
        table = read_table(
            source,
            name=None if isinstance(source, str | os.PathLike) else kind.name,
            is_header=is_header,
            expected=kind.expected,
            sheet=sheet,
            decimal=form.decimal,
            encoding=form.encoding,
            dated=True,
        )
    except SeveralSheetsError as error:
        raise InputError(f"{error} Name one with {argument(kind.sheet_argument)}.") from None
    except NoHeaderError as error:
        example = argument("columns", {"origin" if kind is _FORECASTS else "date": ...})
        raise InputError(f"{error} If they have other names, say which is which, as in {example}.") from None
    form.roles_found.update(role for role, name in own.items() if roles.finds(table, role, name))
    return roles.with_roles(table, own, kind.date_column)


def _read_folder(
    source: Path, read: Callable[[Path], Table], select: Mapping[str, str], actuals: object
) -> Table:
    """The selected rows of all its files, or else one file whole. A hub's are labelled with their folder's name."""
    tables, empty, rows, table = [], [], 0, None
    for path in _files_in(source, select, actuals):
        try:
            table = read(path)
        except EmptyTableError:
            empty.append(str(path))
            continue
        if hub.recognises(table) and not table.find(_MODEL):
            table = table.with_label(_MODEL, path.resolve().parent.name)
        tables.append(selected(table, select))
        if (rows := rows + len(tables[-1])) > MAX_ROWS:
            raise InputError(
                f"{source}: beyond the limit of {MAX_ROWS:,} rows. Narrow it with {argument('select')}."
            )
    if table is None:
        raise InputError(f"{source}: no file in the folder has any rows.")
    if empty:
        count = (
            f"{len(empty)} files have no rows, and are" if len(empty) > 1 else "a file has no rows, and is"
        )
        warn(f"{source}: {count} skipped: {listed(empty)}.")
    return stack_tables(tables if rows else [table], str(source))


def _files_in(source: Path, select: Mapping[str, str], actuals: object) -> list[Path]:
    folder = source / "model-output" if (source / "model-output").is_dir() else source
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
    return [path for path in paths if path.parent.name.casefold() == model.casefold()] or paths


def _none_selected(table: Table, select: Mapping[str, str]) -> InputError:
    wanted = " and ".join(f"{column} {text!r}" for column, text in select.items())
    for column, text in select.items():
        if table.find(column) and not len(selected(table, {column: text})):
            return table.error(
                f"no row has {wanted}. Among the labels of {column} are {listed(table.labels(column)[1])}."
            )
    return table.error(f"no row has {wanted}.")
