"""Run the stages of the reader, to turn a forecaster's files into a history for each series."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import Dates
from densitypaths.files.table import Table
from densitypaths.forecaster.history import History
from densitypaths.forecaster.reading.assembly import assemble, warn_if_actuals_do_not_fit
from densitypaths.forecaster.reading.dating.frequency import calendar_of_forecasts, choose_calendar
from densitypaths.forecaster.reading.dating.notation import in_one_notation
from densitypaths.forecaster.reading.dating.other_dates import review_other_dates
from densitypaths.forecaster.reading.dating.placement import place
from densitypaths.forecaster.reading.dating.timing import Timing, read_actual_dates, read_timing
from densitypaths.forecaster.reading.loading.sources import Source
from densitypaths.forecaster.reading.options import FITS, TAILS, Options
from densitypaths.forecaster.reading.outcomes.actuals import no_actuals, read_actuals
from densitypaths.forecaster.reading.outcomes.start import separate_history
from densitypaths.forecaster.reading.panel import arrange, distributions
from densitypaths.forecaster.reading.report import Findings, Problems, combined
from densitypaths.forecaster.reading.schema.actuals import ActualsSchema, own_actuals, resolve_actuals
from densitypaths.forecaster.reading.schema.duplicates import check_one_series
from densitypaths.forecaster.reading.schema.forecasts import Schema, record_columns, resolve_schema
from densitypaths.forecaster.reading.schema.roles import check_roles
from densitypaths.forecaster.reading.schema.tables import TableLoader
from densitypaths.forecaster.time.releases import Actuals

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


class _Dated(NamedTuple):
    """The result of the stages up to the calendar."""

    timing: Timing
    calendar: Calendar
    actuals: ActualsSchema | None
    actual_dates: Dates | None


@dataclass(frozen=True)
class Reader:
    """Loads the tables once, and then builds the history of any series in them."""

    options: Options

    @classmethod
    def of(cls, **keywords: Any) -> Self:
        """Make a reader from any of the keywords of `read_history`."""
        options = Options.of(**keywords)
        check_roles(options.columns)
        return cls(options)

    def load(
        self, forecasts: Source, actuals: Source | pd.Series | None, is_one_series: bool = False
    ) -> Inputs:
        """Load both tables. If the actuals cannot be loaded, the error also lists what the forecasts lack."""
        loader, problems = TableLoader(self.options), Problems()
        table = problems.attempt(loader.forecasts, forecasts, actuals)
        outcomes = None if actuals is None else problems.attempt(loader.actuals, actuals)
        if table is not None and problems:
            schema = resolve_schema(table, self.options, problems)
            if is_one_series:
                problems.attempt(check_one_series, schema, self.options, is_unreadable=True)
        elif table is not None:
            problems += loader.unknown_columns(table, outcomes)
        if table is None or problems:
            raise combined(problems)
        return Inputs(table, outcomes, loader.scipy_distributions)

    def history(self, inputs: Inputs, series: str = "") -> History:
        """Build the history of one series, which `series` names if it is one of several."""
        options, findings = self.options, Findings()
        schema, dated, (given_actuals, releases_named_by) = self._up_to_actuals(inputs, findings)
        record_columns(schema, dated.timing.columns, inputs.actuals, options, findings)

        placement = place(dated.timing, dated.calendar, options, findings)
        placement, actuals = separate_history(
            schema, placement, given_actuals, inputs.dates_with_spread, options, findings
        )
        if options.horizons and placement.renumbering:
            warn(placement.renumbering, code="horizons-renumbered")
        panel = arrange(schema, placement, inputs.scipy_distributions, options, findings)
        review_other_dates(schema, placement, options, findings)
        marginals = distributions(panel, schema.layout, options.shape)

        if not len(given_actuals):  # a fan chart's own history is in the units of its forecasts
            options = replace(options, actuals_are_levels=False)
        timeline = assemble(panel, marginals, placement, actuals, releases_named_by, options, findings)
        name = series or schema.series_name(options)
        timeline = replace(timeline, series=name, stream=series, findings=findings.in_order())
        warn_if_actuals_do_not_fit(timeline, options.shape)
        return History(timeline)

    def _up_to_actuals(
        self, inputs: Inputs, findings: Findings
    ) -> tuple[Schema, _Dated, tuple[Actuals, Calendar | None]]:
        """Resolve the schema, and read the dates and the actuals. These are the steps that may need options.

        Each step runs if those that it depends on have succeeded, so that one error lists all that is missing.
        """
        options, problems, problems_of_actuals = self.options, Problems(), Problems()
        schema = resolve_schema(inputs.forecasts, options, problems)
        timing = problems.attempt(read_timing, schema, options) if schema.is_dated else None
        rows = timing.table if timing else schema.table
        if inputs.actuals is None:
            source = own_actuals(schema, rows)
        else:
            source = problems.attempt(resolve_actuals, inputs.actuals, rows, options)
        has_column = not source or source.releases or problems.passes(source.check_value_column)

        dated, actuals = None, None
        if timing and (source or inputs.actuals is None):
            dated = problems.attempt(self._with_calendar, timing, source, findings)
        if dated and has_column:
            actuals = problems_of_actuals.attempt(self._read_actuals, dated, findings)
        # If the forecasts hold several series, duplicate actuals only follow from that.
        if problems.passes(
            check_one_series, schema, options, is_unreadable=bool(problems or problems_of_actuals)
        ):
            problems += problems_of_actuals
        if dated and actuals and not problems:
            return schema, dated, actuals
        if schema.has_densities:  # the decimal mark may be in doubt too
            problems.attempt(schema.layout.value_range, schema.table.take(schema.in_window))
        raise combined(problems)

    def _with_calendar(self, timing: Timing, actuals: ActualsSchema | None, findings: Findings) -> _Dated:
        options, dates = self.options, None
        if actuals:
            wanted = (
                timing.dated.stated(options.frequency) if options.frequency else calendar_of_forecasts(timing)
            )
            dates = read_actual_dates(actuals, wanted, options)
        timing, dates = in_one_notation(timing, dates, options, findings)
        return _Dated(timing, choose_calendar(timing, dates, options, findings), actuals, dates)

    def _read_actuals(self, dated: _Dated, findings: Findings) -> tuple[Actuals, Calendar | None]:
        timing, calendar, actuals, dates = dated
        if actuals and dates:
            return read_actuals(actuals, dates, timing, calendar, self.options, findings)
        for name in _OPTIONS_OF_ACTUALS:
            if getattr(self.options, name):
                warn(f"{argument(name)} has no effect without {argument('actuals')}.")
        return no_actuals(calendar), None
