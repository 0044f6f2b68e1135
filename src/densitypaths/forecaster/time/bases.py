"""Releases that put a level on a new base, and how to carry a value from one base to another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.time.releases import Actuals

_COMPARED, _FEWEST_COMPARED = 12, 3  # of a release's latest periods, with their values in a later release
_UNEVEN = 0.5  # the share of their median by which the periods' shifts may differ from it
_LINKED = 4  # of the latest of those periods, whose median shift links two bases


@dataclass(frozen=True, eq=False)
class Bases:
    """An ordinary revision moves a few periods, or each in its own way. A new base moves them all alike."""

    actuals: Actuals

    @cached_property
    def changes(self) -> Ints:
        """The releases that move the latest periods alike, and by more than the series moves in a period."""
        releases = np.arange(1, len(self.actuals.dates))
        if not len(releases) or not len(self.actuals):
            return releases[:0]
        old, new = self._compared(releases - 1, releases)
        shifts = new - old
        is_comparable = np.isfinite(shifts).sum(axis=1) >= _FEWEST_COMPARED
        shift = _median(shifts)
        is_even = ~(np.abs(shifts - shift[:, None]) > _UNEVEN * np.abs(shift)[:, None]).any(axis=1)
        is_large = np.abs(shift) > _median(np.abs(np.diff(old, axis=1)))
        return releases[is_comparable & is_even & is_large]

    def differ(self, one: ArrayLike, other: ArrayLike) -> np.ndarray:
        """Whether a new base lies between these releases."""
        return np.searchsorted(self.changes, one, "right") != np.searchsorted(self.changes, other, "right")

    def carried(self, values: Floats, source: ArrayLike, base: ArrayLike) -> Floats:
        """Values of the releases `source`, on the base of the releases `base`. The three broadcast."""
        if not len(self.changes):
            return values
        last = len(self.actuals.dates) - 1
        values, source, base = np.broadcast_arrays(values, np.minimum(source, last), np.minimum(base, last))
        if not (moved := self.differ(source, base)).any():
            return values
        pairs, pair_of = np.unique([source[moved], base[moved]], axis=1, return_inverse=True)
        scale, offset = self._links(*pairs)
        carried = values.copy()
        carried[moved] = scale[pair_of.ravel()] * values[moved] + offset[pair_of.ravel()]
        return carried

    def _links(self, source: Ints, base: Ints) -> tuple[Floats, Floats]:
        """A scale and an offset for each pair. A level is rebased by a factor, and its log by a constant."""
        there, here = self._compared(source, base)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios, gaps = np.where((here > 0) & (there > 0), here / there, np.inf), here - there
            ratios[np.isnan(gaps)] = np.nan
            misfit_of_factor = np.nansum(np.abs(here - there * _median(ratios)[:, None]), axis=1)
        misfit_of_constant = np.nansum(np.abs(gaps - _median(gaps)[:, None]), axis=1)
        by_factor = ~np.isinf(ratios).any(axis=1) & (misfit_of_factor <= misfit_of_constant)
        scale, offset = (_median(links[:, -_LINKED:]) for links in (ratios, gaps))
        return np.where(by_factor, scale, 1), np.where(by_factor, 0, offset)

    def _compared(self, one: Ints, other: Ints) -> tuple[Floats, Floats]:
        """(pair, period): what each of two releases gives for the latest periods of the earlier."""
        periods = self._latest_periods[np.minimum(one, other), None] - np.arange(_COMPARED)[::-1]
        return self.actuals.at(periods, one[:, None]), self.actuals.at(periods, other[:, None])

    @cached_property
    def _latest_periods(self) -> Ints:
        """Of each release."""
        periods = self.actuals.periods
        latest = np.full(len(self.actuals.dates), periods[0])
        np.maximum.at(latest, self.actuals.first_release(periods), periods)
        return np.maximum.accumulate(latest)


def _median(rows: Floats) -> Floats:
    """Of what each row has, and NaN for a row that has nothing."""
    medians, has_any = np.full(len(rows), np.nan), ~np.isnan(rows).all(axis=1)
    medians[has_any] = np.nanmedian(rows[has_any], axis=1)
    return medians
