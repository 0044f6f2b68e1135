"""From a file, a folder or a data frame to a table of forecasts or of actuals, with the usual names."""

import numbers
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import WEEKDAYS
from densitypaths.files.frames import Frame
from densitypaths.files.grid import NoHeaderError, column_key
from densitypaths.files.numerals import is_number
from densitypaths.files.opening import read_table
from densitypaths.files.table import MOST_COLUMNS_LISTED, Table
from densitypaths.files.workbooks import SeveralSheetsError
from densitypaths.forecaster.limits import MAX_HORIZONS
from densitypaths.forecaster.reading import columns as names
from densitypaths.forecaster.reading import reshaping, roles
from densitypaths.forecaster.reading.folders import read_folder
from densitypaths.forecaster.reading.labels import selected
from densitypaths.forecaster.reading.layouts import hub, in_our_words, nixtla, skforecast
from densitypaths.forecaster.reading.window import Window

Source: TypeAlias = str | os.PathLike[str] | Frame
WEEK_ENDS = tuple(day.lower() for day in WEEKDAYS)


@dataclass(frozen=True)
class Format:
    """What a file may leave open."""

    frequency: str | None = None
    week_ends: str | None = None
    nowcast_horizon: int | None = None
    last_observed: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # each role's column
    roles_found: set[str] = field(default_factory=set, init=False, compare=False)  # in the tables read so far

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", roles.checked(self.columns))
        if self.nowcast_horizon is not None and not (
            isinstance(self.nowcast_horizon, numbers.Integral) and abs(self.nowcast_horizon) <= MAX_HORIZONS
        ):
            raise InputError(f"{argument('nowcast_horizon')} must be a whole number, up to {MAX_HORIZONS}.")
        if self.week_ends is None:
            return
        if (day := str(self.week_ends).lower()) not in WEEK_ENDS:
            raise InputError(f"{argument('week_ends')} must be one of {', '.join(WEEK_ENDS)}, not {day!r}.")
        if self.frequency not in (None, "weekly", code := f"W-{day.upper()}"):
            raise InputError(f"{argument('week_ends')} is for weekly forecasts, not {self.frequency} ones.")
        object.__setattr__(self, "frequency", code)

    @property
    def states_week_end(self) -> bool:
        """Also as pandas does, with a frequency such as W-SAT."""
        return str(self.frequency).startswith("W-")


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
    source: Source,
    select: Mapping[str, str],
    form: Format,
    sheet: str | None,
    actuals: object,
    window: Window,
) -> Table:
    """The selected rows that describe densities at horizons."""
    rows = selected_rows(source, select, form, sheet, actuals)
    if hub.recognises(rows):  # a model may have changed its type of output
        (codes, kinds), in_use = (
            rows.labels("output_type"),
            window.rows(rows, form.date_order).labels("output_type")[1],
        )
        rows = rows.take(np.isin(kinds, in_use)[codes])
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
        whole = read_folder(Path(source), read, select, actuals)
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
            f"the columns are {listed(table.names, MOST_COLUMNS_LISTED, quoted=True)}."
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
                f"no column {name!r} for the role {role}; the columns are {listed(present, MOST_COLUMNS_LISTED)}."
            )
    if idle := roles.outranked(forecasts, form.columns):
        warn(
            f"{forecasts.source}: {argument('columns')} has no effect for {listed(idle, quoted=True)}, "
            "since other columns describe the densities. Remove those to use these."
        )


def _read(source: Source, kind: _Kind, form: Format, sheet: str | None) -> Table:
    own = form.columns if kind is _FORECASTS else roles.of_actuals(form.columns)
    marks = {*kind.time_columns, *(column_key(name) for role, name in own.items() if roles.is_of_time(role))}
    other_marks = set(map(column_key, own.values()))  # beside numbers, these label a row

    def is_header(keys: list[str]) -> bool:
        is_marked = not marks.isdisjoint(keys) or not (
            other_marks.isdisjoint(keys) or any(map(is_number, keys))
        )
        return sum(map(bool, keys)) >= kind.fewest_columns and is_marked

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
    table = reshaping.with_whole_dates(table, own.values())
    if kind is _FORECASTS:
        table = reshaping.with_series_below_another(table)
    table, left = _with_roles(table, own, kind, form)
    if kind is _ACTUALS:
        return reshaping.actuals_with_periods_as_rows(table)
    # Where the periods are columns, the user may have given roles to the labels of rows.
    return _with_roles(reshaping.forecasts_with_periods_as_rows(table, left.values()), left, kind, form)[0]


def _with_roles(
    table: Table, own: Mapping[str, str], kind: _Kind, form: Format
) -> tuple[Table, dict[str, str]]:
    """Also the roles whose columns it lacks."""
    left = {role: name for role, name in own.items() if not roles.finds(table, role, name)}
    form.roles_found.update(set(own) - set(left))
    return roles.with_roles(table, own, kind.date_column), left


def _none_selected(table: Table, select: Mapping[str, str]) -> InputError:
    wanted = " and ".join(f"{column} {text!r}" for column, text in select.items())
    for column, text in select.items():
        if table.find(column) and not len(selected(table, {column: text})):
            return table.error(
                f"no row has {wanted}. Among the labels of {column} are {listed(table.labels(column)[1], quoted=True)}."
            )
    return table.error(f"no row has {wanted}.")
