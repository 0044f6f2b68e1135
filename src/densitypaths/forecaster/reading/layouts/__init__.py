"""The ways in which a table describes its densities, one module each.

A module that stands for a kind of density recognises it, checks it and builds it. One that stands for a library
rewrites that library's columns as one of those kinds.
"""

from collections.abc import Callable

from densitypaths.arguments import argument
from densitypaths.errors import listed
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.densities import Layout
from densitypaths.forecaster.reading.layouts import (
    darts,
    draws,
    frozen,
    histogram,
    hub,
    intervals,
    nixtla,
    parametric,
    quantiles,
    scoringutils,
    statsmodels,
)

__all__ = ["Layout", "has_plain_densities", "in_our_words", "read_layout"]

# Each returns None for a table of another layout. Where a table has several, the first wins.
_READERS: tuple[Callable[[Table], Layout | None], ...] = (
    hub.read,
    quantiles.read_long,
    draws.read_long,
    histogram.read,
    quantiles.read_wide,
    draws.read_wide,
    parametric.read,
    frozen.read,
    intervals.read,
    draws.read_ensemble,
    statsmodels.read,
)


def read_layout(table: Table) -> Layout:
    for reader in _READERS:
        if layout := reader(table):
            return layout
    parametric.refuse_other_families(table)
    intervals.refuse_without_coverage(table)
    raise table.error(
        f"found no densities among the columns {listed(table.names, 20)}. Give one of: quantile,value; "
        f"q05,q50,...; lo80,hi80,...; draw,value; lower,upper,probability; {parametric.USUAL_NAMES}. "
        f"Or say which column is which, as in {argument('columns', {'mean': ..., 'sd': ...})}."
    )


def in_our_words(table: Table) -> Table:
    """A library's table with the usual names, and with a row for each model where it has columns for each."""
    table = scoringutils.renamed(nixtla.with_observed(table))
    if has_plain_densities(table):
        return table
    return nixtla.by_model(table) or darts.by_component(table) or table


def has_plain_densities(table: Table) -> bool:
    return any(
        kind.recognises(table) for kind in (hub, quantiles, draws, histogram, parametric, frozen, intervals)
    )
