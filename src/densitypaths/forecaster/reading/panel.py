"""Gather the rows into forecasts, one for each origin and horizon, and make their distributions."""

import bisect
import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import Calendar
from densitypaths.files.table import Table
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.limits import MAX_HORIZONS
from densitypaths.forecaster.reading.dating.placement import Placement
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings, unless_faulty
from densitypaths.forecaster.reading.schema.duplicates import check_one_series, duplicate_forecasts
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.layouts.base import Cells, Forecasts, Layout
from densitypaths.forecaster.time.rounds import Rounds
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.censored import Censored, Rounded

_NEARLY_ALL = 0.999


@dataclass(frozen=True)
class Panel:
    """One series' forecasts, by origin and then by horizon."""

    forecasts: Forecasts
    rounds: Rounds
    horizons: Ints  # of each forecast
    earliest: Ints  # each origin's first horizon in the table, used or not
    first_used: int  # forecasts of lower horizons are backcasts, kept for a target that needs them


def build_panel(
    schema: Schema,
    placement: Placement,
    scipy_distributions: np.ndarray | None,
    options: Options,
    findings: Findings,
) -> Panel:
    """Sort the rows into forecasts, and choose those to use."""
    table = placement.timing.table
    cells = _read_cells(schema, placement, options)
    order = np.lexsort((cells.keys[:, 0], placement.horizons, placement.round_of))
    round_of, horizons, keys = placement.round_of[order], placement.horizons[order], cells.keys[order, 0]
    same_forecast = (np.diff(round_of) == 0) & (np.diff(horizons) == 0)
    if (repeated := same_forecast & (keys[1:] == keys[:-1])).any():
        entry_of = np.cumsum(np.r_[True, ~repeated])[np.argsort(order)]
        describe = partial(_origin_and_horizon, placement.rounds, placement.round_of, placement.horizons)
        raise duplicate_forecasts(schema, table, entry_of, describe, options)

    # From here on, the arrays have one element for each forecast.
    starts = np.flatnonzero(np.r_[True, ~same_forecast])
    sizes, round_of, horizons = np.diff(starts, append=len(order)), round_of[starts], horizons[starts]
    earliest = horizons[np.searchsorted(round_of, round_of)]
    first_used = (
        options.horizons[0] if options.horizons else _first_shared_horizon(horizons, round_of, findings)
    )
    kept = np.ones(len(starts), bool)
    if options.horizons:
        kept = _in_range(table, placement.rounds, round_of, horizons, options.horizons)
    positions, first, origin_of = np.unique(round_of[kept], return_index=True, return_inverse=True)
    rounds, starts, horizons = placement.rounds.take(positions), starts[kept], horizons[kept]

    # The history keeps this function, and must not keep the cells of every series with it.
    describe = partial(_origin_and_horizon, rounds, origin_of, horizons)
    error = partial(_forecast_error, table.without_cells(), order[starts], describe)
    forecasts = Forecasts(
        table, cells, order, starts, sizes[kept], origin_of, error, findings, scipy_distributions
    )
    panel = Panel(forecasts, rounds, horizons, earliest[kept][first], first_used)
    _check_number_of_horizons(panel)
    _warn_if_horizons_are_missing(panel, placement.calendar)
    return panel


def build_marginals(panel: Panel, layout: Layout, options: Options) -> Marginals:
    """Return the distribution of each forecast, within the bounds and in whole numbers if the user asks for that."""
    table = panel.forecasts.table
    if not (layout.takes_fit or options.has_default_fit):
        raise table.error(
            f"{argument('fit')} and {argument('tails')} apply to quantiles, and this holds none."
        )
    marginals = layout.build(panel.forecasts, options)
    lower, upper = options.bounds
    # A bound in other units than the forecasts, such as 1 for a share in per cent, would leave nothing of them.
    for name, is_beyond in (
        ("lower_bound", np.isfinite(lower) and (marginals.ppf(_NEARLY_ALL) < lower).all()),
        ("upper_bound", np.isfinite(upper) and (marginals.ppf(1 - _NEARLY_ALL) > upper).all()),
    ):
        if is_beyond:
            warn(
                f"{table.source}: every forecast lies beyond {argument(name, getattr(options, name))}, and becomes "
                "that one value. Is the bound in other units?",
                code="forecasts-beyond-bound",
            )
    if np.isfinite(options.bounds).any():
        marginals = Censored(marginals, lower, upper)
    return Rounded(marginals) if options.whole_numbers else marginals


def _origin_and_horizon(rounds: Rounds, round_of: Ints, horizons: Ints, position: int) -> str:
    return f"origin {rounds.label(round_of[position])}, horizon {horizons[position]}"


def _forecast_error(
    table: Table, rows: Ints, describe: Callable[[int], str], forecast: int, cause: str
) -> InputError:
    return table.error(f"{describe(forecast)}: {cause}", rows[forecast])


