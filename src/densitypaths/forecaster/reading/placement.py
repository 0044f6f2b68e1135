"""Give each row of forecasts its origin and its horizon. Dates outrank horizon numbers."""

from dataclasses import dataclass, replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import warn
from densitypaths.files import calendars
from densitypaths.files.calendars import DAY, MINUTE, Calendar
from densitypaths.files.dates import Dates, frequency_name
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.reading.timing import Timing
from densitypaths.forecaster.reading.window import Window
from densitypaths.forecaster.time.rounds import Rounds


@dataclass(frozen=True, eq=False)
class Placement:
    """Each row's place in time."""

    rounds: Rounds
    round_of: Ints
    horizons: Ints
    renumbering: str = ""  # a sentence, if the file numbers its horizons in another way
    shift: int = 0  # the file's number minus the horizon, at the latest origin

    def take(self, rows: np.ndarray) -> "Placement":
        return replace(self, round_of=self.round_of[rows], horizons=self.horizons[rows])


def place(timing: Timing, calendar: Calendar, form: Format, window: Window) -> tuple[Timing, Placement]:
    """The rows of the origins in the window, and their places. Only those rows are checked against each other."""
    nowcast = form.nowcast_horizon or 0
    if timing.origins:
        rounds, round_of = _rounds(timing.origins, calendar)
        if not (timing.targets or form.frequency):
            assert timing.steps is not None
            _check_the_unit(timing.origins, rounds, round_of, timing.steps, calendar)
    else:
        rounds, round_of = _implied_rounds(timing, calendar, nowcast)
    inside = window.holds(rounds, timing.table)[round_of]
    timing, round_of = timing.take(inside), round_of[inside]
    dates_decide = timing.targets and (timing.origins or timing.steps is None)
    if form.nowcast_horizon is not None and dates_decide:
        warn(f"{argument('nowcast_horizon')} has no effect, since the horizons follow from the dates.")

    if timing.targets:
        timing.targets.check_time_zone(calendar)
        # Origins that share a period must share its target dates too, or else the forecasts are for shorter periods.
        groups = round_of if rounds.calendar == calendar else np.zeros_like(round_of)
        _check_targets_differ(timing.targets, groups, calendar)
        if dates_decide:
            placement = Placement(rounds, round_of, timing.targets.rows(calendar) - rounds.periods[round_of])
            return timing, placement if timing.steps is None else _renumbered(placement, timing, calendar)
    assert timing.steps is not None
    sentence = f"As stated, the file's {timing.step_column} {nowcast} is horizon 0 here." if nowcast else ""
    return timing, Placement(rounds, round_of, timing.steps - nowcast, sentence, nowcast)


def _implied_rounds(timing: Timing, calendar: Calendar, nowcast: int) -> tuple[Rounds, Ints]:
    """From targets and horizons. Without horizons it is one forecast, made in the period before its first date."""
    assert timing.targets
    targets = timing.targets.rows(calendar)
    origins = (
        np.full(len(targets), targets.min() - 1) if timing.steps is None else targets - timing.steps + nowcast
    )
    periods, round_of = np.unique(origins, return_inverse=True)
    rounds = Rounds(
        calendar, periods, periods, calendar.ends(periods), True, is_inferred=timing.lacks_origins
    )
    return rounds, round_of


def _rounds(origins: Dates, calendar: Calendar) -> tuple[Rounds, Ints]:
    """The distinct origins, and each row's. They go by the calendar of the targets, unless two share a period."""
    periods, own = origins.periods(calendar), calendar
    if len(np.unique(periods)) < len(np.unique(origins.moments)):
        own = _own_calendar(origins)
    numbers, first, round_of = np.unique(origins.periods(own), return_index=True, return_inverse=True)

    name_periods = origins.names_periods or (own.kind in "YQM" and _on_one_edge(origins, own))
    if origins.names_periods:
        made = Calendar(origins.unit).ends(Calendar(origins.unit).periods(origins.moments))[first]
    elif name_periods or (own == calendar and own.kind == "T"):
        made = own.ends(numbers)
    elif origins.unit == "T":
        made = origins.moments[first]
    else:
        made = calendars.DAYS.ends(origins.periods(calendars.DAYS)[first])
    rounds = Rounds(
        own, numbers, periods[first], made, name_periods, in_decimal_years=origins.are_decimal_years
    )
    return rounds, round_of[origins.codes]


def _on_one_edge(dates: Dates, calendar: Calendar) -> bool:
    """2030-04-01 or 2030-06-30 is how a data frame writes 2030Q2, while 2030-05-12 is the day of a forecast."""
    days, periods = dates.periods(calendars.DAYS), dates.periods(calendar)
    return any(
        (days == calendars.DAYS.periods(edge(periods))).all() for edge in (calendar.starts, calendar.ends)
    )


