"""A week is named by one of its days, and files differ in which. Each date counts for the week in which it lies."""

import re

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.calendars import WEEKDAYS, Calendar, weekdays
from densitypaths.files.dates import Dates
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.reading.timing import Timing

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_USUAL_STARTS = ("SUN", "MON")
_SAYS_END = re.compile(r"(^|[\W_]|week)end(s|ed|ing)?($|[\W_])", re.IGNORECASE)
_SAYS_START = re.compile(r"start|begin|commenc", re.IGNORECASE)


def check_weeks(timing: Timing, actuals: Dates | None, calendar: Calendar, form: Format) -> str:
    """Refuse weeks that could be matched in two ways. Returns a sentence if the match rests on a custom."""
    if calendar.kind != "W":
        return ""
    custom = "" if form.states_week_end or actuals is None else _match(timing, actuals, calendar)
    if timing.targets is None and form.nowcast_horizon is None:
        _doubt_the_first_week(timing, calendar, form)
    return custom


def _match(timing: Timing, actuals: Dates, calendar: Calendar) -> str:
    forecasts, last_day = timing.dated, calendar.anchor
    own_day = _usual_weekday(forecasts)
    if not (weekdays(actuals.moments) == last_day).mean() > 0.5:  # days, which are gathered into weeks
        if _says_end(forecasts):
            return ""
        return f"Weeks are taken to end on {_DAY_NAMES[last_day]}; {argument('week_ends')} sets another day."
    if own_day == last_day and not (_says_end(forecasts) and _says_start(actuals)):
        return ""
    if not _says_start(actuals) and not (timing.targets and _says_end(forecasts)):
        if timing.targets is None or _says_end(actuals):
            return ""
        if own_day == (last_day + 1) % 7:  # in no other way do both name the same seven days
            return (
                f"The forecasts are taken to name each week by its first day, and the actuals by its last; "
                f"{argument('week_ends')} sets another day."
            )
    reasons = {
        own_day: "the forecasts name each week by its last day",
        (last_day - 1) % 7: "the actuals name each week by its first day",
        last_day: "the actuals name each week by its last day",
    }
    choices = (f"If {reason}, use {_ending(day)}." for day, reason in reasons.items())
    raise forecasts.table.error(
        f"{_written(forecasts)} falls on {_DAY_NAMES[own_day]}s, and {_written(actuals)} in {actuals.table.source} "
        f"on {_DAY_NAMES[last_day]}s, so say on which day a week ends. {' '.join(choices)}"
    )


def _doubt_the_first_week(timing: Timing, calendar: Calendar, form: Format) -> None:
    """Some hubs call the week of the origin horizon 0, and others horizon 1."""
    origins = timing.origins
    assert origins and timing.steps is not None
    if (weekdays(origins.moments) == calendar.anchor).all():
        return
    latest, first = origins.moments.argmax(), timing.steps.min()
    period = origins.periods(calendar)[latest]
    lies = f"{origins.texts[latest]} lies in the week that ends on {calendar.label(period)}"
    as_one, as_zero = argument("nowcast_horizon", 1), argument("nowcast_horizon", 0)
    choices = f"If that week is horizon 1, use {as_one}. If it is horizon 0, use {as_zero}."
    if not form.states_week_end and WEEKDAYS[calendar.anchor] in _USUAL_STARTS:
        choices += f" If the actuals name each week by its first day, use {_ending(calendar.anchor - 1)}."
    # A forecast made on the first day of a week would hardly skip that week.
    if first == 1 and _usual_weekday(origins) == (calendar.anchor + 1) % 7:
        raise timing.table.error(f"origin {lies}, which has only begun. {choices}")
    warn(f"Origin {lies}, so horizon {first} is taken to end on {calendar.label(period + first)}. {choices}")


def _usual_weekday(dates: Dates) -> int:
    """A holiday may move the odd date."""
    return int(np.bincount(weekdays(dates.moments)).argmax())


def _ending(day: int) -> str:
    return argument("week_ends", WEEKDAYS[day].lower())


def _written(dates: Dates) -> str:
    return dates.table.as_written(dates.column)


def _says_end(dates: Dates) -> bool:
    """By its name, or because it holds pandas' weeks, such as 2030-01-06/2030-01-12."""
    return bool(_SAYS_END.search(_written(dates)) or re.fullmatch(r"[\d-]{10}/[\d-]{10}", dates.texts[0]))


def _says_start(dates: Dates) -> bool:
    return bool(_SAYS_START.search(_written(dates)))
