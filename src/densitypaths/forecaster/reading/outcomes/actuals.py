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


def no_actuals(calendar: Calendar) -> Actuals:
    return Published("", calendar, np.empty(0, np.int64), np.empty(0))


def read_actuals(
    schema: ActualsSchema,
    dates: Dates,
    timing: Timing,
    calendar: Calendar,
    options: Options,
    findings: Findings,
) -> tuple[Actuals, Calendar | None]:
    """Return the actuals in the forecasts' calendar, and the calendar of their releases if periods name those."""
    table, own = dates.table, _own_calendar(dates, calendar, options.aggregate_actuals)
    dates.check_time_zone(own)
    periods, released, file_name = dates.rows(own), None, Path(table.source).name

    def check_distinct(keys: Ints, used: list[str]) -> None:
        if pd.Series(keys).duplicated().any():
            error = duplicate_actuals(
                table, used, keys, lambda row: own.label(periods[row]), timing.table, options
            )
            if own.kind == Frequency.INTRADAY and own.offset is None:
                raise InputError(
                    f"{error} If summer time ends there, write all times with their offset, as +01:00."
                )
            raise error

    if wide := vintages.read_release_columns(dates, schema.releases):
        check_distinct(periods, [schema.date, *schema.candidates])
        by_release, released = wide
        column, values = schema.candidates[0], by_release.ravel()
        released = released._replace(moments=np.tile(released.moments, len(periods)))
        periods = np.repeat(periods, by_release.shape[1])
        source = f"{file_name}, with a column for each release"
    else:
        schema.check_value_column()
        column, keys = str(schema.chosen), periods
        if schema.vintage and len(table.labels(schema.vintage)[1]) > 1:
            released = vintages.read_release_dates(table, schema.vintage, options.date_order, own)
            keys = periods * len(table) + np.unique(released.moments, return_inverse=True)[1]
        values = table.numbers(column, missing=True)
        repeats = _repeats_for_other_tasks(schema, dates, keys, values)
        if repeats.any():
            findings.add("Notes", "Rows of the actuals that repeat a date's value are used once")
            table, keys, periods, values = (
                table.take(~repeats),
                keys[~repeats],
                periods[~repeats],
                values[~repeats],
            )
            released = released and released._replace(moments=released.moments[~repeats])
        check_distinct(keys, [schema.date, column])
        source = f"{table.as_written(column)} by {table.as_written(schema.date)} in {file_name}"

    if not (present := ~np.isnan(values)).any():
        raise table.error(f"the column {column} holds no number.")
    published = Published(
        table.source,
        own,
        periods[present],
        values[present],
        released and released.moments[present],
        release_clock=released and released.clock,
    )
    how = str(options.aggregate_actuals)
    actuals = published if own == calendar else _aggregated(published, calendar, how, timing)
    first, last = calendar.labels(actuals.periods[[0, -1]])
    findings.describe("Actuals", f"{source}, from {first} to {last}")
    if len(schema.candidates) > 1 and not wide:
        text = f"The column {column} is chosen by the forecasts' label"
        findings.add("Actuals", text, DecidedBy.DATA, argument("actuals_column"))
    for remark in table.remarks if table.source != timing.table.source else ():
        findings.add("Notes", remark.removesuffix("."))
    return actuals, released.named_by if released else None


def _repeats_for_other_tasks(schema: ActualsSchema, dates: Dates, keys: Ints, values: Floats) -> np.ndarray:
    """Return a mask of the rows that repeat an outcome for another origin or horizon. All repeats must agree."""
    if not schema.task_columns():
        return np.zeros(len(keys), bool)
    rows = pd.DataFrame({"key": keys, "date": dates.codes, "value": values})
    repeats = rows["key"].duplicated().to_numpy()
    agree = (rows.duplicated().to_numpy() == repeats).all()
    return repeats & agree


def _own_calendar(dates: Dates, calendar: Calendar, aggregate: str | None) -> Calendar:
    """Return the calendar of the forecasts, or the shorter one from which the actuals are to be aggregated."""
    own = calendar_of_actuals(dates)
    distinct_periods = len(np.unique(dates.periods(calendar)))
    if own is None or own.seconds >= calendar.seconds:
        if aggregate and own is None and distinct_periods < len(np.unique(dates.moments)):
            raise dates.table.error(
                f"the dates in {dates.column} have no regular spacing, so they cannot be gathered."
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


def _aggregated(actuals: Published, calendar: Calendar, how: str, timing: Timing) -> Aggregated:
    """Aggregate the actuals into the forecasts' periods, which must be those of the calendar and not fiscal ones."""
    if timing.dated.are_fiscal_years:
        raise timing.dated.error(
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
                f"neither starts nor ends a calendar {calendar.unit}, and the actuals cannot be gathered into fiscal "
                f"ones. If it stands for {calendar.label(periods[inside.argmax()])}, write that",
            )
    return aggregated
