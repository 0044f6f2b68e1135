"""Turn paths into the quantities that the forecaster asks for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.files import calendars
from densitypaths.files.calendars import WEEKDAYS, Calendar
from densitypaths.forecaster.history import History, timeline_of
from densitypaths.forecaster.horizon_labels import horizons_named, labels_of
from densitypaths.forecaster.targets.kinds import Kind, per_year
from densitypaths.forecaster.targets.rates import Rate
from densitypaths.forecaster.targets.spans import Span, how_far_ahead, span_at
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.releases import NEVER
from densitypaths.forecaster.time.timeline import Origin, Timeline

TargetChoice: TypeAlias = (
    str | Sequence[float] | Floats | pd.Series | Mapping[int, float] | Callable[[Floats], float]
)
INPUTS = ("level", "growth", "yoy")
CALENDAR = ("annual-average", "yoy", "quarterly")
OVER_HORIZONS = ("sum", "mean", "min", "max")
TARGETS = (*CALENDAR, *OVER_HORIZONS, "cumsum")
_LONGER = {
    "day": calendars.DAYS,
    "week": calendars.weeks(WEEKDAYS.index("SUN")),
    **{f"week-{day.lower()}": calendars.weeks(number) for number, day in enumerate(WEEKDAYS)},
    "month": calendars.MONTHS,
    "quarter": calendars.QUARTERS,
    "year": calendars.YEARS,
}
PERS = tuple(_LONGER)


@dataclass(frozen=True, eq=False)
class Target:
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
        if self.annualised and self.input != "growth" and not (self.input == "level" and self.gives_growth):
            raise InputError(
                f"{argument('annualised', True)} describes {argument('input', 'growth')}, "
                f"or the growth that {argument('as_growth', True)} takes from levels."
            )
        if self.log_levels is not None and (self.log_levels is True or not 0 < self.log_levels < np.inf):
            raise InputError(
                f"{argument('log_levels')} is the multiple of the natural log that the levels are, such as 1 or 100, "
                f"not {self.log_levels!r}."
            )
        if self.exact and not self.is_calendar:
            raise InputError(f"{argument('exact', True)} goes with the targets {', '.join(CALENDAR)}.")
        if self.exact and self.input == "yoy" and self.name != "yoy":
            raise InputError(
                f"{argument('exact', True)} needs growth or levels: "
                "year-on-year rates do not show the path of the level."
            )
        if self.as_growth and not (self.input == "level" and self.is_calendar):
            raise InputError(
                f"{argument('as_growth', True)} goes with {argument('input', 'level')} "
                "and the target annual-average or quarterly."
            )
        if self.per is not None and self.per not in PERS:
            raise InputError(f"{argument('per')} must be one of {', '.join(PERS)}, not {self.per!r}.")
        if self.per is not None and self.name not in OVER_HORIZONS:
            raise InputError(f"{argument('per')} goes with the targets {', '.join(OVER_HORIZONS)}.")

    @property
    def is_calendar(self) -> bool:
        return self.name in CALENDAR

    @property
    def gives_growth(self) -> bool:
        """Whether it computes a growth rate, and does not merely average what is forecast."""
        return self.is_calendar and (self.input == "growth" or self.name == "yoy" or self.as_growth)

    @property
    def name(self) -> str:
        if isinstance(self.choice, str):
            return self.choice
        return "function" if callable(self.choice) else "weighted"

    @property
    def title(self) -> str:
        return f"{self.name} per {_LONGER[self.per].unit}" if self.per else self.name

    def timeline(self, history: History) -> Timeline:
        """The history with its actuals in the unit of the forecasts. Options that change nothing are reported."""
        line = timeline_of(history)
        self._warn_of_idle_options(line)
        line = self._kind.matched(line)
        return line.noting(self._formula) if self.input == "level" and self.gives_growth else line

    def prepared(self, origin: Origin) -> Origin:
        """With the backcasts that this target needs there."""
        if not origin.timeline.spare or not (self.is_calendar or self.per):
            return origin
        return origin.with_backcasts(min((span.first for span in self._spans(origin)), default=0))

    def spans(self, origin: Origin) -> list[Span]:
        """The quantities at an origin. Those over longer periods are the ones that end within its horizons."""
        return list(self._spans(origin))

    def require(self, origin: Origin, spans: list[Span]) -> None:
        """Refuse an origin at which there is nothing to forecast, or something that cannot be."""
        if not spans and self.name == "weighted":
            raise InputError(
                f"Give one finite weight for each of the {len(origin.horizons)} horizons, or a target. "
                f"Origin {origin.label} has {horizon_list(origin.horizons)}{self._labelled(origin)}."
            )
        if not spans:
            raise InputError(
                f"No {self._longer.unit} ends within the horizons of origin {origin.label}, "
                f"which reach {origin.target_labels[-1]}."
            )
        for span in spans:
            if not span.is_complete:
                raise origin.error(f"{self.lack(origin, span)}.")

    def lack(self, origin: Origin, span: Span) -> str:
        """Why a span is not complete."""
        actuals, horizon = origin.timeline.actuals, span.lacking[0]
        period = origin.period + horizon
        if horizon > origin.last_known:
            why = "is neither observed nor forecast at this origin"
        elif not len(actuals):
            why = f"is observed: give {argument('actuals')}"
        elif np.isnan(actuals.at(period)):
            why = f"the actuals do not cover: {actuals.name} has no value for it"
        else:
            why = "is not forecast, and had not been released by this origin"
            if len(actuals.dates) and (release := int(actuals.first_release(period))) != NEVER:
                why += (
                    f": it came out on {actuals.release_label(release)}. Add a backcast of it to this origin"
                )
        return f"the target {span.name} needs {origin.timeline.calendar.label(period)}, which {why}"

    def observed_before(self, origin: Origin, first: Span, count: int) -> pd.Series:
        """By name, the `count` quantities that precede the first, oldest first. NaN where the actuals give none."""
        calendar, back = origin.timeline.calendar, np.arange(count, 0, -1)
        if self.name == "yoy":
            lasts = first.last - back
            needed, names = (
                [last - self._rate(calendar).lags for last in lasts],
                calendar.labels(origin.period + lasts),
            )
            spans = [
                span_at(origin, name, "", horizons) for name, horizons in zip(names, needed, strict=True)
            ]
        elif self.is_calendar or self.per:
            spans = list(
                self._longer_spans(origin, calendar.within(self._longer, origin.period + first.last) - back)
            )
        else:
            spans = []
        values = {span.name: self._of(origin, span.observed[:, None])[0] for span in spans}
        return pd.Series(values, dtype=float)

    def values(self, origin: Origin, span: Span, paths: Floats) -> Floats:
        """The quantity for each of the paths (horizon, draw)."""
        return self._of(origin, span.filled(paths))

    def all_values(self, origin: Origin, spans: list[Span], paths: Floats) -> Floats:
        """(span, draw)."""
        if self.name == "cumsum":
            return paths.cumsum(axis=0)[[span.rows[-1] for span in spans]]
        return np.array([self.values(origin, span, paths) for span in spans])

    def outcome(self, origin: Origin, span: Span) -> float:
        """What the quantity turned out to be, or NaN."""
        if not span.is_complete:
            return np.nan
        outcomes = origin.outcomes_of(origin.period + span.horizons, self.is_calendar or bool(self.per))
        return np.nan if np.isnan(outcomes).any() else float(self._of(origin, outcomes[:, None])[0])

    def _of(self, origin: Origin, values: Floats) -> Floats:
        if self.is_calendar:
            return self._rate(origin.timeline.calendar).of(values)
        if isinstance(self.choice, str):
            return getattr(values, "sum" if self.choice == "cumsum" else self.choice)(axis=0)
        if callable(self.choice):
            return _apply(self.choice, values)
        return self._weights(origin)[1] @ values

    def _spans(self, origin: Origin) -> Iterator[Span]:
        calendar, horizons = origin.timeline.calendar, origin.horizons
        if self.name in ("yoy", "cumsum"):
            for horizon, name in zip(horizons, origin.target_labels, strict=True):
                needed = (
                    horizon - self._rate(calendar).lags if self.is_calendar else horizons[horizons <= horizon]
                )
                yield span_at(origin, name, f"horizon {horizon}", needed)
        elif self.is_calendar or self.per:
            yield from self._longer_spans(origin)
        elif self.name != "weighted" or np.array_equal(self._weights(origin)[0], horizons):
            usual = origin.timeline.is_mostly_full and np.array_equal(horizons, origin.timeline.horizons)
            ahead = self.name if usual else f"{self.name} of {horizon_list(horizons)}"
            yield span_at(origin, self.name, ahead, horizons)

    def _longer_spans(self, origin: Origin, periods: Ints | None = None) -> Iterator[Span]:
        """By default, of the longer periods that hold a forecast."""
        calendar, longer = origin.timeline.calendar, self._longer
        lags = self._rate(calendar).lags if self.is_calendar else None
        if not (calendar.divides(longer) or calendar == longer):
            raise InputError(
                f"{argument('per', self.per)} needs forecasts whose periods make up whole {longer.unit}s, "
                f"and these are for {calendar.unit}s."
            )
        if periods is None:
            periods = np.unique(calendar.within(longer, origin.targets))
        firsts, lasts = (ends - origin.period for ends in calendar.parts(longer, periods))
        own = calendar.within(longer, origin.period)
        for period, name, first, last in zip(periods, longer.labels(periods), firsts, lasts, strict=True):
            if last <= origin.horizons[-1]:
                needed = np.arange(first, last + 1) if lags is None else last - lags
                yield span_at(origin, name, how_far_ahead(longer.unit, int(period - own)), needed)

    @property
    def _kind(self) -> Kind:
        return Kind(self.input, self.annualised, self.log, self.log_levels)

    @property
    def _formula(self) -> str:
        """Nothing in a file tells levels from their logs, so the summary says which they were taken for."""
        ratio = "(new / old)^4" if self.annualised and self.name == "quarterly" else "new / old"
        formula = f"100 log({ratio})" if self.log else f"100 ({ratio} - 1)"
        if self.log_levels:
            return f"Growth is {formula}, of levels that are exp(value / {self.log_levels:g})."
        return (
            f"Growth is {formula}, of the values as they stand. If they are logs already, "
            f"state {argument('log_levels', 1)}, or {argument('log_levels', 100)} for 100 times the log."
        )

    @property
    def _longer(self) -> Calendar:
        return _LONGER[self.per or ("quarter" if self.name == "quarterly" else "year")]

    def _rate(self, calendar: Calendar) -> Rate:
        year = per_year(calendar, "A calendar target", f"Use {argument('per')} with sum or mean.")
        if self.name == "quarterly" and year < 4:
            raise InputError(
                "The target quarterly needs monthly or quarterly forecasts, and these are annual."
            )
        size = year // 4 if self.name == "quarterly" else year
        flags = self.annualised, self.log, self.exact, self.as_growth, self.log_levels
        return Rate(self.name == "yoy", size, year, str(self.input), *flags)

    def _weights(self, origin: Origin) -> tuple[Ints, Floats]:
        """The horizons that they are for, in order, and the weights. No horizons if they are not valid."""
        given = pd.Series(self.choice) if isinstance(self.choice, Mapping) else self.choice
        weights = np.asarray(pd.to_numeric(np.ravel(np.asarray(given, object)), errors="coerce"), float)
        horizons = origin.horizons if len(weights) == len(origin.horizons) else None
        labels = labels_of(given.index) if isinstance(given, pd.Series) else None
        if labels and (horizons := horizons_named(labels, origin, "The weights")) is None:
            raise InputError(
                f"The weights' labels, such as {labels[0][:40]!r}, are neither horizons nor periods. "
                "Label them so, or give a plain list."
            )
        if horizons is None or not np.isfinite(weights).all():
            return np.empty(0, np.int64), weights
        order = np.argsort(horizons)
        return horizons[order], weights[order]

    def _labelled(self, origin: Origin) -> str:
        horizons = self._weights(origin)[0]
        return f", and the weights' labels name {horizon_list(horizons)}" if len(horizons) else ""

    def _warn_of_idle_options(self, line: Timeline) -> None:
        converts, compounds = self._kind.takes_growth(line), self._kind.compounds(line)
        from_levels = self.input == "level" and self.gives_growth
        rescales = self.gives_growth and (self.input == "growth" or self.name == "quarterly")
        if self.annualised and self.name in ("sum", "cumsum"):
            warn(
                f"{argument('annualised', True)} does not rescale the target {self.name}, which adds the rates as they "
                "stand: four quarters at 2% a year give 8, not 2. The target yoy gives the growth over a year."
            )
        for name, value, is_idle in (
            (
                "annualised",
                True,
                self.annualised and not (rescales or converts or compounds or "sum" in self.name),
            ),
            ("log", True, self.log and not (self.gives_growth or converts or compounds)),
            ("log_levels", None, self.log_levels and not (from_levels or converts)),
            ("exact", True, self.exact and self.input != "growth"),
            ("as_growth", True, self.as_growth and self.name == "yoy"),
            ("actuals_are_levels", True, line.actuals_are_levels and not converts),
        ):
            if is_idle:
                described = f" from {argument('input', self.input)}" if self.input else ""
                warn(f"{argument(name, value)} has no effect on the target {self.name}{described}.")


def _apply(function: Callable[[Floats], float], paths: Floats) -> Floats:
    values = np.array([function(path) for path in paths.T.copy()], dtype=float)
    if values.shape != paths.shape[1:] or not np.isfinite(values).all():
        raise InputError("The target's function must return one finite number for each path.")
    return values
