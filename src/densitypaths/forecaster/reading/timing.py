"""The columns that say when each row of forecasts was made, and which period it is for."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import FREQUENCIES as _CODES
from densitypaths.files.dates import Dates, read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.sources import Format

FREQUENCIES = tuple(_CODES)
_LONGEST_HORIZON = 10_000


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

    def has_several_targets(self) -> bool:
        """Whether any origin has more than one."""
        assert self.targets
        if self.origins is None:
            return self.steps is None or bool(np.ptp(self.steps))
        return _pairs(self.origins.codes, self.targets.codes) > len(self.origins.texts)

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

    origin, horizon = table.find(*columns.ORIGIN), table.find(*columns.HORIZON)
    steps = _steps(table, horizon) if horizon else None
    date = table.find(*columns.TARGET_DATE) or table.find(*columns.DATE)
    if date and steps is not None and not table.find(*columns.TARGET_DATE):
        origin, date = _roles(table, origin, date, steps)
    if not date and not (origin and horizon):
        raise table.error(
            f"needs the column origin, and horizon or target_date; the columns are {', '.join(table.names)[:300]}. "
            f"If they have other names, say which is which, as in {argument('columns', {'origin': ...})}."
        )
    return Timing(table, dates(origin), dates(date), steps, horizon)


def _roles(table: Table, origin: str | None, date: str, steps: Ints) -> tuple[str | None, str | None]:
    """The origin's column and the target's. Beside a horizon, a bare `date` could be either end."""
    codes, texts = table.labels(date)
    if origin is None:
        horizons = len(np.unique(steps))
        if len(texts) == 1 and horizons > 1:
            return date, None
        is_one_path = _pairs(codes, steps) == len(texts) == horizons > 1
        return None, date if is_one_path else None
    origin_codes, origins = table.labels(origin)
    one_for_each_origin = _pairs(origin_codes, codes) == len(origins)
    if one_for_each_origin and (np.ptp(steps) or texts == origins):
        return origin, None  # the day of publication, or the origin once more
    return origin, date


def _pairs(one: Ints, other: Ints) -> int:
    """How many distinct pairs the rows have."""
    return len(np.unique(one * (np.ptp(other) + 1) + other))


def _steps(table: Table, column: str) -> Ints:
    steps = table.numbers(column)
    table.require(
        (steps == steps.round()) & (abs(steps) <= _LONGEST_HORIZON),
        f"{column} must be a whole number of periods, up to {_LONGEST_HORIZON:,}.",
    )
    return steps.astype(np.int64)
