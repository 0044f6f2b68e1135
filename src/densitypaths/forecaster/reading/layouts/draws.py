"""Draws: a row for each (`draw,value`), or a column for each (`draw1,draw2,...`)."""

import re

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.errors import warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.densities import Shape
from densitypaths.forecaster.reading.layouts.entries import Batch, Entries, warn_of_neighbours, wide_entries
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws

DRAW = ("draw", "sample", "draw_id", "sample_id")
_DRAW_COLUMN = re.compile(r"(draw|sample)[ _]?\d+", re.IGNORECASE)
_MEMBER_COLUMN = re.compile(r"(member|ens|ensemble|sim|path|pred_boot)[ _]?\d+", re.IGNORECASE)
# Draws count as paths if their correlation from one horizon to the next is both notable and beyond chance.
_NOTABLE_CORRELATION, _STANDARD_ERRORS = 0.1, 4
_MOST_PAIRS, _MOST_DRAWS = 200, 1000  # enough to tell, at any size of file


class Samples(Entries):
    entries = "draws"

    def build_batch(self, batch: Batch, shape: Shape) -> Marginals:
        return Draws(batch.numbers[0])

    def review(self, batches: list[Batch], shape: Shape) -> None:
        commonest = max(batches, key=lambda batch: len(batch.members))
        if correlation := _own_correlation(commonest):
            warn(
                f"{commonest.forecasts.table.source}: the draws are joint paths, with a rank correlation of "
                f"{correlation:.2f} between adjacent horizons. Only their marginals are used, and that dependence is "
                f"discarded. If you trust it, apply the target to your own paths.{_own_total(commonest)}"
            )


def recognises(table: Table) -> bool:
    return bool(table.find(*DRAW) and table.find("value")) or any(map(_DRAW_COLUMN.fullmatch, table.names))


def read_long(table: Table, column: str | None = None) -> Samples | None:
    if not ((column := column or table.find(*DRAW)) and table.find("value")):
        return None
    keys = table.labels(column)[0].astype(float)
    return Samples(keys[:, None], [table.numbers("value")[:, None]], [column, "value"])


def read_wide(table: Table, pattern: re.Pattern[str] = _DRAW_COLUMN) -> Samples | None:
    keys = {name: place for place, name in enumerate(table.names) if pattern.fullmatch(name)}
    if not keys:
        return None
    warn_of_neighbours(table, list(keys), Samples.entries)
    return Samples(*wide_entries(table, keys))


def read_ensemble(table: Table) -> Samples | None:
    """Columns such as member1 or sim_1."""
    return read_wide(table, _MEMBER_COLUMN)


def _own_correlation(batch: Batch) -> float | None:
    """The mean rank correlation between the draws of adjacent horizons, if it shows them to be paths."""
    origins = batch.forecasts.origin_of.ravel()[batch.members]
    same_draws = (batch.keys[1:] == batch.keys[:-1]).all(axis=1)
    pairs = np.flatnonzero((np.diff(origins) == 0) & same_draws)[-_MOST_PAIRS:]
    earlier, later = (batch.numbers[0][rows, :_MOST_DRAWS] for rows in (pairs, pairs + 1))
    # Draws of one rank at every horizon were saved in sorted order, and are no paths.
    in_step = (np.argsort(earlier, kind="stable") == np.argsort(later, kind="stable")).all(axis=1)
    telling = ~in_step & (np.ptp(earlier, axis=1) > 0) & (np.ptp(later, axis=1) > 0)
    if not telling.any():
        return None
    earlier, later = _standardised_ranks(earlier[telling]), _standardised_ranks(later[telling])
    correlation = float(np.mean(earlier * later))
    # Origins may share their random numbers, so only one origin's pairs count as independent evidence.
    pairs_at_an_origin = np.unique(origins[pairs[telling]], return_counts=True)[1].max()
    chance = _STANDARD_ERRORS / np.sqrt(pairs_at_an_origin * earlier.shape[1])
    return correlation if abs(correlation) > max(_NOTABLE_CORRELATION, chance) else None


def _own_total(batch: Batch) -> str:
    """A sentence on the sum of the latest origin's paths, if all its horizons have the same draws."""
    origins = batch.forecasts.origin_of.ravel()
    latest = origins[batch.members] == origins.max()
    keys = batch.keys[latest]
    if len(keys) < max(2, np.sum(origins == origins.max())) or (keys != keys[0]).any():
        return ""
    low, high = np.quantile(batch.numbers[0][latest].sum(axis=0), [0.05, 0.95])
    return f" At the latest origin, 90% of their sums over {len(keys)} horizons lie between {low:.5g} and {high:.5g}."


def _standardised_ranks(values: Floats) -> Floats:
    ranks = pd.DataFrame(values).rank(axis="columns").to_numpy()
    return (ranks - ranks.mean(axis=1, keepdims=True)) / ranks.std(axis=1, keepdims=True)
