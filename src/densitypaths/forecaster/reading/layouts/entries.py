"""What the layouts share whose forecasts have several entries each: quantiles, draws, bins or points."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.densities import Forecasts, Layout, Shape
from densitypaths.forecaster.reading.labels import listed
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed

# Numbers that often stand next to the entries, and that nobody would take for one.
_EXPECTED_BESIDE = (
    *(*columns.ORIGIN, *columns.HORIZON, *columns.DATE, columns.OBSERVED),
    *("mean", "sd", "pred", "fold", "unique_id", "model", "component"),
)


@dataclass(frozen=True)
class Batch:
    """Forecasts with equally many entries. The arrays are (forecast, entry), sorted by key."""

    forecasts: Forecasts
    members: Ints  # their positions among all the forecasts
    keys: Floats
    numbers: list[Floats]

    def require(self, valid: np.ndarray | np.bool, cause: str) -> None:
        """Refuse the first forecast that is not valid."""
        if not valid.all():
            raise self.forecasts.error(self.members[valid.argmin()], cause)

    def part(self, chosen: np.ndarray) -> "Batch":
        numbers = [values[chosen] for values in self.numbers]
        return Batch(self.forecasts, self.members[chosen], self.keys[chosen], numbers)


class Entries(Layout):
    """Forecasts are built in batches, since they may differ in their number of entries."""

    entries: ClassVar[str]  # what messages call them

    @abstractmethod
    def build_batch(self, batch: Batch, shape: Shape) -> Marginals: ...

    @abstractmethod
    def review(self, batches: list[Batch], shape: Shape) -> None:
        """Warn, once for all the forecasts, of what was adjusted or is doubtful."""

    def split(self, batch: Batch) -> Iterator[Batch]:
        """Into parts that can each be built at once."""
        yield batch

    def build(self, forecasts: Forecasts, shape: Shape) -> Marginals:
        batches = [part for batch in self._of_equal_size(forecasts) for part in self.split(batch)]
        group, position = np.empty((2, forecasts.sizes.size), np.int64)
        for number, batch in enumerate(batches):
            if batch.keys.shape[1] < 2:
                raise forecasts.error(batch.members[0], f"a density needs two or more {self.entries}.")
            group[batch.members], position[batch.members] = number, np.arange(len(batch.members))
        parts = [self.build_batch(batch, shape) for batch in batches]
        self.review(batches, shape)
        grid = forecasts.sizes.shape
        if len(parts) == 1:
            return parts[0][position.reshape(grid)]
        odd = np.flatnonzero(group != np.bincount(group).argmax())
        cause = f"this is one of {len(odd)} forecasts with other {self.entries} than most."
        warn(str(forecasts.error(odd[0], cause)))
        return Mixed(parts, group.reshape(grid), position.reshape(grid))

    def _of_equal_size(self, forecasts: Forecasts) -> Iterator[Batch]:
        by_key = np.argsort(self.keys[0])  # the columns of a wide table come in any order
        for size in np.unique(forecasts.sizes):
            members = np.flatnonzero(forecasts.sizes == size)
            rows = forecasts.order[forecasts.starts.ravel()[members, None] + np.arange(size)]
            keys, *numbers = (
                values[rows][..., by_key].reshape(len(rows), -1) for values in (self.keys, *self.numbers)
            )
            yield Batch(forecasts, members, keys, numbers)


def warn_of_latest(forecasts: Forecasts, doubts: Mapping[int, str]) -> None:
    """Of the doubts about forecasts, by position, give the latest, which is the likeliest to be used."""
    if doubts:
        count = f" ({len(doubts)} of {forecasts.sizes.size} forecasts are like this.)" * (len(doubts) > 1)
        warn(str(forecasts.error(max(doubts), doubts[max(doubts)] + count)))


def wide_entries(table: Table, keys: Mapping[str, float]) -> tuple[Floats, list[Floats], list[str]]:
    """A layout's fields, from the key that each of these columns stands for."""
    values = np.column_stack([table.numbers(name) for name in keys])
    return np.broadcast_to(np.array(list(keys.values()), float), values.shape), [values], list(keys)


def warn_of_neighbours(table: Table, used: list[str], entries: str) -> None:
    """Numbers among or next to a wide table's entries may be one more, with a slip in its name."""
    taken = set(used)
    places = [place for place, name in enumerate(table.names) if name in taken]
    beside = table.names[max(min(places) - 1, 0) : max(places) + 2]
    known = {*taken, *map(table.find, _EXPECTED_BESIDE)}
    if skipped := [name for name in beside if name not in known and table.holds_numbers(name)]:
        warn(
            f"{table.source}: the column {listed(skipped)} is not used, since its name is not that of {entries}."
        )
