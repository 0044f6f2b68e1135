"""The actuals of one series, as each release gave them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.files.calendars import DAYS, Calendar, Frequency, Moments

NEVER = np.iinfo(np.int32).max  # the first release of a period that has no value
LATEST = NEVER - 1  # stands for the latest release, however many there are
_MAX_HOLIDAY_SHARE = 0.2  # the share of a period's business days that may lack a value


class Actuals(ABC):
    """The value of each period in each release, whether published or derived from published values.

    Releases are numbered from 0, in the order of `dates`. Actuals without vintages have one release.
    """

    name: str  # the file or data frame that they come from
    calendar: Calendar
    dates: Moments  # the date of each release; empty without vintages
    # The calendar in which the file writes `dates`: periods such as quarters, or times with their offsets from UTC.
    release_calendar: Calendar | None = None

    @abstractmethod
    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        """Return the values as they stood at these releases, or NaN. The two arguments broadcast."""

    @abstractmethod
    def first_release(self, periods: ArrayLike) -> Ints:
        """Return the release that first gave each period a value, or NEVER."""

    @abstractmethod
    def _candidates(self) -> Ints:
        """Return sorted periods that include all those with a value."""

    @cached_property
    def periods(self) -> Ints:
        """The periods that have a value in the latest release."""
        candidates = self._candidates()
        return candidates[~np.isnan(self.at(candidates))]

    def release_label(self, release: int) -> str:
        calendar = self.calendar if self.calendar.kind == Frequency.INTEGER else DAYS
        return calendar.label(calendar.periods(self.dates[min(release, len(self.dates) - 1)]))

    def __len__(self) -> int:
        return len(self.periods)


class Published(Actuals):
    """The actuals as a file gives them.

    A value stands until a later release changes it, so a file may hold whole vintages or only the revisions.
    """

    def __init__(
        self,
        name: str,
        calendar: Calendar,
        periods: Ints,
        values: Floats,
        dates: Moments | None = None,
        release_calendar: Calendar | None = None,
    ) -> None:
        self.name, self.calendar, self.release_calendar = name, calendar, release_calendar
        if dates is None:
            self.dates, releases = np.empty(0, "datetime64[s]"), np.zeros(len(periods), np.int64)
        else:
            self.dates, releases = np.unique(dates, return_inverse=True)
        order = np.lexsort((releases, periods))
        # Each array starts with a sentinel, which a search finds for any period before the data.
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
        """Combine a period and a release into one number, which sorts by period and then by release."""
        return np.asarray(periods, np.int64) * NEVER + np.minimum(releases, LATEST)


@dataclass(eq=False)
class Aggregated(Actuals):
    """Actuals of shorter periods, aggregated to those of `calendar`. A period that lacks a part has no value."""

    shorter: Actuals
    calendar: Calendar
    how: str  # "mean", "sum", "last", or "compound" for growth rates in per cent

    def __post_init__(self) -> None:
        self.name, self.dates = self.shorter.name, self.shorter.dates
        self.release_calendar = self.shorter.release_calendar

    @property
    def description(self) -> str:
        return f"Each {self.calendar.unit}'s actual is the {self.how} of its {self.shorter.calendar.unit}s."

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        parts, inside = self._parts_used(periods)
        values = self.shorter.at(parts, np.asarray(release)[..., None])
        if self.how == "compound":
            return 100 * (np.where(inside, 1 + values / 100, 1).prod(axis=-1) - 1)
        total = np.where(inside, values, 0).sum(axis=-1)
        return total / inside.sum(axis=-1) if self.how == "mean" else total

    def first_release(self, periods: ArrayLike) -> Ints:
        parts, inside = self._parts_used(periods)
        return np.where(inside, self.shorter.first_release(parts), 0).max(axis=-1)

    def _candidates(self) -> Ints:
        return np.unique(self.shorter.calendar.within(self.calendar, self.shorter.periods))

    def parts(self, periods: ArrayLike) -> tuple[Ints, np.ndarray]:
        """Return the shorter periods within each period, along a new last axis, and a mask of those that count.

        The mask is needed because months differ in length, and because business days may be holidays.
        """
        first, last = self.shorter.calendar.parts(self.calendar, periods)
        parts = first[..., None] + np.arange(np.max(last - first, initial=0) + 1)
        inside = parts <= last[..., None]
        if self.shorter.calendar.kind == Frequency.BUSINESS_DAILY:
            observed = self.shorter.periods
            holidays = inside & (observed[0] < parts) & (parts < observed[-1]) & ~np.isin(parts, observed)
            few = holidays.sum(axis=-1) <= _MAX_HOLIDAY_SHARE * inside.sum(axis=-1)
            inside &= ~(holidays & few[..., None])
        return parts, inside

    def _parts_used(self, periods: ArrayLike) -> tuple[Ints, np.ndarray]:
        parts, inside = self.parts(periods)
        if self.how == "last":
            last = np.where(inside, parts, parts[..., :1]).max(axis=-1, keepdims=True)
            inside &= parts == last
        return parts, inside


@dataclass(eq=False)
class AggregatedGrowth(Actuals):
    """The growth of longer periods, from the growth rates of shorter ones.

    The rates are compounded into levels, those are aggregated as `rates.how` says, and the result's growth is taken.
    """

    rates: Aggregated
    log: bool  # whether the rates are log differences
    # For annualised rates, the number of shorter and of longer periods in a year. Otherwise both are 1.
    scale_in: int
    scale_out: int

    def __post_init__(self) -> None:
        self.name, self.calendar, self.dates = self.rates.name, self.rates.calendar, self.rates.dates

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        parts, now, before, needed = self._parts(periods)
        rates = self.rates.shorter.at(parts, np.asarray(release)[..., None]) / 100
        log_changes = rates if self.log else np.log1p(np.where(rates > -1, rates, np.nan))
        log_levels = np.where(needed, log_changes / self.scale_in, 0).cumsum(axis=-1)
        if self.rates.how == "compound":
            change = log_levels[..., -1]
        else:
            new, old = ((np.exp(log_levels) * inside).sum(axis=-1) for inside in (now, before))
            length_ratio = now.sum(axis=-1) / before.sum(axis=-1) if self.rates.how == "mean" else 1
            change = np.log(new / old / length_ratio)
        return in_per_cent(self.scale_out * change, self.log)

    def first_release(self, periods: ArrayLike) -> Ints:
        parts, *_, needed = self._parts(periods)
        return np.where(needed, self.rates.shorter.first_release(parts), 0).max(axis=-1)

    def _candidates(self) -> Ints:
        return self.rates.periods

    def _parts(self, periods: ArrayLike) -> tuple[Ints, np.ndarray, np.ndarray, np.ndarray]:
        """Return the shorter periods within each period and the one before it, and three masks of them.

        The masks mark those in the period itself, those in the one before, and those whose growth is needed.
        """
        earlier, in_earlier = self.rates.parts(np.asarray(periods) - 1)
        later, in_later = self.rates.parts(periods)
        now = np.concatenate([np.zeros_like(in_earlier), in_later], axis=-1)
        before = np.concatenate([in_earlier, np.zeros_like(in_later)], axis=-1)
        # The level starts at the first part, so the growth into that part cancels.
        needed = now if self.rates.how == "compound" else now | (before & (before.cumsum(axis=-1) > 1))
        return np.concatenate([earlier, later], axis=-1), now, before, needed


@dataclass(eq=False)
class Growth(Actuals):
    """Growth in per cent over `lag` periods. Both levels come from one release, so a new base year does no harm."""

    levels: Actuals
    lag: int
    compounded: int  # the periods in a year for annualised rates, or else 1
    log: bool
    log_levels: float | None  # if the levels are given as logs, their multiplier, such as 100

    def __post_init__(self) -> None:
        self.name, self.calendar, self.dates = self.levels.name, self.levels.calendar, self.levels.dates

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        new, old = self.levels.at(periods, release), self.levels.at(np.asarray(periods) - self.lag, release)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where((new > 0) & (old > 0), new / old, np.nan)
        change = (new - old) / self.log_levels if self.log_levels else np.log(ratio)
        return in_per_cent(self.compounded * change, self.log)

    def first_release(self, periods: ArrayLike) -> Ints:
        first = self.levels.first_release
        return np.maximum(first(periods), first(np.asarray(periods) - self.lag))

    def _candidates(self) -> Ints:
        return self.levels.periods


def in_per_cent(log_change: Floats, log: bool) -> Floats:
    """Return a change of logs in per cent: as a log difference if `log`, and otherwise as a simple growth rate."""
    return 100 * (log_change if log else np.expm1(log_change))


@dataclass(frozen=True)
class OutcomeRelease:
    """The choice of the release that forecasts are scored against."""

    nth: int | None = None  # each period's own first, second, ... release, counted from 1
    fixed: int = LATEST  # without `nth`, the one release for all periods

    def releases(self, actuals: Actuals, periods: ArrayLike) -> Ints:
        """Return the release of each period's outcome. One that is still to come lies beyond `actuals.dates`."""
        if self.nth is None:
            return np.full(np.shape(periods), self.fixed)
        return actuals.first_release(periods) + self.nth - 1
