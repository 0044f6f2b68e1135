"""Read a forecaster's files into histories, one for each series."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import read_dates
from densitypaths.files.table import MOST_COLUMNS_LISTED, Table
from densitypaths.forecaster.history import History
from densitypaths.forecaster.reading import columns as names
from densitypaths.forecaster.reading import vintages
from densitypaths.forecaster.reading.actuals import (
    AGGREGATES,
    ActualRows,
    find_actuals,
    no_actuals,
    read_actuals,
)
from densitypaths.forecaster.reading.densities import FITS, TAILS, Shape, distributions
from densitypaths.forecaster.reading.duplicates import with_whole_draw_numbers
from densitypaths.forecaster.reading.frequency import (
    check_not_fiscal,
    choose_calendar,
    shown_by_forecasts,
    what_a_horizon_counts,
)
from densitypaths.forecaster.reading.labels import how_to_choose, selected
from densitypaths.forecaster.reading.layouts import read_layout
from densitypaths.forecaster.reading.panel import Panel, arrange
from densitypaths.forecaster.reading.placement import place
from densitypaths.forecaster.reading.sources import (
    Format,
    Source,
    actuals_table,
    check_columns,
    forecast_table,
    own_actuals,
)
from densitypaths.forecaster.reading.start import find_start
from densitypaths.forecaster.reading.time_checks import (
    same_kind_of_time,
    warn_of_date_order,
    warn_of_open_periods,
)
from densitypaths.forecaster.reading.timing import Timing, read_timing
from densitypaths.forecaster.reading.weeks import check_weeks
from densitypaths.forecaster.reading.window import Window
from densitypaths.forecaster.time.releases import Actuals, Aggregated
from densitypaths.forecaster.time.timeline import ABSENT, Timeline
from densitypaths.forecaster.units import doubt_the_units
from densitypaths.marginals.base import Marginals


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
        The origins, horizons, marginals and actuals.

    Raises
    ------
    InputError
        If the input is wrong or ambiguous. The message names the file, the row and the cause.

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
    return reader.history(*reader.tables(forecasts, actuals))


@dataclass
class Reader:
    """Loads the tables once, and then builds the history of any series in them."""

    form: Format
    shape: Shape
    select: Mapping[str, str]
    horizons: tuple[int, int] | None = None
    since: str | None = None
    until: str | None = None
    sheet: str | None = None
    actuals_sheet: str | None = None
    actuals_column: str | None = None
    aggregate_actuals: str | None = None
    actuals_are_levels: bool = False
    release: int | str | None = None
    frozen: np.ndarray | None = field(default=None, init=False)

    @classmethod
    def of(cls, **keywords: Any) -> Self:
        """From any of `read_history`'s keywords."""

        def share(kind: type) -> dict[str, Any]:
            found = {part.name: keywords.pop(part.name, None) for part in fields(kind) if part.init}
            return {name: value for name, value in found.items() if value is not None}

        select = {column: str(text) for column, text in (keywords.pop("select", None) or {}).items()}
        return cls(Format(**share(Format)), Shape(**share(Shape)), select, **keywords)

    def __post_init__(self) -> None:
        if self.aggregate_actuals not in (None, *AGGREGATES):
            raise InputError(
                f"{argument('aggregate_actuals')} must be one of {', '.join(AGGREGATES)}, "
                f"not {self.aggregate_actuals!r}."
            )

    def tables(self, forecasts: Source, actuals: Source | pd.Series | None) -> tuple[Table, Table | None]:
        if isinstance(forecasts, pd.DataFrame) and "distribution" in forecasts:
            self.frozen = forecasts["distribution"].to_numpy()
            forecasts = forecasts.assign(distribution=np.arange(len(forecasts)))
        table = forecast_table(forecasts, self.select, self.form, self.sheet, actuals, self.window)
        outcomes = None if actuals is None else actuals_table(actuals, self.form, self.actuals_sheet)
        for column in self.select:
            if not (table.find(column) or (outcomes and outcomes.find(column))):
                raise table.error(
                    f"no column {column!r} to select by; the columns are {listed(table.names, MOST_COLUMNS_LISTED)}."
                )
        check_columns(self.form, table, outcomes)
        return table, outcomes

    def history(self, table: Table, outcomes: Table | None, series: str = "") -> History:
        """`table` holds the rows of one series, and `series` names it if it is one of several."""
        _check_one_series(self.window.rows(table, self.form.date_order))
        timing = self._timing(with_whole_draw_numbers(table))
        timing, rows = same_kind_of_time(timing, self._outcome_rows(timing, outcomes), self.form.frequency)
        warn_of_date_order(timing, rows)
        frequency, actual_dates = self.form.frequency, rows.dates if rows else None
        calendar = choose_calendar(timing, actual_dates, frequency, bool(self.aggregate_actuals))
        is_a_guess = not (frequency or rows or timing.targets or timing.dated.names_periods)
        actuals, releases_named_by = no_actuals(calendar), None
        if rows:
            actuals, releases_named_by = read_actuals(
                rows, timing.table, self.form, calendar, self.aggregate_actuals
            )
        if isinstance(actuals, Aggregated) and timing.targets:
            check_not_fiscal(timing.targets, calendar)

        timing, placement = place(timing, calendar, self.form, self.window)
        notes = [
            what_a_horizon_counts(calendar, is_a_guess),
            check_weeks(timing, actual_dates, calendar, self.form),
        ]
        in_same_unit = not (self.actuals_are_levels or isinstance(actuals, Aggregated))
        start = find_start(timing, placement, actuals, self.form, in_same_unit)
        timing, placement = start.timing, start.placement
        if self.horizons and placement.renumbering:
            warn(placement.renumbering)
        layout = read_layout(timing.table)
        panel = arrange(timing.table, placement, layout, self.horizons)
        notes += [*start.checked(self.form, layout.read), placement.renumbering, *timing.table.remarks]

        forecasts = distributions(panel, layout, self.shape, self.frozen)
        line = self._timeline(panel, forecasts, start.actuals)
        rounds = vintages.after_their_release(line.rounds, line.last_known, actuals, releases_named_by)
        if (rounds.made != line.rounds.made).any():
            notes.append(
                "An origin sees the release named for its own period, if it starts from that one's outcomes."
            )
        line = replace(
            line,
            rounds=rounds,
            actuals_are_levels=line.actuals_are_levels and bool(rows),
            series=series or _name_of(timing.table, self.select),
            stream=series,
            notes=tuple(filter(None, (*notes, *_notes_on_actuals(line)))),
            renumbering=placement.renumbering,
            horizon_shift=placement.shift,
        )
        warn_of_open_periods(line, timing)
        if not line.actuals_await_target:
            doubt_the_units(line)
            self.shape.doubt_the_actuals(line.actuals)
        return History(line)

    @property
    def window(self) -> Window:
        return Window(self.since, self.until)

    def _timing(self, table: Table) -> Timing:
        """Origins outside the window help to show how the dates are written, but a fault in them stops nothing."""
        try:
            return read_timing(table, self.form)
        except InputError:
            if len(inside := self.window.rows(table, self.form.date_order)) == len(table):
                raise
        return read_timing(inside, self.form)

    def _outcome_rows(self, timing: Timing, outcomes: Table | None) -> ActualRows | None:
        if outcomes is not None:
            return self._actual_rows(outcomes, timing)
        if (own := own_actuals(timing.table)) is not None:
            return ActualRows(
                read_dates(own, "date", self.form.date_order, self.form.frequency), ["value"], None
            )
        self._warn_of_idle_options()
        return None

    def _actual_rows(self, outcomes: Table, timing: Timing) -> ActualRows:
        # A label that the forecasts have is matched by `find_actuals`, which copes if the actuals lack it.
        own = {column: text for column, text in self.select.items() if not timing.table.find(column)}
        if not len(chosen := selected(outcomes, own)):
            raise outcomes.error(f"no row has the labels {own}.")
        frequency = self.form.frequency
        wanted: Calendar | None = timing.dated.stated(frequency) if frequency else shown_by_forecasts(timing)
        return find_actuals(chosen, timing.table, self.form, self.actuals_column, wanted)

    def _timeline(self, panel: Panel, forecasts: Marginals, actuals: Actuals) -> Timeline:
        columns, column_of = np.unique(panel.horizons, return_inverse=True)
        cells = np.full((len(panel.rounds), len(columns)), ABSENT)
        cells[panel.origin_of, column_of] = np.arange(len(column_of))
        # The origin's own period counts as known, unless it is forecast, or a round lies in the middle of it.
        calendar, rounds = actuals.calendar, panel.rounds
        is_over = rounds.fill(calendar) | (rounds.calendar == calendar)
        return Timeline(
            series="",
            calendar=calendar,
            rounds=rounds,
            columns=columns,
            cells=cells,
            spare=int(np.searchsorted(columns, panel.first_used)),
            forecasts=forecasts,
            last_known=np.minimum(panel.earliest - 1, np.where(is_over, 0, -1)),
            actuals=actuals,
            error=panel.error,
            scoring=vintages.read_scoring(self.release, actuals),
            actuals_are_levels=self.actuals_are_levels and bool(len(actuals)),
        )

    def _warn_of_idle_options(self) -> None:
        for name in ("actuals_sheet", "actuals_column", "aggregate_actuals", "actuals_are_levels"):
            if getattr(self, name):
                warn(f"{argument(name)} has no effect without {argument('actuals')}.")


def _check_one_series(table: Table) -> None:
    """A hub's samples are numbered apart in each series, so no duplicate row would give a mixture away."""
    for name in names.HUB_LABELS if table.find("output_type") else ():
        if table.find(name) and len(texts := table.labels(name)[1]) > 1:
            raise table.error(
                f"holds more than one {name} ({listed(texts, quoted=True)}). {how_to_choose(name)}"
            )


def _notes_on_actuals(line: Timeline) -> Iterator[str]:
    if isinstance(actuals := line.actuals, Aggregated):
        yield actuals.description
    if len(actuals.dates):
        yield vintages.describe(line.scoring, actuals)


def _name_of(table: Table, select: Mapping[str, str]) -> str:
    own = table.labels("series")[1] if table.find("series") else []
    return " / ".join(select.values()) or (own[0] if len(own) == 1 else "")
