"""What a horizon counts: as stated, or else as the actuals and the forecasts' dates show."""

from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files import calendars
from densitypaths.files.calendars import HOUR, Calendar, weekdays
from densitypaths.files.dates import Dates, a, frequency_name, longest_of_months
from densitypaths.forecaster.reading.timing import Timing


def choose_calendar(
    timing: Timing, actuals: Dates | None, frequency: str | None, aggregating: bool
) -> Calendar:
    """The calendar of the target periods. `aggregating` says that the actuals are for shorter ones."""
    calendar = _target_calendar(timing, actuals, frequency, aggregating)
    return _in_local_time(calendar, timing.dated, actuals)


def _in_local_time(calendar: Calendar, forecasts: Dates, actuals: Dates | None) -> Calendar:
    """Times are the forecasts', even beside actuals in UTC. Actuals in the same zone show more of its changes."""
    if calendar.offset is None or forecasts.offset is None:
        return calendar
    own, others = forecasts.local_offsets(), actuals.local_offsets() if actuals else ()
    if len(others) > 1 and {offset for _, offset in own} <= {offset for _, offset in others}:
        own = tuple(sorted({*own, *others}))
    return replace(calendar.on_clock(forecasts.offset), local_offsets=own)


def _target_calendar(
    timing: Timing, actuals: Dates | None, frequency: str | None, aggregating: bool
) -> Calendar:
    dated = timing.dated
    observed = None if actuals is None else calendar_of_actuals(actuals)
    if frequency:
        # Weeks end where those of the actuals do, unless these are days that must be gathered into weeks.
        leads = actuals is not None and not (observed and observed.seconds < dated.stated(frequency).seconds)
        return (actuals if actuals and leads else dated).stated(frequency)
    shown = shown_by_forecasts(timing)
    if actuals is None or observed is None:
        if shown is None:
            raise dated.irregular()
        return shown
    if shown is None or shown.seconds <= observed.seconds:
        forecasts_weekends = timing.targets and (weekdays(timing.targets.moments) > 4).any()
        return calendars.DAYS if observed.kind == "B" and forecasts_weekends else observed
    if aggregating:
        return shown
    if dated.names_periods and Calendar(dated.unit).seconds > observed.seconds:
        first_period = ""
        if dated.are_decimal_years and actuals.are_decimal_years:
            stated = argument("frequency", frequency_name(observed))
            first_period = (
                f" If {dated.texts[0]} is a decimal year, and so one {observed.unit}, state {stated}."
            )
        raise dated.table.error(
            f"{dated.column} is {a(Calendar(dated.unit).unit)}, but {actuals.table.source} has a value "
            f"{a(observed.unit)}. {how_to_aggregate()}{first_period}",
            0,
        )
    if timing.targets and timing.has_several_targets() and not timing.agrees(observed):
        raise _longer_or_sparse(dated, shown, actuals, observed)
    return observed


def calendar_of_actuals(dates: Dates) -> Calendar | None:
    """Some sources write a quarter or a year as its first or last month."""
    if dates.unit == "M" and len(months := np.unique(dates.periods(calendars.MONTHS))) > 2:
        return longest_of_months(months)
    return dates.spacing()


def shown_by_forecasts(timing: Timing) -> Calendar | None:
    """By the spacing of their dates, unless the horizons count another unit exactly."""
    spacing = timing.dated.spacing()
    if timing.targets is None:
        # Forecasts made every six hours still count hours.
        return timing.dated.stated("hourly") if spacing and spacing.step > HOUR else spacing
    if timing.origins is None or timing.steps is None or timing.targets.unit == "N":
        return spacing
    if spacing and timing.agrees(spacing, shifted=True):
        return spacing
    written = [Calendar(dates.unit) for dates in (timing.origins, timing.targets) if dates.names_periods]
    shortest = max((calendar.seconds for calendar in written), default=0)
    others = map(
        timing.targets.stated, ("quarterly", "monthly", "weekly", "daily", "business-daily", "hourly")
    )
    fitting = [other for other in others if other.seconds >= shortest and timing.agrees(other)]
    return fitting[0] if len(fitting) == 1 or (fitting and spacing) else spacing


def check_not_fiscal(dates: Dates, calendar: Calendar) -> None:
    """Actuals are gathered into calendar years and quarters, which a year dated 30 June may well not be."""
    if calendar.kind not in "YQ":
        return
    months, periods = calendars.MONTHS.periods(dates.moments), dates.periods(calendar)
    first, last = calendars.MONTHS.parts(calendar, periods)
    if dates.unit != calendar.kind and (inside := (first < months) & (months < last)).any():
        raise dates.error(
            inside.argmax(),
            f"neither starts nor ends a calendar {calendar.unit}, and the actuals cannot be gathered into fiscal ones. "
            f"If it stands for {calendar.label(periods[inside.argmax()])}, write that",
        )


def what_a_horizon_counts(calendar: Calendar, is_a_guess: bool) -> str:
    sentence = f"A horizon counts {calendar.unit}s"
    if calendar.kind == "W":
        sentence += ", each named by its last day"
    if calendar.offset is not None:
        hours, seconds = divmod(abs(calendar.offset), HOUR)
        sentence += f", on the clock UTC{'-' if calendar.offset < 0 else '+'}{hours:02}:{seconds // 60:02}"
        if len(calendar.local_offsets) > 1:
            sentence += ", though days start at local midnight"
    if is_a_guess:
        sentence += (
            f". Only the spacing of the origins suggests so; {argument('frequency')} sets another unit"
        )
    return f"{sentence}."


def how_to_aggregate() -> str:
    mean, total, last = (argument("aggregate_actuals", how) for how in ("mean", "sum", "last"))
    return (
        f"Average the actuals with {mean}, add them up with {total}, or take the last with {last}. "
        f"For growth rates, state {argument('input', 'growth')} too: the first two then give the growth of the "
        f"average or total level, and {argument('aggregate_actuals', 'compound')} that from end to end."
    )


def _longer_or_sparse(targets: Dates, shown: Calendar, actuals: Dates, observed: Calendar) -> InputError:
    sparse = ""
    if observed.step in (0, HOUR):  # other steps have no name to state
        stated = argument("frequency", frequency_name(observed))
        sparse = f" If each forecast is for one {observed.unit}, state {stated}."
    return targets.table.error(
        f"the dates in {targets.column} lie {a(shown.unit)} apart, but {actuals.table.source} has a value "
        f"{a(observed.unit)}. {how_to_aggregate()}{sparse}"
    )
