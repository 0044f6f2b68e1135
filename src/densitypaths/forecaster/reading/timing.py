"""When each row of forecasts was made, and which period it is for, as its columns have it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError, listed
from densitypaths.files.calendars import DAYS, Calendar
from densitypaths.files.dates import FREQUENCIES as _CODES
from densitypaths.files.dates import Dates, read_dates
from densitypaths.files.table import MOST_COLUMNS_LISTED, Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.reading.time_columns import (
    holds_dates,
    holds_years_of_rounds,
    may_hold_dates,
    time_columns,
    vintage_column,
)

FREQUENCIES = tuple(_CODES)
LONGEST_HORIZON = 10_000


@dataclass(frozen=True, eq=False)
class Timing:
    """The columns that date the forecasts: target dates, or origins and horizons, or more of these."""

    table: Table
    origins: Dates | None
    targets: Dates | None
    steps: Ints | None  # the file's horizon numbers
    step_column: str | None

    @property
    def dated(self) -> Dates:
        """The column that says most about the target periods."""
        dates = self.targets or self.origins
        assert dates
        return dates

    @property
    def lacks_origins(self) -> bool:
        """Whether it has target dates alone, and so can only be one forecast."""
        return self.origins is None and self.steps is None

    def take(self, rows: np.ndarray) -> "Timing":
        """The rows that a mask chooses."""
        if rows.all():
            return self
        table = self.table.take(rows)
        origins, targets = (dates and dates.take(rows, table) for dates in (self.origins, self.targets))
        return Timing(
            table, origins, targets, None if self.steps is None else self.steps[rows], self.step_column
        )

    def has_several_targets(self) -> bool:
        """Whether any origin has more than one."""
        assert self.targets
        if self.origins is None:
            return self.steps is None or bool(np.ptp(self.steps))
        pairs = self.origins.codes * len(self.targets.texts) + self.targets.codes
        return len(np.unique(pairs)) > len(self.origins.texts)

    def agrees(self, calendar: Calendar, shifted: bool = False) -> bool:
        """Whether the horizon numbers count this calendar's periods: from the origin, or if `shifted` from anywhere."""
        if not (self.origins and self.targets) or self.steps is None:
            return False
        origins, targets = (
            calendar.periods(dates.moments)[dates.codes] for dates in (self.origins, self.targets)
        )
        shifts = self.steps - (targets - origins)
        return not (np.ptp(shifts) if shifted else shifts.any())


def read_timing(table: Table, form: Format) -> Timing:
    def dates(column: str | None) -> Dates | None:
        return read_dates(table, column, form.date_order, form.frequency) if column else None

    origin, horizon, target = time_columns(table := _without_patchy_columns(table))
    steps = _steps(table, horizon) if horizon else None
    origins, targets = dates(origin), dates(target)
    # With horizons and target dates, the origins follow from the two, unless only the vintage shows the date's role.
    is_settled = origin or (horizon and table.find(*columns.TARGET_DATE))
    vintage = table.find(*columns.VINTAGE)
    counts_rounds = vintage and targets and targets.unit == "N" and table.holds_numbers(vintage)
    vintages = None if is_settled else dates(vintage if counts_rounds else vintage_column(table))
    if vintages and (targets is None or _could_be_origins(vintages, targets)):
        origins = vintages
    if not targets and not (origins and horizon):
        raise _undated(table, origin, horizon)
    return Timing(table, origins, targets, steps, horizon)


def other_dates(timing: Timing, form: Format, read: list[str]) -> Iterator[Dates]:
    """The columns of dates that have no role. `read` are those of the densities."""
    table = timing.table
    used = {table.find(name) for name in (*read, columns.OBSERVED, timing.step_column or "")}
    used |= {dates.column for dates in (timing.origins, timing.targets) if dates}
    for name in table.unique_names:
        if name not in used and (
            holds_dates(table, name) or holds_years_of_rounds(table, name, timing.dated.column)
        ):
            try:
                yield read_dates(table, name, form.date_order, form.frequency)
            except InputError:  # so it only begins with dates
                continue


def _could_be_origins(vintages: Dates, targets: Dates) -> bool:
    """Not if each comes after its target, as the day of a download or of the outcome's release does."""
    calendar = targets.spacing() or DAYS
    if vintages.names_periods and Calendar(vintages.unit).seconds > calendar.seconds:
        return False
    if len(vintages.texts) == 1 and (targets.unit == "N" or (targets.unit, vintages.unit) == ("T", "D")):
        return False  # a version's number, or a day that does not tell the hour
    made, due = (calendar.periods(dates.moments)[dates.codes] for dates in (vintages, targets))
    return bool((made <= due).any())


def _without_patchy_columns(table: Table) -> Table:
    """Only some files of a folder may have a column. Dates need no horizons, but horizons may count from anywhere."""
    origin, horizon = table.find(*columns.ORIGIN), table.find(*columns.HORIZON)
    target = table.find(*columns.TARGET_DATE)
    if not (origin and horizon and target):
        return table
    undated = table.missing(target)
    if undated.all():
        return table.without([target])
    if undated.any():
        raise table.error(
            f"has no {target}, as other rows have. Add it, or leave out such origins with {argument('since')} or "
            f"{argument('until')}.",
            undated.argmax(),
        )
    return table.without([horizon]) if table.missing(horizon).any() else table


def _undated(table: Table, origin: str | None, horizon: str | None) -> InputError:
    possible = [name for name in table.unique_names if name != origin and may_hold_dates(table, name)]
    unplaced = [name for name in possible if holds_dates(table, name)] or possible
    if horizon and len(unplaced) == 1:
        name = table.as_written(unplaced[0])
        return table.error(
            f"beside {horizon}, {name} could be either end of the forecast. If it says when each was made, use "
            f"{argument('columns', {'origin': name})}. If it says what each is for, use "
            f"{argument('columns', {'target_date': name})}."
        )
    lacking = {} if origin else {"origin": ...}
    if not horizon:
        lacking["target_date" if len(unplaced) > len(lacking) else "horizon"] = ...
    return table.error(
        "needs the column origin, and horizon or target_date; the columns are "
        f"{listed(table.names, MOST_COLUMNS_LISTED)}. "
        f"If they have other names, say which is which, as in {argument('columns', lacking)}."
        + " A single forecast needs only target_date."
        * (len(lacking) > 1)
    )


def _steps(table: Table, column: str) -> Ints:
    steps = table.numbers(column)
    table.require(
        (steps == steps.round()) & (abs(steps) <= LONGEST_HORIZON),
        f"{column} must be a whole number of periods, up to {LONGEST_HORIZON:,}.",
    )
    return steps.astype(np.int64)
