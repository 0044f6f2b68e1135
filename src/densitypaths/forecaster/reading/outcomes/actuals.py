"""Turn one series' rows of actuals into values by period and release."""

from pathlib import Path

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import MONTHS, QUARTERLY_OR_ANNUAL, Calendar, Frequency, with_article
from densitypaths.files.dates import Dates
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.frequency import calendar_of_actuals, how_to_aggregate
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.outcomes import vintages
from densitypaths.forecaster.reading.report import Findings
from densitypaths.forecaster.reading.schema.actuals import ActualsSchema
from densitypaths.forecaster.reading.schema.duplicates import duplicate_actuals
from densitypaths.forecaster.time.releases import Actuals, Aggregated, Published


def read_actuals(
    schema: ActualsSchema,
    dates: Dates,
    timing: Timing,
    calendar: Calendar,
    options: Options,
    findings: Findings,
) -> Actuals:
    """Return the actuals in the forecasts' calendar."""
    table, own = dates.table, _calendar_before_aggregation(dates, calendar, options.aggregate_actuals)
    dates.check_time_zone(own)
    periods, file_name = dates.row_periods(own), Path(table.source).name
    released: vintages.ReleaseDates | None
    if wide := vintages.read_release_columns(dates, schema.releases):
        values, released = wide
        _check_distinct(dates, own, periods, schema.candidates, timing, options)
        source = f"{file_name}, with a column for each release"
    else:
        values, released = _read_value_column(schema, dates, own, timing, options, findings)
        source = f"{table.as_written(str(schema.chosen))} by {table.as_written(schema.date)} in {file_name}"

    present = ~np.isnan(values)
    if not present.any():
        raise table.error(f"the column {schema.chosen or schema.candidates[0]} holds no number.")
    moments = np.broadcast_to(released.moments, values.shape)[present] if released else None
    rows = np.nonzero(present)[0]
    actuals: Actuals = Published(
        table.source, own, periods[rows], values[present], moments, released.calendar if released else None
    )
    if own != calendar:
        actuals = _aggregated(actuals, calendar, str(options.aggregate_actuals), timing)
    first, last = calendar.labels(actuals.periods[[0, -1]])
    findings.add("Actuals", f"{source}, from {first} to {last}")
    for remark in table.remarks:
        findings.add("Notes", remark)
    return actuals


def _read_value_column(
    schema: ActualsSchema, dates: Dates, own: Calendar, timing: Timing, options: Options, findings: Findings
) -> tuple[Floats, vintages.ReleaseDates | None]:
    """Return the value of each row, and its release date if the table has a column of those."""
    schema.check_value_column()
    table, column, keys, released = dates.table, str(schema.chosen), dates.row_periods(own), None
    if len(schema.candidates) > 1:
        text = f"The column {column} is chosen by the forecasts' label"
        findings.add("Actuals", text, DecidedBy.DATA, argument("actuals_column"))
    if schema.vintage and len(table.labels(schema.vintage)[1]) > 1:
        released = vintages.read_release_dates(table, schema.vintage, options.date_order, own)
        keys = keys * len(table) + np.unique(released.moments, return_inverse=True)[1]
    values = table.numbers(column, missing=True)
    if schema.may_repeat_outcomes and (repeats := _exact_repeats(keys, dates, values)).any():
        findings.add("Notes", "Rows of the actuals that repeat a date's value are used once")
        values[repeats] = np.nan
    else:
        _check_distinct(dates, own, keys, [column], timing, options)
    return values, released


def _check_distinct(
    dates: Dates, own: Calendar, keys: Ints, columns: list[str], timing: Timing, options: Options
) -> None:
    """Refuse two rows with the same key, which stands for a period and a release. `columns` hold the values."""
    if not pd.Series(keys).duplicated().any():
        return
    periods, used = dates.row_periods(own), [dates.column, *columns]
    error = duplicate_actuals(
        dates.table, used, keys, lambda row: own.label(periods[row]), timing.table, options
    )
    if own.kind == Frequency.INTRADAY and own.offset is None:
        raise InputError(f"{error} If summer time ends there, write all times with their offset, as +01:00.")
    raise error


def _exact_repeats(keys: Ints, dates: Dates, values: Floats) -> np.ndarray:
    """Return a mask of the rows whose key an earlier row has. It is all False unless they repeat its value too."""
    rows = pd.DataFrame({"key": keys, "date": dates.codes, "value": values})
    repeats = rows["key"].duplicated().to_numpy()
    agree = (rows.duplicated().to_numpy() == repeats).all()
    return repeats & agree


def _calendar_before_aggregation(dates: Dates, calendar: Calendar, aggregate: str | None) -> Calendar:
    """Return the calendar of the forecasts, or the shorter one from which the actuals are to be aggregated."""
    own = calendar_of_actuals(dates)
    distinct_periods = len(np.unique(dates.periods(calendar)))
    if own is None or own.seconds >= calendar.seconds:
        if aggregate and own is None and distinct_periods < len(np.unique(dates.moments)):
            raise dates.table.error(
                f"the dates in {dates.column} have no regular spacing, so they cannot be aggregated."
            )
        if aggregate:
            warn(
                f"{argument('aggregate_actuals')} has no effect: the actuals have one value "
                f"{with_article(calendar.unit)}.",
                code="nothing-to-aggregate",
            )
        return calendar
    if aggregate is None:
        if distinct_periods < len(np.unique(dates.periods(own))):
            raise dates.table.error(
                f"has a value {with_article(own.unit)}, but the forecasts are for {calendar.unit}s. "
                f"{how_to_aggregate()}"
            )
        return calendar
    if aggregate in ("sum", "compound") and not own.divides(calendar):
        raise dates.table.error(
            f"{own.unit}s do not make up whole {calendar.unit}s, so they cannot be added up."
        )
    return own if own.offset is None or calendar.offset is None else own.on_clock(calendar.offset)


def _aggregated(actuals: Actuals, calendar: Calendar, how: str, timing: Timing) -> Aggregated:
    """Aggregate the actuals into the forecasts' periods, which must be those of the calendar and not fiscal ones."""
    if timing.main_dates.are_fiscal_years:
        raise timing.main_dates.error(
            0,
            "is a fiscal year, and the actuals can be aggregated only to calendar years. "
            "Give one actual for each fiscal year",
        )
    aggregated = Aggregated(actuals, calendar, how)
    if not len(aggregated):
        raise InputError(
            f"{actuals.name}: no {calendar.unit} has a value for all of its {actuals.calendar.unit}s."
        )
    targets = timing.targets
    if targets and calendar.kind in QUARTERLY_OR_ANNUAL and targets.unit != calendar.kind:
        months, periods = MONTHS.periods(targets.moments), targets.periods(calendar)
        first, last = MONTHS.parts(calendar, periods)
        if (inside := (first < months) & (months < last)).any():
            raise targets.error(
                inside.argmax(),
                f"neither starts nor ends a calendar {calendar.unit}, and the actuals cannot be aggregated to fiscal "
                f"ones. If it stands for {calendar.label(periods[inside.argmax()])}, write that",
            )
    return aggregated
