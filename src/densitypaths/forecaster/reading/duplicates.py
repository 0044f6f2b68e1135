"""Two rows for one forecast or outcome: what tells them apart, and the advice that follows from it."""

import re

import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.labels import how_to_choose
from densitypaths.forecaster.reading.layouts import draws, hub
from densitypaths.forecaster.reading.time_columns import (
    counts_horizons,
    holds_years_of_rounds,
    may_hold_dates,
    tells_time,
    time_columns,
)

_SAMPLE_WORD = re.compile(
    r"(^|[\W_])(draw|sample|run|chain|iter|iteration|rep|replicate|member|sim|simulation|path|trajectory)($|[\W_])"
)


def with_whole_draw_numbers(table: Table) -> Table:
    """Draws may be numbered in several columns, such as chain and draw, or in another than the hub's own."""
    if not (own := _draw_column(table)):
        return table
    parts = [name for name in table.unique_names if name != own and _numbers_samples(table, name)]
    varying = [name for name in parts if len(table.labels(name)[1]) > 1]
    if not varying:
        return table
    times = [name for name in time_columns(table) if name]
    if table.combinations([*times, own]).max() + 1 == len(table):
        return table
    # Counted anew under each label, so that two series still show as duplicates.
    labels = [name for name in table.unique_names if name != own and not table.holds_numbers(name)]
    numbers = pd.Series(table.combinations([own, *varying])).groupby(table.combinations([*times, *labels]))
    codes = numbers.rank(method="dense").to_numpy(int) - 1
    numbered = table.with_column(own, codes, list(map(str, range(codes.max() + 1))))
    return numbered.with_remark(f"The draws of every {' and '.join(varying)} are taken together.")


def duplicate_error(
    table: Table, first: int, second: int, what: str, read: list[str], forecasts: Table | None = None
) -> InputError:
    """`read` are the columns that hold the numbers and times. With `forecasts`, the table holds their actuals."""
    pair, taken = table.take([first, second]), {table.find(name) for name in (*read, columns.OBSERVED)}
    differing = [name for name in table.unique_names if name not in taken and len(pair.labels(name)[1]) > 1]
    date = time_columns(table).target
    times = [
        name
        for name in differing
        if tells_time(pair, name) or (date and holds_years_of_rounds(table, name, date))
    ]
    others = [name for name in differing if name not in times and not _is_fraction(pair.cell(name, 0))]
    others.sort(key=lambda name: _numbers_samples(pair, name))
    # Rounds may differ in their labels too, such as the name of the report, and are one series all the same.
    lacks_origins = forecasts is None and not table.find(*columns.ORIGIN)
    times.sort(key=lambda name: counts_horizons(pair, name))
    if not (telling := times + others if lacks_origins else others + times):
        return table.error(f"duplicate row for {what}; the first is {table.place(first)}.", second)
    name, texts = telling[0], listed(pair.labels(telling[0])[1], quoted=True)
    if name in times:
        advice = _advice_on_time(pair, name, of_actuals=forecasts is not None)
    else:
        advice = _advice_on_labels(table, name, forecasts)
    cause = f"duplicate row for {what}, with another {table.as_written(name)} ({texts})."
    return table.error(f"{cause} {advice}", second)


def _advice_on_time(pair: Table, name: str, of_actuals: bool) -> str:
    def as_role(role: str) -> str:
        return argument("columns", {role: pair.as_written(name)})

    if counts_horizons(pair, name) and not of_actuals:
        return f"If it counts the horizons, use {as_role('horizon')}."
    if not may_hold_dates(pair, name):
        return "If it is a part of the date, write the whole date in one column."
    if of_actuals:
        return f"If it says when each value was released, use {as_role('vintage')}."
    return (
        f"If it says when the forecasts were made, use {as_role('origin')}. "
        f"If it says what they are for, use {as_role('target_date')}."
    )


def _advice_on_labels(table: Table, name: str, forecasts: Table | None) -> str:
    own = _draw_column(table)
    if own and table.missing(own).all():
        return f"If it numbers the draws, use {argument('columns', {'draw': table.as_written(name)})}."
    if _numbers_samples(table, name) and forecasts is None:
        return "If it numbers draws, give those alone, in the columns draw and value."
    if forecasts is not None and not forecasts.find(name):  # so they cannot be split by it
        return f"Choose one with {argument('select', {name: ...})}."
    return how_to_choose(name)


def _draw_column(table: Table) -> str | None:
    """The one that numbers the draws, in a table with a row for each."""
    if hub.recognises(table):
        return table.find("output_type_id") if table.cell("output_type", 0).casefold() == "sample" else None
    return table.find(*draws.DRAW) if table.find("value") else None


def _numbers_samples(table: Table, name: str) -> bool:
    is_named_so = _SAMPLE_WORD.search(column_key(name)) and not tells_time(table, name)
    return bool(is_named_so) and all(text.isdecimal() for text in table.labels(name)[1])


def _is_fraction(text: str) -> bool:
    return not text.isdecimal() and text.lstrip("-").replace(".", "", 1).replace(",", "", 1).isdecimal()
