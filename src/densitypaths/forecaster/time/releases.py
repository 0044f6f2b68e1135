"""The actuals of one series, as each release gave them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.files.calendars import DAYS, Calendar, Moments

NEVER = np.iinfo(np.int32).max  # the first release of a period that has no value
LATEST = NEVER - 1
_MOST_HOLIDAYS = 0.2  # the share of a period's business days that may lack a value


class Actuals(ABC):
    """Releases are numbered from 0, in the order of `dates`. Actuals without vintages have one release."""

    name: str  # of their source
    calendar: Calendar
    dates: Moments  # of the releases; empty without vintages

    @abstractmethod
    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        """The values as they stood at these releases, or NaN. The two arguments broadcast."""

    @abstractmethod
    def first_release(self, periods: ArrayLike) -> Ints:
        """The release that first gave each period a value, or NEVER."""

    @abstractmethod
    def _candidates(self) -> Ints:
        """Periods in order, among which are all that have a value."""

    @cached_property
    def periods(self) -> Ints:
        """Those that have a value in the end."""
        candidates = self._candidates()
        return candidates[~np.isnan(self.at(candidates))]

    def release_label(self, release: int) -> str:
        calendar = self.calendar if self.calendar.kind == "N" else DAYS
        return calendar.label(calendar.periods(self.dates[min(release, len(self.dates) - 1)]))

    def __len__(self) -> int:
        return len(self.periods)


class Published(Actuals):
    """A value stands until a later release changes it, so a file may hold whole vintages or only revisions."""

    def __init__(
        self, name: str, calendar: Calendar, periods: Ints, values: Floats, dates: Moments | None = None
    ) -> None:
        self.name, self.calendar = name, calendar
        if dates is None:
            self.dates, releases = np.empty(0, "datetime64[s]"), np.zeros(len(periods), np.int64)
        else:
            self.dates, releases = np.unique(dates, return_inverse=True)
        order = np.lexsort((releases, periods))
        # The first entry of each array answers for all that comes before the data.
        self._keys = np.r_[np.iinfo(np.int64).min, self._key(periods, releases)[order]]
        self._values = np.r_[np.nan, values[order]]

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        entry = np.searchsorted(self._keys, self._key(periods, release), "right") - 1
        return np.where(self._keys[entry] // NEVER == periods, self._values[entry], np.nan)

    def first_release(self, periods: ArrayLike) -> Ints:
        entry = np.searchsorted(self._keys, self._key(periods, 0)).clip(max=len(self._keys) - 1)
        period, release = np.divmod(self._keys[entry], NEVER)
        return np.where(period == periods, release, NEVER)

    def _candidates(self) -> Ints:
        return np.unique(self._keys[1:] // NEVER)

    @staticmethod
    def _key(periods: ArrayLike, releases: ArrayLike) -> Ints:
        """One number that sorts by period, and then by release."""
        return np.asarray(periods, np.int64) * NEVER + np.minimum(releases, LATEST)


@dataclass(eq=False)
class Aggregated(Actuals):
    """Each period's mean, sum or last value of shorter ones. It has a value once all that it needs have one."""

    shorter: Actuals
    calendar: Calendar
    how: str

    def __post_init__(self) -> None:
        self.name, self.dates = self.shorter.name, self.shorter.dates

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        parts, inside = self._parts(periods)
        values = self.shorter.at(parts, np.asarray(release)[..., None])
        total = np.where(inside, values, 0).sum(axis=-1)
        return total / inside.sum(axis=-1) if self.how == "mean" else total

    def first_release(self, periods: ArrayLike) -> Ints:
        parts, inside = self._parts(periods)
        return np.where(inside, self.shorter.first_release(parts), 0).max(axis=-1)

    def _candidates(self) -> Ints:
        return np.unique(self.shorter.calendar.within(self.calendar, self.shorter.periods))

    def _parts(self, periods: ArrayLike) -> tuple[Ints, np.ndarray]:
        """The shorter periods along a new last axis, and which of them count: months differ in length."""
        first, last = self.shorter.calendar.parts(self.calendar, periods)
        parts = first[..., None] + np.arange(np.max(last - first, initial=0) + 1)
        inside = parts <= last[..., None]
        if self.shorter.calendar.kind == "B":
            held = self.shorter.periods
            holidays = inside & (held[0] < parts) & (parts < held[-1]) & ~np.isin(parts, held)
            few = holidays.sum(axis=-1) <= _MOST_HOLIDAYS * inside.sum(axis=-1)
            inside &= ~(holidays & few[..., None])
        if self.how == "last":
            inside &= parts == np.where(inside, parts, first[..., None]).max(axis=-1, keepdims=True)
        return parts, inside


@dataclass(eq=False)
class Growth(Actuals):
    """Growth in per cent over `lag` periods. Both levels come from one release, so a new base year does no harm."""

    levels: Actuals
    lag: int
    compounded: int  # the periods in a year for annualised rates, or else 1
    log: bool

    def __post_init__(self) -> None:
        self.name, self.calendar, self.dates = self.levels.name, self.levels.calendar, self.levels.dates

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        new, old = self.levels.at(periods, release), self.levels.at(np.asarray(periods) - self.lag, release)
        with np.errstate(divide="ignore", invalid="ignore"):
            change = self.compounded * np.log(np.where((new > 0) & (old > 0), new / old, np.nan))
        return 100 * (change if self.log else np.expm1(change))

    def first_release(self, periods: ArrayLike) -> Ints:
        first = self.levels.first_release
        return np.maximum(first(periods), first(np.asarray(periods) - self.lag))

    def _candidates(self) -> Ints:
        return self.levels.periods


@dataclass(frozen=True)
class Scoring:
    """Which release is the outcome: each period's `nth`, from 1, or else the one release `fixed` for all."""

    nth: int | None = None
    fixed: int = LATEST

    def releases(self, actuals: Actuals, periods: ArrayLike) -> Ints:
        """For each period. One that is still to come lies beyond the last of `actuals.dates`."""
        if self.nth is None:
            return np.full(np.shape(periods), self.fixed)
        return actuals.first_release(periods) + self.nth - 1
