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
from densitypaths.forecaster.time.bases import Bases
from densitypaths.forecaster.time.releases import LATEST, Actuals, Aggregated, Scoring
from densitypaths.forecaster.time.rounds import Rounds
from densitypaths.marginals.base import Marginals

ABSENT = -1
# The actuals may end this early with a warning only: a few periods, or a fortnight if that is longer.
_LATE_PERIODS, _LATE_SECONDS = 3, 14 * DAY
_FAR_IN_INTERVALS = (
    1  # the distance from an actual, in widths of the 90% interval, that suggests another base
)


@dataclass(frozen=True, eq=False)
class Timeline:
    """A sequence of `Origin`, oldest first."""

    series: str
    calendar: Calendar
    rounds: Rounds
    columns: Ints  # the horizon of each column of `cells`
    cells: Ints  # (origin, column): the forecast's place in `forecasts`, or ABSENT
    spare: int  # the first columns hold backcasts that join a path only if a target needs them
    forecasts: Marginals  # along one axis
    last_known: Ints  # at each origin, the horizon of the latest outcome: none that it forecasts is known
    actuals: Actuals
    error: Callable[[int, str], InputError]  # names the row of one of `forecasts`
    scoring: Scoring = field(default_factory=Scoring)
    actuals_are_levels: bool = False  # and are still to be turned into the growth rates that are forecast
    notes: tuple[str, ...] = ()  # sentences on how time was read, for a summary
    renumbering: str = ""  # a sentence, if the file numbers its horizons in another way
    horizon_shift: int = 0  # the file's number for a horizon, minus ours, at the latest origin
    stream: str = ""  # the name that sets its random numbers apart from those of other series

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, position: int) -> "Origin":
        position = range(len(self))[position]
        return Origin(
            self, position, self.spare + np.flatnonzero(self.cells[position, self.spare :] != ABSENT)
        )

    def __iter__(self) -> Iterator["Origin"]:
        return (self[position] for position in range(len(self)))

    @property
    def horizons(self) -> Ints:
        """All that any origin has."""
        return self.columns[self.spare :]

    @cached_property
    def is_mostly_full(self) -> bool:
        """Whether most origins have all the horizons."""
        return bool((self.cells[:, self.spare :] != ABSENT).all(axis=1).mean() > 0.5)

    @property
    def actuals_await_target(self) -> bool:
        """Whether their values depend on the kind of number that is forecast, which only the target states."""
        return self.actuals_are_levels or isinstance(self.actuals, Aggregated)

    def noting(self, *notes: str) -> "Timeline":
        return replace(self, notes=(*self.notes, *notes))

    def find(self, origin: object) -> "Origin":
        """The origin that the user named, or the latest for None."""
        return self[-1 if origin is None else self.rounds.find(origin)]

    def check_coverage(self, origin: "Origin", past: Ints) -> None:
        """Refuse actuals that miss either end of these past origins' outcomes, and report gaps."""
        cells = self.cells[np.ix_(past, origin.columns)]
        cells = cells[cells != ABSENT]
        targets, name, label = self.targets[cells], self.actuals.name, self.calendar.label
        first, last = self.actuals.periods[[0, -1]]
        late = max(_LATE_PERIODS, _LATE_SECONDS // (self.calendar.seconds or _LATE_SECONDS))
        for outside, advice in (
            (targets < first, f"early origins with {argument('since')}"),
            (targets > last + late, f"late origins with {argument('until')}"),
        ):
            if outside.any():
                raise self.error(
                    cells[outside.argmax()],
                    f"the actuals do not cover it: {name} runs from {label(first)} to {label(last)}. "
                    f"Extend them, or leave out {advice}.",
                )
        # The origin's release may lack the latest periods as a matter of course, but no earlier one.
        is_unseen = np.isnan(self.actuals.at(targets, origin.release))
        is_overtaken = targets < targets[~is_unseen].max(initial=first)
        if len(gaps := np.unique(targets[np.isnan(self.actuals.at(targets)) | (is_unseen & is_overtaken)])):
            warn(
                f"{name} has no value for {listed(self.calendar.labels(gaps), 1)}; those PITs are left out.",
                code="missing-actuals",
            )

    @cached_property
    def targets(self) -> Ints:
        """The period of each of `forecasts`."""
        return (self.rounds.periods[:, None] + self.columns)[self.cells != ABSENT]

    @cached_property
    def record(self) -> TrackRecord:
        """Of all origins and columns, by the release that scores each forecast, or else the latest."""
        return self.record_at(np.arange(len(self)), LATEST)

    def record_at(self, positions: Ints, release: int) -> TrackRecord:
        """Of these origins and all columns, from no later release than this."""
        cells, periods = self.cells[positions], self.rounds.periods[positions]
        targets = periods[:, None] + self.columns
        releases = np.minimum(self.scoring.releases(self.actuals, targets), release)
        outcomes = self.on_own_base(self.actuals.at(targets, releases), releases, positions[:, None])
        outcomes[cells == ABSENT] = np.nan  # which also hides the forecast that the index ABSENT picks
        return TrackRecord.of(self.forecasts[cells], outcomes, periods)

    @cached_property
    def releases_seen(self) -> Ints:
        """The latest release at each origin, or -1 if it comes before them all."""
        if not len(self.actuals.dates):
            return np.full(len(self), LATEST)
        seen = np.searchsorted(self.actuals.dates, self.rounds.made, "right") - 1
        if not self.rounds.name_periods:
            return seen
        # A forecast "from 2030Q4" for 2031Q1 onwards starts from 2030Q4's outcome, which is published in 2031.
        awaited = self.actuals.first_release(self.rounds.periods)
        waits = (self.last_known == 0) & (awaited < len(self.actuals.dates)) & self.rounds.fill(self.calendar)
        return np.where(waits, np.maximum(seen, awaited), seen)

    @cached_property
    def bases(self) -> Bases:
        return Bases(self.actuals)

    def on_own_base(self, values: Floats, releases: ArrayLike, positions: Ints | int) -> Floats:
        """Actuals of these releases, on the base of the forecasts of these origins. The three broadcast."""
        if not len(self.bases.changes):
            return values
        own = LATEST if self.is_on_latest_base else self.releases_seen[positions].clip(0)
        return self.bases.carried(values, releases, own)

    @cached_property
    def is_on_latest_base(self) -> bool:
        """Forecasts are on the base of their day, unless most of the older ones plainly start from the latest."""
        seen = self.releases_seen.clip(0)
        older = np.flatnonzero(self.bases.differ(seen, LATEST))
        first_cells = self.cells[older, (self.cells[older] != ABSENT).argmax(axis=1)]
        last_known = self.rounds.periods[older] + self.last_known[older]
        then = self.actuals.at(last_known, seen[older])
        if np.isnan(then).all():
            return False
        now = self.bases.carried(then, seen[older], LATEST)
        low, median, high = self.forecasts[first_cells].quantiles([0.05, 0.5, 0.95]).T
        starts_from_now = np.abs(median - then) > np.abs(median - now) + _FAR_IN_INTERVALS * (high - low)
        return bool(starts_from_now[~np.isnan(then)].mean() > 0.5)

    def last_targets(self, columns: Ints) -> Ints:
        """Each origin's last period among these columns. It is never reached by an origin that has none of them."""
        if (key := columns.tobytes()) not in self._last_targets:
            present = self.cells[:, columns] != ABSENT
            last = self.columns[columns][::-1][present[:, ::-1].argmax(axis=1)]
            never = np.iinfo(np.int64).max
            self._last_targets[key] = np.where(present.any(axis=1), self.rounds.periods + last, never)
        return self._last_targets[key]

    @cached_property
    def _last_targets(self) -> dict[bytes, Ints]:
        return {}


@dataclass(frozen=True, eq=False)
class Origin:
    """One round of forecasts. Its arrays run along its own horizons."""

    timeline: Timeline
    position: int
    columns: Ints

    @property
    def label(self) -> str:
        return self.timeline.rounds.label(self.position)

    @property
    def period(self) -> int:
        """The period in which it lies. Other origins may share it."""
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
        """The horizon of the latest outcome that it may have seen: 0 or less."""
        return int(self.timeline.last_known[self.position])

    @property
    def steps(self) -> Ints:
        """How many periods each horizon lies beyond the latest outcome."""
        return self.horizons - self.last_known

    @property
    def release(self) -> int:
        """The release that it sees. An origin that precedes them all sees the first, which the reader reports."""
        return max(int(self.timeline.releases_seen[self.position]), 0)

    @property
    def outcomes(self) -> Floats:
        """What its forecasts are scored against, or NaN."""
        return self.outcomes_of(self.targets)

    def outcomes_of(self, periods: Ints, together: bool = False) -> Floats:
        """With `together`, all come from the release that scores the last period, as a published annual rate does."""
        line = self.timeline
        releases = line.scoring.releases(line.actuals, periods[-1:] if together else periods)
        is_out = line.scoring.nth is None or releases < len(line.actuals.dates)
        outcomes = np.where(is_out, line.actuals.at(periods, releases), np.nan)
        return line.on_own_base(outcomes, releases, self.position)

    def known(self, periods: ArrayLike) -> Floats:
        """The actuals as they stood here, with NaN for all that was still to come."""
        line = self.timeline
        values = line.on_own_base(line.actuals.at(periods, self.release), self.release, self.position)
        return np.where(np.asarray(periods) <= self.period + self.last_known, values, np.nan)

    def with_backcasts(self, first: int) -> "Origin":
        """The same origin with its spare backcasts, from this horizon on."""
        line = self.timeline
        spare = np.flatnonzero((line.cells[self.position] != ABSENT) & (line.columns >= first))
        return replace(self, columns=np.union1d(spare[spare < line.spare], self.columns))

    def past(self, window: int | None = None) -> Ints:
        """The positions of the earlier origins, or the last `window`, with no outcome to come at these horizons."""
        last_targets = self.timeline.last_targets(self.columns)[: self.position]
        return np.flatnonzero(last_targets <= self.period + self.last_known)[-(window or 0) :]

    def record(self, window: int | None = None) -> TrackRecord:
        """The track record of those origins at these horizons, from the actuals as they stood here."""
        line, past = self.timeline, self.past(window)
        has_vintages = len(line.actuals.dates) and len(past)
        record = line.record_at(past, self.release) if has_vintages else line.record[past]
        # A backcast that is left out of the path is all but known, and the estimators count from it.
        steps = self.horizons - min(self.horizons[0] - 1, 0)
        return replace(record.at_horizons(self.columns), steps=steps)

    def error(self, cause: str) -> InputError:
        """An error that names the row of its first forecast."""
        return self.timeline.error(self._cells[0], cause)

    @property
    def _cells(self) -> Ints:
        return self.timeline.cells[self.position, self.columns]
