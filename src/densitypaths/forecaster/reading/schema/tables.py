"""Load the forecasts and the actuals as tables with the usual names, and a row for each time."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files.grid import column_key
from densitypaths.files.numerals import is_number
from densitypaths.files.table import Table, stack_tables
from densitypaths.forecaster.limits import MAX_ROWS
from densitypaths.forecaster.reading.loading.labels import no_such_labels_error, rows_with_labels
from densitypaths.forecaster.reading.loading.sources import Source, TableKind, files_in, open_table, read_each
from densitypaths.forecaster.reading.loading.window import rows_in_window
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema import libraries, names, reshaping, roles
from densitypaths.forecaster.reading.schema.layouts import draws, hub, intervals, parametric, quantiles
from densitypaths.forecaster.reading.schema.layouts.levels import quantile_levels
from densitypaths.forecaster.reading.schema.time_columns import (
    find_time_columns,
    named_like_times,
    origin_or_vintage,
    with_lone_date,
)

_FORECASTS = TableKind("forecasts", ("origin", "horizon"), "sheet")
_ACTUALS = TableKind("actuals", ("date", "value"), "actuals_sheet")
# One of these names marks the header of a table of forecasts.
_TIMES_OF_FORECASTS = (*names.ORIGIN, *names.DATE, "horizon", "fold")


@dataclass
class TableLoader:
    """Loads the tables of one call, and keeps track of the user's roles whose columns it has met."""

    options: Options
    scipy_distributions: np.ndarray | None = None  # the objects of a data frame's column `distribution`
    _roles_found: set[str] = field(default_factory=set)

    def forecasts(self, source: Source, actuals: object) -> Table:
        """Return the selected rows that describe densities at horizons."""
        if isinstance(source, pd.DataFrame) and parametric.DISTRIBUTION in source:
            self.scipy_distributions = source[parametric.DISTRIBUTION].to_numpy()
            source = source.assign(**{parametric.DISTRIBUTION: np.arange(len(source))})
        table = self.selected_rows(source, self.options.select, actuals)
        if hub.is_hub(table):
            return hub.usable_rows(table, rows_in_window(table, origin_or_vintage(table), self.options))
        return table

    def selected_rows(self, source: Source, select: Mapping[str, str], actuals: object) -> Table:
        """Return every row of the forecasts that has these labels. In a folder, the file of `actuals` is skipped."""
        if isinstance(source, str | os.PathLike) and Path(source).is_dir():
            whole = self._folder(Path(source), select, actuals)
        else:
            whole = self._file_of_forecasts(source)
        if not len(table := rows_with_labels(whole, select, named_like_times(whole))):
            raise no_such_labels_error(whole, select)
        return table

    def actuals(self, source: Source | pd.Series) -> Table:
        """Return the table of the actuals, which may hold several series and vintages."""
        if isinstance(source, pd.Series):
            source = pd.DataFrame({"date": source.index, "value": source.to_numpy()})
        elif isinstance(source, pd.DataFrame) and isinstance(source.index, pd.PeriodIndex | pd.DatetimeIndex):
            has_dates = any(column_key(str(name)) in names.DATE for name in source)
            source = source.reset_index(drop=True) if has_dates else source.rename_axis("date")
        own = roles.of_actuals(self.options.columns)
        table = self._with_roles(self._open(source, _ACTUALS, own), own, "date")
        table = with_lone_date(reshaping.actuals_with_periods_as_rows(table))
        if self.options.frequency == "integer" and table.has_integer_index and not table.find(*names.DATE):
            table = table.with_index_as("date").with_remark("The actuals' index numbers their periods")
        if not table.find(*names.DATE):
            raise table.error(
                f"say which column holds the dates, with {argument('columns', {'date': ...})}; "
                f"{names.columns_of(table)}."
            )
        return table

    def unknown_columns(self, forecasts: Table, actuals: Table | None) -> list[InputError]:
        """Return an error for each column that an option names, and that neither table has."""
        errors = []
        for column in self.options.select:
            if not (forecasts.find(column) or (actuals and actuals.find(column))):
                errors.append(
                    forecasts.error(f"no column {column!r} to select by; {names.columns_of(forecasts)}.")
                )
        for role, name in self.options.columns.items():
            if role not in self._roles_found:
                cause = f"no column {name!r} for the role {role}; {names.columns_of(forecasts)}."
                if actuals and role in roles.of_actuals(self.options.columns):
                    cause += f" Nor is there one in {actuals.source}, where {names.columns_of(actuals)}."
                errors.append(forecasts.error(cause))
        return errors

    def _file_of_forecasts(self, source: Source) -> Table:
        own = self.options.columns
        table = reshaping.with_series_as_rows(self._open(source, _FORECASTS, own))
        # Where the periods are columns, the roles that are left may belong to the labels of rows.
        left = {role: name for role, name in own.items() if not roles.has_column(table, role, name)}
        table = self._with_roles(table, own, "target_date")
        table = self._with_roles(
            reshaping.forecasts_with_periods_as_rows(table, left.values()), left, "target_date"
        )
        table = libraries.with_usual_names(table)
        # Beside a horizon, an unknown column of dates could be either end of the forecast, or neither.
        if not table.find(*names.HORIZON):
            table = with_lone_date(table, has_other_role=roles.is_role)
        has_times = table.find(*names.ORIGIN, *names.HORIZON, *names.DATE)
        if self.options.frequency == "integer" and table.has_integer_index and not has_times:
            table = table.with_index_as("target_date").with_remark(
                "The data frame's index numbers the periods"
            )
        return libraries.with_horizons_from_folds(table, self.options)

    def _folder(self, folder: Path, select: Mapping[str, str], actuals: object) -> Table:
        """Return the selected rows of all its files. If there are none, one whole file shows the labels it has."""
        paths = hub.files_of_model(files_in(hub.output_folder(folder), actuals), select)
        tables, rows = [], 0
        for table in read_each(
            folder, paths, lambda path: hub.with_model(self._file_of_forecasts(path), path)
        ):
            tables.append(rows_with_labels(table, select, named_like_times(table)))
            rows += len(tables[-1])
            if rows > MAX_ROWS:
                raise InputError(
                    f"{folder}: beyond the limit of {MAX_ROWS:,} rows. Narrow it with {argument('select')}."
                )
        return stack_tables(_with_common_names(tables) if rows else [table], str(folder))

    def _open(self, source: Source, kind: TableKind, own: Mapping[str, str]) -> Table:
        usual_times, fewest_columns = (_TIMES_OF_FORECASTS, 3) if kind is _FORECASTS else (names.DATE, 2)
        times = {*usual_times, *(column_key(name) for role, name in own.items() if roles.is_time_role(role))}
        named_by_user = set(map(column_key, own.values()))

        def is_header(keys: list[str]) -> bool:
            has_horizons = (
                kind is _FORECASTS and sum(1 for key in keys if names.ONE_HORIZON.fullmatch(key)) > 1
            )
            is_marked = has_horizons or not named_by_user.isdisjoint(keys)
            # Beside numbers, such a name is the label of a row.
            has_names = not times.isdisjoint(keys) or (is_marked and not any(map(is_number, keys)))
            return has_names and sum(map(bool, keys)) >= fewest_columns

        return reshaping.with_whole_dates(open_table(source, kind, is_header, self.options), own.values())

    def _with_roles(self, table: Table, own: Mapping[str, str], date: str) -> Table:
        self._roles_found.update(role for role, name in own.items() if roles.has_column(table, role, name))
        return roles.with_roles(table, own, date)


