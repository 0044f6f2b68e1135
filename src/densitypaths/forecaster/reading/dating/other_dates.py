"""Warn if a column of dates that has no role could be the origins or the target dates."""

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import Dates, read_dates
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.placement import Placement
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings, unless_faulty
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.time_columns import describes_target_period


def warn_if_unused_dates_matter(
    schema: Schema, placement: Placement, options: Options, findings: Findings
) -> None:
    """Compare each unused column of dates with the origins or targets that the table does not state."""
    timing = placement.timing
    lacks_targets = timing.targets is None and options.nowcast_horizon is None
    lacks_origins = timing.lacks_origins and options.last_observed is None
    if not (lacks_targets or lacks_origins):
        return
    for name in schema.other_date_columns():
        # Only the column's first cells are known to be dates.
        dates = unless_faulty(read_dates, timing.table, name, options.date_order, options.frequency)
        if dates and lacks_origins:
            _warn_if_origins(dates, placement, findings)
        elif dates and name != timing.columns.origin:
            _warn_if_targets(dates, placement)


def _warn_if_origins(dates: Dates, placement: Placement, findings: Findings) -> None:
    """Warn if these dates could be the origins of an archive, which is being read as one forecast."""
    table, name = placement.timing.table, placement.timing.table.as_written(dates.column)
    # The comparison is in the longer of the two columns' periods, so that 2030Q2 does not precede 2030-05.
    own = Calendar(dates.unit) if dates.names_periods else placement.calendar
    longer = max(placement.calendar, own, key=lambda calendar: calendar.seconds)
    made, due = (longer.periods(each.moments)[each.codes] for each in (dates, placement.timing.main_dates))
    if (made > due).all() or describes_target_period(name):
        return
    as_origin = argument("columns", {"origin": name})
    if not np.ptp(made):
        findings.add("Origins", f"The date in {name} is not the origin", DecidedBy.CONVENTION, as_origin)
        return
    doubt = (
        f"{table.source}: names no origin. If {name} says when the forecasts were made, use {as_origin}. "
        f"If the table is one forecast, use {argument('last_observed', placement.rounds.label(0))}."
    )
    text = f"The table is taken to be one forecast, whatever {name} holds"
    findings.assume("Origins", text, as_origin, doubt=doubt, code="possible-origins")


def _warn_if_targets(dates: Dates, placement: Placement) -> None:
    """Warn if these dates move in step with the horizons, but show that they count from another period."""
    table, calendar, targets = placement.timing.table, placement.calendar, placement.periods
    shifts = calendar.periods(dates.moments)[dates.codes] - targets
    if np.ptp(placement.horizons) and shifts[0] and not np.ptp(shifts):
        name = table.as_written(dates.column)
        warn(
            f"{table.place(0)}: horizon {placement.horizons[0]} is taken to be {calendar.label(targets[0])}, but "
            f"{name} is {dates.texts[dates.codes[0]]}. If {name} says what the forecasts are for, use "
            f"{argument('columns', {'target_date': name})}.",
            code="possible-targets",
        )
