"""The periods that one target depends on at an origin. Some are observed, and the others are forecast."""

from dataclasses import dataclass, field

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.time.timeline import ABSENT, Origin


def _no_horizons() -> Ints:
    return np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Span:
    """One target at an origin, such as the year 2025. Each array has an entry for each period that it depends on."""

    name: str
    ahead: str  # such as "next year": a backtest pools the targets of different origins by this label
    horizons: Ints
    rows: Ints  # the period's row in the origin's paths, or ABSENT if it is not forecast
    observed: Floats  # the actuals that were known at the origin, and NaN for the other periods
    # Exact growth from year-on-year rates also needs observed levels. These are their horizons, and those not known.
    base_horizons: Ints = field(default_factory=_no_horizons)
    missing_levels: Ints = field(default_factory=_no_horizons)

    @property
    def first(self) -> int:
        return int(self.horizons[0])

    @property
    def last(self) -> int:
        return int(self.horizons[-1])

    @property
    def missing_horizons(self) -> Ints:
        """The horizons that are neither observed nor forecast."""
        is_missing = (self.rows == ABSENT) & np.isnan(self.observed)
        return np.concatenate([self.missing_levels, self.horizons[is_missing]])

    @property
    def is_complete(self) -> bool:
        return not len(self.missing_horizons)

    @property
    def uses_actuals(self) -> bool:
        return bool((self.rows == ABSENT).any())

    def combine(self, paths: Floats) -> Floats:
        """Return an array (period, draw) of the observed values and, for the other periods, the paths' values."""
        if not self.uses_actuals and (np.diff(self.rows) == 1).all():
            return paths[self.rows[0] : self.rows[-1] + 1]  # a view, which saves a large copy
        return np.where((self.rows == ABSENT)[:, None], self.observed[:, None], paths[self.rows])


def span_at(origin: Origin, name: str, ahead: str, horizons: Ints) -> Span:
    """Return the span of a target that depends on these horizons."""
    rows = np.searchsorted(origin.horizons, horizons).clip(max=len(origin.horizons) - 1)
    rows = np.where(origin.horizons[rows] == horizons, rows, ABSENT)
    return Span(name, ahead, horizons, rows, origin.known(origin.period + horizons))


def how_far_ahead(unit: str, count: int) -> str:
    """Return a label such as "this year", "next year" or "2 years ahead"."""
    if count < -1:
        return f"{-count} {unit}s back"
    return {-1: f"last {unit}", 0: f"this {unit}", 1: f"next {unit}"}.get(count, f"{count} {unit}s ahead")
