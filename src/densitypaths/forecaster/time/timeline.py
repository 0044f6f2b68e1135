"""One series' forecasts in time: each has an origin, a target period, and what was known when it was made.

Periods are whole numbers in a `Calendar`, and a horizon is the target period minus the origin's. Origins may lie any
distance apart, share a period, and differ in their horizons.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import DAY, Calendar
from densitypaths.forecaster.findings import Finding
from densitypaths.forecaster.time.bases import Bases
from densitypaths.forecaster.time.releases import LATEST, Actuals, Aggregated, OutcomeRelease
from densitypaths.forecaster.time.rounds import Rounds
from densitypaths.marginals.base import Marginals

ABSENT = -1  # in `Timeline.cells`, a horizon that an origin does not forecast
# The actuals may end this early with a warning only: a few periods, or a fortnight if that is longer.
_LATE_PERIODS, _LATE_SECONDS = 3, 14 * DAY


@dataclass(frozen=True, eq=False)
class Timeline:
    """One series' forecasts and actuals. It is a sequence of `Origin`, oldest first."""

    series: str
    calendar: Calendar
    rounds: Rounds
    columns: Ints  # the horizon of each column of `cells`
    cells: Ints  # shape (origin, column): each forecast's position in `forecasts`, or ABSENT
    spare: int  # the number of leading columns with backcasts, which join a path only if a target needs them
    forecasts: Marginals  # all of them, along one axis
    last_known: Ints  # for each origin, the horizon of its latest known outcome
    actuals: Actuals
    error: Callable[[int, str], InputError]  # makes an error that names the file's row for one of `forecasts`
    outcome_release: OutcomeRelease = field(default_factory=OutcomeRelease)
    actuals_are_levels: bool = False  # and are still to be turned into the growth rates that are forecast
    renumbering: str = ""  # a sentence, if the file numbers its horizons in another way
    horizon_shift: int = 0  # the file's number for a horizon, minus ours, at the latest origin
    stream: str = ""  # the name that sets its random numbers apart from those of other series
    findings: tuple[Finding, ...] = ()  # how the input was read

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, position: int) -> "Origin":
        position = range(len(self))[position]
        columns = self.spare + np.flatnonzero(self.cells[position, self.spare :] != ABSENT)
        return Origin(self, position, columns)

    def __iter__(self) -> Iterator["Origin"]:
        return (self[position] for position in range(len(self)))

    @property
    def horizons(self) -> Ints:
        """The horizons that any origin has, apart from the spare backcasts."""
        return self.columns[self.spare :]

    @cached_property
    def is_mostly_full(self) -> bool:
        """Whether most origins have all the horizons."""
        return bool((self.cells[:, self.spare :] != ABSENT).all(axis=1).mean() > 0.5)

    @property
    def actuals_await_target(self) -> bool:
        """Whether the actuals cannot be used until the target says what kind of number is forecast."""
        return self.actuals_are_levels or isinstance(self.actuals, Aggregated)

    def find(self, origin: object) -> "Origin":
        """Return the origin that the user named, or the latest for None."""
        return self[-1 if origin is None else self.rounds.find(origin)]

    def check_coverage(self, origin: "Origin", past: Ints) -> None:
        """Refuse actuals that start too late or end too early for the `past` origins, and warn of gaps."""
        cells = self.cells[np.ix_(past, origin.columns)]
        cells = cells[cells != ABSENT]
        targets, name, label = self.targets[cells], self.actuals.name, self.calendar.label
        first, last = self.actuals.periods[[0, -1]]
        grace = max(_LATE_PERIODS, _LATE_SECONDS // (self.calendar.seconds or _LATE_SECONDS))
        for outside, advice in (
            (targets < first, f"early origins with {argument('since')}"),
            (targets > last + grace, f"late origins with {argument('until')}"),
        ):
            if outside.any():
                raise self.error(
                    cells[outside.argmax()],
                    f"the actuals do not cover it: {name} runs from {label(first)} to {label(last)}. "
                    f"Extend them, or leave out {advice}.",
                )
        # The origin's release may lack the latest periods as a matter of course, but no earlier one.
        is_unseen = np.isnan(self.actuals.at(targets, origin.release))
        precedes_seen = targets < targets[~is_unseen].max(initial=first)
        is_missing = np.isnan(self.actuals.at(targets)) | (is_unseen & precedes_seen)
        if len(gaps := np.unique(targets[is_missing])):
            warn(
                f"{name} has no value for {listed(self.calendar.labels(gaps), 1)}; those PITs are left out.",
                code="missing-actuals",
            )

    @cached_property
    def targets(self) -> Ints:
        """The target period of each of `forecasts`."""
        return (self.rounds.periods[:, None] + self.columns)[self.cells != ABSENT]

    @cached_property
    def record(self) -> TrackRecord:
        """The track record of all origins and columns, with the outcomes that `outcome_release` chooses."""
        return self.record_at(np.arange(len(self)), LATEST)

    def record_at(self, positions: Ints, release: int) -> TrackRecord:
        """Return the track record of these origins in all columns, using no release after the given one."""
        cells, periods = self.cells[positions], self.rounds.periods[positions]
        targets = periods[:, None] + self.columns
        releases = np.minimum(self.outcome_release.releases(self.actuals, targets), release)
        outcomes = self.on_own_base(self.actuals.at(targets, releases), releases, positions[:, None])
        outcomes[cells == ABSENT] = np.nan  # which also hides the forecast that the index ABSENT picks
        return TrackRecord.of(self.forecasts[cells], outcomes, periods)

    @cached_property
    def releases_seen(self) -> Ints:
        """The latest release at each origin, or -1 if it comes before them all."""
        if not len(self.actuals.dates):
            return np.full(len(self), LATEST)
        seen = np.searchsorted(self.actuals.dates, self.rounds.made, "right") - 1
        if not self.rounds.are_periods:
            return seen
        # A forecast "from 2030Q4" for 2031Q1 onwards starts from 2030Q4's outcome, which is published in 2031.
        awaited = self.actuals.first_release(self.rounds.periods)
        knows_own_period = (self.last_known == 0) & self.rounds.reach_end_of_period(self.calendar)
        waits = knows_own_period & (awaited < len(self.actuals.dates))
        return np.where(waits, np.maximum(seen, awaited), seen)

    @cached_property
    def bases(self) -> Bases:
        return Bases(self.actuals)

    def on_own_base(self, values: Floats, releases: ArrayLike, positions: Ints | int) -> Floats:
        """Put actuals of these releases on the base of these origins' forecasts. The three arguments broadcast."""
        if not len(self.bases.changes):
            return values
        own = LATEST if self.is_on_latest_base else self.releases_seen[positions].clip(0)
        return self.bases.convert(values, releases, own)

    @cached_property
    def is_on_latest_base(self) -> bool:
        """Whether the older forecasts were converted to the latest base, and are not on the base of their day.

        A forecast suggests so if its median is closer to the last known outcome on the latest base than to that on
        the old base, by more than the width of its 90% interval. Most of the older origins must suggest so.
        """
        seen = self.releases_seen.clip(0)
        older = np.flatnonzero(self.bases.differ(seen, LATEST))
        first_cells = self.cells[older, (self.cells[older] != ABSENT).argmax(axis=1)]
        last_known = self.rounds.periods[older] + self.last_known[older]
        on_old_base = self.actuals.at(last_known, seen[older])
        if np.isnan(on_old_base).all():
            return False
        on_new_base = self.bases.convert(on_old_base, seen[older], LATEST)
        low, median, high = self.forecasts[first_cells].quantiles([0.05, 0.5, 0.95]).T
        suggests_new_base = np.abs(median - on_old_base) > np.abs(median - on_new_base) + (high - low)
        return bool(suggests_new_base[~np.isnan(on_old_base)].mean() > 0.5)

    def last_targets(self, columns: Ints) -> Ints:
        """Return each origin's last target period among these columns, or the largest integer if it has none."""
        if (key := columns.tobytes()) not in self._last_targets:
            present = self.cells[:, columns] != ABSENT
            last_horizons = self.columns[columns][::-1][present[:, ::-1].argmax(axis=1)]
            never = np.iinfo(np.int64).max
            self._last_targets[key] = np.where(
                present.any(axis=1), self.rounds.periods + last_horizons, never
            )
        return self._last_targets[key]

    @cached_property
    def _last_targets(self) -> dict[bytes, Ints]:
        """The cache of `last_targets`, which a backtest calls at every origin."""
        return {}


@dataclass(frozen=True, eq=False)
class Origin:
    """One round of forecasts. Its arrays run along its own horizons."""

    timeline: Timeline
    position: int
    columns: Ints  # the columns of `timeline.cells` that make up its path

    @property
    def label(self) -> str:
        return self.timeline.rounds.label(self.position)

    @property
    def period(self) -> int:
        """The period in which the origin lies. Other origins may share it."""
        return int(self.timeline.rounds.periods[self.position])

    @property
    def horizons(self) -> Ints:
        return self.timeline.columns[self.columns]

    @property
    def targets(self) -> Ints:
        return self.period + self.horizons

    @property
    def target_labels(self) -> list[str]:
        return self.timeline.calendar.labels(self.targets)

    @cached_property
    def marginals(self) -> Marginals:
        return self.timeline.forecasts[self._cells]

    @property
    def last_known(self) -> int:
        """The horizon of the latest outcome that was known at the origin, which is 0 or less."""
        return int(self.timeline.last_known[self.position])

    @property
    def steps(self) -> Ints:
        """How many periods each horizon lies beyond the latest outcome."""
        return self.horizons - self.last_known

    @property
    def release(self) -> int:
        """The latest release that was out at the origin. An origin that precedes them all gets the first."""
        return max(int(self.timeline.releases_seen[self.position]), 0)

    @property
    def outcomes(self) -> Floats:
        """The values that the forecasts are scored against, with NaN where there is none."""
        return self.outcomes_of(self.targets)

    def outcomes_of(self, periods: Ints, together: bool = False) -> Floats:
        """Return the outcomes of these periods, on the base of this origin's forecasts.

        With `together`, all come from the release that scores the last period, as a published annual rate does.
        """
        timeline = self.timeline
        releases = timeline.outcome_release.releases(timeline.actuals, periods[-1:] if together else periods)
        is_out = timeline.outcome_release.nth is None or releases < len(timeline.actuals.dates)
        outcomes = np.where(is_out, timeline.actuals.at(periods, releases), np.nan)
        return timeline.on_own_base(outcomes, releases, self.position)

    def known(self, periods: ArrayLike) -> Floats:
        """Return the actuals as they stood at the origin, with NaN for periods that were not yet known."""
        timeline = self.timeline
        values = timeline.on_own_base(timeline.actuals.at(periods, self.release), self.release, self.position)
        return np.where(np.asarray(periods) <= self.period + self.last_known, values, np.nan)

    def with_backcasts(self, first: int) -> "Origin":
        """Return the same origin with its spare backcasts added to the path, from the horizon `first` on."""
        timeline = self.timeline
        spare = np.flatnonzero((timeline.cells[self.position] != ABSENT) & (timeline.columns >= first))
        return replace(self, columns=np.union1d(spare[spare < timeline.spare], self.columns))

    def past(self, window: int | None = None) -> Ints:
        """Return the positions of the earlier origins whose outcomes at this origin's horizons are all known.

        With a `window`, only that many of the latest are returned.
        """
        last_targets = self.timeline.last_targets(self.columns)[: self.position]
        positions = np.flatnonzero(last_targets <= self.period + self.last_known)
        return positions[-window:] if window else positions

    def record(self, window: int | None = None) -> TrackRecord:
        """Return the track record of the `past` origins at these horizons, using the releases that were out."""
        timeline, past = self.timeline, self.past(window)
        has_vintages = len(timeline.actuals.dates) and len(past)
        record = timeline.record_at(past, self.release) if has_vintages else timeline.record[past]
        # A backcast that is left out of the path is all but known, and the estimators count from it.
        steps = self.horizons - min(self.horizons[0] - 1, 0)
        return replace(record.at_horizons(self.columns), steps=steps)

    def error(self, cause: str) -> InputError:
        """Return an error that names the file's row for the origin's first forecast."""
        return self.timeline.error(self._cells[0], cause)

    @property
    def _cells(self) -> Ints:
        return self.timeline.cells[self.position, self.columns]
