"""Explain duplicate rows: find every column that tells them apart, and the option that each calls for."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError, listed
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.loading.labels import how_to_choose
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import combined_error
from densitypaths.forecaster.reading.schema import names, roles
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.layouts.draws import LongDraws, numbers_draws
from densitypaths.forecaster.reading.schema.time_columns import (
    counts_horizons,
    holds_years_of_origins,
    may_hold_dates,
    tells_time,
)
from densitypaths.forecaster.time.periods import read_interval

Describe = Callable[[int], str]  # says which forecast or period a row is for


def duplicate_forecasts(
    schema: Schema, table: Table, keys: Ints, describe: Describe, options: Options
) -> InputError:
    """Return the error for rows of forecasts that have the same `keys`."""
    errors = _explain_forecasts(schema, table, keys, describe, options)
    return combined_error(errors) if errors else _plain_duplicate(table, keys, describe)


def _explain_forecasts(
    schema: Schema, table: Table, keys: Ints, describe: Describe, options: Options
) -> list[InputError]:
    """Return an error for each option that rows with the same `keys` call for."""
    times, layout = schema.times, schema.layout
    unused = {*schema.unused, times.vintage} - {layout.point_column}
    candidates = [
        name for name in table.unique_names if name in unused and column_key(name) not in ("mean", "median")
    ]
    # Rounds may differ in their labels too, such as the name of the report, and are one series all the same.
    found = list(
        _distinguishing_columns(table, keys, candidates, times.target, times_first=times.origin is None)
    )
    errors, labels = [], {}
    for name, rows, is_time in found:
        pair, written = table.take(rows), table.as_written(name)
        if is_time:
            advice = _advice_on_time(pair, name)
        elif isinstance(layout, LongDraws) and table.missing(layout.columns[0]).all():
            advice = f"If it numbers the draws, use {argument('columns', {'draw': written})}."
        elif numbers_draws(table, name):
            advice = "If it numbers draws, give those alone, in the columns draw and value."
        else:
            labels[name] = rows
            continue
        errors.append(_error(table, {name: rows}, describe, advice))
    if labels:
        errors.append(_error(table, labels, describe, how_to_choose(list(labels), options.by)))
    return errors


def check_one_series(schema: Schema, options: Options, is_unreadable: bool) -> None:
    """Refuse a table that holds several series.

    Duplicate rows normally show this once the forecasts are dated. If the table `is_unreadable` for other reasons,
    its texts are compared instead, so that one error can ask for all that it needs.
    """
    if not (is_unreadable or schema.layout.series_columns):
        return
    table = schema.table.take(schema.in_window)
    mixed = [name for name in schema.layout.series_columns if len(table.labels(name)[1]) > 1]
    key = [name for name in [schema.layout.key_column] if name and table.find(name)]
    if is_unreadable and not mixed and schema.is_dated and schema.has_densities:
        keys = table.combinations(schema.times.present + key)
        if errors := _explain_forecasts(schema, table, keys, lambda _: "the same time", options):
            raise combined_error(errors)
    elif is_unreadable and not mixed:
        mixed = _label_columns(schema, table, key)
    if mixed:
        several = " and ".join(
            f"more than one {name} ({listed(table.labels(name)[1], quoted=True)})" for name in mixed
        )
        raise table.error(f"holds {several}. {how_to_choose(mixed, options.by)}")


def _label_columns(schema: Schema, table: Table, key: list[str]) -> list[str]:
    """Return the columns of words that tell rows of the same time apart, in a table whose roles are not all known."""
    unused = [name for name in table.unique_names if name in schema.unused]
    times = schema.times.present + [name for name in unused if tells_time(table, name)]
    if not schema.is_dated and len(times) < 2:
        return []
    labels: list[str] = []
    for name in unused:
        first, known = table.cell(name, 0), times + key + labels
        is_label = first[:1].isalpha() and not roles.is_role(first)
        if is_label and table.tells_apart(name, known):
            labels.append(name)
    return labels


def duplicate_actuals(
    table: Table, used: list[str], keys: Ints, describe: Describe, forecasts: Table, options: Options
) -> InputError:
    """Return the error for rows of actuals that have the same `keys`. `used` are the date and the values' columns."""
    date, taken = used[0], {table.find(name) for name in (*used, names.OBSERVED)}
    candidates = [name for name in table.unique_names if name not in taken]
    errors = []
    for name, rows, is_time in _distinguishing_columns(table, keys, candidates, date, times_first=False):
        pair = table.take(rows)
        if not is_time and forecasts.find(name):
            advice = how_to_choose([name], options.by)
        elif not is_time:  # the forecasts cannot be split by it
            advice = f"Choose one with {argument('select', {name: ...})}."
        elif counts_horizons(pair, name) or _comes_before(pair, name, date):
            advice = "Their values differ, so keep only the one that is the outcome."
        elif may_hold_dates(pair, name):
            as_vintage = argument("columns", {"vintage": table.as_written(name)})
            advice = f"If it says when each value was released, use {as_vintage}."
        else:
            advice = _advice_on_time(pair, name)
        errors.append(_error(table, {name: rows}, describe, advice))
    return combined_error(errors) if errors else _plain_duplicate(table, keys, describe)


