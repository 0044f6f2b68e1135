"""The code shared by layouts whose forecasts have several entries each: quantiles, draws, bins or points of a cdf."""

import difflib
import re
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.base import Cells, Forecasts, Layout
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed

_FEWEST_WHOLE = 10  # fewer values may all be whole by chance
_SMALL_COUNTS = 10  # within this interquartile range, a single whole number holds over 5% of the probability
_NOTABLE_NEGATIVE = 0.01  # the probability of a negative count that is worth a warning
# How alike two names must be, on difflib's scale from 0 to 1, for one to be a misspelling of the other.
_LIKE_AN_ENTRY, _LIKE_MEDIAN = 0.5, 0.82


@dataclass(frozen=True)
class Batch:
    """Forecasts with equally many entries. The arrays are (forecast, entry), sorted by key."""

    forecasts: Forecasts
    positions: Ints  # of these forecasts among all the forecasts
    keys: Floats
    numbers: list[Floats]
    doubts: dict[str, dict[int, str]]  # for each warning's code, a message by forecast; all batches share it

    def require(self, valid: np.ndarray | np.bool, cause: str) -> None:
        """Refuse the first forecast that is not valid."""
        if not valid.all():
            raise self.forecasts.error(self.positions[valid.argmin()], cause)

    def warn_where(self, is_doubtful: np.ndarray | np.bool, message: Callable[[int], str], code: str) -> None:
        """Note a message for each doubtful row. Once all batches are built, each code gives one warning."""
        for row in np.flatnonzero(is_doubtful):
            self.doubts.setdefault(code, {})[int(self.positions[row])] = message(int(row))


class Entries(Layout):
    """A layout whose forecasts are built in batches, since they may differ in their number of entries."""

    needs_same_keys: ClassVar[bool] = False  # whether the forecasts of a batch must also have the same keys

    @abstractmethod
    def build_batch(self, batch: Batch, options: Options) -> Marginals: ...

    def review(self, batches: list[Batch], options: Options) -> None:
        """Check and record what concerns all the forecasts together. The largest batch comes first."""

    def stated_values(self, batch: Batch) -> Floats | None:
        """Return the values of the series that the entries name, if they could show that it consists of counts."""
        return batch.numbers[0]

    def value_range(self, table: Table) -> tuple[Floats, Floats]:
        first_two = [table.numbers(name, missing=True) for name in self.value_columns[:2]]
        # If two columns already differ on every row, there is no need to parse thousands of columns of draws.
        others = [] if (abs(first_two[0] - first_two[-1]) > 0).all() else self.value_columns[2:]
        values = np.column_stack([*first_two, *(table.numbers(name, missing=True) for name in others)])
        return np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)

    def build(self, forecasts: Forecasts, options: Options) -> Marginals:
        doubts: dict[str, dict[int, str]] = {}
        batches = sorted(self._batches(forecasts, doubts), key=lambda batch: -len(batch.positions))
        group, position = np.empty((2, len(forecasts)), np.int64)
        for number, batch in enumerate(batches):
            if batch.keys.shape[1] < 2:
                raise forecasts.error(batch.positions[0], f"a density needs two or more {self.description}.")
            group[batch.positions], position[batch.positions] = number, np.arange(len(batch.positions))
        parts = [self.build_batch(batch, options) for batch in batches]
        self.review(batches, options)
        for code, messages in doubts.items():
            latest = max(messages)  # the forecast that is the likeliest to be used
            count = (
                f" This holds for {len(messages)} of {len(forecasts)} forecasts."
                if len(forecasts) > 1
                else ""
            )
            warn(str(forecasts.error(latest, messages[latest] + count)), code=code)
        self._warn_if_counts(batches, parts, options)
        if len(parts) == 1:
            return parts[0][position]
        unusual = np.flatnonzero(group)
        cause = f"this is one of {len(unusual)} forecasts with other {self.description} than most."
        warn(str(forecasts.error(unusual[0], cause)), code="unusual-entries")
        return Mixed(parts, group, position)

    def _batches(self, forecasts: Forecasts, doubts: dict[str, dict[int, str]]) -> Iterator[Batch]:
        cells = forecasts.cells
        by_key = np.argsort(cells.keys[0])  # the columns of a wide table come in any order
        for size in np.unique(forecasts.sizes):
            positions = np.flatnonzero(forecasts.sizes == size)
            rows = forecasts.order[forecasts.starts[positions, None] + np.arange(size)]
            keys, *numbers = (
                values[rows][..., by_key].reshape(len(rows), -1) for values in (cells.keys, *cells.numbers)
            )
            if not self.needs_same_keys or (keys == keys[0]).all():
                yield Batch(forecasts, positions, keys, numbers, doubts)
                continue
            for own_keys in np.unique(keys, axis=0):
                alike = (keys == own_keys).all(axis=1)
                yield Batch(
                    forecasts, positions[alike], keys[alike], [each[alike] for each in numbers], doubts
                )

    def _warn_if_counts(self, batches: list[Batch], parts: list[Marginals], options: Options) -> None:
        """Warn if the series looks like small counts, since its paths would take fractions and negative values."""
        stated = [values for batch in batches if (values := self.stated_values(batch)) is not None]
        if not stated or any((values < 0).any() for values in stated):
            return
        source, from_zero = batches[0].forecasts.table.source, argument("lower_bound", 0)
        if options.whole_numbers and options.lower_bound is None:
            negative = max(part.cdf(-0.5).max() for part in parts)
            if negative > _NOTABLE_NEGATIVE:
                warn(
                    f"{source}: none of the {self.description} is negative, but a forecast's tail puts "
                    f"{negative:.0%} below zero. If these are counts, add {from_zero}.",
                    code="negative-counts",
                )
        elif options.whole_numbers is None and _look_like_small_counts(stated, parts):
            bound = f" and {from_zero}" if options.lower_bound is None else ""
            warn(
                f"{source}: the {self.description} are whole numbers, as of small counts. Paths will take fractions "
                f"between them, so that 3.01 counts as above 3. If the series is whole-numbered, use "
                f"{argument('whole_numbers', True)}{bound}; if not, {argument('whole_numbers', False)}.",
                code="small-counts",
            )


