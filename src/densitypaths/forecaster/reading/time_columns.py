"""Which columns of a table of forecasts tell the time, by their names and by their cells."""

import re
from typing import NamedTuple

from densitypaths.files.date_forms import DECIMAL_YEAR, read_date, read_decimal_years
from densitypaths.files.grid import column_key
from densitypaths.files.numerals import is_bare_number
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns

_SAMPLED_ROWS, _MOST_YEARS_AHEAD = 20, 10
_TIME_WORD = re.compile(r"(^|[\W_])(date|time|period|year|quarter|month|week|day|hour)($|[\W_])")
_HORIZON_WORD = re.compile(r"(^|[\W_])(horizon|steps?|lead|ahead)($|[\W_])")


class TimeColumns(NamedTuple):
    origin: str | None
    horizon: str | None
    target: str | None


def time_columns(table: Table) -> TimeColumns:
    """Beside a horizon, a bare `date` could be either end of the forecast, and its cells must show which."""
    origin, horizon = table.find(*columns.ORIGIN), table.find(*columns.HORIZON)
    target, date = table.find(*columns.TARGET_DATE), table.find(*columns.DATE)
    if target or not (date and horizon):
        return TimeColumns(origin, horizon, target or date)
    dates, horizons = _distinct(table, date), _distinct(table, horizon)
    if made := origin or vintage_column(table):
        one_for_each_origin = _distinct(table, made, date) == _distinct(table, made)
        if not (one_for_each_origin and (horizons > 1 or table.labels(date)[1] == table.labels(made)[1])):
            return TimeColumns(origin, horizon, date)
        if origin:  # the date is the day of publication, or the origin once more
            return TimeColumns(origin, horizon, None)
    if dates == 1 and horizons > 1:
        return TimeColumns(date, horizon, None)
    is_one_path = _distinct(table, date, horizon) == dates == horizons > 1
    return TimeColumns(None, horizon, date if is_one_path else None)


def vintage_column(table: Table) -> str | None:
    """Unless it holds labels, such as `final`."""
    name = table.find(*columns.VINTAGE)
    return name if name and _all_dates(_sample(table, name)) else None


def holds_dates(table: Table, name: str) -> bool:
    """A bare number can pass for a year or an Excel date, so it counts only under a name that speaks of time."""
    texts = _sample(table, name)
    if not _all_dates(texts):
        return False
    return not all(map(is_bare_number, texts)) or bool(_TIME_WORD.search(column_key(name)))


def holds_years_of_rounds(table: Table, name: str, dated: str) -> bool:
    """Bare years shortly before those of the column `dated` need no telling name, if both are written so."""
    own, others = _sample(table, name), _sample(table, dated)
    if not (_all_dates(own) and all(map(DECIMAL_YEAR.fullmatch, own + others))):
        return False
    return 0 <= int(others[0][:4]) - int(own[0][:4]) <= _MOST_YEARS_AHEAD


def may_hold_dates(table: Table, name: str) -> bool:
    return _all_dates(_sample(table, name))


def counts_horizons(table: Table, name: str) -> bool:
    return bool(_HORIZON_WORD.search(column_key(name))) and table.holds_numbers(name)


def tells_time(table: Table, name: str) -> bool:
    """Whether it holds dates, or a part of one such as the hour, or horizons."""
    is_part = bool(_TIME_WORD.search(column_key(name))) and table.cell(name, 0)[:1].isdigit()
    return is_part or holds_dates(table, name) or counts_horizons(table, name)


def _sample(table: Table, name: str) -> list[str]:
    """The first few cells, or only the first if that is plainly no date. A table may have thousands of columns."""
    first = table.cell(name, 0)
    if not _all_dates([first]):
        return [first]
    return table.only([name]).take(range(min(len(table), _SAMPLED_ROWS))).labels(name)[1]


def _all_dates(texts: list[str]) -> bool:
    return all(map(read_date, texts)) or bool(read_decimal_years(texts))


def _distinct(table: Table, *names: str) -> int:
    return int(table.combinations(names).max()) + 1
