"""Choose the calendar whose periods a horizon counts: as stated, or else as the dates show."""

from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files.calendars import (
    DAYS,
    HOUR,
    MONTHS,
    MONTHS_PER_PERIOD,
    QUARTERS,
    Calendar,
    Frequency,
    offset_label,
    weekdays,
    with_article,
)
from densitypaths.files.dates import Dates, frequency_name
from densitypaths.files.spacing import longest_of_months
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.dating.weeks import with_week_end
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings

_FRIDAY = 4


def choose_calendar(timing: Timing, actuals: Dates | None, options: Options, findings: Findings) -> Calendar:
    """Return the calendar of the target periods, and record how it was chosen."""
    calendar = _in_local_time(_target_calendar(timing, actuals, options), timing.dated, actuals)
    doubt = ""
    if calendar == MONTHS and not options.frequency and (longer := _spacing_of_named_months(timing)):
        calendar, doubt = _months_or_longer(timing, actuals, longer, options)

    text, option = _what_a_horizon_counts(calendar), argument("frequency")
    if doubt:
        findings.assume("Frequency", text, option, doubt=doubt, code="months-or-longer")
    elif options.frequency:
        findings.add("Frequency", text, DecidedBy.USER)
    elif actuals or timing.targets or timing.dated.names_periods:
        findings.add("Frequency", text, DecidedBy.DATA, option)
    else:
        findings.add(
            "Frequency", f"{text}. Only the spacing of the origins suggests so", DecidedBy.CONVENTION, option
        )
    if calendar.kind == Frequency.WEEKLY and not options.states_week_end:
        return with_week_end(calendar, timing, actuals, findings)
    return calendar


def calendar_of_actuals(dates: Dates) -> Calendar | None:
    """Return the calendar that the actuals' dates show. Some sources write a quarter or a year as one of its months."""
    if dates.unit == Frequency.MONTHLY and len(months := np.unique(dates.periods(MONTHS))) > 2:
        return longest_of_months(months)
    return dates.spacing()


def calendar_of_forecasts(timing: Timing) -> Calendar | None:
    """Return the calendar that the spacing of the forecasts' dates shows, unless the horizons count another unit."""
    spacing = timing.dated.spacing()
    if timing.targets is None:
        # Forecasts made every six hours still count hours.
        return timing.dated.stated("hourly") if spacing and spacing.step > HOUR else spacing
    if timing.origins is None or timing.steps is None or timing.targets.unit == Frequency.INTEGER:
        return spacing
    if spacing and timing.steps_count(spacing, shifted=True):
        return spacing
    written = [Calendar(dates.unit) for dates in (timing.origins, timing.targets) if dates.names_periods]
    shortest = max((calendar.seconds for calendar in written), default=0)
    others = map(
        timing.targets.stated, ("quarterly", "monthly", "weekly", "daily", "business-daily", "hourly")
    )
    fitting = [other for other in others if other.seconds >= shortest and timing.steps_count(other)]
    return fitting[0] if len(fitting) == 1 or (fitting and spacing) else spacing


def how_to_aggregate() -> str:
    """Return the advice for actuals that are more frequent than the forecasts."""
    mean, total, last = (argument("aggregate_actuals", how) for how in ("mean", "sum", "last"))
    return (
        f"Average the actuals with {mean}, add them up with {total}, or take the last with {last}. "
        f"For growth rates, state {argument('input', 'growth')} too: the first two then give the growth of the "
        f"average or total level, and {argument('aggregate_actuals', 'compound')} that from end to end."
    )


def _target_calendar(timing: Timing, actuals: Dates | None, options: Options) -> Calendar:
    dated = timing.dated
    of_actuals = None if actuals is None else calendar_of_actuals(actuals)
    if options.frequency:
        # Weeks end where those of the actuals do, unless these are days that must be gathered into weeks.
        are_shorter = of_actuals and of_actuals.seconds < dated.stated(options.frequency).seconds
        return (actuals if actuals and not are_shorter else dated).stated(options.frequency)
    of_forecasts = calendar_of_forecasts(timing)
    if actuals is None or of_actuals is None:
        if of_forecasts is None:
            raise dated.irregular()
        return of_forecasts
    if of_forecasts is None or of_forecasts.seconds <= of_actuals.seconds:
        forecasts_weekends = timing.targets and (weekdays(timing.targets.moments) > _FRIDAY).any()
        return DAYS if of_actuals.kind == Frequency.BUSINESS_DAILY and forecasts_weekends else of_actuals
    if options.aggregate_actuals:
        return of_forecasts
    if dated.names_periods and Calendar(dated.unit).seconds > of_actuals.seconds:
        raise _written_as_longer_periods(dated, actuals, of_actuals)
    if timing.targets and timing.has_several_targets() and not timing.steps_count(of_actuals):
        raise _longer_or_sparse(dated, of_forecasts, actuals, of_actuals)
    return of_actuals


