"""Find the columns that say when each forecast was made and what it is for, by their names and by their cells."""

import re
from collections.abc import Callable
from typing import NamedTuple

from densitypaths.arguments import argument
from densitypaths.errors import listed
from densitypaths.files.date_forms import DECIMAL_YEAR, read_date, read_decimal_years, read_fiscal_years
from densitypaths.files.grid import column_key
from densitypaths.files.numerals import is_bare_number
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.schema import names

_SAMPLED_ROWS, _MOST_YEARS_AHEAD = 20, 10
_TIME_WORD = re.compile(r"(^|[\W_])(date|time|period|year|quarter|month|week|day|hour)($|[\W_])")
_HORIZON_WORD = re.compile(r"(^|[\W_])(horizon|steps?|lead|ahead)($|[\W_])")
_PERIOD_WORD = re.compile(r"year|quarter|month|week|start|begin|end|local|utc", re.IGNORECASE)
_ORIGIN_WORD = re.compile(
    r"made|issue|run|forecast|origin|creat|publi|releas|vintage|init|survey|round|report|train", re.IGNORECASE
)
# In a column's name, these say which day of each week its dates are.
END_OF_WEEK = re.compile(r"(^|[\W_]|week)end(s|ed|ing)?($|[\W_])", re.IGNORECASE)
START_OF_WEEK = re.compile(r"start|begin|commenc", re.IGNORECASE)


class TimeColumns(NamedTuple):
    """The columns that date a table of forecasts. Any of them may be absent."""

    origin: str | None
    horizon: str | None
    target: str | None
    vintage: str | None = None  # it stands in for a missing origin, if its dates allow that

    @property
    def present(self) -> list[str]:
        return [name for name in self if name]

    @property
    def are_enough(self) -> bool:
        """Whether they tell the period that each row is for."""
        return bool(self.target or (self.horizon and (self.origin or self.vintage)))


def find_time_columns(table: Table) -> TimeColumns:
    """Return the columns of time. This neither warns nor raises: `check_time_columns` does."""
    origin, horizon = table.find(*names.ORIGIN), table.find(*names.HORIZON)
    target, date = table.find(*names.TARGET_DATE), table.find(*names.DATE)
    if origin and horizon and target:
        # Only some files of a folder may have a column. Dates need no horizons, but horizons may count from anywhere.
        if table.missing(target).all():
            return find_time_columns(table.without([target]))
        return TimeColumns(origin, None if table.missing(horizon).any() else horizon, target)
    if horizon and target:
        return TimeColumns(None, horizon, target)
    target = target or date
    if horizon and date:
        origin, target = _place_bare_date(table, origin, horizon, date)
    if origin:
        return TimeColumns(origin, horizon, target)
    vintage = table.find(*names.VINTAGE)
    may_count_rounds = vintage and target and table.holds_numbers(vintage)
    return TimeColumns(None, horizon, target, vintage if may_count_rounds else dated_vintage(table))


def check_time_columns(table: Table, times: TimeColumns) -> None:
    """Refuse a table whose rows cannot be dated, with advice on the columns that are missing."""
    has_all_three = (
        times.origin and times.target and table.find(*names.HORIZON) and table.find(*names.TARGET_DATE)
    )
    if has_all_three and (undated := table.missing(str(times.target))).any():
        raise table.error(
            f"has no {times.target}, as other rows have. Add it, or leave out such origins with {argument('since')} "
            f"or {argument('until')}.",
            undated.argmax(),
        )
    if times.are_enough:
        return
    if by_horizon := horizon_columns(table):
        raise table.error(
            f"the columns {listed(by_horizon, 3)} seem to be horizons, but do not say which periods they are for. "
            "For a single forecast, name each by its date, such as 2030Q1 or 2030-01-31. For several origins, give "
            "each horizon a row of its own, with the columns origin and horizon."
        )
    possible = [name for name in table.unique_names if name != times.origin and may_hold_dates(table, name)]
    unplaced = [name for name in possible if holds_dates(table, name)] or possible
    if times.horizon and len(unplaced) == 1:
        name = table.as_written(unplaced[0])
        raise table.error(
            f"beside {times.horizon}, {name} could be either end of the forecast. If it says when each was made, use "
            f"{argument('columns', {'origin': name})}. If it says what each is for, use "
            f"{argument('columns', {'target_date': name})}."
        )
    lacking = {} if times.origin else {"origin": ...}
    if not times.horizon:
        lacking["target_date" if len(unplaced) > len(lacking) else "horizon"] = ...
    single = " A single forecast needs only target_date." if len(lacking) > 1 else ""
    if table.has_integer_index and not (times.present or unplaced):
        single += f" If the index numbers the periods, use {argument('frequency', 'integer')}."
    raise table.error(
        f"needs the column origin, and horizon or target_date; {names.columns_of(table)}. "
        f"If they have other names, say which is which, as in {argument('columns', lacking)}.{single}"
    )


