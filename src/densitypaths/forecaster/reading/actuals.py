"""The outcomes of one series."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import Calendar, Moments
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import Dates, a, read_dates
from densitypaths.files.numerals import is_number
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns, vintages
from densitypaths.forecaster.reading.duplicates import duplicate_error
from densitypaths.forecaster.reading.frequency import calendar_of_actuals, how_to_aggregate
from densitypaths.forecaster.reading.labels import same_label, selected
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.time.releases import Actuals, Aggregated, Published

AGGREGATES = ("mean", "sum", "last", "compound")


@dataclass(frozen=True, eq=False)
class ActualRows:
    """One series' rows, before it is settled which periods their dates stand for."""

    dates: Dates
    value_columns: list[str]  # several may be its vintages
    vintage_column: str | None


def find_actuals(
    table: Table, forecasts: Table, form: Format, column: str | None, wanted: Calendar | None
) -> ActualRows:
    """A label that all the forecasts share picks rows, or a column. `wanted` picks among several frequencies."""
    date, vintage = table.find(*columns.DATE) or columns.DATE[0], table.find(*columns.VINTAGE)
    value = column or table.find(*columns.VALUE)
    others = [
        name for name in table.names if name not in (date, value, vintage, table.find(*vintages.IGNORED))
    ]
    shared = [name for name in others if forecasts.find(name)] if value or len(others) > 1 else []
    labels = {name: forecasts.labels(name)[1] for name in shared}
    table = _matching(table, labels, [date, vintage] if vintage else [date])
    dates = read_dates(_one_frequency(table, date, wanted), date, form.date_order, form.frequency)
    return ActualRows(dates, [value] if value else [name for name in others if name not in shared], vintage)


def read_actuals(
    rows: ActualRows, forecasts: Table, form: Format, calendar: Calendar, aggregate: str | None
) -> tuple[Actuals, Calendar | None]:
    """Also the calendar of the releases, if they are named by periods such as 2020Q2."""
    dates, table = rows.dates, rows.dates.table
    own = _own_calendar(dates, calendar, aggregate)
    dates.check_time_zone(own)
    periods = dates.rows(own)
    released: Moments | None = None
    named_by = None
    if not rows.vintage_column and (wide := vintages.read_wide(dates, rows.value_columns)):
        _check_distinct(table, forecasts, own, periods, periods, [dates.column, *rows.value_columns])
        by_release, (moments, named_by) = wide
        values, released = by_release.ravel(), np.tile(moments, len(periods))
        periods, value = np.repeat(periods, len(moments)), rows.value_columns[0]
    else:
        value = _value_column(table, rows.value_columns, forecasts)
        keys = periods
        if rows.vintage_column and len(table.labels(rows.vintage_column)[1]) > 1:
            released, named_by = vintages.release_dates(table, rows.vintage_column, form.date_order, own)
            keys = periods * len(table) + np.unique(released, return_inverse=True)[1]
        _check_distinct(table, forecasts, own, periods, keys, [dates.column, value])
        values = table.numbers(value, missing=True)
    published = _published(table, value, own, periods, values, released)
    if own == calendar:
        return published, named_by
    if not len(gathered := Aggregated(published, calendar, str(aggregate))):
        raise table.error(f"no {calendar.unit} has a value for all of its {own.unit}s.")
    return gathered, named_by


def no_actuals(calendar: Calendar) -> Actuals:
    return Published("", calendar, np.empty(0, np.int64), np.empty(0))


def _published(
    table: Table, column: str, calendar: Calendar, periods: Ints, values: Floats, released: Moments | None
) -> Published:
    if not (present := ~np.isnan(values)).any():
        raise table.error(f"the column {column} holds no number.")
    dates = None if released is None else released[present]
    return Published(table.source, calendar, periods[present], values[present], dates)


