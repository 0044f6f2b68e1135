"""Draws: a row for each (`draw,value`), or a column for each (`draw1,draw2,...`)."""

import re
from typing import ClassVar, Self

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.errors import warn
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.base import Cells
from densitypaths.forecaster.reading.schema.layouts.entries import (
    Batch,
    Entries,
    warn_if_columns_are_misspelt,
    wide_cells,
)
from densitypaths.forecaster.reading.schema.time_columns import tells_time
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws

DRAW = ("draw", "sample", "draw_id", "sample_id")
_SAMPLE_WORD = re.compile(
    r"(^|[\W_])(draw|sample|run|chain|iter|iteration|rep|replicate|member|sim|simulation|path|trajectory)($|[\W_])"
)
# Draws count as paths if their correlation from one horizon to the next is both notable and beyond chance.
_NOTABLE_CORRELATION, _STANDARD_ERRORS = 0.1, 4
_MOST_PAIRS, _MOST_DRAWS = 200, 1000  # enough to tell, at any size of file


class _Draws(Entries):
    """The distributions that are made from draws, whichever columns hold them."""

    description = "draws"

    def build_batch(self, batch: Batch, options: Options) -> Marginals:
        return Draws(batch.numbers[0])

    def review(self, batches: list[Batch], options: Options) -> None:
        if correlation := _correlation_along_paths(batches[0]):
            warn(
                f"{batches[0].forecasts.table.source}: the draws are joint paths, with a rank correlation of "
                f"{correlation:.2f} between adjacent horizons. Only their marginals are used, and that dependence is "
                f"discarded. If you trust it, apply the target to your own paths.{_range_of_sums(batches[0])}",
                code="joint-paths",
            )


class LongDraws(_Draws):
    """A row for each draw."""

    @classmethod
    def find(cls, table: Table) -> Self | None:
        number, value = table.find(*DRAW), table.find("value")
        return cls(key_column=number, value_columns=[value]) if number and value else None

    def read(self, table: Table, options: Options) -> Cells:
        number, value = self.columns
        return Cells(table.labels(number)[0].astype(float)[:, None], [table.numbers(value)[:, None]])


class WideDraws(_Draws):
    """A column for each draw."""

    pattern: ClassVar = re.compile(r"(draw|sample)[ _]?\d+", re.IGNORECASE)

    @classmethod
    def find(cls, table: Table) -> Self | None:
        columns = list(filter(cls.pattern.fullmatch, table.names))
        return cls(value_columns=columns) if columns else None

    def check(self, table: Table) -> None:
        warn_if_columns_are_misspelt(table, self)

    def read(self, table: Table, options: Options) -> Cells:
        return wide_cells(table, self.value_columns, range(len(self.value_columns)))


class Ensemble(WideDraws):
    """A column for each member of an ensemble, such as member1 or sim_1."""

    has_distinctive_names = False
    pattern = re.compile(r"(member|ens|ensemble|sim|path|pred_boot)[ _]?\d+", re.IGNORECASE)


def with_one_numbering(
    table: Table, number: str, times: list[str], unused: list[str]
) -> tuple[Table, list[str]]:
    """Renumber draws that are numbered in several columns, such as chain and draw. Also return the other columns."""
    others = [name for name in table.unique_names if name in unused]
    parts = [name for name in others if numbers_draws(table, name) and len(table.labels(name)[1]) > 1]
    if not parts or table.count_distinct(*times, number) == len(table):
        return table, []
    # The numbers start again under each label, so that two series still show as duplicates.
    labels = [name for name in others if not table.holds_numbers(name)]
    by_forecast = pd.Series(table.combinations([number, *parts])).groupby(
        table.combinations([*times, *labels])
    )
    codes = by_forecast.rank(method="dense").to_numpy(int) - 1
    numbered = table.with_column(number, codes, list(map(str, range(codes.max() + 1))))
    return numbered.with_remark(f"The draws of every {' and '.join(parts)} are taken together"), parts


def numbers_draws(table: Table, name: str) -> bool:
    """Return whether a column's name and cells suggest that it numbers draws, chains or runs."""
    is_named_so = _SAMPLE_WORD.search(column_key(name)) and not tells_time(table, name)
    return bool(is_named_so) and all(text.isdecimal() for text in table.labels(name)[1])


def _correlation_along_paths(batch: Batch) -> float | None:
    """Return the mean rank correlation between the draws of adjacent horizons, if it shows them to be paths."""
    origins = batch.forecasts.origin_of[batch.positions]
    same_draws = (batch.keys[1:] == batch.keys[:-1]).all(axis=1)
    pairs = np.flatnonzero((np.diff(origins) == 0) & same_draws)[-_MOST_PAIRS:]
    earlier, later = (batch.numbers[0][rows, :_MOST_DRAWS] for rows in (pairs, pairs + 1))
    # Draws of one rank at every horizon were saved in sorted order, and are not paths.
    same_ranks = (np.argsort(earlier, kind="stable") == np.argsort(later, kind="stable")).all(axis=1)
    informative = ~same_ranks & (np.ptp(earlier, axis=1) > 0) & (np.ptp(later, axis=1) > 0)
    if not informative.any():
        return None
    earlier, later = _standardised_ranks(earlier[informative]), _standardised_ranks(later[informative])
    correlation = float(np.mean(earlier * later))
    # Origins may share their random numbers, so only one origin's pairs count as independent evidence.
    pairs_at_an_origin = np.unique(origins[pairs[informative]], return_counts=True)[1].max()
    by_chance = _STANDARD_ERRORS / np.sqrt(pairs_at_an_origin * earlier.shape[1])
    return correlation if abs(correlation) > max(_NOTABLE_CORRELATION, by_chance) else None


def _range_of_sums(batch: Batch) -> str:
    """Return a sentence on the sums of the latest origin's paths, if all its horizons have the same draws."""
    origins = batch.forecasts.origin_of
    latest = origins[batch.positions] == origins.max()
    keys = batch.keys[latest]
    if len(keys) < max(2, np.sum(origins == origins.max())) or (keys != keys[0]).any():
        return ""
    low, high = np.quantile(batch.numbers[0][latest].sum(axis=0), [0.05, 0.95])
    return f" At the latest origin, 90% of their sums over {len(keys)} horizons lie between {low:.5g} and {high:.5g}."


def _standardised_ranks(values: Floats) -> Floats:
    ranks = pd.DataFrame(values).rank(axis="columns").to_numpy()
    return (ranks - ranks.mean(axis=1, keepdims=True)) / ranks.std(axis=1, keepdims=True)
