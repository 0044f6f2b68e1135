"""Which copula joins the horizons at an origin: one estimated from what was known there, or one that is given."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import DEFAULT, check_choice, estimate
from densitypaths.dependence.families import Copula, Gaussian, independence
from densitypaths.dependence.matrices import ar1_errors
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.given_matrix import GivenMatrix, MatrixSource, read_matrix
from densitypaths.forecaster.limits import FEWEST_ORIGINS
from densitypaths.forecaster.time.timeline import Origin, Timeline

METHODS = ("copula", "independent")
_LARGEST_DRAW = 1e100
_RECENT = 5 * FEWEST_ORIGINS  # nearly always enough origins to show that there are enough


@dataclass(frozen=True)
class Joining:
    timeline: Timeline
    dependence: str | None
    window: int | None
    half_life: float | None
    correlation: MatrixSource | None
    ar1: float | None

    def __post_init__(self) -> None:
        estimating = any(option is not None for option in (self.dependence, self.window, self.half_life))
        if estimating + (self.correlation is not None) + (self.ar1 is not None) > 1:
            raise InputError(
                f"Give one of: {argument('correlation')}, {argument('ar1')}, "
                "or the options that estimate the dependence."
            )
        check_choice(self.dependence or DEFAULT, self.half_life)
        if self.window is not None and self.window < FEWEST_ORIGINS:
            raise InputError(f"The window must hold {FEWEST_ORIGINS} or more origins, not {self.window}.")
        if self.ar1 is not None and not -1 <= self.ar1 <= 1:
            raise InputError(f"The AR(1) coefficient must lie between -1 and 1, not {self.ar1:g}.")

    @property
    def is_given(self) -> bool:
        return self.ar1 is not None or self.correlation is not None

    def usable(self, origin: Origin) -> int:
        """The past origins that have an outcome. Rounds in one period have the same outcomes, and count once."""
        return _periods_with_outcomes(origin, self.window)

    def is_ready(self, origin: Origin) -> bool:
        recent = min(self.window or _RECENT, _RECENT)
        return (
            self.is_given
            or _periods_with_outcomes(origin, recent) >= FEWEST_ORIGINS
            or self.usable(origin) >= FEWEST_ORIGINS
        )

    def require_history(self, origin: Origin) -> None:
        if self.is_given:
            return
        line = self.timeline
        instead = f"give the dependence with {argument('correlation')} or {argument('ar1')}"
        if not len(line.actuals):
            raise InputError(
                f"Estimating the dependence needs {argument('actuals')}. Without them, {instead}."
            )
        line.check_coverage(origin, origin.past(self.window))
        if not self.is_ready(origin):
            usable = self.usable(origin)
            apart = "" if line.rounds.calendar == line.calendar else f" in different {line.calendar.unit}s"
            raise origin.error(
                f"too little history. The dependence needs {FEWEST_ORIGINS} earlier origins{apart} whose outcomes "
                f"are all in by {origin.label}, and there are {usable}. "
                f"Add {FEWEST_ORIGINS - usable} more, or {instead}."
            )

    def copula(self, origin: Origin) -> Copula:
        if self.ar1 is not None:
            description = f"the errors of an AR(1), coefficient {self.ar1:g}"
            return Gaussian(ar1_errors(self.ar1, origin.steps), description)
        if self.correlation is not None:
            return Gaussian(self._matrix.at(origin), "the given matrix")
        return estimate(origin.record(self.window), self.dependence or DEFAULT, self.half_life)

    def paths(
        self, origin: Origin, copula: Copula, draws: int, seed: int, given: Mapping[int, float] | None = None
    ) -> dict[str, Floats]:
        """(horizon, draw) by each of METHODS, from the same random numbers."""
        if self.timeline.releases_seen[origin.position] < 0:
            first = self.timeline.actuals.release_label(0)
            warn(
                f"Origin {origin.label} comes before the first release in {self.timeline.actuals.name}, of {first}, "
                "so it sees that release, with revisions that were not yet known."
            )
        copulas = copula, independence(len(origin.horizons))
        paths = {
            method: joined.paths(origin.marginals, draws, seed, given)
            for method, joined in zip(METHODS, copulas, strict=True)
        }
        if not all(np.abs(values).max() < _LARGEST_DRAW for values in paths.values()):
            raise origin.error("this origin's draws are too large to compute with.")
        return paths

    @cached_property
    def _matrix(self) -> GivenMatrix:
        assert self.correlation is not None
        return read_matrix(self.correlation)


def _periods_with_outcomes(origin: Origin, window: int | None) -> int:
    record = origin.record(window)
    return len(np.unique(record.periods[record.observed.any(axis=1)]))
