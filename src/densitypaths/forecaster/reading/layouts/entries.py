"""What the layouts share whose forecasts have several entries each: quantiles, draws, bins or points."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.densities import Forecasts, Layout, Shape
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed

PREFIX_LABELS = ("model", "component", "prefix")  # hold the name that a series' columns began with
_POINT_FORECAST = (
    *("point_forecast", "point", "forecast", "mean", ".mean", "predicted_mean", "pred", "prediction"),
    *("predicted", "yhat", "fit", "central", "estimate", "mode"),
)
# Numbers that often stand next to the entries, and that nobody would take for one.
_EXPECTED_BESIDE = (
    *(*columns.ORIGIN, *columns.HORIZON, *columns.DATE, columns.OBSERVED),
    *("mean", "sd", "pred", "fold", "unique_id", "model", "component"),
)
_FEWEST_WHOLE = 10  # fewer values may all be whole by chance
_SMALL_COUNTS = 10  # within this interquartile range, a single whole number holds over 5% of the probability
_NOTABLE = 0.01  # the probability of a negative count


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

    def stated_values(self, batch: Batch) -> Floats | None:
        """The values of the series that the entries name, as (forecast, entry), where they may show it to be counts."""
        return batch.numbers[0]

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
        self._ask_about_counts(batches, parts, shape)
        grid = forecasts.sizes.shape
        if len(parts) == 1:
            return parts[0][position.reshape(grid)]
        odd = np.flatnonzero(group != np.bincount(group).argmax())
        cause = f"this is one of {len(odd)} forecasts with other {self.entries} than most."
        warn(str(forecasts.error(odd[0], cause)))
        return Mixed(parts, group.reshape(grid), position.reshape(grid))

    def _ask_about_counts(self, batches: list[Batch], parts: list[Marginals], shape: Shape) -> None:
        """Between and beyond the entries, small counts get fractions and negative values unless the user objects."""
        stated = [values for batch in batches if (values := self.stated_values(batch)) is not None]
        if not stated or any((values < 0).any() for values in stated):
            return
        source, from_zero = batches[0].forecasts.table.source, argument("lower_bound", 0)
        if shape.whole_numbers and shape.lower_bound is None:
            if (negative := max(part.cdf(-0.5).max() for part in parts)) > _NOTABLE:
                warn(
                    f"{source}: none of the {self.entries} is negative, but a forecast's tail puts {negative:.0%} "
                    f"below zero. If these are counts, add {from_zero}."
                )
        elif shape.whole_numbers is None and _look_like_small_counts(stated, parts):
            bound = f" and {from_zero}" if shape.lower_bound is None else ""
            warn(
                f"{source}: the {self.entries} are whole numbers, as of small counts. Paths will take fractions "
                f"between them, so that 3.01 counts as above 3. If the series is whole-numbered, use "
                f"{argument('whole_numbers', True)}{bound}; if not, {argument('whole_numbers', False)}."
            )

    def _of_equal_size(self, forecasts: Forecasts) -> Iterator[Batch]:
        by_key = np.argsort(self.keys[0])  # the columns of a wide table come in any order
        for size in np.unique(forecasts.sizes):
            members = np.flatnonzero(forecasts.sizes == size)
            rows = forecasts.order[forecasts.starts.ravel()[members, None] + np.arange(size)]
            keys, *numbers = (
                values[rows][..., by_key].reshape(len(rows), -1) for values in (self.keys, *self.numbers)
            )
            yield Batch(forecasts, members, keys, numbers)


def _look_like_small_counts(stated: list[Floats], parts: list[Marginals]) -> bool:
    """Most forecasts must be whole, not all: a hub may have begun to ask for that in a later season."""
    whole, values_seen, has_small = 0, 0, False
    for values, part in zip(stated, parts, strict=True):
        if (is_whole := (values % 1 == 0).all(axis=1)).any():
            is_certain = (np.ptp(values, axis=1) == 0) & (values[:, 0] != 0)  # but zeros may be rare counts
            is_small = part.ppf(0.75) - part.ppf(0.25) <= _SMALL_COUNTS
            has_small |= bool((is_whole & is_small & ~is_certain).any())
            whole, values_seen = whole + is_whole.sum(), values_seen + values[is_whole].size
    return has_small and values_seen >= _FEWEST_WHOLE and whole > sum(map(len, stated)) / 2


def point_forecast(table: Table) -> str | None:
    """Its column. Where a series' columns begin with its name, it is the one of that very name."""
    prefixes = [table.cell(label, 0) for label in PREFIX_LABELS if table.find(label)]
    name = table.find(*prefixes, *_POINT_FORECAST)
    return name if name and table.holds_numbers(name) else None


def warn_of_latest(forecasts: Forecasts, doubts: Mapping[int, str]) -> None:
    """Of the doubts about forecasts, by position, give the latest, which is the likeliest to be used."""
    if doubts:
        total = forecasts.sizes.size
        count = f" This holds for {len(doubts)} of {total} forecasts." * (total > 1)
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
    known = {*taken, point_forecast(table), *map(table.find, _EXPECTED_BESIDE)}
    if skipped := [name for name in beside if name not in known and table.holds_numbers(name)]:
        unused = listed(skipped, quoted=True)
        warn(f"{table.source}: the column {unused} is not used, since its name is not that of {entries}.")
