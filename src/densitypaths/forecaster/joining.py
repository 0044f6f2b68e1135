"""Which copula joins the horizons at an origin: one estimated from what was known there, or one that is given."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import DEFAULT, check_choice, estimate
from densitypaths.dependence.families import Copula, Gaussian, independence
from densitypaths.dependence.matrices import ar1_errors
from densitypaths.errors import InputError
from densitypaths.forecaster.history import History
from densitypaths.forecaster.limits import FEWEST_ORIGINS
from densitypaths.forecaster.periods import label
from densitypaths.forecaster.reading.given_matrix import MatrixSource, read_matrix

METHODS = ("copula", "independent")


@dataclass(frozen=True)
class Joining:
    history: History
    dependence: str | None
    window: int | None
    half_life: float | None
    correlation: MatrixSource | None
    ar1: float | None

    def __post_init__(self) -> None:
        if not isinstance(self.history, History):
            raise InputError(f"Expected what read_history returns, not a {type(self.history).__name__}.")
        estimating = any(option is not None for option in (self.dependence, self.window, self.half_life))
        if estimating + (self.correlation is not None) + (self.ar1 is not None) > 1:
            raise InputError(
                "Give one of: --correlation, --ar1, or the options that estimate the dependence."
            )
        check_choice(self.dependence or DEFAULT, self.half_life)
        if self.window is not None and self.window < FEWEST_ORIGINS:
            raise InputError(f"The window must hold {FEWEST_ORIGINS} or more origins, not {self.window}.")
        if self.ar1 is not None and not -1 <= self.ar1 <= 1:
            raise InputError(f"The AR(1) coefficient must lie between -1 and 1, not {self.ar1:g}.")

    @cached_property
    def fixed(self) -> Copula | None:
        if self.ar1 is not None:
            return Gaussian(
                ar1_errors(self.ar1, len(self.history.horizons)),
                f"the errors of an AR(1), coefficient {self.ar1:g}",
            )
        if self.correlation is not None:
            return Gaussian(read_matrix(self.correlation, self.history.horizons), "the given matrix")
        return None

    def past(self, position: int) -> slice:
        stop = self.history._matured(position)
        return slice(max(stop - (self.window or stop), 0), stop)

    def usable(self, position: int) -> int:
        """The past origins that have an outcome."""
        return int(self.history._record.observed[self.past(position)].any(axis=1).sum())

    def require_history(self, position: int) -> None:
        if self.fixed:
            return
        history, past = self.history, self.past(position)
        instead = "give the dependence with --correlation FILE or --ar1 COEFFICIENT"
        if history.actuals.empty:
            raise InputError(f"Estimating the dependence needs --actuals. Without them, {instead}.")
        history._check_coverage(past.start, past.stop)
        if (usable := self.usable(position)) < FEWEST_ORIGINS:
            raise history._error(
                position * len(history.horizons),
                f"too little history. The dependence needs {FEWEST_ORIGINS} earlier origins whose outcomes are all in "
                f"by {label(history.origins[position])}, and there are {usable}. "
                f"Add {FEWEST_ORIGINS - usable} more, or {instead}.",
            )

    def copula(self, position: int) -> Copula:
        return self.fixed or estimate(
            self.history._record[self.past(position)], self.dependence or DEFAULT, self.half_life
        )

    def paths(
        self, position: int, copula: Copula, draws: int, seed: int, given: Mapping[int, float] | None = None
    ) -> dict[str, Floats]:
        """(horizon, draw) by each of METHODS, from the same random numbers."""
        marginals, copulas = self.history.marginals[position], (copula, independence(len(copula.correlation)))
        paths = {
            method: c.paths(marginals, draws, seed, given) for method, c in zip(METHODS, copulas, strict=True)
        }
        if not all(np.abs(values).max() < 1e100 for values in paths.values()):
            raise self.history._error(
                position * len(copula.correlation), "this origin's draws are too large to compute with."
            )
        return paths
