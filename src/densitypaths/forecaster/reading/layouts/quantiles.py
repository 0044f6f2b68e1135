"""Quantiles: a row for each (`quantile,value`), or a column for each (`q05,q50,q95`)."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.densities import Shape
from densitypaths.forecaster.reading.layouts import medians, tied_quantiles
from densitypaths.forecaster.reading.layouts.entries import (
    Batch,
    Entries,
    point_forecast,
    warn_of_latest,
    warn_of_neighbours,
    wide_entries,
)
from densitypaths.forecaster.reading.layouts.levels import around_the_median, quantile_levels
from densitypaths.forecaster.reading.layouts.tied_quantiles import BOTTOM, TOP
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.quantile_grid import QuantileGrid
from densitypaths.marginals.score_grid import ScoreGrid
from densitypaths.marginals.skewt_fit import fit_skewt

LEVEL = ("quantile", "quantile_level", "tau")
_FEWEST_TO_JUDGE = 10  # with fewer quantiles, disorder may be ordinary crossing
_DISORDER = (0.25, 0.75)  # the share of far-apart pairs that fall: 0 for quantiles, 1/2 for draws


@dataclass(frozen=True)
class Quantiles(Entries):
    entries = "quantiles"

    if_draws: str = ""  # the advice, should they turn out to be draws

    def check_shape(self, table: Table, shape: Shape) -> None:
        """Every choice applies to quantiles."""

    def split(self, batch: Batch) -> Iterator[Batch]:
        """By their levels."""
        if (batch.keys == batch.keys[0]).all():
            yield batch
            return
        kinds = np.unique(batch.keys, axis=0, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            yield batch.part(kinds == kind)

    def build_batch(self, batch: Batch, shape: Shape) -> Marginals:
        levels, values = batch.keys[0], np.sort(batch.numbers[0])
        if shape.fit == "interpolate":
            levels, values = medians.with_median(levels, values)
            if shape.whole_numbers:
                values = tied_quantiles.untied(levels, values, shape)
            return (ScoreGrid if shape.tails == "normal" else QuantileGrid)(levels, values)
        instead = f"Use {argument('fit', 'interpolate')}."
        batch.require(values[:, 0] < values[:, -1], f"all quantiles are equal, so no skew-t fits. {instead}")
        try:
            return fit_skewt(levels, values)
        except InputError as error:
            raise batch.forecasts.error(batch.members[0], f"{error} {instead}") from None

    def review(self, batches: list[Batch], shape: Shape) -> None:
        forecasts = batches[0].forecasts
        commonest = max(batches, key=lambda batch: len(batch.members))
        if _in_no_order(commonest.numbers[0]):
            raise forecasts.error(
                commonest.members[0],
                "these values do not rise with their levels, so they are no quantiles. "
                f"If they are draws, {self.if_draws}.",
            )
        if crossed := sum((np.diff(batch.numbers[0]) < 0).any(axis=1).sum() for batch in batches):
            warn(f"Crossed quantiles were sorted in {crossed} of {forecasts.sizes.size} forecasts.")
        if shape.fit != "interpolate":
            return
        checks: list[Callable[[Batch], dict[int, str]]] = [medians.off_centre]
        checks += [partial(tied_quantiles.open_tails, side=side, shape=shape) for side in (TOP, BOTTOM)]
        if shape.whole_numbers:
            checks.append(tied_quantiles.open_counts)
        for check in checks:
            warn_of_latest(forecasts, ChainMap(*map(check, batches)))


def recognises(table: Table) -> bool:
    return bool(table.find(*LEVEL) or quantile_levels(table.names))


def read_long(table: Table, column: str | None = None) -> Quantiles | None:
    if not (column := column or table.find(*LEVEL)):
        return None
    if not table.find("value"):
        raise table.error(
            f"beside {column}, say which column holds the quantiles, with {argument('columns', {'value': ...})}; "
            f"the columns are {listed(table.names, 20)}."
        )
    if_draws = (
        "make their output_type sample"
        if table.find("output_type")
        else f"use {argument('columns', {'draw': column})}"
    )
    return Quantiles(
        _levels(table, column)[:, None], [table.numbers("value")[:, None]], [column, "value"], if_draws
    )


def read_wide(table: Table) -> Quantiles | None:
    if not (levels := quantile_levels(table.names)):
        return None
    # Members of an ensemble are numbered too, also beyond 100, where a name is no level.
    numbered = [name for name in table.names if name.isdecimal()]
    span = numbered if len(numbered) >= len(levels) else list(levels)
    if_draws = f"use {argument('columns', {'draw': f'{span[0]}:{span[-1]}'})}"
    if not around_the_median(levels):
        read = listed((f"{name} as {level:g}" for name, level in levels.items()), 8)
        raise table.error(
            f"quantiles must lie on both sides of the median, and between 0 and 1; read {read}. "
            f"If these columns are draws, {if_draws}."
        )
    if _count_members(numbered):
        raise table.error(
            f"the columns {span[0]} to {span[-1]} count like the members of an ensemble. If they are draws, "
            f"{if_draws}. If they are percentiles, name them like q{span[0]}."
        )
    warn_of_neighbours(table, list(levels), Quantiles.entries)
    return from_columns(table, levels, if_draws)


def from_columns(table: Table, levels: Mapping[str, float], if_draws: str) -> Quantiles:
    counts = Counter(levels.values())
    if twins := [name for name, level in levels.items() if counts[level] > 1]:
        raise table.error(f"the columns {listed(twins, quoted=True)} name the same quantile.")
    keys, numbers, read = wide_entries(table, levels)
    return Quantiles(keys, numbers, [*read, *filter(None, [point_forecast(table)])], if_draws)


def _levels(table: Table, column: str) -> Floats:
    codes, texts = table.labels(column)
    named = quantile_levels(texts)
    if len(named) == len(texts) and re.search("[%a-zA-Z]", "".join(texts)):
        levels = np.array([named[text] for text in texts])[codes]
    else:
        levels = table.numbers(column)
        in_per_cent = np.median(levels) > 1  # a lone 75 is a slip
        levels = (levels / 100 if in_per_cent else levels).round(10)
    table.require((levels > 0) & (levels < 1), f"{column} must lie between 0 and 1, written like 0.05 or 5%.")
    return levels


def _count_members(names: list[str]) -> bool:
    """Whether they run 1, 2, ..., n, for another n than the 99 of the percentiles."""
    return len(names) not in (0, 99) and sorted(map(int, names)) == list(range(1, len(names) + 1))


def _in_no_order(values: Floats) -> bool:
    """Quantiles cross their neighbours, but not those that lie half the levels away."""
    if values.shape[1] < _FEWEST_TO_JUDGE:
        return False
    half = values.shape[1] // 2
    steps = values[:, half:] - values[:, :-half]
    falling, moved = int((steps < 0).sum()), int((steps != 0).sum())
    return _DISORDER[0] * moved < falling < _DISORDER[1] * moved
