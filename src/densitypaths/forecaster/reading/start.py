"""Where a table's forecasts begin: rows that are no forecasts, and origins that no column states."""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.dates import Dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.layouts import Layout, draws, parametric, quantiles, read_layout
from densitypaths.forecaster.reading.placement import Placement
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.reading.timing import LONGEST_HORIZON, Timing, other_dates
from densitypaths.forecaster.time.periods import read_period, read_range
from densitypaths.forecaster.time.releases import Actuals, Published
from densitypaths.forecaster.units import doubt_the_sequel

# Names of columns that say more about the target period, such as week_start, and of those that date a round.
_OF_A_PERIOD = re.compile(r"year|quarter|month|week|start|begin|end|local|utc", re.IGNORECASE)
_OF_A_ROUND = re.compile(
    r"made|issue|run|forecast|origin|creat|publi|releas|vintage|init|survey|round|report|train", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Start:
    """The rows that are forecasts, and the actuals: the user's, or else the rows that came before."""

    timing: Timing
    placement: Placement
    actuals: Actuals
    observed_rows: str  # a sentence, if some rows were taken for actuals

    def checked(self, form: Format, read: list[str]) -> list[str]:
        """Refuse a start that is in doubt, and say what was assumed. `read` are the densities' columns."""
        timing, placement = self.timing, self.placement
        others = other_dates(timing, form, read)
        notes = [self.observed_rows] if self.observed_rows else []
        if timing.targets is None and form.nowcast_horizon is None:
            _doubt_the_horizons(timing, others, placement, self.actuals.calendar)
        if timing.origins and _are_vintages(timing):
            notes.append(f"The origins are the dates in {timing.origins.column}.")
        if not timing.lacks_origins or form.last_observed is not None:
            return notes
        advice = list(_check_one_round(timing, others, placement))
        if self.observed_rows:
            return [*notes, *advice]
        _doubt_the_origin(timing.table, placement, self.actuals)
        inferred = (
            "The origin is taken to be the period before the first forecast; "
            f"{argument('last_observed')} sets another."
        )
        return [*notes, inferred, *advice]


def find_start(
    timing: Timing, placement: Placement, actuals: Actuals, form: Format, in_same_unit: bool
) -> Start:
    """`in_same_unit` says that the actuals need no conversion, so that the table's own past can fill their gaps."""
    calendar = actuals.calendar
    values = _observed_values(timing, placement, calendar)
    is_observed = ~np.isnan(values)
    periods = placement.rounds.periods[placement.round_of] + placement.horizons
    can_fill = in_same_unit and not (len(actuals.dates) or np.ptp(placement.round_of))
    if len(actuals) and not can_fill:  # later rows stay, as certain forecasts, or their values would be lost
        is_observed &= periods <= actuals.periods[-1]
    is_past = is_observed
    if form.last_observed is not None:
        if not timing.lacks_origins:
            raise timing.table.error(
                f"has origins or horizons, so {argument('last_observed')} does not apply. "
                f"Pick an origin with {argument('origin')}."
            )
        origin = _stated_origin(form.last_observed, timing, periods, calendar)
        is_past = periods <= origin
        is_observed = is_observed & is_past
        placement = _from_period(placement, origin)
    elif timing.lacks_origins and is_observed.any():
        placement = _from_period(placement, periods[is_observed].max())
    elif timing.steps is None and _are_vintages(timing) and not np.ptp(placement.round_of):
        # She may well have counted a lone forecast from its first row.
        first = calendar.label(periods[~is_past].min())
        sentence = (
            f"Horizons are counted from the vintage: {first} is horizon {placement.horizons[~is_past].min()}."
        )
        placement = replace(placement, renumbering=sentence)
    if is_observed.any() and not len(actuals):
        # Each round shows the past as it stood then.
        released = (
            placement.rounds.made[placement.round_of[is_observed]] if np.ptp(placement.round_of) else None
        )
        actuals = Published(
            timing.table.source, calendar, periods[is_observed], values[is_observed], released
        )
    elif is_observed.any() and can_fill:
        doubt_the_sequel(actuals, timing.table.source, periods[is_observed], values[is_observed])
        actuals = _filled(actuals, periods[is_observed], values[is_observed])
    observed_rows = "The first rows have no spread, so they are taken for actuals." * bool(is_observed.any())
    if observed_rows and timing.lacks_origins and form.last_observed is None and _layout(timing.table):
        before = argument("last_observed", calendar.label(periods.min() - 1))
        observed_rows += f" If they are forecasts, use {before}."
    return Start(timing.take(~is_past), placement.take(~is_past), actuals, observed_rows)


def _filled(actuals: Actuals, periods: Ints, values: Floats) -> Actuals:
    """A fan chart's history may be newer than the file of actuals, which keeps every value that it has."""
    gaps = np.isnan(actuals.at(periods))
    values = np.r_[actuals.at(actuals.periods), values[gaps]]
    return Published(actuals.name, actuals.calendar, np.r_[actuals.periods, periods[gaps]], values)


def _are_vintages(timing: Timing) -> bool:
    return timing.origins is not None and timing.origins.column == timing.table.find(*columns.VINTAGE)


def _stated_origin(text: str, timing: Timing, periods: Ints, calendar: Calendar) -> int:
    asked = text, calendar, "last observed period", calendar.label(periods.min() - 1)
    origin = read_range(*asked)[0] if timing.dated.are_decimal_years else read_period(*asked)
    if not 0 < periods.max() - origin <= LONGEST_HORIZON:
        raise timing.table.error(
            f"{argument('last_observed', text)} must come shortly before its last date, "
            f"{calendar.label(periods.max())}."
        )
    return origin


def _observed_values(timing: Timing, placement: Placement, calendar: Calendar) -> Floats:
    """The values of the rows without spread that a fan chart's table begins with, and NaN on all others.

    Rows that the file gives a horizon are forecasts, however sure. So are zeros alone, which may be rare counts.
    """
    none = np.full(len(timing.table), np.nan)
    if timing.steps is not None or not (timing.lacks_origins or placement.horizons.min() < 0):
        return none
    values = pd.Series(_central_values(timing.table, placement))
    by_forecast = values.groupby([placement.round_of, placement.horizons])
    has_spread = values.isna() | (by_forecast.transform("min") < by_forecast.transform("max"))
    first_forecast = (
        pd.Series(placement.horizons).where(has_spread).groupby(placement.round_of).transform("min")
    )
    is_observed = placement.horizons < first_forecast.to_numpy()
    if not timing.lacks_origins:
        is_over = placement.rounds.fill(calendar)[placement.round_of]
        is_observed &= placement.horizons <= np.where(is_over, 0, -1)
    return np.where(is_observed, values, np.nan) if values[is_observed].any() else none


def _layout(table: Table) -> Layout | None:
    """None unless every row is part of a density. Warnings and errors come when the forecasts are read."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return read_layout(table)
    except InputError:
        return None


def _central_values(table: Table, placement: Placement) -> Floats:
    """Each row's one value, or NaN where it shows a spread. The furthest forecast tells the layout."""
    layout = _layout(table.take(placement.horizons == placement.horizons.max()))
    try:
        # A table may leave the densities of its past empty, beside a column of outcomes.
        outcomes = table.numbers(columns.OBSERVED, missing=True) if table.find(columns.OBSERVED) else np.nan
        if isinstance(layout, parametric.Parameters):
            centre, scale = (table.numbers(name, missing=True) for name in layout.read[:2])
            return np.where(np.nan_to_num(scale) == 0, np.where(np.isnan(centre), outcomes, centre), np.nan)
        if isinstance(layout, quantiles.Quantiles | draws.Samples):
            names = ["value"] if "value" in layout.read else layout.read
            if (
                len(names) > 2
                and (
                    abs(table.numbers(names[0], missing=True) - table.numbers(names[1], missing=True)) > 0
                ).all()
            ):
                names = names[:2]  # which spares thousands of columns of draws
            cells = np.column_stack([table.numbers(name, missing=True) for name in names])
            lowest, highest = np.fmin.reduce(cells, axis=1), np.fmax.reduce(cells, axis=1)
            return np.select([lowest == highest, np.isnan(lowest)], [lowest, outcomes], np.nan)
    except InputError:  # reported when the forecasts are read
        pass
    return np.full(len(table), np.nan)


def _from_period(placement: Placement, last_observed: int) -> Placement:
    """The one forecast of a table without origins, made in this period."""
    rounds, period = placement.rounds, np.array([last_observed])
    moved = replace(rounds, numbers=period, periods=period, made=rounds.calendar.ends(period))
    return replace(placement, rounds=moved, horizons=placement.horizons + rounds.periods[0] - last_observed)


def _doubt_the_origin(table: Table, placement: Placement, actuals: Actuals) -> None:
    """A model's fitted values look like forecasts, and only the actuals hint at where they end."""
    origin, label = int(placement.rounds.periods[0]), actuals.calendar.label
    targets = origin + np.unique(placement.horizons)
    if not len(actuals) or not targets[0] <= (last := actuals.periods[-1]) < targets[-1]:
        return
    doubt = (
        f"names no origin, and {actuals.name} has outcomes for its dates up to {label(last)}. If those rows are "
        f"fitted values, use {argument('last_observed', label(last))}. If they are forecasts, use "
        f"{argument('last_observed', label(origin))}."
    )
    warn(f"{table.source}: {doubt} They are taken to be forecasts.")


def _check_one_round(timing: Timing, others: Iterable[Dates], placement: Placement) -> Iterator[str]:
    """Refuse dates that could be the origins of an archive. Yields a sentence on one that could be the only origin."""
    assert timing.targets
    table, calendar = timing.table, placement.rounds.calendar
    for dates in others:
        name = table.as_written(dates.column)
        # Compared in the longer of the two columns' periods, so that 2030Q2 does not precede 2030-05.
        own = Calendar(dates.unit) if dates.names_periods else calendar
        longer = max(calendar, own, key=lambda each: each.seconds)
        made, due = (longer.periods(each.moments)[each.codes] for each in (dates, timing.targets))
        if (made > due).all() or (_OF_A_PERIOD.search(name) and not _OF_A_ROUND.search(name)):
            continue
        as_origin = (
            f"If {name} says when the forecasts were made, use {argument('columns', {'origin': name})}."
        )
        whole = argument("last_observed", placement.rounds.label(0))
        doubt = f"names no origin. {as_origin} If the table is one forecast, use {whole}."
        if not np.ptp(made):
            yield as_origin
        else:
            warn(f"{table.source}: {doubt} It is taken to be one.")


def _doubt_the_horizons(
    timing: Timing, others: Iterable[Dates], placement: Placement, calendar: Calendar
) -> None:
    """Dates that move in step with the horizons may be the targets, and say that these count from elsewhere."""
    targets = placement.rounds.periods[placement.round_of] + placement.horizons
    for dates in others:
        shifts = calendar.periods(dates.moments)[dates.codes] - targets
        if np.ptp(placement.horizons) and shifts[0] and not np.ptp(shifts):
            name = timing.table.as_written(dates.column)
            warn(
                f"{timing.table.place(0)}: horizon {placement.horizons[0]} is taken to be "
                f"{calendar.label(targets[0])}, but {name} is {dates.texts[dates.codes[0]]}. If {name} says what "
                f"the forecasts are for, use {argument('columns', {'target_date': name})}."
            )
