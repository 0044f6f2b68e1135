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
    calendar = _in_local_time(_target_calendar(timing, actuals, options), timing.main_dates, actuals)
    doubt = ""
    if calendar == MONTHS and not options.frequency:
        calendar, doubt = _months_or_longer(timing, actuals, options)

    text, option = _what_a_horizon_counts(calendar), argument("frequency")
    if doubt:
        findings.assume("Frequency", text, option, doubt=doubt, code="months-or-longer")
    elif options.frequency:
        findings.add("Frequency", text, DecidedBy.USER)
    elif actuals or timing.targets or timing.main_dates.names_periods:
        findings.add("Frequency", text, DecidedBy.DATA, option)
    else:
        findings.add(
            "Frequency", f"{text}. Only the spacing of the origins suggests so", DecidedBy.CONVENTION, option
        )
    if calendar.kind == Frequency.WEEKLY and not str(options.frequency).startswith("W-"):
        return with_week_end(calendar, timing, actuals, options, findings)
    return calendar


def calendar_of_actuals(dates: Dates) -> Calendar | None:
    """Return the calendar that the actuals' dates show. Some sources write a quarter or a year as one of its months."""
    if dates.unit == Frequency.MONTHLY and len(months := np.unique(dates.periods(MONTHS))) > 2:
        return longest_of_months(months)
    return dates.inferred_calendar()


def calendar_of_forecasts(timing: Timing) -> Calendar | None:
    """Return the calendar that the spacing of the forecasts' dates shows, unless the horizons count another unit."""
    spacing = timing.main_dates.inferred_calendar()
    if timing.targets is None:
        # Forecasts made every six hours still count hours.
        return timing.main_dates.stated_calendar("hourly") if spacing and spacing.step > HOUR else spacing
    if timing.origins is None or timing.horizon_numbers is None or timing.targets.unit == Frequency.INTEGER:
        return spacing
    if spacing and timing.has_horizons_in(spacing, any_start=True):
        return spacing
    written = [Calendar(dates.unit) for dates in (timing.origins, timing.targets) if dates.names_periods]
    shortest = max((calendar.seconds for calendar in written), default=0)
    others = map(
        timing.targets.stated_calendar,
        ("quarterly", "monthly", "weekly", "daily", "business-daily", "hourly"),
    )
    fitting = [other for other in others if other.seconds >= shortest and timing.has_horizons_in(other)]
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
    dates = timing.main_dates
    of_actuals = None if actuals is None else calendar_of_actuals(actuals)
    if options.frequency:
        # Weeks end where those of the actuals do, unless these are days that must be aggregated to weeks.
        are_shorter = of_actuals and of_actuals.seconds < dates.stated_calendar(options.frequency).seconds
        return (actuals if actuals and not are_shorter else dates).stated_calendar(options.frequency)
    of_forecasts = calendar_of_forecasts(timing)
    if actuals is None or of_actuals is None:
        if of_forecasts is None:
            raise dates.irregular_spacing_error()
        return of_forecasts
    if of_forecasts is None or of_forecasts.seconds <= of_actuals.seconds:
        forecasts_weekends = timing.targets and (weekdays(timing.targets.moments) > _FRIDAY).any()
        return DAYS if of_actuals.kind == Frequency.BUSINESS_DAILY and forecasts_weekends else of_actuals
    if options.aggregate_actuals:
        return of_forecasts
    if dates.names_periods and Calendar(dates.unit).seconds > of_actuals.seconds:
        raise _periods_are_longer_error(dates, actuals, of_actuals)
    if timing.targets and timing.has_several_targets() and not timing.has_horizons_in(of_actuals):
        raise _spacing_differs_error(dates, of_forecasts, actuals, of_actuals)
    return of_actuals


def _months_or_longer(timing: Timing, actuals: Dates | None, options: Options) -> tuple[Calendar, str]:
    """Decide whether Mar, Jun and Sep are months or name quarters. Return the calendar, and any doubt about it."""
    targets = timing.targets
    if not (targets and targets.unit == Frequency.MONTHLY and timing.has_several_targets()):
        return MONTHS, ""
    months = np.unique(targets.periods(MONTHS))
    longer = longest_of_months(months)
    months_apart = MONTHS_PER_PERIOD[longer.kind]
    if longer == MONTHS or months_apart not in np.diff(months):
        return MONTHS, ""
    if timing.horizon_numbers is None or timing.origins:
        horizons_count_months = timing.has_horizons_in(MONTHS, any_start=True)
        horizons_count_longer = timing.has_horizons_in(longer, any_start=True)
    else:  # the horizons count the unit in which they lead back to fewer origins
        in_months, in_longer = (
            len(np.unique(targets.row_periods(each) - timing.horizon_numbers)) for each in (MONTHS, longer)
        )
        horizons_count_months, horizons_count_longer = in_months <= in_longer, in_longer < in_months
    if horizons_count_months:
        return MONTHS, ""

    spacing = f"{targets.table.source}: the months in {targets.column} lie {with_article(longer.unit)} apart."
    # One or two actuals show no spacing of their own, and may name quarters as the forecasts do.
    between_targets = actuals and ((MONTHS.periods(actuals.moments) - months[0]) % months_apart).any()
    if between_targets and actuals and calendar_of_actuals(actuals) == MONTHS:
        doubt = f"{spacing} If they stand for {longer.unit}s, use {argument('aggregate_actuals')}."
        return (longer, "") if options.aggregate_actuals else (MONTHS, doubt)
    if horizons_count_longer:
        return longer, ""
    if longer == QUARTERS and len(targets.texts) > 2:
        # They could still be forecasts for 3, 6 and 9 months ahead.
        return longer, f"{spacing} If each forecast is for one month, use {argument('frequency', 'monthly')}."
    as_longer = argument("frequency", frequency_name(longer))
    return MONTHS, f"{spacing} If they stand for {longer.unit}s, use {as_longer}."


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


def _periods_are_longer_error(dates: Dates, actuals: Dates, of_actuals: Calendar) -> InputError:
    as_decimal = ""
    if dates.are_decimal_years and actuals.are_decimal_years:
        stated = argument("frequency", frequency_name(of_actuals))
        as_decimal = f" If {dates.texts[0]} is a decimal year, and so one {of_actuals.unit}, state {stated}."
    return dates.table.error(
        f"{dates.column} is {with_article(Calendar(dates.unit).unit)}, but {actuals.table.source} has a value "
        f"{with_article(of_actuals.unit)}. {how_to_aggregate()}{as_decimal}",
        0,
    )


def _spacing_differs_error(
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