def horizon_columns(table: Table) -> list[str]:
    """Return the columns such as h1 and h2 that each hold one horizon, in a table without a column of horizons."""
    found = list(filter(names.ONE_HORIZON.fullmatch, table.names))
    return found if len(found) > 1 and not table.find(*names.HORIZON) else []


def with_lone_date(table: Table, has_other_role: Callable[[str], bool] = lambda name: False) -> Table:
    """Give the name `date` to the only column of dates that has no other role."""
    if table.find(*names.DATE):
        return table
    known = {table.find(name) for name in (*names.ORIGIN, *names.VINTAGE, *names.VINTAGE_END)}
    dates = [name for name in table.unique_names if name not in known and may_hold_dates(table, name)]
    # A number can pass for a year or an Excel date, so it counts only failing all else, and best in the first column.
    plain = [name for name in dates if not is_bare_number(table.cell(name, 0))]
    first = [name for name in table.names[:1] if name in dates and not has_other_role(name)]
    candidates = plain or first or [name for name in dates if holds_dates(table, name)]
    candidates = candidates or [
        name
        for name in table.unique_names
        if name not in known
        and read_fiscal_years([table.cell(name, 0)])
        and read_fiscal_years(table.labels(name)[1])
    ]
    return table.renamed({candidates[0]: "date"}) if len(candidates) == 1 else table


def origin_or_vintage(table: Table) -> str | None:
    """Return the column that says when the forecasts were made, if one does so by its name."""
    return table.find(*names.ORIGIN) or dated_vintage(table)


def named_like_times(table: Table) -> list[str]:
    """Return the columns that have the name of an origin, a horizon or a date, whatever they hold."""
    return [name for role in (names.ORIGIN, names.HORIZON, names.DATE) if (name := table.find(*role))]


def dated_vintage(table: Table) -> str | None:
    """Return the column of vintages, unless it holds labels such as `final`."""
    name = table.find(*names.VINTAGE)
    return name if name and may_hold_dates(table, name) else None


def may_hold_dates(table: Table, name: str) -> bool:
    """Return whether a column's first cells can be read as dates, as bare numbers often can."""
    return _all_dates(_first_cells(table, name))


def holds_dates(table: Table, name: str) -> bool:
    """Return whether a column plainly holds dates. Bare numbers count only under a name that speaks of time."""
    texts = _first_cells(table, name)
    return _all_dates(texts) and (
        not all(map(is_bare_number, texts)) or bool(_TIME_WORD.search(column_key(name)))
    )


def holds_years_of_origins(table: Table, name: str, dated: str | None) -> bool:
    """Return whether a column holds bare years, shortly before the bare years of the column `dated`."""
    if dated is None:
        return False
    own, others = _first_cells(table, name), _first_cells(table, dated)
    if not (_all_dates(own) and all(map(DECIMAL_YEAR.fullmatch, own + others))):
        return False
    return 0 <= int(others[0][:4]) - int(own[0][:4]) <= _MOST_YEARS_AHEAD


def counts_horizons(table: Table, name: str) -> bool:
    return bool(_HORIZON_WORD.search(column_key(name))) and table.holds_numbers(name)


def tells_time(table: Table, name: str) -> bool:
    """Return whether a column holds dates, a part of a date such as the hour, or horizons."""
    is_part = bool(_TIME_WORD.search(column_key(name))) and table.cell(name, 0)[:1].isdigit()
    return is_part or holds_dates(table, name) or counts_horizons(table, name)


def describes_target_period(name: str) -> bool:
    """Return whether a name such as week_start says more about the target period, and nothing of an origin."""
    return bool(_PERIOD_WORD.search(name)) and not _ORIGIN_WORD.search(name)


def _place_bare_date(
    table: Table, origin: str | None, horizon: str, date: str
) -> tuple[str | None, str | None]:
    """Return the origin and the target column. Beside a horizon, `date` could be either, and its cells show which."""
    dates, horizons = table.count_distinct(date), table.count_distinct(horizon)
    if made := origin or dated_vintage(table):
        one_for_each_origin = not table.tells_apart(date, [made])
        if not (one_for_each_origin and (horizons > 1 or table.labels(date)[1] == table.labels(made)[1])):
            return origin, date
        if origin:  # the date is the day of publication, or the origin once more
            return origin, None
    if dates == 1 and horizons > 1:
        return date, None
    is_one_path = table.count_distinct(date, horizon) == dates == horizons > 1
    return None, date if is_one_path else None


def _first_cells(table: Table, name: str) -> list[str]:
    """Return the first few cells, or only the first if that is no date. A table may have thousands of columns."""
    first = table.cell(name, 0)
    if not _all_dates([first]):
        return [first]
    return table.only([name]).take(range(min(len(table), _SAMPLED_ROWS))).labels(name)[1]


def _all_dates(texts: list[str]) -> bool:
    return all(map(read_date, texts)) or bool(read_decimal_years(texts))
