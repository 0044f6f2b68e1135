"""Recognise how a table describes its densities, and read its numbers."""

import re
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import warn
from densitypaths.files.tables import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.sources import listed, selected

_HUB_TYPES = ("quantile", "sample", "cdf")


@dataclass(frozen=True)
class Layout:
    """`keys` (row, entry) tell one forecast's entries apart: levels, draws or lower edges. A wide row has several."""

    kind: str  # quantiles, draws, histogram, cdf, frozen, or one of columns.FAMILIES
    keys: Floats
    numbers: list[Floats]  # each shaped like the keys
    read: list[str]  # the columns that these came from


def one_output_type(table: Table) -> Table:
    """A hub's files may mix kinds of output. One is used, in the order of _HUB_TYPES."""
    if not table.find("output_type"):
        return table
    kinds = list(dict.fromkeys(text.casefold() for text in table.labels("output_type")[1]))
    kind = next((kind for kind in _HUB_TYPES if kind in kinds), None)
    if kind is None:
        raise table.error(
            f"output_type is {listed(kinds)}, but a density needs one of {', '.join(_HUB_TYPES)}."
        )
    if len(kinds) > 1:
        warn(f"{table.source}: of the output types {listed(kinds)}, only {kind!r} is used.")
    return selected(table, {"output_type": kind})


def read_layout(table: Table) -> Layout:
    for reader in (_hub, _long, _histogram, _wide, _parameters):
        if layout := reader(table):
            return layout
    families = "; ".join(",".join(names[0] for names in family) for family in columns.FAMILIES.values())
    raise table.error(
        f"found no densities among the columns {', '.join(table.names)[:200]}. Give one of: quantile,value; "
        f"q05,q50,...; draw,value; lower,upper,probability; {families}."
    )


def _long_layout(table: Table, kind: str, key: str) -> Layout:
    keys = (
        _levels(table, key)
        if kind == "quantiles"
        else table.numbers(key)
        if kind == "cdf"
        else table.labels(key)[0]
    )
    values = table.numbers("value")
    if kind == "cdf":
        table.require((values >= 0) & (values <= 1), "the value of a cdf must lie between 0 and 1.")
    return Layout(kind, keys[:, None].astype(float), [values[:, None]], [key, "value"])


def _hub(table: Table) -> Layout | None:
    if not table.find("output_type"):
        return None
    kind = {"quantile": "quantiles", "sample": "draws", "cdf": "cdf"}[
        table.labels("output_type")[1][0].casefold()
    ]
    return _long_layout(table, kind, "output_type_id")


def _long(table: Table) -> Layout | None:
    if key := table.find(*columns.QUANTILE):
        return _long_layout(table, "quantiles", key)
    if (key := table.find(*columns.DRAW)) and table.find("value"):
        return _long_layout(table, "draws", key)
    return None


def _levels(table: Table, column: str) -> Floats:
    codes, texts = table.labels(column)
    named = columns.quantile_levels(texts)
    if len(named) == len(texts) and re.search("[%a-zA-Z]", "".join(texts)):
        levels = np.array([named[text] for text in texts])[codes]
    else:
        levels = table.numbers(column)
        levels = (levels / 100 if np.median(levels) > 1 else levels).round(
            10
        )  # a lone 75 is a slip, not per cent
    table.require((levels > 0) & (levels < 1), f"{column} must lie between 0 and 1, written like 0.05 or 5%.")
    return levels


def _histogram(table: Table) -> Layout | None:
    found = [
        name for names in (columns.LOWER, columns.UPPER, columns.PROBABILITY) if (name := table.find(*names))
    ]
    if len(found) < 3:
        return None
    lower, upper = (table.numbers(name, missing=True, infinite=True) for name in found[:2])
    lower, upper = np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
    mass = table.numbers(found[2])
    table.require(mass >= 0, f"{found[2]} is negative.")
    table.require(lower < upper, f"{found[0]} must be less than {found[1]}.")
    return Layout("histogram", lower[:, None], [upper[:, None], mass[:, None]], found)


def _wide(table: Table) -> Layout | None:
    kind, keys = "quantiles", columns.quantile_levels(table.names)
    if keys and not 0 < min(keys.values()) < 0.5 < max(keys.values()) < 1:
        read = ", ".join(f"{name} as {level:g}" for name, level in keys.items())[:200]
        raise table.error(
            f"quantiles must lie on both sides of the median, and between 0 and 1; read {read}."
        )
    if not keys:
        kind, keys = (
            "draws",
            {name: n for n, name in enumerate(table.names) if columns.DRAW_COLUMN.fullmatch(name)},
        )
    if not keys:
        return None
    if len(set(keys.values())) < len(keys):
        twins = [name for name, key in keys.items() if list(keys.values()).count(key) > 1]
        raise table.error(f"the columns {listed(twins)} name the same quantile.")
    places = [table.names.index(name) for name in keys]
    beside = table.names[max(min(places) - 1, 0) : max(places) + 2]
    known = {*keys, *map(table.find, (*columns.ORIGIN, *columns.HORIZON, *columns.DATE, "mean", "sd"))}
    if skipped := [name for name in beside if name not in known and table.holds_numbers(name)]:
        warn(
            f"{table.source}: the column {listed(skipped)} is not used, since its name is not that of {kind}."
        )
    values = np.column_stack([table.numbers(name) for name in keys])
    return Layout(
        kind, np.broadcast_to(np.array(list(keys.values()), float), values.shape), [values], list(keys)
    )


def _parameters(table: Table) -> Layout | None:
    for kind, family in {**columns.FAMILIES, "frozen": (("distribution",),)}.items():
        found = {names[0]: name for names in family if (name := table.find(*names))}
        if len(found) < len(family):
            continue
        if kind == "normal" and (shape := table.find(*columns.SHAPES)):
            warn(f"{table.source}: the densities are taken to be Normal, so the column {shape} is not used.")
        numbers = [table.numbers(name, infinite=usual == "dof")[:, None] for usual, name in found.items()]
        for (usual, name), values in zip(found.items(), numbers, strict=True):
            if usual in columns.POSITIVE:
                table.require(values[:, 0] > 0, f"{name} must be positive, but is zero or negative.")
        return Layout(kind, np.zeros((len(table), 1)), numbers, list(found.values()))
    return None