def _spacing_of_named_months(timing: Timing) -> Calendar | None:
    """Return quarters or years, if the targets are months that far apart and no horizon shows that months count."""
    targets = timing.targets
    if targets is None or targets.unit != Frequency.MONTHLY or not timing.has_several_targets():
        return None
    months = np.unique(targets.periods(MONTHS))
    if len(months) < 2:
        return None
    longer = longest_of_months(months)
    if longer == MONTHS or np.diff(months).min() != MONTHS_PER_PERIOD[longer.kind]:
        return None
    if timing.steps is None:
        return longer
    if timing.origins:
        return None if timing.steps_count(MONTHS, shifted=True) else longer
    # The horizons count the unit in which they lead back to fewer origins.
    in_months, in_longer = (len(np.unique(targets.rows(each) - timing.steps)) for each in (MONTHS, longer))
    return longer if in_longer < in_months else None


def _months_or_longer(
    timing: Timing, actuals: Dates | None, longer: Calendar, options: Options
) -> tuple[Calendar, str]:
    """Decide whether Mar, Jun and Sep are months or name quarters. Return the calendar, and any doubt about it."""
    targets = timing.dated
    spacing = f"{targets.table.source}: the months in {targets.column} lie {with_article(longer.unit)} apart."
    has_monthly_actuals = False
    if actuals and calendar_of_actuals(actuals) == MONTHS:
        # One or two actuals show no spacing of their own, and may name quarters as the forecasts do.
        distances = MONTHS.periods(actuals.moments) - targets.periods(MONTHS)[0]
        has_monthly_actuals = bool((distances % MONTHS_PER_PERIOD[longer.kind]).any())
    if has_monthly_actuals and options.aggregate_actuals:
        return longer, ""
    is_regular = longer == QUARTERS and len(targets.texts) > 2
    if has_monthly_actuals or not (is_regular or timing.steps is not None):
        option = (
            argument("aggregate_actuals")
            if has_monthly_actuals
            else argument("frequency", frequency_name(longer))
        )
        return MONTHS, f"{spacing} If they stand for {longer.unit}s, use {option}."
    if timing.origins and timing.steps is None:  # these could be forecasts for 3, 6 and 9 months ahead
        return longer, f"{spacing} If each forecast is for one month, use {argument('frequency', 'monthly')}."
    return longer, ""


def _in_local_time(calendar: Calendar, forecasts: Dates, actuals: Dates | None) -> Calendar:
    """Put the calendar on the forecasts' clock. Actuals in the same time zone show more of its changes."""
    if calendar.offset is None or forecasts.offset is None:
        return forecasts.with_local_time(calendar)
    own, others = forecasts.local_offsets(), actuals.local_offsets() if actuals else ()
    if len(others) > 1 and {offset for _, offset in own} <= {offset for _, offset in others}:
        own = tuple(sorted({*own, *others}))
    return replace(calendar.on_clock(forecasts.offset), local_offsets=own)


def _what_a_horizon_counts(calendar: Calendar) -> str:
    text = f"A horizon counts {calendar.unit}s"
    if calendar.kind == Frequency.WEEKLY:
        text += ", each named by its last day"
    if calendar.offset is not None:
        text += f", on the clock UTC{offset_label(calendar.offset)}"
        if len(calendar.local_offsets) > 1:
            text += ", though days start at local midnight"
    return text


def _written_as_longer_periods(dated: Dates, actuals: Dates, of_actuals: Calendar) -> InputError:
    as_decimal = ""
    if dated.are_decimal_years and actuals.are_decimal_years:
        stated = argument("frequency", frequency_name(of_actuals))
        as_decimal = f" If {dated.texts[0]} is a decimal year, and so one {of_actuals.unit}, state {stated}."
    return dated.table.error(
        f"{dated.column} is {with_article(Calendar(dated.unit).unit)}, but {actuals.table.source} has a value "
        f"{with_article(of_actuals.unit)}. {how_to_aggregate()}{as_decimal}",
        0,
    )


def _longer_or_sparse(
    targets: Dates, of_targets: Calendar, actuals: Dates, of_actuals: Calendar
) -> InputError:
    as_sparse = ""
    if of_actuals.step in (0, HOUR):  # other steps have no name to state
        stated = argument("frequency", frequency_name(of_actuals))
        as_sparse = f" If each forecast is for one {of_actuals.unit}, state {stated}."
    return targets.table.error(
        f"the dates in {targets.column} lie {with_article(of_targets.unit)} apart, but {actuals.table.source} has a "
        f"value {with_article(of_actuals.unit)}. {how_to_aggregate()}{as_sparse}"
    )