def _with_common_names(tables: list[Table]) -> list[Table]:
    """Give each role one name in all the files of a folder: that of the last file, which is usually the latest."""
    if len({frozenset(map(column_key, table.names)) for table in tables}) == 1:
        return tables
    roles_by_file = [_columns_by_role(table) if len(table) else {} for table in tables]
    # A name such as `date` is used only if no file has a more specific one for the role.
    vague = {*names.DATE, *names.VINTAGE} - set(names.TARGET_DATE)
    common: dict[Hashable, str] = {}
    for own in roles_by_file:
        common |= {
            role: name for role, name in own.items() if role not in common or column_key(name) not in vague
        }
    return [
        table.renamed({name: common[role] for role, name in own.items() if not table.find(common[role])})
        for table, own in zip(tables, roles_by_file, strict=True)
    ]


def _columns_by_role(table: Table) -> dict[Hashable, str]:
    """Return the column of each role that has several possible names. The role of a quantile is its level."""
    times = find_time_columns(table)
    columns: dict[Hashable, str | None] = {
        "origin": times.origin or origin_or_vintage(table),
        "horizon": table.find(*names.HORIZON),
        "target": times.target or table.find(*names.TARGET_DATE),
    }
    columns |= {role: table.find(*role) for role in (quantiles.LEVEL, draws.DRAW)}
    columns |= {level: name for name, level in quantile_levels(table.names).items()}
    columns |= {end: name for name in table.names if (end := intervals.end_of(name))}
    if layout := parametric.Parameters.find(table):
        columns |= dict(zip(layout.family.parameters, layout.value_columns, strict=True))
    return {role: name for role, name in columns.items() if name}