def _own_calendar(origins: Dates) -> Calendar:
    """One in which no two origins coincide."""
    spacing = origins.spacing()
    if spacing and (origins.names_periods or spacing.kind == "T"):
        return spacing
    if spacing and spacing.kind in "QM" and _on_one_edge(origins, spacing):
        return spacing
    if len(np.unique(origins.periods(calendars.DAYS))) < len(origins.moments) and origins.unit == "T":
        return Calendar("T", MINUTE)
    return calendars.DAYS


def _check_the_unit(origins: Dates, rounds: Rounds, round_of: Ints, steps: Ints, calendar: Calendar) -> None:
    """Without target dates, only the spacing of the origins can show that the horizons count something else."""
    unit = calendar.unit
    if rounds.calendar != calendar:
        second = int(np.flatnonzero(np.diff(rounds.periods) == 0)[0]) + 1
        rows = [int((round_of == position).argmax()) for position in (second - 1, second)]
        one, other = (origins.texts[origins.codes[row]] for row in rows)
        raise origins.table.error(
            f"duplicate origin: {one} and {other} lie in one {unit}, and horizons count {unit}s. If that is so, "
            f"state {argument('frequency', frequency_name(calendar))}, or add a column target_date.",
            rows[1],
        )
    step = np.gcd.reduce(np.diff(rounds.periods))
    # As when all of tomorrow is forecast by the hour, once a day.
    spans_the_gap = calendar.seconds <= DAY and np.ptp(steps) + 1 >= step
    if step > 1 and not spans_the_gap and calendar.kind != "N":
        warn(
            f"Origins lie {step} {unit}s apart, and horizons are taken to count {unit}s. "
            f"{argument('frequency')} settles this."
        )


def _check_targets_differ(targets: Dates, groups: Ints, calendar: Calendar) -> None:
    """Within each group of rows, two target dates in one period are forecasts of shorter periods."""
    periods = targets.periods(calendar)
    moments, moment_of = np.unique(targets.moments, return_inverse=True)
    if len(np.unique(periods)) == len(moments) or calendar.offset is not None:
        return
    rows = np.unique(groups * len(moments) + moment_of[targets.codes], return_index=True)[1]
    texts = targets.codes[rows]
    if (shared := (np.diff(groups[rows]) == 0) & (np.diff(periods[texts]) == 0)).any():
        one, other = texts[shared.argmax()], texts[shared.argmax() + 1]
        raise targets.error(
            other,
            f"lies in the same {calendar.unit} as {targets.texts[one]!r}, but horizons count {calendar.unit}s. "
            f"Give actuals as frequent as the forecasts; {argument('per')} then gathers them into longer periods",
        )


def _renumbered(placement: Placement, timing: Timing, calendar: Calendar) -> Placement:
    """A file may count its horizons from another period, or in another unit. A stray row is a mistake."""
    assert timing.targets and timing.steps is not None
    shifts = timing.steps - placement.horizons
    if not shifts.any():
        return placement
    order = np.lexsort((timing.steps, placement.horizons, placement.round_of))
    within = np.diff(placement.round_of[order]) == 0
    by_date, by_number = (np.diff(values[order])[within] for values in (placement.horizons, timing.steps))
    in_same_order = (np.sign(by_date) == np.sign(by_number)).all()
    has_other_unit = in_same_order and (by_date != by_number)[by_date > 0].all()
    if (by_date != by_number).any() and not has_other_unit:
        usual = np.bincount(shifts - shifts.min()).argmax() + shifts.min()
        raise timing.table.error(
            f"{timing.targets.column} is not the origin plus the horizon, as it is in other rows. Mend the row, or "
            f"drop the column {timing.step_column} to go by the dates.",
            (shifts != usual).argmax(),
        )
    row = order[np.searchsorted(placement.round_of[order], placement.round_of.max())]
    sentence = (
        f"Horizons are counted from the dates in {timing.targets.column}: at the latest origin, the file's "
        f"{timing.step_column} {timing.steps[row]} is horizon {placement.horizons[row]} here."
    )
    if np.ptp(shifts) and not (has_other_unit and by_date.any()):
        odd = (shifts != shifts[row]).argmax()
        warn(
            f"{timing.table.place(odd)}: {timing.step_column} does not count from the same {calendar.unit} at every "
            f"origin. The dates in {timing.targets.column} are used."
        )
    return replace(placement, renumbering=sentence, shift=int(shifts[row]))
