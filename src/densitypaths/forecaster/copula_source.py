"""Where the copula at an origin comes from: it is estimated from what was known there, or the user gives it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from densitypaths.arguments import argument
from densitypaths.dependence.estimators import DEFAULT, check_choice, estimate
from densitypaths.dependence.families import Copula, Gaussian
from densitypaths.dependence.matrices import ar1_errors
from densitypaths.errors import InputError
from densitypaths.forecaster.given_matrix import GivenMatrix, MatrixSource, read_matrix
from densitypaths.forecaster.limits import FEWEST_ORIGINS
from densitypaths.forecaster.time.timeline import Origin, Timeline
from densitypaths.forecaster.values import as_number, as_whole_number

METHODS = ("copula", "independent")
# Counting the usable origins among this many recent ones is quick, and nearly always finds enough.
_RECENT_ORIGINS = 5 * FEWEST_ORIGINS


@dataclass
class CopulaSource:
    """The source of the copula at each origin. The fields after `timeline` are the arguments of `transform`."""

    timeline: Timeline
    dependence: str | None
    window: int | None
    half_life: float | None
    correlation: MatrixSource | None
    ar1: float | None

    def __post_init__(self) -> None:
        is_estimated = any(option is not None for option in (self.dependence, self.window, self.half_life))
        if sum([is_estimated, self.correlation is not None, self.ar1 is not None]) > 1:
            raise InputError(
                f"Give one of: {argument('correlation')}, {argument('ar1')}, "
                "or the options that estimate the dependence."
            )
        if self.half_life is not None:
            self.half_life = as_number(self.half_life, "half_life")
        check_choice(str(self.dependence or DEFAULT), self.half_life)
        if self.window is not None:
            self.window = as_whole_number(self.window, "window")
            if self.window < FEWEST_ORIGINS:
                raise InputError(f"The window must hold {FEWEST_ORIGINS} or more origins, not {self.window}.")
        if self.ar1 is not None:
            self.ar1 = as_number(self.ar1, "ar1")
            if not -1 <= self.ar1 <= 1:
                raise InputError(f"The AR(1) coefficient must lie between -1 and 1, not {self.ar1:g}.")

    @property
    def is_given(self) -> bool:
        return self.ar1 is not None or self.correlation is not None

    def count_usable_origins(self, origin: Origin) -> int:
        """Count the past origins that have an outcome. Origins in one period share their outcomes, and count once."""
        return _count_periods_with_outcomes(origin, self.window)

    def has_copula_at(self, origin: Origin) -> bool:
        """Return whether the copula is given, or there is enough history to estimate it."""
        if self.is_given:
            return True
        recent = min(self.window or _RECENT_ORIGINS, _RECENT_ORIGINS)
        return (
            _count_periods_with_outcomes(origin, recent) >= FEWEST_ORIGINS
            or self.count_usable_origins(origin) >= FEWEST_ORIGINS
        )

    def require_history(self, origin: Origin) -> None:
        """Raise an error if the copula has to be estimated and the history does not allow it."""
        if self.is_given:
            return
        timeline = self.timeline
        alternative = f"give the dependence with {argument('correlation')} or {argument('ar1')}"
        if not len(timeline.actuals):
            raise InputError(
                f"Estimating the dependence needs {argument('actuals')}. Without them, {alternative}."
            )
        timeline.check_coverage(origin, origin.past(self.window))
        if not self.has_copula_at(origin):
            count = self.count_usable_origins(origin)
            may_share_a_period = timeline.rounds.calendar != timeline.calendar
            distinct = f" in different {timeline.calendar.unit}s" if may_share_a_period else ""
            raise origin.error(
                f"too little history. The dependence needs {FEWEST_ORIGINS} earlier origins{distinct} whose outcomes "
                f"are all known by {origin.label}, and there are {count}. "
                f"Add {FEWEST_ORIGINS - count} more, or {alternative}."
            )

    def copula(self, origin: Origin) -> Copula:
        if self.ar1 is not None:
            description = f"the errors of an AR(1), coefficient {self.ar1:g}"
            return Gaussian(ar1_errors(self.ar1, origin.steps), description)
        if self.correlation is not None:
            return Gaussian(self._matrix.at(origin), "the given matrix")
        return estimate(origin.record(self.window), self.dependence or DEFAULT, self.half_life)

    @cached_property
    def _matrix(self) -> GivenMatrix:
        assert self.correlation is not None
        return read_matrix(self.correlation)


def _count_periods_with_outcomes(origin: Origin, window: int | None) -> int:
    record = origin.record(window)
    return len(np.unique(record.periods[record.observed.any(axis=1)]))