def _distinguishing_columns(
    table: Table, keys: Ints, candidates: list[str], date: str | None, times_first: bool
) -> Iterator[tuple[str, list[int], bool]]:
    """Yield columns until they tell all rows apart: each with two rows that it separates, and whether it is a time."""
    while rows := _first_repeat(keys):
        pair = table.take(rows)
        differing = [name for name in candidates if len(pair.labels(name)[1]) > 1]
        times = [
            name for name in differing if tells_time(pair, name) or holds_years_of_origins(table, name, date)
        ]
        times.sort(key=lambda name: counts_horizons(pair, name))
        labels = [name for name in differing if name not in times and not _is_fraction(pair.cell(name, 0))]
        labels.sort(key=lambda name: numbers_draws(pair, name))
        if not (ranked := times + labels if times_first else labels + times):
            return
        yield ranked[0], rows, ranked[0] in times
        codes, texts = table.labels(ranked[0])
        keys = pd.factorize(keys)[0] * len(texts) + codes


def _first_repeat(keys: Ints) -> list[int]:
    """Return the first row whose key an earlier row has, after that earlier row. The list is empty if there is none."""
    repeated = np.flatnonzero(pd.Series(keys).duplicated())
    return [int((keys == keys[repeated[0]]).argmax()), int(repeated[0])] if len(repeated) else []


def _error(table: Table, rows_by_column: dict[str, list[int]], describe: Describe, advice: str) -> InputError:
    differences = ", and rows with ".join(
        f"another {table.as_written(name)} ({listed(table.take(rows).labels(name)[1], quoted=True)})"
        for name, rows in rows_by_column.items()
    )
    row = next(iter(rows_by_column.values()))[1]
    return table.error(f"duplicate row for {describe(row)}, with {differences}. {advice}", row)


def _plain_duplicate(table: Table, keys: Ints, describe: Describe) -> InputError:
    first, second = _first_repeat(keys)
    return table.error(f"duplicate row for {describe(second)}; the first is {table.place(first)}.", second)


def _advice_on_time(pair: Table, name: str) -> str:
    def as_role(role: str) -> str:
        return argument("columns", {role: pair.as_written(name)})

    if counts_horizons(pair, name):
        return f"If it counts the horizons, use {as_role('horizon')}."
    if not may_hold_dates(pair, name):
        return "If it is a part of the date, write the whole date in one column."
    return (
        f"If it says when the forecasts were made, use {as_role('origin')}. "
        f"If it says what they are for, use {as_role('target_date')}."
    )


def _comes_before(pair: Table, name: str, date: str) -> bool:
    """Return whether a column's first date ends before the period of the outcome begins, as no release does."""
    own, period = read_interval(pair.cell(name, 0)), read_interval(pair.cell(date, 0))
    return bool(own and period and own[1] < period[0])


def _is_fraction(text: str) -> bool:
    return not text.isdecimal() and text.lstrip("-").replace(".", "", 1).replace(",", "", 1).isdecimal()
