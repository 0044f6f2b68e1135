"""Quantiles: a row for each (`quantile,value`), or a column for each (`q05,q50,q95`)."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.options import Shape
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.layouts import medians, tied_quantiles
from densitypaths.forecaster.reading.schema.layouts.base import Cells
from densitypaths.forecaster.reading.schema.layouts.entries import (
    Batch,
    Entries,
    warn_of_latest,
    warn_of_misspelt_columns,
    wide_cells,
)
from densitypaths.forecaster.reading.schema.layouts.levels import (
    around_the_median,
    percentile_levels,
    quantile_levels,
)
from densitypaths.forecaster.reading.schema.layouts.tied_quantiles import BOTTOM, TOP
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.quantile_grid import QuantileGrid
from densitypaths.marginals.score_grid import ScoreGrid
from densitypaths.marginals.skewt_fit import fit_skewt

LEVEL = ("quantile", "quantile_level", "tau")
_POINT_FORECAST = (
    *("point_forecast", "point", "forecast", "mean", ".mean", "predicted_mean", "pred", "prediction"),
    *("predicted", "yhat", "fit", "central", "estimate", "mode"),
)
_FEWEST_TO_JUDGE = 10  # with fewer quantiles, disorder may be ordinary crossing
_DISORDER = (0.25, 0.75)  # the share of far-apart pairs that fall, which is 0 for quantiles and 1/2 for draws
_FEWEST_DRAWS = 5
_EQUAL_PARTS = {4: "quartiles", 5: "quintiles", 10: "deciles"}


class Quantiles(Entries):
    """The distributions that are made from quantiles, whichever columns hold them."""

    description = "quantiles"
    takes_fit = True

    def advice_for_draws(self) -> str:
        """Return the way to have these values read as draws."""
        return "name them draw1, draw2, ..."

    def split(self, batch: Batch) -> Iterator[Batch]:
        """Split a batch into forecasts that have the same levels."""
        if (batch.keys == batch.keys[0]).all():
            yield batch
            return
        kinds = np.unique(batch.keys, axis=0, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            yield batch.part(kinds == kind)

    def build_batch(self, batch: Batch, shape: Shape) -> Marginals:
        if shape.fit == "interpolate":
            levels, values = medians.with_median(batch, self.point_column, shape)
            if shape.whole_numbers:
                values = tied_quantiles.untied(levels, values, shape)
            return (ScoreGrid if shape.tails == "normal" else QuantileGrid)(levels, values)
        levels, values = batch.keys[0], np.sort(batch.numbers[0])
        instead = f"Use {argument('fit', 'interpolate')}."
        batch.require(values[:, 0] < values[:, -1], f"all quantiles are equal, so no skew-t fits. {instead}")
        try:
            return fit_skewt(levels, values)
        except InputError as error:
            raise batch.forecasts.error(batch.members[0], f"{error} {instead}") from None

    def review(self, batches: list[Batch], shape: Shape) -> None:
        forecasts = batches[0].forecasts
        commonest = max(batches, key=lambda batch: len(batch.members))
        if commonest.keys.shape[1] >= _FEWEST_TO_JUDGE and _are_in_no_order(commonest.numbers[0]):
            raise forecasts.error(
                commonest.members[0],
                "these values do not rise with their levels, so they are no quantiles. "
                f"If they are draws, {self.advice_for_draws()}.",
            )
        if crossed := sum((np.diff(batch.numbers[0]) < 0).any(axis=1).sum() for batch in batches):
            warn(
                f"Crossed quantiles were sorted in {crossed} of {len(forecasts)} forecasts.",
                code="crossed-quantiles",
            )
        if shape.fit != "interpolate":
            forecasts.findings.add("Densities", "A skew-t is fitted to the quantiles", DecidedBy.USER)
            if self.point_column:
                forecasts.findings.add("Unused", f"{self.point_column}, a point forecast")
            return
        forecasts.findings.add(
            "Densities",
            f"The quantiles are interpolated, with {shape.tails} tails",
            DecidedBy.CONVENTION if shape.has_default_fit else DecidedBy.USER,
            f"{argument('fit')} or {argument('tails')}",
        )
        medians.record_medians(batches, self.point_column, shape)
        checks: dict[str, Callable[[Batch], dict[int, str]]] = {
            "uncertain-median": partial(
                medians.uncertain_medians, point_column=self.point_column, shape=shape
            ),
            "tied-upper-quantiles": partial(tied_quantiles.hidden_tails, side=TOP, shape=shape),
            "tied-lower-quantiles": partial(tied_quantiles.hidden_tails, side=BOTTOM, shape=shape),
        }
        if shape.whole_numbers:
            checks["few-quantiles-of-counts"] = tied_quantiles.coarse_counts
        for code, check in checks.items():
            warn_of_latest(forecasts, ChainMap(*map(check, batches)), code)


class LongQuantiles(Quantiles):
    """A row for each quantile."""

    @classmethod
    def find(cls, table: Table) -> Self | None:
        if not (level := table.find(*LEVEL)):
            return None
        value = table.find("value") or "value"
        return cls(key_column=level, value_columns=[value], point_column=find_point_forecast(table))

    def check(self, table: Table) -> None:
        if not table.find("value"):
            raise table.error(
                f"beside {self.key_column}, say which column holds the quantiles, with "
                f"{argument('columns', {'value': ...})}; {names.columns_of(table)}."
            )

    def advice_for_draws(self) -> str:
        return f"use {argument('columns', {'draw': self.key_column})}"

    def read(self, table: Table, shape: Shape) -> Cells:
        level, value = self.columns
        return Cells(_read_levels(table, level)[:, None], [table.numbers(value)[:, None]])


@dataclass(frozen=True, kw_only=True)
class QuantileColumns(Quantiles):
    """A column for each quantile."""

    levels: list[float]  # of each of the value columns

    @classmethod
    def of(cls, table: Table, levels: dict[str, float]) -> Self | None:
        """Return the layout with these levels by column, or None if there are none."""
        if not levels:
            return None
        return cls(
            value_columns=list(levels), levels=list(levels.values()), point_column=find_point_forecast(table)
        )

    def check(self, table: Table) -> None:
        counts = Counter(self.levels)
        if twins := [
            name for name, level in zip(self.value_columns, self.levels, strict=True) if counts[level] > 1
        ]:
            raise table.error(f"the columns {listed(twins, quoted=True)} name the same quantile.")

    def read(self, table: Table, shape: Shape) -> Cells:
        return wide_cells(table, self.value_columns, self.levels)


@dataclass(frozen=True, kw_only=True)
class WideQuantiles(QuantileColumns):
    """Columns with short names, such as q05, 0.05 or 5%. Numbered draws and quartiles can look just like them."""

    @classmethod
    def find(cls, table: Table) -> Self | None:
        return cls.of(table, quantile_levels(table.names))

    def advice_for_draws(self) -> str:
        return _draws_from_to(self.value_columns)

    def check(self, table: Table) -> None:
        levels = dict(zip(self.value_columns, self.levels, strict=True))
        # Members of an ensemble may be numbered beyond 100, where a name is no level.
        numbered = [name for name in table.names if name.isdecimal()]
        named = [name for name in levels if name.casefold() != "median"]
        span = numbered if len(numbered) >= len(named) else named
        if not around_the_median(levels):
            read = listed((f"{name} as {level:g}" for name, level in levels.items()), 8)
            raise table.error(
                f"quantiles must lie on both sides of the median, and between 0 and 1; read {read}. "
                f"{_advice_for_numbered_columns(table, span)}"
            )
        counts_from_one = sorted(map(int, numbered)) == list(range(1, len(numbered) + 1))
        if counts_from_one and len(numbered) not in (0, 99):  # 99 columns are the percentiles
            if_draws = f" If they are draws, {_draws_from_to(span)}." if _look_like_draws(table, span) else ""
            raise table.error(
                f"the columns {span[0]} to {span[-1]} count like the members of an ensemble.{if_draws} "
                f"If they are percentiles, name them like q{span[0]}."
            )
        warn_of_misspelt_columns(table, self)
        super().check(table)


class Percentiles(QuantileColumns):
    """Columns that say so in words, such as `10th percentile`. They are used only if there is no other density."""

    has_distinctive_names = False

    @classmethod
    def find(cls, table: Table) -> Self | None:
        levels = percentile_levels(table.names)
        return cls.of(table, levels) if around_the_median(levels) else None


def find_point_forecast(table: Table) -> str | None:
    """Return the column of a point forecast. If a series' columns begin with its name, it has that very name."""
    prefixes = [table.cell(label, 0) for label in names.PREFIX_LABELS if label in table.unique_names]
    name = table.find(*prefixes, *_POINT_FORECAST)
    return name if name and name in table.unique_names and table.holds_numbers(name) else None


