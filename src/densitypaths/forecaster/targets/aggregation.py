"""The target that the forecaster asks for: which periods it covers at an origin, and its value on each path."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.files import calendars
from densitypaths.files.calendars import WEEKDAYS, Calendar
from densitypaths.forecaster.targets.rates import CalendarFormula, periods_per_year
from densitypaths.forecaster.targets.spans import Span, how_far_ahead, span_at
from densitypaths.forecaster.targets.weights import Weights
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.releases import NEVER, Growth
from densitypaths.forecaster.time.timeline import Origin
from densitypaths.forecaster.values import as_number

TargetChoice: TypeAlias = (
    str | Sequence[float] | Floats | pd.Series | Mapping[int, float] | Callable[[Floats], float]
)
INPUTS = ("level", "growth", "yoy")
CALENDAR_TARGETS = ("annual-average", "yoy", "quarterly")
STATISTICS = ("sum", "mean", "min", "max")
TARGETS = (*CALENDAR_TARGETS, *STATISTICS, "cumsum")
_PER_CALENDARS = {
    "day": calendars.DAYS,
    "week": calendars.weeks(WEEKDAYS.index("SUN")),
    **{f"week-{day.lower()}": calendars.weeks(number) for number, day in enumerate(WEEKDAYS)},
    "month": calendars.MONTHS,
    "quarter": calendars.QUARTERS,
    "year": calendars.YEARS,
}
PER_CHOICES = tuple(_PER_CALENDARS)


@dataclass(frozen=True, eq=False)
class Target:
    """The target and its options. `choice` is the argument `target` of `transform`, and the rest keep their names."""

    choice: TargetChoice
    input: str | None = None
    annualised: bool = False
    log: bool = False
    exact: bool = False
    as_growth: bool = False
    per: str | None = None
    log_levels: float | None = None

    def __post_init__(self) -> None:
        if isinstance(self.choice, str) and self.choice not in TARGETS:
            raise InputError(f"The target must be one of {', '.join(TARGETS)}, not {self.choice!r}.")
        if self.input not in INPUTS and (self.is_calendar or self.input is not None):
            raise InputError(f"State what the forecasts are with {argument('input')}: {', '.join(INPUTS)}.")
        if self.annualised and self.input != "growth" and not self.is_growth_of_levels:
            raise InputError(
                f"{argument('annualised', True)} describes {argument('input', 'growth')}, "
                f"or the growth that {argument('as_growth', True)} takes from levels."
            )
        if self.log_levels is not None and (
            self.log_levels is True or as_number(self.log_levels, "log_levels") <= 0
        ):
            raise InputError(
                f"{argument('log_levels')} is the multiple of the natural log that the levels are, such as 1 or 100, "
                f"not {self.log_levels!r}."
            )
        if self.exact and not self.is_calendar:
            raise InputError(
                f"{argument('exact', True)} works only with the targets {', '.join(CALENDAR_TARGETS)}."
            )
        if self.as_growth and not (self.input == "level" and self.is_calendar):
            raise InputError(
                f"{argument('as_growth', True)} works only with {argument('input', 'level')} "
                "and the target annual-average or quarterly."
            )
        if self.per is not None and self.per not in PER_CHOICES:
            raise InputError(f"{argument('per')} must be one of {', '.join(PER_CHOICES)}, not {self.per!r}.")
        if self.per is not None and self.name not in STATISTICS:
            raise InputError(f"{argument('per')} works only with the targets {', '.join(STATISTICS)}.")

    @property
    def name(self) -> str:
        if isinstance(self.choice, str):
            return self.choice
        return "function" if callable(self.choice) else "weighted"

    @property
    def title(self) -> str:
        return f"{self.name} per {self.long_calendar.unit}" if self.per else self.name

    @property
    def is_calendar(self) -> bool:
        return self.name in CALENDAR_TARGETS

    @property
    def is_per_horizon(self) -> bool:
        """Whether there is one target for each horizon."""
        return self.name in ("yoy", "cumsum")

    @property
    def is_per_long_period(self) -> bool:
        """Whether there is one target for each period of `long_calendar`."""
        return self.name in ("annual-average", "quarterly") or bool(self.per)

    @property
    def is_growth_of_levels(self) -> bool:
        """Whether the forecasts are levels and the target is a growth rate."""
        return self.input == "level" and (self.name == "yoy" or self.as_growth)

    @property
    def is_growth_of_rates(self) -> bool:
        """Whether the forecasts are growth on the period before and the target is a calendar growth rate."""
        return self.input == "growth" and self.is_calendar

    @property
    def is_average_of_yoy(self) -> bool:
        """Whether the forecasts are year-on-year rates and the target is for a whole year or quarter."""
        return self.input == "yoy" and self.name in ("annual-average", "quarterly")

    @property
    def long_calendar(self) -> Calendar:
        """The years, quarters or other periods over which the forecasts are aggregated."""
        return _PER_CALENDARS[self.per or ("quarter" if self.name == "quarterly" else "year")]

    @cached_property
    def weights(self) -> Weights:
        return Weights.copied_from(self.choice)

    def formula(self, calendar: Calendar) -> CalendarFormula:
        """Return the formula of a calendar target, for forecasts in this calendar."""
        per_year = periods_per_year(calendar, "A calendar target", f"Use {argument('per')} with sum or mean.")
        if self.name == "quarterly" and per_year < 4:
            raise InputError(
                "The target quarterly needs monthly or quarterly forecasts, and these are annual."
            )
        return CalendarFormula(
            is_yoy=self.name == "yoy",
            size=per_year // 4 if self.name == "quarterly" else per_year,
            per_year=per_year,
            input=str(self.input),
            annualised=self.annualised,
            log=self.log,
            exact=self.exact,
            as_growth=self.as_growth,
            log_levels=self.log_levels,
        )

    def with_needed_backcasts(self, origin: Origin) -> Origin:
        """Return the origin with those of its optional backcasts that this target depends on."""
        if not origin.timeline.spare or not (self.is_calendar or self.per):
            return origin
        return origin.with_backcasts(min((span.first for span in self.spans(origin)), default=0))

    def spans(self, origin: Origin) -> list[Span]:
        """Return the targets at an origin. A year or other long period counts if it ends within the horizons."""
        timeline, horizons = origin.timeline, origin.horizons
        if self.is_per_horizon:
            return [self._span_ending_at(origin, horizon) for horizon in horizons]
        if self.is_per_long_period:
            periods = np.unique(self._long_periods(origin, horizons))
            return list(self._long_spans(origin, periods))
        if self.name == "weighted" and not self.weights.are_valid_at(origin):
            return []
        has_usual_horizons = timeline.is_mostly_full and np.array_equal(horizons, timeline.horizons)
        ahead = self.name if has_usual_horizons else f"{self.name} of {horizon_list(horizons)}"
        return [span_at(origin, self.name, ahead, horizons)]

    def positions(self, origin: Origin, spans: list[Span]) -> Ints:
        """Number the targets in time, so that those which follow each other without a gap differ by one."""
        last_horizons = np.array([span.last for span in spans])
        return self._long_periods(origin, last_horizons) if self.is_per_long_period else last_horizons

    def require_complete(self, origin: Origin, spans: list[Span]) -> None:
        """Raise an error if there is no target, or if one needs a period that is neither observed nor forecast."""
        if not spans and self.name == "weighted":
            raise self.weights.error(origin)
        if not spans:
            raise InputError(
                f"No {self.long_calendar.unit} ends within the horizons of origin {origin.label}, "
                f"which reach {origin.target_labels[-1]}."
            )
        for span in spans:
            if not span.is_complete:
                raise origin.error(f"{explain_missing_period(origin, span)}.")

    def values(self, origin: Origin, span: Span, paths: Floats) -> Floats:
        """Return one target's value on each of the paths (horizon, draw)."""
        return self._aggregate(origin, span, span.combine(paths), origin.release)

    def all_values(self, origin: Origin, spans: list[Span], paths: Floats) -> Floats:
        """Return every target's value on each of the paths, as an array (target, draw)."""
        if self.name == "cumsum":
            return paths.cumsum(axis=0)[[span.rows[-1] for span in spans]]
        return np.array([self.values(origin, span, paths) for span in spans])

    def outcome(self, origin: Origin, span: Span) -> float:
        """Return the value that the target turned out to have, or NaN if that is not known."""
        if not span.is_complete:
            return np.nan
        timeline, periods = origin.timeline, origin.period + span.horizons
        outcomes = origin.outcomes_of(periods, self.is_calendar or bool(self.per))
        if np.isnan(outcomes).any():
            return np.nan
        release = int(timeline.outcome_release.releases(timeline.actuals, periods[-1:])[0])
        return float(self._aggregate(origin, span, outcomes[:, None], release)[0])

    def observed_before(self, origin: Origin, first: Span, count: int) -> pd.Series:
        """Return the observed values of the `count` targets before `first`, by name and oldest first.

        A value is NaN if the actuals do not give it. The Series is empty if no earlier targets exist, as for a sum.
        """
        lags = np.arange(count, 0, -1)
        spans: list[Span] = []
        if self.name == "yoy":
            spans = [self._span_ending_at(origin, horizon) for horizon in (first.last - lags).tolist()]
        elif self.is_per_long_period:
            spans = list(self._long_spans(origin, self.positions(origin, [first]) - lags))
        values = {
            span.name: self._aggregate(origin, span, span.observed[:, None], origin.release)[0]
            for span in spans
        }
        return pd.Series(values, dtype=float)

    def _aggregate(self, origin: Origin, span: Span, values: Floats, release: int) -> Floats:
        """Compute the target from its periods' values (period, draw). Any levels needed come from this release."""
        if self.is_calendar:
            formula = self.formula(origin.timeline.calendar)
            if self.is_average_of_yoy and self.exact:
                base_log_levels = _log_levels(origin, span.base_horizons, release)
                return formula.growth_from_yoy_rates(values, base_log_levels)
            return formula.apply(values)
        if isinstance(self.choice, str):
            return getattr(values, "sum" if self.choice == "cumsum" else self.choice)(axis=0)
        if callable(self.choice):
            return _apply_to_each_path(self.choice, values)
        return self.weights.in_order(origin) @ values

    def _span_ending_at(self, origin: Origin, horizon: int) -> Span:
        """Return the span of the year-on-year rate or the running total at one horizon."""
        calendar = origin.timeline.calendar
        if self.name == "yoy":
            horizons = horizon - self.formula(calendar).lags
        else:
            horizons = origin.horizons[origin.horizons <= horizon]
        return span_at(origin, calendar.label(origin.period + horizon), f"horizon {horizon}", horizons)

    def _long_periods(self, origin: Origin, horizons: Ints) -> Ints:
        """Return the period of `long_calendar` in which each horizon lies."""
        calendar, long_calendar = origin.timeline.calendar, self.long_calendar
        if self.is_calendar:
            self.formula(calendar)  # refuses forecasts of a frequency that a calendar target cannot use
        if not (calendar.divides(long_calendar) or calendar == long_calendar):
            raise InputError(
                f"{argument('per', self.per)} needs forecasts whose periods make up whole {long_calendar.unit}s, "
                f"and these are for {calendar.unit}s."
            )
        return calendar.within(long_calendar, origin.period + horizons)

    def _long_spans(self, origin: Origin, periods: Ints) -> Iterator[Span]:
        """Yield the spans of those of these years or other long periods that end within the horizons."""
        calendar, long_calendar = origin.timeline.calendar, self.long_calendar
        firsts, lasts = (ends - origin.period for ends in calendar.parts(long_calendar, periods))
        current_period = calendar.within(long_calendar, origin.period)
        names = long_calendar.labels(periods)
        for period, name, first, last in zip(periods, names, firsts, lasts, strict=True):
            if last > origin.horizons[-1]:
                continue
            ahead = how_far_ahead(long_calendar.unit, int(period - current_period))
            horizons = last - self.formula(calendar).lags if self.is_calendar else np.arange(first, last + 1)
            if self.is_average_of_yoy and self.exact:
                yield _span_from_known_levels(origin, name, ahead, horizons, self.formula(calendar).per_year)
            else:
                yield span_at(origin, name, ahead, horizons)


