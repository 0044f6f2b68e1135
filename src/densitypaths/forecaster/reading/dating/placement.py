"""Give each row of forecasts its origin and its horizon. Where dates and horizon numbers disagree, the dates decide."""

from dataclasses import dataclass, replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import warn
from densitypaths.files.calendars import (
    DAY,
    DAYS,
    MINUTE,
    MONTH_BASED,
    MONTHLY_OR_QUARTERLY,
    Calendar,
    Frequency,
)
from densitypaths.files.dates import Dates, frequency_name
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.dating.weeks import warn_if_origins_lie_inside_weeks
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings
from densitypaths.forecaster.time.periods import read_range
from densitypaths.forecaster.time.rounds import Rounds


@dataclass(frozen=True, eq=False)
class Placement:
    """Rows of forecasts, each with its origin and its horizon."""

    timing: Timing
    calendar: Calendar  # of the target periods
    rounds: Rounds
    round_of: Ints
    horizons: Ints
    renumbering: str = ""  # a sentence, if the file numbers its horizons in another way
    shift: int = 0  # the file's number minus the horizon, at the latest origin

    @property
    def periods(self) -> Ints:
        """The target period of each row."""
        return self.rounds.periods[self.round_of] + self.horizons

    def take(self, rows: np.ndarray) -> "Placement":
        return replace(
            self, timing=self.timing.take(rows), round_of=self.round_of[rows], horizons=self.horizons[rows]
        )


def assign_horizons(timing: Timing, calendar: Calendar, options: Options, findings: Findings) -> Placement:
    """Return the rows of the origins from `since` to `until`, each with its origin and its horizon."""
    nowcast = options.nowcast_horizon or 0
    if timing.origins:
        rounds, round_of = _stated_rounds(timing.origins, calendar)
        if not (timing.targets or options.frequency):
            _check_unit_of_horizons(timing, rounds, round_of, calendar)
    else:
        rounds, round_of = _implied_rounds(timing, calendar, nowcast)
    inside = _rounds_in_window(rounds, timing, options)[round_of]
    timing, round_of = timing.take(inside), round_of[inside]
    dates_decide = timing.targets and (timing.origins or timing.horizon_numbers is None)
    if options.nowcast_horizon is not None and dates_decide:
        warn(
            f"{argument('nowcast_horizon')} has no effect, since the horizons follow from the dates.",
            code="nowcast-horizon-without-effect",
        )

    if timing.targets:
        timing.targets.check_time_zone(calendar)
        # Origins that share a period must share its target dates too, or else the forecasts are for shorter periods.
        groups = round_of if rounds.calendar == calendar else np.zeros_like(round_of)
        _check_targets_differ(timing.targets, groups, calendar)
    elif calendar.kind == Frequency.WEEKLY and options.nowcast_horizon is None:
        warn_if_origins_lie_inside_weeks(timing, calendar, findings)

    if timing.targets and dates_decide:
        horizons = timing.targets.row_periods(calendar) - rounds.periods[round_of]
        placement = _across_clock_changes(Placement(timing, calendar, rounds, round_of, horizons), findings)
        return (
            placement
            if timing.horizon_numbers is None
            else _compared_with_horizon_numbers(placement, findings)
        )
    assert timing.horizon_numbers is not None
    placement = Placement(timing, calendar, rounds, round_of, timing.horizon_numbers - nowcast, shift=nowcast)
    if not nowcast:
        return placement
    text = f"The file's {timing.columns.horizon} {nowcast} is horizon 0 here"
    findings.add("Horizons", text, DecidedBy.USER)
    return replace(placement, renumbering=f"{text}.")


def _rounds_in_window(rounds: Rounds, timing: Timing, options: Options) -> np.ndarray:
    """Return a mask of the rounds from `since` to `until`, where a date stands for the whole period it lies in."""
    first, last, example = rounds.numbers[0], rounds.numbers[-1], rounds.label(-1)
    if options.since is not None:
        first = read_range(options.since, rounds.calendar, "first origin", example)[0]
    if options.until is not None:
        last = read_range(options.until, rounds.calendar, "last origin", example)[1]
    inside = (first <= rounds.numbers) & (rounds.numbers <= last)
    if not inside.any():
        raise timing.table.error(
            f"no origin lies between {' and '.join(rounds.calendar.labels([first, last]))}."
        )
    return inside


