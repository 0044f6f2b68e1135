"""Quantiles: a row for each (`quantile,value`), or a column for each (`q05,q50,q95`)."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.layouts import bounds, medians, tied_quantiles
from densitypaths.forecaster.reading.schema.layouts.base import Cells
from densitypaths.forecaster.reading.schema.layouts.entries import (
    Batch,
    Entries,
    warn_if_columns_are_misspelt,
    wide_cells,
)
from densitypaths.forecaster.reading.schema.layouts.levels import (
    around_the_median,
    percentile_levels,
    quantile_levels,
)
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.normal_score_grid import NormalScoreGrid
from densitypaths.marginals.quantile_grid import QuantileGrid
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


@dataclass(frozen=True, kw_only=True)
class Quantiles(Entries):
    """The distributions that are made from quantiles, whichever columns hold them."""

    description = "quantiles"
    takes_fit = True
    needs_same_keys = True

    advice_for_draws: str = "name them draw1, draw2, ..."  # the way to have these values read as draws

    def build_batch(self, batch: Batch, options: Options) -> Marginals:
        levels, values = batch.keys[0], np.sort(batch.numbers[0])
        if options.fit != "interpolate":
            bounds.warn_if_cut_off(batch, values, options)
            return _skew_t(batch, values)
        if medians.lies_in_wide_gap(levels):
            levels, values = medians.with_median(batch, values, self.point_column, options)
        else:
            values = self.at_bounds(batch, values, options)
        for side in (tied_quantiles.TOP, tied_quantiles.BOTTOM):
            tied_quantiles.warn_if_tie_hides_tail(batch, side, options)
        if options.whole_numbers:
            tied_quantiles.warn_if_too_few_for_counts(batch)
            values = tied_quantiles.untied(levels, values, options)
        return (NormalScoreGrid if options.tails == "normal" else QuantileGrid)(levels, values)

    def at_bounds(self, batch: Batch, values: Floats, options: Options) -> Floats:
        """Return the sorted values to interpolate, given that some of them may lie on a stated bound."""
        bounds.warn_if_cut_off(batch, values, options)
        return values

    def review(self, batches: list[Batch], options: Options) -> None:
        largest, forecasts = batches[0], batches[0].forecasts
        if largest.keys.shape[1] >= _FEWEST_TO_JUDGE and _are_in_no_order(largest.numbers[0]):
            raise forecasts.error(
                largest.positions[0],
                "these values do not rise with their levels, so they are not quantiles. "
                f"If they are draws, {self.advice_for_draws}.",
            )
        if crossed := sum((np.diff(batch.numbers[0]) < 0).any(axis=1).sum() for batch in batches):
            warn(
                f"Crossed quantiles were sorted in {crossed} of {len(forecasts)} forecasts.",
                code="crossed-quantiles",
            )
        findings, point = forecasts.findings, self.point_column
        uses_point = medians.POINT_AS_MEDIAN in largest.doubts
        if point and not uses_point:
            findings.add("Unused", f"{point}, a point forecast")
        if options.fit != "interpolate":
            findings.add("Densities", "A skew-t is fitted to the quantiles", DecidedBy.USER)
            return
        findings.add(
            "Densities",
            f"The quantiles are interpolated, with {options.tails} tails",
            DecidedBy.CONVENTION if options.has_default_fit else DecidedBy.USER,
            f"{argument('fit')} or {argument('tails')}",
        )
        if any(medians.lies_in_wide_gap(batch.keys[0]) for batch in batches):
            source = f"the other quantiles or from {point}" if uses_point else "the other quantiles"
            option = "" if self.key_column else argument("columns", {"median": point or ...})
            findings.add(
                "Densities", f"The median is not given, and comes from {source}", DecidedBy.DATA, option
            )


class LongQuantiles(Quantiles):
    """A row for each quantile."""

    @classmethod
    def find(cls, table: Table) -> Self | None:
        if not (level := table.find(*LEVEL)):
            return None
        return cls(
            key_column=level,
            value_columns=[table.find("value") or "value"],
            point_column=find_point_forecast(table),
            advice_for_draws=f"use {argument('columns', {'draw': level})}",
        )

    def check(self, table: Table) -> None:
        if not table.find("value"):
            raise table.error(
                f"beside {self.key_column}, say which column holds the quantiles, with "
                f"{argument('columns', {'value': ...})}; {names.columns_of(table)}."
            )

    def read(self, table: Table, options: Options) -> Cells:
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

    def read(self, table: Table, options: Options) -> Cells:
        return wide_cells(table, self.value_columns, self.levels)


class WideQuantiles(QuantileColumns):
    """Columns with short names, such as q05, 0.05 or 5%. Numbered draws and quartiles can look just like them."""

    @classmethod
    def find(cls, table: Table) -> Self | None:
        layout = cls.of(table, quantile_levels(table.names))
        return layout and replace(layout, advice_for_draws=_draws_from_to(layout.value_columns))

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
        warn_if_columns_are_misspelt(table, self)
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


def _skew_t(batch: Batch, values: Floats) -> Marginals:
    instead = f"Use {argument('fit', 'interpolate')}."
    batch.require(values[:, 0] < values[:, -1], f"all quantiles are equal, so no skew-t fits. {instead}")
    try:
        return fit_skewt(batch.keys[0], values)
    except InputError as error:
        raise batch.forecasts.error(batch.positions[0], f"{error} {instead}") from None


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
        in_per_cent = np.median(levels) > 1  # a single 75 among fractions is a typing error
        levels = (levels / 100 if in_per_cent else levels).round(10)
    table.require((levels > 0) & (levels < 1), f"{column} must lie between 0 and 1, written like 0.05 or 5%.")
    return levels
