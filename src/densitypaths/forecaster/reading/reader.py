"""Run the stages of the reader, to turn a forecaster's files into a history for each series."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import Dates
from densitypaths.files.table import Table
from densitypaths.forecaster.history import History
from densitypaths.forecaster.reading.assembly import assemble_timeline, warn_if_actuals_do_not_fit
from densitypaths.forecaster.reading.dating.frequency import calendar_of_forecasts, choose_calendar
from densitypaths.forecaster.reading.dating.notation import reconcile_notation
from densitypaths.forecaster.reading.dating.other_dates import warn_if_unused_dates_matter
from densitypaths.forecaster.reading.dating.placement import assign_horizons
from densitypaths.forecaster.reading.dating.timing import Timing, read_actual_dates, read_timing
from densitypaths.forecaster.reading.loading.sources import Source
from densitypaths.forecaster.reading.options import FITS, TAILS, Options
from densitypaths.forecaster.reading.outcomes.actuals import read_actuals
from densitypaths.forecaster.reading.outcomes.past_rows import separate_past_rows
from densitypaths.forecaster.reading.outcomes.percentages import with_percentages_settled
from densitypaths.forecaster.reading.panel import build_marginals, build_panel
from densitypaths.forecaster.reading.report import Findings, Problems, combined_error
from densitypaths.forecaster.reading.schema.actuals import ActualsSchema, own_actuals, resolve_actuals
from densitypaths.forecaster.reading.schema.duplicates import check_one_series
from densitypaths.forecaster.reading.schema.forecasts import Schema, record_columns, resolve_schema
from densitypaths.forecaster.reading.schema.roles import check_roles
from densitypaths.forecaster.reading.schema.tables import TableLoader
from densitypaths.forecaster.time.releases import Actuals, Published

_OPTIONS_OF_ACTUALS = ("actuals_sheet", "actuals_column", "aggregate_actuals", "actuals_are_levels")


def read_history(
    forecasts: Source,
    actuals: Source | pd.Series | None = None,
    *,
    select: Mapping[str, str] | None = None,
    horizons: tuple[int, int] | None = None,
    since: str | None = None,
    until: str | None = None,
    fit: str = FITS[0],
    tails: str = TAILS[0],
    lower_bound: float | None = None,
    upper_bound: float | None = None,
    whole_numbers: bool | None = None,
    frequency: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    actuals_sheet: str | None = None,
    actuals_column: str | None = None,
    columns: Mapping[str, str] | None = None,
    aggregate_actuals: str | None = None,
    actuals_are_levels: bool = False,
    release: int | str | None = None,
    week_ends: str | None = None,
    nowcast_horizon: int | None = None,
    last_observed: str | None = None,
) -> History:
    """Read one series' density forecasts and their outcomes, for `transform` and `evaluate`.

    Parameters
    ----------
    forecasts : path or data frame
        A CSV, Excel or Parquet file, a folder of them, or a data frame. Each row has an origin, a target date or a
        horizon, and a part of a density: quantiles, draws, bins or parameters.
    actuals : path, data frame or pandas.Series, optional
        The outcomes by date. They may hold vintages, in a column of release dates or as a column for each release.
    select : mapping of str to str, optional
        The labels of the series to read, by column, such as ``{"location": "06"}``.
    horizons : (int, int), optional
        The first and last horizon to use. Origins that lack either are left out, with a warning.
    since, until : str, optional
        The first and last origin to use.
    fit : {"interpolate", "skew-t"}, default "interpolate"
        How quantiles become a distribution.
    tails : {"normal", "linear"}, default "normal"
        How interpolated quantiles are extended beyond the outermost.
    lower_bound, upper_bound : float, optional
        The lowest and the highest value possible, such as 0 and 1 for a share. The probability beyond a bound is
        moved onto it.
    whole_numbers : bool, optional
        Whether the series takes only whole values, as counts do. If it is left open and the forecasts look like
        small counts, a warning asks.
    frequency : str, optional
        What a horizon counts: hourly, daily, business-daily, weekly, monthly, quarterly, annual, or integer for time
        without a calendar. By default, as the actuals and the dates show.
    date_order : {"day-first", "month-first"}, optional
        How to read 01/02/2008, if the other dates do not show it.
    decimal : {".", ","}, optional
        The decimal mark, if the numbers do not show it.
    encoding : str, optional
        The encoding of text files, if it is not detected.
    sheet, actuals_sheet : str, optional
        The sheet to read in each workbook.
    actuals_column : str, optional
        The column of outcomes, if there are several.
    columns : mapping of str to str, optional
        Which column plays which role, where the names do not say, such as ``{"origin": "made_on", "q05": "low"}``.
    aggregate_actuals : {"mean", "sum", "last", "compound"}, optional
        How actuals for shorter periods, such as months, become those of the forecasts, such as quarters. With
        ``input="growth"``, mean and sum give the growth of the average or total level, and compound gives
        that from end to end.
    actuals_are_levels : bool, default False
        The actuals are levels and the forecasts are rates. The levels are turned into the rate that the arguments
        `input`, `annualised` and `log` of `transform` describe.
    release : int or str, optional
        With vintages, the release that is the outcome: ``"latest"`` (the default), ``"first"``, a number such as 3
        for each period's third, or a date. An origin never sees a later release than was out.
    week_ends : {"mon", "tue", "wed", "thu", "fri", "sat", "sun"}, optional
        For weekly forecasts, the last day of a week. Every date then counts for the week in which it lies.
    nowcast_horizon : int, optional
        The file's number for the period in which the origin lies, if that is not 0 and there are no target dates.
    last_observed : str, optional
        The origin of a table that names none. Its rows up to this period, such as fitted values, are not forecasts.

    Returns
    -------
    History
        The origins, horizons, marginals and actuals. Print it to see how the input was read.

    Raises
    ------
    InputError
        If the input is wrong, or cannot be read without an option. The message names the file, the row and the
        cause, and lists all the problems that do not depend on each other.

    Examples
    --------
    >>> import pandas as pd
    >>> import densitypaths as dp
    >>> forecasts = pd.DataFrame({"origin": "2024Q2", "target_date": ["2024Q3", "2024Q4"], "mean": 5.0, "sd": 1.0})
    >>> monthly = pd.Series([1.0, 2, 3, 4, 5, 6], pd.period_range("2024-01", periods=6, freq="M"))
    >>> dp.read_history(forecasts, monthly, aggregate_actuals="mean").actuals.tolist()
    [2.0, 5.0]
    """
    keywords = {name: value for name, value in locals().items() if name not in ("forecasts", "actuals")}
    reader = Reader.of(**keywords)
    return reader.history(reader.load(forecasts, actuals, is_one_series=True))


@dataclass(frozen=True, eq=False)
class Inputs:
    """The loaded tables. The forecasts are those of all series, or of one."""

    forecasts: Table
    actuals: Table | None
    scipy_distributions: np.ndarray | None  # the objects of a data frame's column `distribution`
    # In a table of several series without origins, the dates for which any of them has a forecast with a spread.
    dates_with_spread: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Reader:
    """Loads the tables once, and then builds the history of any series in them."""

    options: Options

    @classmethod
    def of(cls, **keywords: Any) -> Self:
        """Make a reader from any of the keywords of `read_history`, in which None stands for the default."""
        options = Options(**{name: value for name, value in keywords.items() if value is not None})
        check_roles(options.columns)
        return cls(options)

    def load(
        self, forecasts: Source, actuals: Source | pd.Series | None, is_one_series: bool = False
    ) -> Inputs:
        """Load both tables. If the actuals cannot be loaded, the error also lists what the forecasts lack."""
        loader, problems = TableLoader(self.options), Problems()
        table = problems.attempt(loader.forecasts, forecasts, actuals)
        outcomes = None if actuals is None else problems.attempt(loader.actuals, actuals)
        if table is None:
            raise combined_error(problems)
        if problems:
            schema = resolve_schema(table, self.options, problems)
            if is_one_series:
                problems.attempt(check_one_series, schema, self.options, is_unreadable=True)
        else:
            problems += loader.unknown_columns(table, outcomes)
        if problems:
            raise combined_error(problems)
        return Inputs(table, outcomes, loader.scipy_distributions)

    def history(self, inputs: Inputs, series: str = "") -> History:
        """Build the history of one series, which `series` names if it is one of several."""
        options, findings = self.options, Findings()
        schema, timing, given_actuals = _read_schema_dates_and_actuals(inputs, options, findings)
        record_columns(schema, timing.columns, inputs.actuals, options, findings)

        placement = assign_horizons(timing, given_actuals.calendar, options, findings)
        placement, actuals = separate_past_rows(
            schema, placement, given_actuals, inputs.dates_with_spread, options, findings
        )
        if options.horizons and placement.renumbering:
            warn(placement.renumbering, code="horizons-renumbered")
        panel = build_panel(schema, placement, inputs.scipy_distributions, options, findings)
        warn_if_unused_dates_matter(schema, placement, options, findings)
        marginals = build_marginals(panel, schema.layout, options)

        if not len(given_actuals):  # a fan chart's own past values are in the units of its forecasts
            options = replace(options, actuals_are_levels=False)
        timeline = assemble_timeline(panel, marginals, placement, actuals, options, findings)
        name = series or schema.series_name(options)
        timeline = replace(timeline, series=name, stream=series, findings=findings.in_order())
        warn_if_actuals_do_not_fit(timeline, options)
        return History(timeline)


def _read_schema_dates_and_actuals(
    inputs: Inputs, options: Options, findings: Findings
) -> tuple[Schema, Timing, Actuals]:
    """Run the steps that may need options. The actuals come back in the forecasts' calendar, even if there are none.

    Each step runs if those that it depends on have succeeded, so that one error lists all that is missing.
    """
    problems, problems_of_actuals = Problems(), Problems()
    schema = resolve_schema(inputs.forecasts, options, problems)
    timing = problems.attempt(read_timing, schema, options) if schema.is_dated else None
    rows = timing.table if timing else schema.table
    if inputs.actuals is None:
        source = own_actuals(schema, rows)
    else:
        source = problems.attempt(resolve_actuals, inputs.actuals, rows, options)
    if timing and schema.has_densities:
        timing, source = with_percentages_settled(schema.layout, timing, source, options)
    has_values = not source or source.releases or problems.passes(source.check_value_column)

    dated, actuals = None, None
    if timing and (source or inputs.actuals is None):
        dated = problems.attempt(_settle_calendar, timing, source, options, findings)
    if dated and has_values:
        timing, dates, calendar = dated
        if source and dates:
            actuals = problems_of_actuals.attempt(
                read_actuals, source, dates, timing, calendar, options, findings
            )
        else:
            actuals = _no_actuals(calendar, options)
    # If the forecasts hold several series, duplicate actuals only follow from that.
    if problems.passes(
        check_one_series, schema, options, is_unreadable=bool(problems or problems_of_actuals)
    ):
        problems += problems_of_actuals
    if timing and actuals is not None and not problems:
        return schema, timing, actuals
    if schema.has_densities:  # the decimal mark may be in doubt too
        problems.attempt(schema.layout.value_range, schema.table.take(schema.in_window))
    raise combined_error(problems)


def _settle_calendar(
    timing: Timing, actuals: ActualsSchema | None, options: Options, findings: Findings
) -> tuple[Timing, Dates | None, Calendar]:
    """Return the dates of the forecasts and of the actuals, read consistently, and the calendar of the targets."""
    dates = None
    if actuals:
        wanted = (
            timing.main_dates.stated_calendar(options.frequency)
            if options.frequency
            else calendar_of_forecasts(timing)
        )
        dates = read_actual_dates(actuals, wanted, options)
    timing, dates = reconcile_notation(timing, dates, options, findings)
    return timing, dates, choose_calendar(timing, dates, options, findings)


def _no_actuals(calendar: Calendar, options: Options) -> Actuals:
    for name in _OPTIONS_OF_ACTUALS:
        if getattr(options, name):
            warn(
                f"{argument(name)} has no effect without {argument('actuals')}.",
                code=f"{name.replace('_', '-')}-without-actuals",
            )
    return Published("", calendar, np.empty(0, np.int64), np.empty(0))