def _implied_rounds(timing: Timing, calendar: Calendar, nowcast: int) -> tuple[Rounds, Ints]:
    """Derive the origins from targets and horizons. Without horizons, the one origin precedes the first target."""
    assert timing.targets
    targets = timing.targets.row_periods(calendar)
    origins = (
        np.full(len(targets), targets.min() - 1)
        if timing.horizon_numbers is None
        else targets - timing.horizon_numbers + nowcast
    )
    periods, round_of = np.unique(origins, return_inverse=True)
    return Rounds(calendar, periods, periods, calendar.ends(periods), True, timing.lacks_origins), round_of


def _stated_rounds(origins: Dates, calendar: Calendar) -> tuple[Rounds, Ints]:
    """Return the distinct origins, and each row's. They take the targets' calendar, unless two share a period."""
    periods, own = origins.periods(calendar), calendar
    if len(np.unique(periods)) < len(np.unique(origins.moments)):
        own = _calendar_of_origins(origins)
    numbers, first, round_of = np.unique(origins.periods(own), return_index=True, return_inverse=True)

    are_periods = origins.names_periods or (
        own.kind in MONTH_BASED and _all_start_or_all_end_periods(origins, own)
    )
    if origins.names_periods:
        written = Calendar(origins.unit)
        made = written.ends(written.periods(origins.moments))[first]
    elif are_periods or (own == calendar and own.kind == Frequency.INTRADAY):
        made = own.ends(numbers)
    elif origins.unit == Frequency.INTRADAY:
        made = origins.moments[first]
    else:
        made = DAYS.ends(origins.periods(DAYS)[first])
    rounds = Rounds(
        origins.with_local_time(own),
        numbers,
        periods[first],
        made,
        are_periods,
        in_decimal_years=origins.are_decimal_years,
    )
    return rounds, round_of[origins.codes]


def _all_start_or_all_end_periods(dates: Dates, calendar: Calendar) -> bool:
    """Return whether all the dates start their periods, or all end them. That is how a data frame writes periods."""
    days, periods = dates.periods(DAYS), dates.periods(calendar)
    return any((days == DAYS.periods(edge(periods))).all() for edge in (calendar.starts, calendar.ends))


def _calendar_of_origins(origins: Dates) -> Calendar:
    """Return a calendar in which no two origins share a period."""
    spacing = origins.inferred_calendar()
    if spacing and (origins.names_periods or spacing.kind == Frequency.INTRADAY):
        return spacing
    if spacing and spacing.kind in MONTHLY_OR_QUARTERLY and _all_start_or_all_end_periods(origins, spacing):
        return spacing
    if origins.unit == Frequency.INTRADAY and len(np.unique(origins.periods(DAYS))) < len(origins.moments):
        return Calendar(Frequency.INTRADAY, MINUTE)
    return DAYS


def _check_unit_of_horizons(timing: Timing, rounds: Rounds, round_of: Ints, calendar: Calendar) -> None:
    """Without target dates, refuse or warn if the spacing of the origins suggests that horizons count another unit."""
    assert timing.origins and timing.horizon_numbers is not None
    origins, unit = timing.origins, calendar.unit
    if rounds.calendar != calendar:
        second = int(np.flatnonzero(np.diff(rounds.periods) == 0)[0]) + 1
        rows = [int((round_of == position).argmax()) for position in (second - 1, second)]
        one, other = (origins.texts[origins.codes[row]] for row in rows)
        raise origins.table.error(
            f"duplicate origin: {one} and {other} lie in one {unit}, and horizons count {unit}s. If that is so, "
            f"state {argument('frequency', frequency_name(calendar))}, or add a column target_date.",
            rows[1],
        )
    gap = np.gcd.reduce(np.diff(rounds.periods))
    # The horizons span the gap if, for example, all of tomorrow is forecast by the hour once a day.
    spans_the_gap = calendar.seconds <= DAY and np.ptp(timing.horizon_numbers) + 1 >= gap
    if gap > 1 and not spans_the_gap and calendar.kind != Frequency.INTEGER:
        warn(
            f"Origins lie {gap} {unit}s apart, and horizons are taken to count {unit}s. "
            f"{argument('frequency')} settles this.",
            code="sparse-origins",
        )


