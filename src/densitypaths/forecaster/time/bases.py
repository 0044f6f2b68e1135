"""Find the releases that put a level on a new base, and convert values from one base to another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.forecaster.time.releases import Actuals

_COMPARED_PERIODS = 12  # a release's latest periods, which are compared with their values in a later release
_LINKING_PERIODS = 4  # the latest of those, whose median revision links two bases
# Revisions are similar if all lie within this share of their median, and there are at least so many.
_SIMILAR_TOLERANCE, _MIN_SIMILAR = 0.5, 3
# Revisions are uniform if at least so many lie within this share of their median. The rest may be ordinary ones.
_UNIFORM_TOLERANCE, _MIN_UNIFORM = 0.05, 9
_MAX_CONSTANT = 0.1  # as a share of the values, for a uniform revision by a constant
# A share of the typical change. A series that is chain-linked again may move by a rounding error.
_NEGLIGIBLE = 0.05


@dataclass(frozen=True, eq=False)
class Bases:
    """The changes of base among the releases of one series.

    Notes
    -----
    The rule is our own. An ordinary revision moves a few periods, or each in its own way, whereas a new base moves
    them all alike: a level by a factor, and a log by a constant. A release has a new base if its revisions of the
    previous release's last 12 values, in absolute or in relative terms, are either

    - uniform, and not negligible, or
    - similar, and larger than the series' typical change in one period.
    """

    actuals: Actuals

    @cached_property
    def changes(self) -> Ints:
        """The releases that have a new base."""
        releases = np.arange(1, len(self.actuals.dates))
        if not len(releases) or not len(self.actuals):
            return releases[:0]
        old, new = self._latest_values(releases - 1, releases)
        revisions = new - old
        with np.errstate(divide="ignore", invalid="ignore"):
            relative_revisions = np.where((old > 0) & (new > 0), revisions / old, np.nan)
        # Rates are never rebased. A level or its log differs from them in being far larger than its revision.
        is_level = (np.abs(relative_revisions) < _MAX_CONSTANT).sum(axis=1) >= _MIN_UNIFORM
        by_factor = _count_near_median(relative_revisions, _UNIFORM_TOLERANCE) >= _MIN_UNIFORM
        by_constant = _count_near_median(revisions, _UNIFORM_TOLERANCE) >= _MIN_UNIFORM
        are_uniform = by_factor | (by_constant & is_level)

        compared = np.isfinite(revisions).sum(axis=1)
        are_similar = (compared >= _MIN_SIMILAR) & (
            (_count_near_median(revisions, _SIMILAR_TOLERANCE) == compared)
            | (_count_near_median(relative_revisions, _SIMILAR_TOLERANCE) == compared)
        )

        size = np.abs(_median(revisions))
        candidates = np.flatnonzero((are_uniform | are_similar) & (size > 0))
        threshold = self._typical_change(releases[candidates] - 1)
        threshold[are_uniform[candidates]] *= _NEGLIGIBLE
        return releases[candidates[size[candidates] > threshold]]

    def differ(self, one: ArrayLike, other: ArrayLike) -> np.ndarray:
        """Return whether these releases are on different bases."""
        return np.searchsorted(self.changes, one, "right") != np.searchsorted(self.changes, other, "right")

    def convert(self, values: Floats, source: ArrayLike, base: ArrayLike) -> Floats:
        """Put values of the releases `source` on the base of the releases `base`. The three arguments broadcast."""
        if not len(self.changes):
            return values
        last = len(self.actuals.dates) - 1
        values, source, base = np.broadcast_arrays(values, np.minimum(source, last), np.minimum(base, last))
        if not (on_other_base := self.differ(source, base)).any():
            return values
        pairs, pair_of = np.unique([source[on_other_base], base[on_other_base]], axis=1, return_inverse=True)
        scale, offset = self._links(*pairs)
        converted = values.copy()
        converted[on_other_base] = scale[pair_of.ravel()] * values[on_other_base] + offset[pair_of.ravel()]
        return converted

    def _links(self, source: Ints, base: Ints) -> tuple[Floats, Floats]:
        """Return the factor and the constant that link each pair of releases. Only the better fit is used."""
        in_source, in_base = self._latest_values(source, base)
        gaps = in_base - in_source
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = np.where((in_base > 0) & (in_source > 0), in_base / in_source, np.inf)
            ratios[np.isnan(gaps)] = np.nan
            misfit_of_factor = np.nansum(np.abs(in_base - in_source * _median(ratios)[:, None]), axis=1)
        misfit_of_constant = np.nansum(np.abs(gaps - _median(gaps)[:, None]), axis=1)
        by_factor = ~np.isinf(ratios).any(axis=1) & (misfit_of_factor <= misfit_of_constant)
        factor, constant = _median(ratios[:, -_LINKING_PERIODS:]), _median(gaps[:, -_LINKING_PERIODS:])
        return np.where(by_factor, factor, 1), np.where(by_factor, 0, constant)

    def _typical_change(self, releases: Ints) -> Floats:
        """Return the median absolute change from one period to the next, among each release's latest periods.

        A seasonal pattern inflates this. So it is also measured as the trend plus the typical difference from the
        change a season earlier, and the smaller figure is taken. Without a pattern that is nearly always the first.
        """
        periods = self._latest_periods(releases)
        values = self.actuals.at(periods, releases[:, None])
        typical = _median(np.abs(np.diff(values, axis=1)))
        for season in self.actuals.calendar.seasons:
            over_a_season = values - self.actuals.at(periods - season, releases[:, None])
            trend = np.abs(_median(over_a_season)) / season
            typical = np.fmin(typical, trend + _median(np.abs(np.diff(over_a_season, axis=1))))
        return typical

    def _latest_values(self, one: Ints, other: Ints) -> tuple[Floats, Floats]:
        """Return what each of two releases gives for the latest periods of the earlier, with shape (pair, period)."""
        periods = self._latest_periods(np.minimum(one, other))
        return self.actuals.at(periods, one[:, None]), self.actuals.at(periods, other[:, None])

    def _latest_periods(self, releases: Ints) -> Ints:
        return self._last_period_of_release[releases, None] - np.arange(_COMPARED_PERIODS)[::-1]

    @cached_property
    def _last_period_of_release(self) -> Ints:
        periods = self.actuals.periods
        last_new_period = np.full(len(self.actuals.dates), periods[0])
        np.maximum.at(last_new_period, self.actuals.first_release(periods), periods)
        return np.maximum.accumulate(last_new_period)


def _count_near_median(rows: Floats, tolerance: float) -> Ints:
    """Count the values in each row that differ from its median by at most this share of that median."""
    medians = _median(rows)[:, None]
    return (np.abs(rows - medians) <= tolerance * np.abs(medians)).sum(axis=1)


def _median(rows: Floats) -> Floats:
    """Return the median of each row, ignoring NaN. This is quicker than `nanmedian`, and silent on an empty row."""
    ordered, count = np.sort(rows, axis=1), (~np.isnan(rows)).sum(axis=1)  # NaN sorts last
    row = np.arange(len(rows))
    return (ordered[row, (count - 1) // 2] + ordered[row, count // 2]) / 2
