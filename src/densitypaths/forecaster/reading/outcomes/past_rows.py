"""Find where the forecasts begin: which leading rows hold past values, and the origin of a table that names none."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.placement import Placement
from densitypaths.forecaster.reading.dating.timing import LONGEST_HORIZON
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings, unless_faulty
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.layouts.base import Layout, has_spread
from densitypaths.forecaster.time.periods import read_period, read_range
from densitypaths.forecaster.time.releases import Actuals, Aggregated, Published
from densitypaths.forecaster.units import warn_if_appended_actuals_jump

_ROUNDING = 1e-3  # the relative difference within which a value equals an actual
_AS_ACTUALS = "The first rows have no spread, and are taken for actuals"
_AS_FORECASTS = "The first rows have no spread, but are taken for forecasts"


def separate_past_rows(
    schema: Schema,
    placement: Placement,
    actuals: Actuals,
    dates_with_spread: Collection[str],
    options: Options,
    findings: Findings,
) -> tuple[Placement, Actuals]:
    """Return the rows that are forecasts, and the actuals with the past values that a fan chart begins with."""
    timing, periods = placement.timing, placement.periods
    values = _leading_values_without_spread(schema, placement)
    is_flat = ~np.isnan(values)
    # The table's own past values can only join actuals that need no conversion and have no vintages.
    needs_conversion = options.actuals_are_levels or isinstance(actuals, Aggregated)
    can_join = not (needs_conversion or len(actuals.dates) or np.ptp(placement.round_of))
    if len(actuals) and not can_join:  # later rows stay, as certain forecasts, or their values would be lost
        is_flat &= periods <= actuals.periods[-1]

    is_past = is_flat
    if options.last_observed is not None:
        origin = _stated_origin(options.last_observed, placement)
        is_past, placement = periods <= origin, _with_origin(placement, origin)
        findings.add(
            "Origins", f"The last observed period is {placement.calendar.label(origin)}", DecidedBy.USER
        )
    elif is_flat.any() and not timing.lacks_origins:
        findings.add("Actuals", f"{_AS_ACTUALS}, as they precede the origin", DecidedBy.DATA)
    elif is_flat.any():
        flat_rows = placement.take(is_flat)
        if _are_past_values(
            schema.layout, flat_rows, values[is_flat], actuals, dates_with_spread, options, findings
        ):
            placement = _with_origin(placement, periods[is_flat].max())
        else:
            is_past = np.zeros_like(is_flat)
    elif timing.lacks_origins:
        _assume_origin(placement, actuals, findings)

    if timing.origins_are_vintages and timing.horizon_numbers is None and not np.ptp(placement.round_of):
        # The user may well have counted the horizons of a lone forecast from its first row.
        first, horizon = placement.calendar.label(periods[~is_past].min()), placement.horizons[~is_past].min()
        text = f"Horizons are counted from the vintage: {first} is horizon {horizon}"
        findings.add("Horizons", text, DecidedBy.DATA)
        placement = replace(placement, renumbering=f"{text}.")

    if (is_past_value := is_flat & is_past).any():
        source, periods, values = timing.table.source, periods[is_past_value], values[is_past_value]
        if not len(actuals):
            # Each round shows the past as it stood then.
            released = (
                placement.rounds.made[placement.round_of[is_past_value]]
                if np.ptp(placement.round_of)
                else None
            )
            actuals = Published(source, actuals.calendar, periods, values, released)
        elif can_join:
            warn_if_appended_actuals_jump(actuals, source, periods, values)
            actuals = _with_gaps_filled(actuals, periods, values)
    return placement.take(~is_past), actuals


def _leading_values_without_spread(schema: Schema, placement: Placement) -> Floats:
    """Return the value of each row that precedes its origin's first forecast with a spread, and NaN for the others.

    Rows that the file gives a horizon are forecasts, even if they have no spread. So are rows that are all zero,
    since those may be forecasts of rare counts.
    """
    timing, horizons, table = placement.timing, placement.horizons, placement.timing.table
    nothing = np.full(len(table), np.nan)
    if timing.horizon_numbers is not None or not (timing.lacks_origins or horizons.min() < 0):
        return nothing
    # A faulty cell is reported when the densities are read, and not at all if `last_observed` drops its row.
    low, high = unless_faulty(schema.layout.value_range, table) or (nothing, nothing)
    if schema.observed and np.isnan(low).any() and table.holds_numbers(schema.observed):
        # A table may leave the densities of its past empty, beside a column of outcomes.
        outcomes = table.numbers(schema.observed, missing=True)
        low, high = np.where(np.isnan(low), outcomes, low), np.where(np.isnan(high), outcomes, high)
    is_forecast = np.isnan(low) | has_spread(
        low, high, placement.round_of * (np.ptp(horizons) + 1) + horizons
    )
    first_forecast = pd.Series(horizons).where(is_forecast).groupby(placement.round_of).transform("min")
    is_leading = horizons < first_forecast.to_numpy()
    if not timing.lacks_origins:
        is_over = placement.rounds.reach_end_of_period(placement.calendar)[placement.round_of]
        is_leading &= horizons <= np.where(is_over, 0, -1)
    return np.where(is_leading, low, np.nan) if low[is_leading].any() else nothing


def _are_past_values(
    layout: Layout,
    rows: Placement,
    values: Floats,
    actuals: Actuals,
    dates_with_spread: Collection[str],
    options: Options,
    findings: Findings,
) -> bool:
    """Decide whether the rows without spread that begin a table without origins are past values or forecasts."""
    table, periods, label = rows.timing.table, rows.periods, rows.calendar.label
    first, last = periods.min(), periods.max()
    as_forecasts = argument("last_observed", label(first - 1))
    as_actuals = argument("last_observed", label(last))
    # Empty cells, or a standard deviation of zero, make no density.
    are_densities = unless_faulty(layout.read, table, options) is not None
    has_empty_cells = not are_densities and any(table.missing(name).any() for name in layout.value_columns)
    vary = bool(np.ptp(values))
    actuals_end = actuals.periods[-1] if len(actuals) else np.nan
    match_actuals = bool(len(actuals)) and np.isclose(actuals.at(periods), values, rtol=_ROUNDING).all()

    # A constant can match the actuals by chance, as a wind farm's capacity does. Values that vary may be revised.
    are_confirmed = (
        (match_actuals or first <= actuals_end <= last) if vary else (match_actuals and actuals_end == last)
    )
    if has_empty_cells or are_confirmed:
        findings.add("Actuals", _AS_ACTUALS, DecidedBy.DATA, as_forecasts if are_densities else "")
        return True
    first_date = table.cell(rows.timing.main_dates.column, periods.argmin())
    for reason, holds in (
        ("the actuals end just before them", actuals_end == first - 1 and first < last and not vary),
        ("other series forecast those dates", first_date in dates_with_spread),
        ("they lie on a bound", np.isin(values, options.bounds).all()),
    ):
        if holds and are_densities:
            findings.add("Origins", f"{_AS_FORECASTS}, as {reason}", DecidedBy.DATA, as_actuals)
            return False

    # Nothing settles it. They are taken for past values unless the actuals speak against that.
    contradict_actuals = bool(len(actuals)) and actuals_end != last and not (vary or match_actuals)
    are_forecasts = are_densities and (actuals_end == first - 1 or contradict_actuals)
    if_forecasts = f"use {as_forecasts}" if are_densities else "give them a small spread"
    doubt = (
        f"{table.source}: names no origin, and its rows up to {label(last)} may be history, which a total leaves "
        f"out. If they are forecasts, {if_forecasts}. If those rows are actuals, use {as_actuals}."
    )
    record = (
        ("Origins", _AS_FORECASTS, as_actuals) if are_forecasts else ("Actuals", _AS_ACTUALS, as_forecasts)
    )
    findings.assume(*record, doubt=doubt, code="rows-without-spread")
    return not are_forecasts


def _assume_origin(placement: Placement, actuals: Actuals, findings: Findings) -> None:
    """Record that a table without origins begins with a forecast, and warn if its first rows may be fitted values."""
    text, option = "The origin is the period before the first forecast", argument("last_observed")
    first, last, label = placement.periods.min(), placement.periods.max(), placement.calendar.label
    if not len(actuals) or not first <= actuals.periods[-1] < last:
        findings.add("Origins", text, DecidedBy.CONVENTION, option)
        return
    last_actual = label(actuals.periods[-1])
    doubt = (
        f"{placement.timing.table.source}: names no origin, and {actuals.name} has outcomes for its dates up to "
        f"{last_actual}. If those rows are fitted values, use {argument('last_observed', last_actual)}. "
        f"If they are forecasts, use {argument('last_observed', label(first - 1))}."
    )
    findings.assume("Origins", text, option, doubt=doubt, code="fitted-values")


def _stated_origin(text: str, placement: Placement) -> int:
    timing, calendar, periods = placement.timing, placement.calendar, placement.periods
    if not timing.lacks_origins:
        raise timing.table.error(
            f"has origins or horizons, so {argument('last_observed')} does not apply. "
            f"Pick an origin with {argument('origin')}."
        )
    asked = text, calendar, "last observed period", calendar.label(periods.min() - 1)
    origin = read_range(*asked)[0] if timing.main_dates.are_decimal_years else read_period(*asked)
    if not 0 < periods.max() - origin <= LONGEST_HORIZON:
        raise timing.table.error(
            f"{argument('last_observed', text)} must come shortly before its last date, "
            f"{calendar.label(periods.max())}."
        )
    return origin


def _with_origin(placement: Placement, origin: int) -> Placement:
    """Move the one origin of a table that names none to this period."""
    rounds, period = placement.rounds, np.array([origin])
    moved = replace(rounds, numbers=period, periods=period, made=rounds.calendar.ends(period))
    return replace(placement, rounds=moved, horizons=placement.periods - origin)


def _with_gaps_filled(actuals: Actuals, periods: Ints, values: Floats) -> Actuals:
    """Add the values that the actuals lack, since a fan chart's past values may be newer than they are."""
    gaps = np.isnan(actuals.at(periods))
    values = np.r_[actuals.at(actuals.periods), values[gaps]]
    return Published(actuals.name, actuals.calendar, np.r_[actuals.periods, periods[gaps]], values)
