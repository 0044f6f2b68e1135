"""Decide on which day a week ends. Files name a week by different days, and a date counts for the week it lies in."""

import re
from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.files.calendars import DAYS, WEEKDAYS, Calendar, weekdays
from densitypaths.files.dates import Dates
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings
from densitypaths.forecaster.reading.schema.time_columns import END_OF_WEEK, START_OF_WEEK

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_USUAL_STARTS = ("SUN", "MON")
_PANDAS_WEEK = re.compile(r"[\d-]{10}/[\d-]{10}")  # such as 2030-01-06/2030-01-12


def with_week_end(
    calendar: Calendar, timing: Timing, actuals: Dates | None, options: Options, findings: Findings
) -> Calendar:
    """Return the weeks to use, and warn if forecasts and actuals could be matched in two ways.

    The weeks of `calendar` end on the weekday of the actuals, or on that of the forecasts if there are no weekly
    actuals. That stands, unless the actuals' column says that its dates start the week.
    """
    forecasts, option = timing.main_dates, argument("week_ends")
    own_day, actuals_day = _usual_weekday(forecasts), calendar.anchor
    text = f"Weeks are taken to end on {_DAY_NAMES[actuals_day]}"
    if actuals is None or np.mean(weekdays(actuals.moments) == actuals_day) <= 0.5:
        if not _marks_week_end(forecasts):
            findings.add("Frequency", text, DecidedBy.CONVENTION, option)
        return calendar

    targets_say_end = bool(timing.targets) and _marks_week_end(forecasts)
    actuals_say_start = bool(START_OF_WEEK.search(_written(actuals)))
    if own_day == actuals_day:
        is_doubtful = targets_say_end and actuals_say_start
        if options.nowcast_horizon is None and _origins_may_begin_horizon_one(timing, actuals, own_day):
            latest = DAYS.label(DAYS.periods(forecasts.moments.max()))
            reading = (
                f"A week may begin or end on a {_DAY_NAMES[own_day]}, so the origin {latest} may come before or "
                "after the week of the actual with the same date."
            )
            _assume_horizon_zero(reading, findings)
    elif actuals_say_start:
        calendar = replace(calendar, anchor=(actuals_day - 1) % 7)
        text = f"Weeks end on {_DAY_NAMES[calendar.anchor]}, as the actuals name each by its first day"
        is_doubtful = targets_say_end and own_day != calendar.anchor
    elif targets_say_end:
        is_doubtful = True
    elif timing.targets and own_day == (actuals_day + 1) % 7:  # only then do both name the same seven days
        text = "The forecasts are taken to name each week by its first day, and the actuals by its last"
        is_doubtful = False
    else:
        # An origin may fall on any day, so without targets only actuals on a day that often starts a week are in doubt.
        is_doubtful = not _marks_week_end(actuals) and (
            bool(timing.targets) or WEEKDAYS[actuals_day] in _USUAL_STARTS
        )

    if is_doubtful:
        doubt = _ways_to_match_weeks(forecasts, actuals, actuals_day, are_targets=bool(timing.targets))
        findings.assume("Frequency", text, option, doubt=doubt, code="end-of-week")
    elif own_day != actuals_day:
        findings.add("Frequency", text, DecidedBy.DATA, option)
    return calendar


def warn_if_origins_lie_inside_weeks(timing: Timing, calendar: Calendar, findings: Findings) -> None:
    """Warn that the week of an origin is taken for horizon 0, since some hubs call it horizon 1."""
    origins = timing.origins
    assert origins and timing.horizon_numbers is not None
    if (weekdays(origins.moments) == calendar.anchor).all():
        return
    latest, first = origins.moments.argmax(), timing.horizon_numbers.min()
    period = origins.periods(calendar)[latest]
    reading = (
        f"Origin {origins.texts[latest]} lies in the week that ends on {calendar.label(period)}, so horizon {first} "
        f"is taken to end on {calendar.label(period + first)}."
    )
    _assume_horizon_zero(reading, findings)


def _origins_may_begin_horizon_one(timing: Timing, actuals: Dates, day: int) -> bool:
    """Return whether horizons count from 1 without target dates, and every origin may be the first day of its week."""
    origins = timing.main_dates
    if timing.targets or timing.horizon_numbers is None or timing.horizon_numbers.min() < 1:
        return False
    may_start_week = WEEKDAYS[day] in _USUAL_STARTS or START_OF_WEEK.search(_written(actuals))
    ends_week = _marks_week_end(origins) or _marks_week_end(actuals)
    return bool(may_start_week and not ends_week and (weekdays(origins.moments) == day).all())


def _assume_horizon_zero(reading: str, findings: Findings) -> None:
    """Warn that an origin's own week is taken for horizon 0. `reading` is a sentence that names that week."""
    as_one, as_zero = argument("nowcast_horizon", 1), argument("nowcast_horizon", 0)
    doubt = f"{reading} If that week is horizon 1, use {as_one}. If it is horizon 0, use {as_zero}."
    text = "The week in which an origin lies is horizon 0"
    findings.assume("Horizons", text, argument("nowcast_horizon"), doubt=doubt, code="first-week")


def _ways_to_match_weeks(forecasts: Dates, actuals: Dates, actuals_day: int, are_targets: bool) -> str:
    """Return the two ways to match the weeks, each with the option that chooses it."""
    own_day, day_before = _usual_weekday(forecasts), (actuals_day - 1) % 7
    conditions = {
        day_before: "the actuals name each week by its first day",
        actuals_day: "the actuals name each week by its last day",
    }
    if are_targets and own_day not in conditions:
        # The two files' weeks may only overlap, and then no convention tells which belong together.
        target = DAYS.periods(forecasts.moments[weekdays(forecasts.moments) == own_day].max())
        earlier = target - (own_day - actuals_day) % 7
        pairing = f"the forecast for {DAYS.label(target)} is for the actual dated"
        conditions = {
            own_day if _marks_week_end(forecasts) else day_before: f"{pairing} {DAYS.label(earlier)}",
            actuals_day: f"it is for that dated {DAYS.label(earlier + 7)}",
        }
    choices = (
        f"If {fact}, use {argument('week_ends', WEEKDAYS[day].lower())}." for day, fact in conditions.items()
    )
    return (
        f"{forecasts.table.source}: {_written(forecasts)} falls on {_DAY_NAMES[own_day]}s, and {_written(actuals)} in "
        f"{actuals.table.source} on {_DAY_NAMES[actuals_day]}s, so say on which day a week ends. {' '.join(choices)}"
    )


def _usual_weekday(dates: Dates) -> int:
    """Return the commonest weekday, since a holiday may move a few dates."""
    return int(np.bincount(weekdays(dates.moments)).argmax())


def _written(dates: Dates) -> str:
    return dates.table.as_written(dates.column)


def _marks_week_end(dates: Dates) -> bool:
    """Return whether the column's name or its cells show that each date is the last day of its week."""
    return bool(END_OF_WEEK.search(_written(dates)) or _PANDAS_WEEK.fullmatch(dates.texts[0]))
