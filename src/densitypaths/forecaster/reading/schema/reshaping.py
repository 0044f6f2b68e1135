"""Reshape tables so that they have a row for each time, under one row of names."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.files.grid import column_key
from densitypaths.files.headers import period_names
from densitypaths.files.split_dates import split_dates, with_whole_date
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.schema import names, roles
from densitypaths.forecaster.reading.schema.layouts import draws, has_densities, histogram, hub, quantiles
from densitypaths.forecaster.reading.schema.layouts.levels import percentile_levels
from densitypaths.forecaster.reading.schema.libraries import stack_series
from densitypaths.forecaster.reading.schema.time_columns import holds_dates, with_lone_date

# What a split date becomes, by the word that its columns begin with. Any other word leaves its role open.
_JOINED_NAMES = {"": "date", "origin": "origin", "target": "target_date", "vintage": "vintage"}


def with_whole_dates(table: Table, named: Collection[str]) -> Table:
    """Join a year and its quarter or month into one column, which keeps the year's name if the user has `named` it."""
    for prefix, parts in split_dates(table).items():
        others = table.without(parts)
        name = _JOINED_NAMES.get(prefix, f"{prefix} period")
        years, parts_of_year = (len(table.labels(part)[1]) for part in parts[:2])
        if not prefix and parts_of_year == 1 and years == len(table) > 1:
            continue  # annual data, each year dated by the same month
        if column_key(parts[0]) in map(column_key, named):
            name = parts[0]
        elif others.find(name) or (not prefix and _is_dated(table, parts)):
            continue
        table = with_whole_date(table, parts, name)
    return table


def with_series_as_rows(table: Table) -> Table:
    """Stack the series of a header of several rows, where one row names the series and the others its density."""
    parts = table.header_parts
    if not parts or period_names(list(parts)) or has_densities(table):
        return table
    # The rows that may name the series: any one of them, or all but the last.
    depth, choices = min(map(len, parts.values())), []
    for rows in (*({level} for level in range(depth)), set(range(depth - 1))):
        by_series: dict[str, dict[str, str]] = defaultdict(dict)
        for name, words in parts.items():
            series = " ".join(words[level] for level in sorted(rows))
            by_series[series][name] = " ".join(word for level, word in enumerate(words) if level not in rows)
        choices.append(by_series)
    with_densities = (
        choice for choice in choices if has_densities(table.renamed(next(iter(choice.values()))))
    )
    return stack_series(table, next(with_densities, choices[0]), "component") or table


def actuals_with_periods_as_rows(table: Table) -> Table:
    """Turn columns that are named by periods into rows, unless a column of dates shows them to be releases."""
    periods = period_names(table.names)
    if not periods or (table.names != periods and with_lone_date(table.without(periods)).find(*names.DATE)):
        return table
    return table.melted(periods, "date", "value")


def forecasts_with_periods_as_rows(table: Table, named: Collection[str]) -> Table:
    """Turn columns that are named by periods into rows.

    Each row of such a table is a quantile, a draw, a bin or a parameter. `named` are the labels of rows to which the
    user has given a role.
    """
    periods = period_names(table.names)
    others = table.without(periods)
    if not periods or others.find("value", *names.HORIZON, *names.TARGET_DATE):
        return table
    *edges, probability = histogram.COLUMNS
    if all(others.find(*edge) for edge in edges) and not others.find(*probability):
        return table.melted(periods, names.TARGET_DATE[0], probability[0])
    is_long = others.find(*quantiles.LEVEL, *draws.DRAW) or hub.is_hub(others)
    if has_densities(others) and not is_long:
        return table
    key = None if is_long else _key_column(others, named)
    if not is_long and (key is None or _are_row_numbers(others.labels(key)[1])):
        table, key = _numbered_as_draws(table, periods, key), None
    long = table.melted(periods, names.TARGET_DATE[0], "value")
    return long if key is None else long.spread(key, "value")


def _is_dated(table: Table, parts: list[str]) -> bool:
    """Return whether other columns already date the rows, so that these parts of a date add nothing."""
    others = table.without(parts)
    if others.find(*names.DATE) or (others.find(*names.ORIGIN) and others.find(*names.HORIZON)):
        return True
    known = {others.find(name) for name in (*names.ORIGIN, *names.VINTAGE)}
    return any(
        table.count_distinct(name, *parts) == table.count_distinct(name)
        for name in set(others.unique_names) - known
        if holds_dates(others, name)
    )


def _key_column(others: Table, named: Collection[str]) -> str | None:
    """Return the column that says which part of a density each row is, judged by its labels or else by its place."""
    times = {others.find(name) for name in (*names.ORIGIN, *names.VINTAGE, *names.DATE)}
    candidates = [name for name in others.names if name not in times and not holds_dates(others, name)]
    varying = [name for name in reversed(candidates) if len(others.labels(name)[1]) > 1]
    given = set(map(column_key, named))
    for name in varying + candidates:
        labels = [text for text in others.labels(name)[1] if not text.isdecimal()]
        if percentile_levels(labels) or any(
            roles.is_role(text) or column_key(text) in given for text in labels
        ):
            return name
    are_distinct = others.count_distinct(*others.names) == len(others)
    numbered = [name for name in varying if others.holds_numbers(name)]
    return next(iter(numbered or varying), None) if are_distinct else None


def _are_row_numbers(labels: list[str]) -> bool:
    """Return whether the labels are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(labels == [str(first + n) for n in range(len(labels))] for first in (0, 1))


def _numbered_as_draws(table: Table, periods: list[str], key: str | None) -> Table:
    """Mark rows without labels as draws, unless they are in order of size and so could be quantiles."""
    values = np.column_stack([table.numbers(name, missing=True) for name in periods])
    steps = np.diff(values, axis=0)
    if not ((steps < 0).any() and (steps > 0).any()):
        advice = (
            f"Use {argument('columns', {'quantile': key})} or {argument('columns', {'draw': key})}."
            if key
            else "Add a column quantile with their levels, or a column draw with their numbers."
        )
        raise table.error(f"its rows are in order of size, and could be quantiles or draws. {advice}")
    if key is None:  # the numbers start again under each label, so that two series show as duplicates
        labels = table.combinations(table.without(periods).names)
        numbers = pd.Series(labels).groupby(labels).cumcount().to_numpy()
        table = table.with_column("draw", numbers, list(map(str, range(numbers.max() + 1))))
    return table.renamed({key or "draw": "draw"}).with_remark("Each row of the table is taken for a draw")
