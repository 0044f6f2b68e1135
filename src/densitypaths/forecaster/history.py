"""One series' past forecasts and its outcomes, and what was known when."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import InputError, warn
from densitypaths.files.dates import UNITS
from densitypaths.forecaster.periods import label, read_period
from densitypaths.marginals.base import Marginals

_PUBLICATION_LAG = 3  # periods by which the actuals may end early, with a warning only


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """Marginals (origin, horizon), where horizon h is for the period origin + h."""

    origins: pd.PeriodIndex
    horizons: Ints
    marginals: Marginals
    actuals: pd.Series
    _series: str
    _last_known: Ints  # at each origin, the horizon of the latest outcome: none that it forecasts is known
    _error: Callable[[int, str], InputError] = field(compare=False)  # names the row of a forecast

    def __repr__(self) -> str:
        return (
            f"<History: {len(self.origins)} origins from {label(self.origins[0])} to {label(self.origins[-1])}, "
            f"horizons {self.horizons[0]} to {self.horizons[-1]}, {len(self.actuals)} actuals>"
        )

    def _actuals_at(self, ordinals: Ints) -> Floats:
        known = np.append(self.actuals.index.asi8, np.iinfo(np.int64).max)
        at = np.searchsorted(known, ordinals)
        return np.where(known[at] == ordinals, np.append(self.actuals.to_numpy(), np.nan)[at], np.nan)

    @cached_property
    def _targets(self) -> Ints:
        return self.origins.asi8[:, None] + self.horizons

    @cached_property
    def _outcomes(self) -> Floats:
        return self._actuals_at(self._targets)

    @cached_property
    def _record(self) -> TrackRecord:
        return TrackRecord.of(self.marginals, self._outcomes, self.origins.asi8)

    def _matured(self, position: int) -> int:
        """How many origins have no outcome still to come at this one."""
        return int(
            np.searchsorted(
                self._targets[:, -1], self.origins.asi8[position] + self._last_known[position], "right"
            )
        )

    def _position(self, origin: object) -> int:
        if origin is None:
            return len(self.origins) - 1
        period = read_period(origin, self.origins, "origin")
        if period not in self.origins:
            first, last = label(self.origins[0]), label(self.origins[-1])
            raise InputError(f"No forecast has the origin {origin}; origins run from {first} to {last}.")
        return self.origins.get_loc(period)

    def _check_coverage(self, start: int, stop: int) -> None:
        """Refuse actuals that miss either end of these origins' outcomes, and report gaps."""
        targets, periods = self._targets[start:stop], self.actuals.index
        for outside, advice in (
            (targets < periods.asi8[0], "early origins with --since"),
            (targets > periods.asi8[-1] + _PUBLICATION_LAG, "late origins with --until"),
        ):
            if outside.any():
                raise self._error(
                    start * len(self.horizons) + int(outside.argmax()),
                    f"the actuals do not cover it: {self.actuals.name} runs from {label(periods[0])} to "
                    f"{label(periods[-1])}. Extend them, or leave out {advice}.",
                )
        if len(gaps := np.unique(targets[np.isnan(self._outcomes[start:stop])])):
            first, more = label(pd.Period(ordinal=gaps[0], freq=periods.freq)), len(gaps) - 1
            warn(
                f"{self.actuals.name} has no value for {first}{f' and {more} more' * bool(more)}; "
                "those PITs are left out."
            )

    def _warn_of_doubts(self, unit_is_stated: bool) -> None:
        unit = UNITS[self.origins.freqstr[0]]
        if not unit_is_stated and (step := np.gcd.reduce(np.diff(self.origins.asi8))) > 1:
            warn(
                f"Origins lie {step} {unit}s apart, and horizons are taken to count {unit}s. --frequency settles this."
            )
        distances = np.abs(self._record.pits[self._record.observed] - 0.5)
        if len(distances) < 10:
            return
        question = "Are forecasts and actuals in different units?"
        if (outside := np.mean(distances > 0.49)) > 0.35:
            warn(f"{outside:.0%} of the actuals lie outside the forecasts' 98% intervals. {question}")
        elif np.ptp(np.nanquantile(self._record.pits, [0.05, 0.95])) < 0.4 and np.mean(distances > 0) > 0.5:
            warn(f"The actuals vary far less than the forecasts allow. {question}")