def _look_like_small_counts(stated: list[Floats], parts: list[Marginals]) -> bool:
    """Return whether most forecasts are whole numbers and some are narrow. Early rounds may still have fractions."""
    whole_forecasts, whole_values, has_small = 0, 0, False
    for values, part in zip(stated, parts, strict=True):
        is_whole = (values % 1 == 0).all(axis=1)
        if is_whole.any():
            is_certain = (np.ptp(values, axis=1) == 0) & (values[:, 0] != 0)  # but zeros may be rare counts
            is_small = part.ppf(0.75) - part.ppf(0.25) <= _SMALL_COUNTS
            has_small |= bool((is_whole & is_small & ~is_certain).any())
            whole_forecasts += is_whole.sum()
            whole_values += values[is_whole].size
    return has_small and whole_values >= _FEWEST_WHOLE and whole_forecasts > sum(map(len, stated)) / 2


def wide_cells(table: Table, columns: list[str], keys: Sequence[float]) -> Cells:
    """Read a table that has a column for each of these keys."""
    values = np.column_stack([table.numbers(name) for name in columns])
    return Cells(np.broadcast_to(np.array(keys, float), values.shape), [values])


def warn_if_columns_are_misspelt(table: Table, layout: Layout) -> None:
    """Warn of an unused column of numbers, among or next to a wide table's entries, whose name resembles theirs."""
    used = set(layout.value_columns)
    places = [place for place, name in enumerate(table.names) if name in used]
    nearby = table.names[max(places[0] - 1, 0) : places[-1] + 2]
    patterns = {re.sub(r"\d", "0", name.casefold()) for name in used}

    def looks_like_an_entry(name: str) -> bool:
        if any(map(str.isdigit, name)):
            pattern = re.sub(r"\d", "0", name)
            similar = difflib.get_close_matches(pattern, patterns, cutoff=_LIKE_AN_ENTRY)
            return any(other[0] == pattern[0] for other in similar)
        return name != "median" and bool(difflib.get_close_matches(name, ["median"], cutoff=_LIKE_MEDIAN))

    suspects = [name for name in nearby if name not in used and looks_like_an_entry(name.casefold())]
    if skipped := [name for name in suspects if table.holds_numbers(name)]:
        warn(
            f"{table.source}: the column {listed(skipped, quoted=True)} is not used, since its name is not that of "
            f"{layout.description}.",
            code="misspelt-column",
        )