def explain_missing_period(origin: Origin, span: Span) -> str:
    """Say which period an incomplete target lacks, and why."""
    actuals, horizon = origin.timeline.actuals, span.missing_horizons[0]
    period = origin.period + horizon
    if horizon > origin.last_known:
        reason = "is neither observed nor forecast at this origin"
    elif not len(actuals) and not isinstance(actuals, Growth):
        reason = f"is observed: give {argument('actuals')}"
    elif np.isnan(actuals.at(period)):
        reason = f"the actuals do not cover: {actuals.name} has no value for it"
    else:
        reason = "is not forecast, and had not been released by this origin"
        if len(actuals.dates) and (release := int(actuals.first_release(period))) != NEVER:
            reason += (
                f": it came out on {actuals.release_label(release)}. Add a backcast of it to this origin"
            )
    return f"the target {span.name} needs {origin.timeline.calendar.label(period)}, which {reason}"


def _span_from_known_levels(origin: Origin, name: str, ahead: str, horizons: Ints, per_year: int) -> Span:
    """Return the span of the year-on-year rates that lead from observed levels to the levels at these horizons.

    If the same periods of the year before are not all observed, their rates are needed too, and so on.
    """
    years = max(1, int(np.ceil((horizons[-1] - origin.last_known) / per_year)))
    rate_horizons = np.concatenate([horizons - back * per_year for back in reversed(range(years))])
    base_horizons = horizons - years * per_year
    is_missing = ~np.isfinite(_log_levels(origin, base_horizons, origin.release))
    span = span_at(origin, name, ahead, rate_horizons)
    return replace(span, base_horizons=base_horizons, missing_levels=base_horizons[is_missing])


def _log_levels(origin: Origin, horizons: Ints, release: int) -> Floats:
    """Return the natural logs of the levels from which the actuals' rates were computed."""
    rates = origin.timeline.actuals
    assert isinstance(rates, Growth)
    levels = rates.levels.at(origin.period + horizons, release)
    with np.errstate(divide="ignore", invalid="ignore"):
        return levels / rates.log_levels if rates.log_levels else np.log(levels)


def _apply_to_each_path(function: Callable[[Floats], float], paths: Floats) -> Floats:
    results = [function(path) for path in paths.T.copy()]
    try:
        values = np.array(results, dtype=float)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if values.shape != paths.shape[1:] or not np.isfinite(values).all():
        raise InputError("The target's function must return one finite number for each path.")
    return values
