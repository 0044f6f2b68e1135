"""Turn paths into the quantities that the forecaster asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import logsumexp

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.files.dates import frequency_name
from densitypaths.forecaster.history import History
from densitypaths.forecaster.periods import label
from densitypaths.targets import average_growth_weights

TargetChoice = str | Sequence[float] | Floats | Callable[[Floats], float]
INPUTS = ("level", "growth", "yoy")
CALENDAR = ("annual-average", "yoy", "quarterly")
OVER_HORIZONS = ("sum", "mean", "min", "max")


class Span(NamedTuple):
    """One quantity that is forecast at an origin."""

    name: str
    ahead: str  # what quantities at different origins have in common
    last: int  # its last horizon
    observed: Floats  # the outcomes that it starts with, NaN where they are lacking


@dataclass(frozen=True)
class Target:
    choice: TargetChoice
    input: str | None = None
    annualised: bool = False
    log: bool = False
    exact: bool = False
    as_growth: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.choice, str) and self.choice not in CALENDAR + OVER_HORIZONS:
            raise InputError(
                f"The target must be one of {', '.join(CALENDAR + OVER_HORIZONS)}, not {self.choice!r}."
            )
        if self.input not in INPUTS and (self.is_calendar or self.input is not None):
            raise InputError(f"State what the forecasts are with --input: {', '.join(INPUTS)}.")
        if self.annualised and self.input != "growth":
            raise InputError("--annualised describes --input growth.")
        if self.exact and not self.is_calendar:
            raise InputError(f"--exact goes with the targets {', '.join(CALENDAR)}.")
        if self.exact and self.input == "yoy" and self.choice != "yoy":
            raise InputError(
                "--exact needs growth or levels: year-on-year rates do not show the path of the level."
            )
        if self.as_growth and not (self.input == "level" and self.is_calendar):
            raise InputError(
                "--as-growth goes with --input level and the target annual-average or quarterly."
            )

    @property
    def is_calendar(self) -> bool:
        return isinstance(self.choice, str) and self.choice in CALENDAR

    @property
    def name(self) -> str:
        return (
            self.choice
            if isinstance(self.choice, str)
            else "function"
            if callable(self.choice)
            else "weighted"
        )

    def spans(self, history: History, position: int) -> list[Span]:
        """For a calendar target, one for each year, quarter or period that ends within the horizons."""
        if not self.is_calendar:
            return [Span(self.name, self.name, int(history.horizons[-1]), np.empty(0))]
        origin, (size, length) = history.origins[position], self._lengths(history)
        spans = []
        for horizon in history.horizons.tolist():
            end = origin + horizon
            if self.name == "yoy":
                name, ahead = str(end), f"horizon {horizon}"
            elif (end.ordinal + 1) % size == 0:
                unit, code = ("year", "Y") if self.name == "annual-average" else ("quarter", "Q")
                name, ahead = str(end.asfreq(code)), _ahead(unit, (end.asfreq(code) - origin.asfreq(code)).n)
            else:
                continue
            before = np.arange(horizon - length + 1, history.horizons[0])
            known = np.where(
                before <= history._last_known[position], history._actuals_at(origin.ordinal + before), np.nan
            )
            spans.append(Span(name, ahead, horizon, known))
        return spans

    def require_observed(self, history: History, position: int, spans: list[Span]) -> None:
        origin = history.origins[position]
        if not spans:
            last = label(origin + int(history.horizons[-1]))
            unit = "year" if self.name == "annual-average" else "quarter"
            raise InputError(
                f"No {unit} ends within the horizons of origin {label(origin)}, which reach {last}."
            )
        for span in spans:
            if np.isnan(span.observed).any():
                horizon = int(history.horizons[0] - len(span.observed) + np.isnan(span.observed).argmax())
                lack = (
                    "is neither observed nor forecast at this origin"
                    if horizon > history._last_known[position]
                    else f"the actuals do not cover: {history.actuals.name} has no value for it"
                    if len(history.actuals)
                    else "is observed: give --actuals"
                )
                raise history._error(
                    position * len(history.horizons),
                    f"the target {span.name} needs {origin + horizon}, which {lack}.",
                )

    def values(self, history: History, span: Span, paths: Floats) -> Floats:
        """The quantity for each of the paths (horizon, draw). A missing value gives NaN."""
        if self.is_calendar:
            size, length = self._lengths(history)
            stop = span.last + 1 - history.horizons[0]
            past = np.broadcast_to(span.observed[:, None], (len(span.observed), paths.shape[1]))
            return self._calendar(
                np.vstack([past, paths[max(stop - length, 0) : stop]]), size, _per_year(history.origins)
            )
        if isinstance(self.choice, str):
            return getattr(paths, self.choice)(axis=0)
        if callable(self.choice):
            return np.full(paths.shape[1], np.nan) if np.isnan(paths).any() else _apply(self.choice, paths)
        weights = pd.to_numeric(np.ravel(self.choice), errors="coerce")
        if weights.shape != (len(paths),) or not np.isfinite(weights).all():
            raise InputError(f"Give one finite weight for each of the {len(paths)} horizons, or a target.")
        return weights @ paths

    def _lengths(self, history: History) -> tuple[int, int]:
        """The periods in the target's year or quarter, and the periods that it draws on."""
        size = _per_year(history.origins) // (4 if self.name == "quarterly" else 1)
        if self.name == "yoy":
            return size, {"growth": size, "level": size + 1, "yoy": 1}[str(self.input)]
        return size, 2 * size - 1 if self.input == "growth" else 2 * size if self.as_growth else size

    def _calendar(self, values: Floats, size: int, per_year: int) -> Floats:
        if self.input == "level" and (self.name == "yoy" or self.as_growth):
            old, new = values[[0, -1]] if self.name == "yoy" else values.reshape(2, size, -1).mean(axis=1)
            if (old <= 0).any() or (new <= 0).any():
                raise InputError(
                    "A growth rate needs levels above zero; --lower-bound keeps the draws there."
                )
            return self._per_cent(np.log(new / old))
        if self.input != "growth":
            return values.mean(axis=0)
        scale_in, scale_out = (per_year, per_year / size) if self.annualised else (1, 1)
        if not self.exact:
            weights = np.ones(size) if self.name == "yoy" else average_growth_weights(size)
            return weights @ values * scale_out / scale_in
        if not self.log and (values <= -100).any():
            raise InputError(
                "Growth of -100% or less cannot be compounded; --lower-bound keeps the draws above it."
            )
        steps = (values / 100 if self.log else np.log1p(values / 100)) / scale_in
        if self.name == "yoy":
            return self._per_cent(steps.sum(axis=0))
        levels = np.insert(steps.cumsum(axis=0), 0, 0, axis=0)
        return self._per_cent(
            scale_out * (logsumexp(levels[size:], axis=0) - logsumexp(levels[:size], axis=0))
        )

    def _per_cent(self, log_change: Floats) -> Floats:
        return 100 * (log_change if self.log else np.expm1(log_change))


def _per_year(periods: pd.PeriodIndex) -> int:
    if periods.freqstr[0] not in "MQ":
        raise InputError(
            f"A calendar target needs monthly or quarterly forecasts, and these are {frequency_name(periods)}. "
            f"Use {', '.join(OVER_HORIZONS)} or --weights."
        )
    return 12 if periods.freqstr[0] == "M" else 4


def _ahead(unit: str, count: int) -> str:
    return {-1: f"last {unit}", 0: f"this {unit}", 1: f"next {unit}"}.get(count, f"{count} {unit}s ahead")


def _apply(function: Callable[[Floats], float], paths: Floats) -> Floats:
    values = np.array([function(path) for path in paths.T.copy()], dtype=float)
    if values.shape != paths.shape[1:] or not np.isfinite(values).all():
        raise InputError("The target's function must return one finite number for each path.")
    return values
