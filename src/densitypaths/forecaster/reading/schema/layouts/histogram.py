"""Probabilities of bins, as surveys ask for them (`lower,upper,probability`), or as the points of a cdf give them."""

from typing import Self

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.base import Cells, Layout
from densitypaths.forecaster.reading.schema.layouts.entries import Batch, Entries
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.histogram import Histogram

COLUMNS = (("lower", "bin_lower", "bin_start"), ("upper", "bin_upper", "bin_end"), ("probability", "prob"))
_ROUNDING = 0.02  # how far the probabilities of bins may sum from one
_WIDEST_GAP = 0.3  # between two bins, as a share of the narrower
_OVERLAP = 1e-9  # the rounding error of edges that meet, or of a cdf that stays level
_HEAVY = 0.2  # an open bin with more probability than this shapes the result


class Bins(Entries):
    """A row for each bin."""

    description = "bins"
    how_to_close = "Give the bin an outer edge if it reaches further."

    @classmethod
    def find(cls, table: Table) -> Self | None:
        found = [name for names in COLUMNS if (name := table.find(*names))]
        return cls(key_column=found[0], value_columns=found[1:]) if len(found) == len(COLUMNS) else None

    def value_range(self, table: Table) -> tuple[Floats, Floats]:
        return Layout.value_range(self, table)  # a bin always has a spread

    def read(self, table: Table, options: Options) -> Cells:
        lower_column, upper_column, mass_column = self.columns
        lower, upper = (
            table.numbers(name, missing=True, infinite=True) for name in (lower_column, upper_column)
        )
        lower, upper = np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
        mass = table.probabilities(mass_column)
        table.require(mass >= 0, f"{mass_column} is negative.")
        in_order = f"{lower_column} must be less than {upper_column}."
        table.require(lower <= upper, in_order)
        if options.whole_numbers:
            table.require(np.ceil(lower) <= np.floor(upper), "this bin holds no whole number.")
        else:
            table.require(
                lower < upper,
                f"{in_order} If a bin is a single count, use {argument('whole_numbers', True)}.",
            )
        return Cells(lower[:, None], [upper[:, None], mass[:, None]])

    def stated_values(self, batch: Batch) -> Floats | None:
        """Return None, since whole edges are usual for any series."""
        return None

    def edges_and_mass(self, batch: Batch, options: Options) -> tuple[Floats, Floats]:
        """Return the edges (forecast, bin + 1) and the probabilities (forecast, bin)."""
        lower, (upper, mass) = batch.keys, batch.numbers
        if options.whole_numbers:
            # A bin holds the whole numbers from its lower to its upper edge, and all that rounds to them.
            lower, upper = np.ceil(lower) - 0.5, np.floor(upper) + 0.5
            batch.require(
                (lower[:, 1:] >= upper[:, :-1]).all(axis=1),
                "a whole number lies in two bins. Give each bin's first and last number, as in 0 to 4 and 5 to 9.",
            )
            batch.require(
                (lower[:, 1:] == upper[:, :-1]).all(axis=1), "a whole number lies between two bins."
            )
        # Surveys write 0.5 to 0.9, then 1.0 to 1.4: the edge is in the middle of such a gap.
        gaps, widths = lower[:, 1:] - upper[:, :-1], upper - lower
        narrower = np.minimum(widths[:, 1:], widths[:, :-1])
        batch.require(np.isfinite(narrower).all(axis=1), "an open bin needs a closed neighbour.")
        batch.require((gaps > -_OVERLAP * narrower).all(axis=1), "two bins overlap.")
        batch.require((gaps < _WIDEST_GAP * narrower).all(axis=1), "a bin is missing between two others.")
        total = mass.sum(axis=1)
        batch.require(
            (abs(total - 1) <= _ROUNDING) | (abs(total / 100 - 1) <= _ROUNDING),
            "the probabilities must sum to 1 or to 100.",
        )
        return np.column_stack([lower[:, 0], upper[:, :-1] + gaps / 2, upper[:, -1]]), mass

    def build_batch(self, batch: Batch, options: Options) -> Marginals:
        edges, mass = self.edges_and_mass(batch, options)
        self._warn_if_open_bin_is_heavy(batch, edges, mass, options)
        return Histogram(edges, mass)

    def _warn_if_open_bin_is_heavy(self, batch: Batch, edges: Floats, mass: Floats, options: Options) -> None:
        """Warn of much probability in an open first or last bin, unless a bound leaves that bin no room."""
        (lower, upper), rounding = options.bounds, 0.5 if options.whole_numbers else 0
        has_room = np.column_stack([edges[:, 1] > lower + rounding, edges[:, -2] < upper - rounding])
        is_open = np.isinf(edges[:, [0, -1]]) & has_room
        shares = np.where(is_open, mass[:, [0, -1]] / mass.sum(axis=1, keepdims=True), 0)  # (forecast, end)

        def message(row: int) -> str:
            is_last = shares[row, 1] > _HEAVY
            inner, next_inner = edges[row, [-2, -3] if is_last else [1, 2]]
            low, high = sorted([inner, 2 * inner - next_inner])
            return (
                f"{shares[row, int(is_last)]:.0%} of the probability lies in an open bin, and is squeezed into "
                f"{low:g} to {high:g}. {self.how_to_close}"
            )

        batch.warn_where((shares > _HEAVY).any(axis=1), message, "heavy-open-bin")


class Cdf(Bins):
    """A row for each point of a cdf. The bins lie between the points, with an open one beyond each end."""

    description = "points"
    how_to_close = "Give the cdf at points further out."

    def read(self, table: Table, options: Options) -> Cells:
        points, probabilities = table.numbers(self.columns[0]), table.probabilities(self.columns[1])
        table.require(
            (probabilities >= 0) & (probabilities <= 1), "the value of a cdf must lie between 0 and 1."
        )
        return Cells(points[:, None], [probabilities[:, None]])

    def stated_values(self, batch: Batch) -> Floats | None:
        return batch.keys

    def edges_and_mass(self, batch: Batch, options: Options) -> tuple[Floats, Floats]:
        points = np.floor(batch.keys) + 0.5 if options.whole_numbers else batch.keys
        batch.require(
            (np.diff(points) > 0).all(axis=1), "no whole number lies between two points of the cdf."
        )
        edges = np.pad(points, ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
        mass = np.diff(batch.numbers[0], prepend=0, append=1)
        batch.require((mass >= -_OVERLAP).all(axis=1), "the cdf falls.")
        return edges, mass.clip(0)
