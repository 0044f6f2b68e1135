"""The periods that one quantity draws on at an origin, some observed and some forecast."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.time.timeline import ABSENT, Origin


@dataclass(frozen=True, eq=False)
class Span:
    """One quantity that is forecast at an origin. Its arrays run along the periods that it draws on."""

    name: str
    ahead: str  # what quantities at different origins have in common
    horizons: Ints
    rows: Ints  # of the origin's paths, or ABSENT for a period that is not forecast
    observed: Floats  # the outcomes that were known, and NaN for the rest

    @property
    def first(self) -> int:
        return int(self.horizons[0])

    @property
    def last(self) -> int:
        return int(self.horizons[-1])

    @property
    def lacking(self) -> Ints:
        """The horizons that are neither known nor forecast."""
        return self.horizons[(self.rows == ABSENT) & np.isnan(self.observed)]

    @property
    def is_complete(self) -> bool:
        return not len(self.lacking)

    def filled(self, paths: Floats) -> Floats:
        """(period, draw): what was observed, and the paths (horizon, draw) for the rest."""
        if (self.rows != ABSENT).all() and (np.diff(self.rows) == 1).all():
            return paths[self.rows[0] : self.rows[-1] + 1]
        return np.where((self.rows == ABSENT)[:, None], self.observed[:, None], paths[self.rows])


def span_at(origin: Origin, name: str, ahead: str, horizons: Ints) -> Span:
    rows = np.searchsorted(origin.horizons, horizons).clip(max=len(origin.horizons) - 1)
    rows = np.where(origin.horizons[rows] == horizons, rows, ABSENT)
    return Span(name, ahead, horizons, rows, origin.known(origin.period + horizons))


def how_far_ahead(unit: str, count: int) -> str:
    if count < -1:
        return f"{-count} {unit}s back"
    return {-1: f"last {unit}", 0: f"this {unit}", 1: f"next {unit}"}.get(count, f"{count} {unit}s ahead")
