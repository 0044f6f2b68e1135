"""A folder of forecasts as one table."""

import os
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.grid import EmptyTableError, column_key
from densitypaths.files.table import Table, stack_tables
from densitypaths.forecaster.limits import MAX_ROWS
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.labels import selected
from densitypaths.forecaster.reading.layouts import draws, hub, intervals, parametric, quantiles
from densitypaths.forecaster.reading.layouts.levels import quantile_levels
from densitypaths.forecaster.reading.time_columns import time_columns, vintage_column

_SUFFIXES = (".csv", ".tsv", ".parquet", ".xlsx", ".xls")
_MODEL = "model_id"


def read_folder(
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
        warn(f"{source}: {count} skipped: {listed(empty, quoted=True)}.")
    return stack_tables(_named_alike(tables) if rows else [table], str(source))


def _named_alike(tables: list[Table]) -> list[Table]:
    """Files may call one role by different names. All take that of the last file, which is usually the latest."""
    if len({frozenset(map(column_key, table.names)) for table in tables}) == 1:
        return tables
    roles = [_roles(table) if len(table) else {} for table in tables]
    names: dict[Hashable, str] = {}
    for own in roles:
        # A name such as `date` does not tell its role, so it gives way to any that does.
        names |= {role: name for role, name in own.items() if role not in names or not _is_vague(name)}
    return [
        table.renamed({name: names[role] for role, name in own.items() if not table.find(names[role])})
        for table, own in zip(tables, roles, strict=True)
    ]


def _roles(table: Table) -> dict[Hashable, str]:
    """The column of each role that has several names. A quantile's role is its level."""
    times = time_columns(table)
    roles: dict[Hashable, str | None] = dict(times._asdict().items())
    roles["origin"] = times.origin or vintage_column(table)
    roles |= {names: table.find(*names) for names in (quantiles.LEVEL, draws.DRAW)}
    roles |= {level: name for name, level in quantile_levels(table.names).items()}
    roles |= {end: name for name in table.names if (end := intervals.end_of(name))}
    for family in parametric.FAMILIES.values():
        if all(found := [table.find(*names) for names in family]):
            roles |= dict(zip(family, found, strict=True))
            break
    return {role: name for role, name in roles.items() if name}


def _is_vague(name: str) -> bool:
    return column_key(name) in {*columns.DATE, *columns.VINTAGE} - set(columns.TARGET_DATE)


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
