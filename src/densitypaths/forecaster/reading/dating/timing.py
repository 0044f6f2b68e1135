"""Read the dates and horizon numbers of the forecasts, and the dates of the actuals, as they are written."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import DAYS, Calendar, Frequency
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import Dates, read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.actuals import ActualsSchema
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.time_columns import TimeColumns, may_hold_dates

LONGEST_HORIZON = 10_000


@dataclass(frozen=True, eq=False)
class Timing:
    """Rows of forecasts with their dates: target dates, or origins and horizons, or more of these."""

    table: Table
    columns: TimeColumns  # if the vintages turned out to be the origins, both fields name that column
    origins: Dates | None
    targets: Dates | None
    horizon_numbers: Ints | None  # the file's own numbers for the horizons

    @property
    def main_dates(self) -> Dates:
        """The target dates, or the origins if the table has no target dates."""
        dates = self.targets or self.origins
        assert dates
        return dates

    @property
    def lacks_origins(self) -> bool:
        """Whether the table has target dates alone, and so can only be one forecast."""
        return self.origins is None and self.horizon_numbers is None

    @property
    def origins_are_vintages(self) -> bool:
        return self.origins is not None and self.columns.origin == self.columns.vintage

    def take(self, rows: np.ndarray) -> "Timing":
        """Return the rows that a mask chooses."""
        if rows.all():
            return self
        table = self.table.take(rows)
        origins, targets = (dates and dates.take(rows, table) for dates in (self.origins, self.targets))
        numbers = None if self.horizon_numbers is None else self.horizon_numbers[rows]
        return Timing(table, self.columns, origins, targets, numbers)

    def has_several_targets(self) -> bool:
        """Return whether any origin has more than one target date."""
        assert self.targets
        if self.origins is None:
            return self.horizon_numbers is None or bool(np.ptp(self.horizon_numbers))
        pairs = self.origins.codes * len(self.targets.texts) + self.targets.codes
        return len(np.unique(pairs)) > len(self.origins.texts)

    def has_horizons_in(self, calendar: Calendar, any_start: bool = False) -> bool:
        """Return whether the horizon numbers count this calendar's periods.

        They must count from 0 at the origin or, with `any_start`, from any number that is the same for all rows.
        """
        if not (self.origins and self.targets) or self.horizon_numbers is None:
            return False
        origins, targets = (
            calendar.periods(dates.moments)[dates.codes] for dates in (self.origins, self.targets)
        )
        shifts = self.horizon_numbers - (targets - origins)
        return not (np.ptp(shifts) if any_start else shifts.any())


def read_timing(schema: Schema, options: Options) -> Timing:
    """Read the columns of time. Rows outside the window help to show how dates are written, unless they are faulty."""
    try:
        return _read_rows(schema.table, schema.times, options)
    except InputError:
        if schema.in_window.all():
            raise
    return _read_rows(schema.table.take(schema.in_window), schema.times, options)


def read_actual_dates(actuals: ActualsSchema, wanted: Calendar | None, options: Options) -> Dates:
    """Read the dates of the actuals. If the table lists several frequencies, keep the one nearest to `wanted`."""
    rows = _rows_of_one_frequency(actuals.table, actuals.date, wanted)
    return read_dates(rows, actuals.date, options.date_order, options.frequency)


def _read_rows(table: Table, columns: TimeColumns, options: Options) -> Timing:
    def dates(column: str | None) -> Dates | None:
        return read_dates(table, column, options.date_order, options.frequency) if column else None

    horizon_numbers = _read_horizon_numbers(table, columns.horizon) if columns.horizon else None
    origins, targets = dates(columns.origin), dates(columns.target)
    counts_periods = targets and targets.unit == Frequency.INTEGER
    if columns.vintage and (counts_periods or may_hold_dates(table, columns.vintage)):
        vintages = dates(columns.vintage)
        if vintages and (targets is None or _could_be_origins(vintages, targets)):
            origins, columns = vintages, columns._replace(origin=columns.vintage)
    return Timing(table, columns, origins, targets, horizon_numbers)


def _read_horizon_numbers(table: Table, column: str) -> Ints:
    steps = table.numbers(column)
    table.require(
        (steps == steps.round()) & (abs(steps) <= LONGEST_HORIZON),
        f"{column} must be a whole number of periods, up to {LONGEST_HORIZON:,}.",
    )
    return steps.astype(np.int64)


def _could_be_origins(vintages: Dates, targets: Dates) -> bool:
    """Return False if each vintage comes after its target, as the day of a download or of a release does."""
    calendar = targets.inferred_calendar() or DAYS
    if vintages.names_periods and Calendar(vintages.unit).seconds > calendar.seconds:
        return False
    is_version_number = targets.unit == Frequency.INTEGER
    lacks_the_hour = targets.unit == Frequency.INTRADAY and vintages.unit == Frequency.DAILY
    if len(vintages.texts) == 1 and (is_version_number or lacks_the_hour):
        return False
    made, due = (calendar.periods(dates.moments)[dates.codes] for dates in (vintages, targets))
    return bool((made <= due).any())


def _rows_of_one_frequency(table: Table, column: str, wanted: Calendar | None) -> Table:
    """Return the rows of one frequency, since some statistical offices list years, quarters and months in one table."""
    codes, texts = table.labels(column)
    ends = [read_date(texts[code]) for code in codes[[0, -1]]] if len(codes) else []
    if wanted is None or len({date.unit if date else None for date in ends}) < 2:
        return table
    written = [date for text in texts if (date := read_date(text))]
    units = np.array([date.unit for date in written])
    years = np.array([date.day_first.year if date.day_first else 0 for date in written])
    longest_first = (Frequency.ANNUAL, Frequency.QUARTERLY, Frequency.MONTHLY)
    usable = [
        unit for unit in longest_first if (units == unit).any() and Calendar(unit).seconds <= wanted.seconds
    ]
    if len(written) < len(texts) or not usable:
        return table
    chosen = units == usable[0]
    # A block of years covers the same time as the quarters, whereas a mistyped last row only follows them.
    others = np.unique(units[~chosen])
    cover_same_years = all(np.isin(years[units == unit], years[chosen]).any() for unit in others)
    is_stray = (~chosen).sum() == 1 and others[0] != Frequency.ANNUAL
    return table.take(chosen[codes]) if cover_same_years and not is_stray else table