def _check_targets_differ(targets: Dates, groups: Ints, calendar: Calendar) -> None:
    """Refuse two target dates in one period within a group of rows, since they are forecasts of shorter periods."""
    periods = targets.periods(calendar)
    moments, moment_of = np.unique(targets.moments, return_inverse=True)
    if len(np.unique(periods)) == len(moments) or calendar.offset is not None:
        return
    rows = np.unique(groups * len(moments) + moment_of[targets.codes], return_index=True)[1]
    texts = targets.codes[rows]
    shares_period = (np.diff(groups[rows]) == 0) & (np.diff(periods[texts]) == 0)
    if shares_period.any():
        one, other = texts[shares_period.argmax()], texts[shares_period.argmax() + 1]
        raise targets.error(
            other,
            f"lies in the same {calendar.unit} as {targets.texts[one]!r}, but horizons count {calendar.unit}s. "
            f"Give actuals as frequent as the forecasts; {argument('per')} then aggregates them to longer periods",
        )


def _across_clock_changes(placement: Placement, findings: Findings) -> Placement:
    """Give the same local times the same horizons, where a change of the clocks has moved them against the origin.

    An origin at a fixed hour in UTC lies an hour further from tomorrow's local noon in winter than in summer. The
    latest origin keeps its horizons, and the others count from an hour earlier or later to match it.
    """
    calendar, rounds, targets = placement.calendar, placement.rounds, placement.timing.targets
    if not calendar.step or len(calendar.local_offsets) < 2 or rounds.calendar != calendar or not targets:
        return placement
    order = np.lexsort((placement.horizons, placement.round_of))
    positions, starts = np.unique(placement.round_of[order], return_index=True)
    first_horizons, first_targets = placement.horizons[order[starts]], targets.codes[order[starts]]
    local_times = targets.moments[first_targets].astype(np.int64) % DAY
    shifts = first_horizons - first_horizons[-1]
    clock_change = int(np.ptp([offset for _, offset in calendar.local_offsets]))
    is_moved = (local_times == local_times[-1]) & (np.abs(shifts) * calendar.step == clock_change)
    are_far_apart = (np.diff(rounds.periods[positions]) * calendar.step > 2 * clock_change).all()
    if not (is_moved.any() and are_far_apart):
        return placement
    moves = np.zeros(len(rounds), np.int64)
    moves[positions[is_moved]] = shifts[is_moved]
    text = f"Across the change of the clocks, {is_moved.sum()} origins are given the latest one's horizons"
    findings.add("Horizons", f"{text} for the same local times", DecidedBy.DATA)
    moved = replace(rounds, periods=rounds.periods + moves)
    return replace(placement, rounds=moved, horizons=placement.horizons - moves[placement.round_of])


def _compared_with_horizon_numbers(placement: Placement, findings: Findings) -> Placement:
    """Record it if the file counts its horizons from another period or in another unit, and refuse a stray row."""
    timing, horizons = placement.timing, placement.horizons
    assert timing.horizon_numbers is not None
    target_column, horizon_column = timing.columns.target, timing.columns.horizon
    shifts = timing.horizon_numbers - horizons
    if not shifts.any():
        return placement
    order = np.lexsort((timing.horizon_numbers, horizons, placement.round_of))
    same_origin = np.diff(placement.round_of[order]) == 0
    by_date, by_number = (
        np.diff(values[order])[same_origin] for values in (horizons, timing.horizon_numbers)
    )
    in_same_order = (np.sign(by_date) == np.sign(by_number)).all()
    has_other_unit = in_same_order and (by_date != by_number)[by_date > 0].all()
    if (by_date != by_number).any() and not has_other_unit:
        usual = np.bincount(shifts - shifts.min()).argmax() + shifts.min()
        raise timing.table.error(
            f"{target_column} is not the origin plus the horizon, as it is in other rows. Correct the row, or "
            f"drop the column {horizon_column} to go by the dates.",
            (shifts != usual).argmax(),
        )
    row = order[np.searchsorted(placement.round_of[order], placement.round_of.max())]
    text = (
        f"Horizons are counted from the dates in {target_column}: at the latest origin, the file's "
        f"{horizon_column} {timing.horizon_numbers[row]} is horizon {horizons[row]} here"
    )
    findings.add("Horizons", text, DecidedBy.DATA)
    rounds = placement.rounds
    moves = (
        (rounds.periods - rounds.numbers)[placement.round_of] if rounds.calendar == placement.calendar else 0
    )
    is_irregular = np.ptp(shifts) and np.ptp(shifts - moves)  # a file may count elapsed or local hours
    if is_irregular and not (has_other_unit and by_date.any()):
        warn(
            f"{timing.table.place((shifts != shifts[row]).argmax())}: {horizon_column} does not count from the same "
            f"{placement.calendar.unit} at every origin. The dates in {target_column} are used.",
            code="irregular-horizons",
        )
    return replace(placement, renumbering=f"{text}.", shift=int(shifts[row]))