def _read_cells(schema: Schema, placement: Placement, options: Options) -> Cells:
    """Read the densities' numbers. If only some origins are faulty, the error says how to leave those out."""
    table, rounds, layout = placement.timing.table, placement.rounds, schema.layout
    try:
        return layout.read(table, options)
    except InputError as error:
        # If the table mixes several series, their rows of past values are not recognised and look like faults.
        check_one_series(schema, options, is_unreadable=True)
        positions = np.unique(placement.round_of)

        def has_fault(chosen: Ints) -> bool:
            return (
                unless_faulty(layout.read, table.take(np.isin(placement.round_of, chosen)), options) is None
            )

        # Bisection finds the longest run of origins without a fault, at the end or else at the start.
        counts = range(len(positions))
        since = bisect.bisect_left(counts, True, key=lambda first: not has_fault(positions[first:]))
        if since < len(positions):
            faulty, first_sound = map(rounds.label, positions[[since - 1, since]])
            leave_out = f"up to {faulty} with {argument('since', first_sound)}"
        elif until := bisect.bisect_left(counts, True, key=lambda last: has_fault(positions[: last + 1])):
            last_sound, faulty = map(rounds.label, positions[[until - 1, until]])
            leave_out = f"from {faulty} with {argument('until', last_sound)}"
        else:
            raise
        raise InputError(
            f"{error} Correct it, delete all the rows of its origin, or leave out the origins {leave_out}."
        ) from None


def _first_shared_horizon(horizons: Ints, round_of: Ints, findings: Findings) -> int:
    """Return the first horizon of the paths, which leaves out the backcasts that only some origins have.

    A forecaster backcasts only while an outcome is unpublished, so such backcasts would make sums differ by origin.
    A backcast is part of the path if the latest origin has it, and so do most origins, or all but one.
    """
    earliest = horizons[np.unique(round_of, return_index=True)[1]]
    may_lack = min(max((len(earliest) - 1) // 2, 1), len(earliest) - 1)
    usual = np.sort(earliest)[-1 - may_lack]
    first = int(min(max(usual, earliest[-1]), 0))
    some_only_backcast = len(np.unique(round_of[horizons >= first])) < len(earliest)
    if earliest.min() >= first or some_only_backcast:
        return int(earliest.min())
    text = f"Horizons below {first} are left out, because only some origins have them"
    findings.add("Horizons", text, DecidedBy.CONVENTION, argument("horizons"))
    whole_path = argument("horizons", (int(earliest[-1]), int(horizons[-1])))
    to_keep = f" To keep the latest origin's, use {whole_path}." if earliest[-1] < first else ""
    warn(
        f"{text}. A target over calendar periods still uses those that it needs.{to_keep}",
        code="rare-backcasts",
    )
    return first


def _in_range(
    table: Table, rounds: Rounds, round_of: Ints, horizons: Ints, chosen: tuple[int, int]
) -> np.ndarray:
    """Return a mask of the forecasts in the chosen range, and the backcasts, of the origins that have both its ends."""
    first, last = chosen
    complete = np.intersect1d(round_of[horizons == first], round_of[horizons == last])
    if first > last or not len(complete):
        raise table.error(
            f"no origin has all the horizons from {first} to {last}; "
            f"they run from {horizons.min()} to {horizons.max()}."
        )
    if len(short := np.setdiff1d(round_of, complete)):
        latest = f" So is the latest, {rounds.label(short[-1])}." if short[-1] > complete[-1] else ""
        warn(
            f"{len(short)} origins lack some of the horizons from {first} to {last}, and are left out.{latest}",
            code="incomplete-origins",
        )
    return np.isin(round_of, complete) & (horizons <= last) & ((horizons >= first) | (horizons < 0))


def _check_number_of_horizons(panel: Panel) -> None:
    if len(distinct := np.unique(panel.horizons)) <= MAX_HORIZONS:
        return
    table, limit = panel.forecasts.table, f"beyond the limit of {MAX_HORIZONS} horizons"
    if panel.rounds.is_inferred:
        raise table.error(
            f"names no origin, so its {len(distinct)} dates are read as one forecast, which is {limit}. An archive "
            "of forecasts needs a column origin, which says when each was made. If the table is one forecast, "
            f"choose a range with {argument('horizons')}."
        )
    row = panel.forecasts.first_rows[(panel.horizons == distinct[MAX_HORIZONS]).argmax()]
    raise table.error(f"{limit}. Choose a range with {argument('horizons')}.", row)


def _warn_if_horizons_are_missing(panel: Panel, calendar: Calendar) -> None:
    """Warn if most origins have the same horizons and one has fewer, since it may have lost a row."""
    forecasts, used = panel.forecasts, np.flatnonzero(panel.horizons >= panel.first_used)
    distinct, column = np.unique(panel.horizons[used], return_inverse=True)
    present = np.zeros((len(panel.rounds), len(distinct)), bool)
    present[forecasts.origin_of[used], column] = True
    is_usual = present.mean(axis=0) > 0.5
    holes = is_usual & ~present
    for (_, before), (moment, after) in itertools.pairwise(calendar.local_offsets):
        # A day on which the clocks go forward is shorter.
        change = calendar.periods(np.datetime64(moment + (calendar.offset or 0), "s")) - panel.rounds.periods
        is_short_day = (
            (change > 0) & (change <= distinct[-1]) & (holes.sum(axis=1) * calendar.step == after - before)
        )
        holes[is_short_day] = False
    if holes.any() and (present == is_usual).all(axis=1).mean() > 0.5:
        (origin, missing), others = np.argwhere(holes)[-1], holes.any(axis=1).sum() - 1
        row = forecasts.first_rows[np.searchsorted(forecasts.origin_of, origin)]
        more = f" {others} earlier origins lack some too." if others else ""
        warn(
            f"{forecasts.table.place(row)}: origin {panel.rounds.label(origin)} lacks horizon {distinct[missing]}, "
            f"which most origins have, and is used without it.{more}",
            code="missing-horizon",
        )