def _draws_from_to(columns: list[str]) -> str:
    return f"use {argument('columns', {'draw': f'{columns[0]}:{columns[-1]}'})}"


def _advice_for_numbered_columns(table: Table, columns: list[str]) -> str:
    """Return the advice for columns such as Q1 and Q3, whose numbers are not the levels of quantiles."""
    if _look_like_draws(table, columns):
        return f"If these columns are draws, {_draws_from_to(columns)}."
    numbers = [int(match[1]) for name in columns if (match := re.fullmatch(r"\D*([1-9])", name))]
    parts = max(numbers, default=0) + 1
    if len(numbers) == len(columns) and parts in _EQUAL_PARTS and min(numbers) == 1:
        roles = {f"q{100 * number // parts}": name for number, name in zip(numbers, columns, strict=True)}
        return f"If these columns are {_EQUAL_PARTS[parts]}, use {argument('columns', roles)}."
    return f"Give each column its level, as in {argument('columns', {'q05': ..., 'q95': ...})}."


def _look_like_draws(table: Table, columns: list[str]) -> bool:
    """Return whether there are enough columns to be draws, with values that do not rise from column to column."""
    if len(columns) < _FEWEST_DRAWS or not all(map(table.holds_numbers, columns)):
        return False
    values = np.column_stack([table.numbers(name, missing=True) for name in columns])
    return len(columns) > 100 or bool((np.diff(values) < 0).any())


def _are_in_no_order(values: Floats) -> bool:
    """Return whether values neither rise nor fall. Quantiles may cross their neighbours, but not distant levels."""
    half = values.shape[1] // 2
    steps = values[:, half:] - values[:, :-half]
    falling, moved = int((steps < 0).sum()), int((steps != 0).sum())
    return _DISORDER[0] * moved < falling < _DISORDER[1] * moved


def _read_levels(table: Table, column: str) -> Floats:
    """Return each row's level as a probability."""
    codes, texts = table.labels(column)
    named = max(quantile_levels(texts), percentile_levels(texts), key=len)
    if len(named) == len(texts) and re.search("[%a-zA-Z]", "".join(texts)):
        levels = np.array([named[text] for text in texts])[codes]
    else:
        levels = table.numbers(column)
        in_per_cent = np.median(levels) > 1  # a lone 75 is a slip
        levels = (levels / 100 if in_per_cent else levels).round(10)
    table.require((levels > 0) & (levels < 1), f"{column} must lie between 0 and 1, written like 0.05 or 5%.")
    return levels