def _own_calendar(dates: Dates, calendar: Calendar, aggregate: str | None) -> Calendar:
    """That of the forecasts, or the shorter one from which the actuals are to be gathered."""
    own = calendar_of_actuals(dates)
    if own is None or own.seconds >= calendar.seconds:
        if (
            aggregate
            and own is None
            and len(np.unique(dates.periods(calendar))) < len(np.unique(dates.moments))
        ):
            raise dates.table.error(
                f"the dates in {dates.column} have no regular spacing, so they cannot be gathered."
            )
        if aggregate:
            warn(
                f"{argument('aggregate_actuals')} has no effect: the actuals have one value {a(calendar.unit)}."
            )
        return calendar
    if aggregate is None:
        if len(np.unique(dates.periods(calendar))) < len(np.unique(dates.periods(own))):
            raise dates.table.error(
                f"has a value {a(own.unit)}, but the forecasts are for {calendar.unit}s. {how_to_aggregate()}"
            )
        return calendar
    if aggregate in ("sum", "compound") and not own.divides(calendar):
        raise InputError(
            f"{dates.table.source}: {own.unit}s do not make up whole {calendar.unit}s, so they cannot be added up."
        )
    return own if own.offset is None or calendar.offset is None else own.on_clock(calendar.offset)


def _one_frequency(table: Table, column: str, wanted: Calendar | None) -> Table:
    """Some offices publish a series' years, quarters and months below each other."""
    codes, texts = table.labels(column)
    ends = [read_date(texts[code]) for code in codes[[0, -1]]] if len(codes) else []
    if wanted is None or len({date.unit if date else None for date in ends}) < 2:
        return table
    written = [read_date(text) for text in texts]
    units = np.array([date.unit if date else "?" for date in written])
    years = np.array([date.day_first.year if date and date.day_first else 0 for date in written])
    longer_first = [unit for unit in "YQM" if unit in units and Calendar(unit).seconds <= wanted.seconds]
    if "?" in units or not longer_first:
        return table
    chosen = units == longer_first[0]
    # A block of years covers the same time as the quarters. A mistyped last row only follows them.
    others = np.unique(units[~chosen])
    repeats = all(np.isin(years[units == unit], years[chosen]).any() for unit in others)
    is_stray = len(others) == 1 and (~chosen).sum() == 1 and others[0] != "Y"
    return table.take(chosen[codes]) if repeats and not is_stray else table


def _check_distinct(
    table: Table, forecasts: Table, calendar: Calendar, periods: Ints, keys: Ints, read: list[str]
) -> None:
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    if (repeated := first[inverse] != np.arange(len(keys))).any():
        row = int(repeated.argmax())
        error = duplicate_error(
            table, first[inverse[row]], row, calendar.label(periods[row]), read, forecasts
        )
        if calendar.kind == "T" and calendar.offset is None:
            raise InputError(
                f"{error} If summer time ends there, write all times with their offset, as +01:00."
            )
        raise error


def _matching(table: Table, labels: dict[str, list[str]], times: list[str]) -> Table:
    """The rows with the forecasts' one label in each column. A column may also mean another thing in each file."""
    wanted = {name: texts[0] for name, texts in labels.items() if len(texts) == 1}
    unmatched = []
    for name, text in wanted.items():
        if len(part := selected(table, {name: text})):
            table = part
        else:
            unmatched.append(name)
    for name in unmatched:
        here = listed(table.labels(name)[1], quoted=True)
        mismatch = f"the forecasts' {name} is {wanted[name][:40]!r}, but here it is {here}."
        if table.combinations([*times, name]).max() > table.combinations(times).max():
            raise table.error(f"{mismatch} Spell the label alike in both, or keep one series here.")
        warn(f"{table.source}: {mismatch}")
    return table


def _value_column(table: Table, candidates: list[str], forecasts: Table) -> str:
    candidates = [name for name in candidates if table.holds_numbers(name)] or candidates
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise table.error(
            f"there is no column of outcomes; the columns are {listed(table.names, quoted=True)}."
        )
    labels = _labels_of_series(forecasts)
    named = [name for name in candidates if any(same_label(name, label) for label in labels)]
    if len(named) != 1:
        raise table.error(
            f"say with {argument('actuals_column')} which column holds the outcomes: {listed(candidates, quoted=True)}."
        )
    return named[0]


def _labels_of_series(forecasts: Table) -> list[str]:
    """The texts that may name it. Horizon 1, or a mean of 1, must not pick the outcomes of location 01."""
    measures = set(map(forecasts.find, (*columns.HORIZON, *columns.ORIGIN, *columns.DATE, "mean", "sd")))
    labels = []
    for name in forecasts.names:
        first = forecasts.cell(name, 0)
        if not is_number(first) or (name not in measures and len(forecasts.labels(name)[1]) == 1):
            labels.append(first)
    return labels
