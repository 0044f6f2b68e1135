"""A week is named by one of its days, and files differ in which. Each date counts for the week in which it lies."""

import re

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError, warn
from densitypaths.files.calendars import DAYS, WEEKDAYS, Calendar, weekdays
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
    custom = "" if form.states_week_end else _match(timing, actuals, calendar)
    if timing.targets is None and form.nowcast_horizon is None:
        _doubt_the_first_week(timing, calendar)
    return custom


def _match(timing: Timing, actuals: Dates | None, calendar: Calendar) -> str:
    """The calendar's weeks end on the weekday of the actuals, unless those are days that are gathered into weeks."""
    forecasts, last_day = timing.dated, calendar.anchor
    own_day, another_day = _usual_weekday(forecasts), f"{argument('week_ends')} sets another day."
    if actuals is None or np.mean(weekdays(actuals.moments) == last_day) <= 0.5:
        return (
            "" if _says_end(forecasts) else f"Weeks are taken to end on {_DAY_NAMES[last_day]}; {another_day}"
        )
    targets_end, actuals_start = bool(timing.targets) and _says_end(forecasts), _says_start(actuals)
    if own_day == last_day and not (targets_end and actuals_start):
        return ""
    doubt = _which_day(forecasts, actuals, last_day, are_targets=bool(timing.targets))
    if actuals_start:
        raise doubt
    if (
        timing.targets and not targets_end and own_day == (last_day + 1) % 7
    ):  # only then do both name the same seven days
        return f"The forecasts are taken to name each week by its first day, and the actuals by its last; {another_day}"
    if _says_end(actuals) and not targets_end:
        return ""
    # An origin may fall on any day, so only actuals on a day that often starts a week are in doubt.
    if timing.targets or WEEKDAYS[last_day] in _USUAL_STARTS:
        warn(f"{doubt} The last is assumed.")
    return ""


def _which_day(forecasts: Dates, actuals: Dates, last_day: int, are_targets: bool) -> InputError:
    own_day = _usual_weekday(forecasts)
    day_before = (last_day - 1) % 7
    reasons = {
        day_before: "the actuals name each week by its first day",
        last_day: "the actuals name each week by its last day",
    }
    if are_targets and own_day not in reasons:
        # The two files' weeks may only overlap, and then no convention tells which belong together.
        target = DAYS.periods(forecasts.moments[weekdays(forecasts.moments) == own_day].max())
        earlier = target - (own_day - last_day) % 7
        pairing = f"the forecast for {DAYS.label(target)} is for the actual dated"
        reasons = {
            own_day if _says_end(forecasts) else day_before: f"{pairing} {DAYS.label(earlier)}",
            last_day: f"it is for that dated {DAYS.label(earlier + 7)}",
        }
    choices = (f"If {reason}, use {_ending(day)}." for day, reason in reasons.items())
    return forecasts.table.error(
        f"{_written(forecasts)} falls on {_DAY_NAMES[own_day]}s, and {_written(actuals)} in {actuals.table.source} "
        f"on {_DAY_NAMES[last_day]}s, so say on which day a week ends. {' '.join(choices)}"
    )


def _doubt_the_first_week(timing: Timing, calendar: Calendar) -> None:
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
