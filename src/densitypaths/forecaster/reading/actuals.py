"""The outcomes of one series."""

import numpy as np
import pandas as pd

from densitypaths.errors import warn
from densitypaths.files.dates import read_periods
from densitypaths.files.tables import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.sources import Format, how_to_choose, listed, same_label, selected


def read_actuals(table: Table, forecasts: Table, form: Format, column: str | None) -> pd.Series:
    """Values by period, named after their source. A label that all the forecasts share picks rows, or a column."""
    date = table.find(*columns.DATE) or columns.DATE[0]
    value = column or table.find(*columns.VALUE)
    others = [name for name in table.names if name not in (date, value)]
    shared = [name for name in others if forecasts.find(name)] if value or len(others) > 1 else []
    for name in shared:
        table = _matching(table, name, forecasts.labels(name)[1], date)
    if value is None:
        value = _value_column(table, [name for name in others if name not in shared], forecasts)

    periods = read_periods(table, date, frequency=form.frequency, order=form.date_order)
    if periods.freqstr == "M" and not form.frequency and periods.nunique() > 2:
        step = np.gcd.reduce(np.diff(np.unique(periods.asi8)))
        periods = periods.asfreq("Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M")
    if periods.has_duplicates:
        row = periods.duplicated().argmax()
        raise duplicate_error(
            table, (periods == periods[row]).argmax(), row, str(periods[row]), [date, value]
        )
    values = pd.Series(table.numbers(value, missing=True), periods, name=table.source).sort_index().dropna()
    if values.empty:
        raise table.error(f"the column {value} holds no number.")
    return values


def duplicate_error(table: Table, first: int, second: int, what: str, read: list[str]) -> Exception:
    """Where a column that was not read tells the two rows apart, the file holds several series."""
    pair, taken = table.take([first, second]), {table.find(name) for name in read}
    for name in table.names:
        if name not in taken and len(texts := pair.labels(name)[1]) > 1 and not _is_fraction(texts[0]):
            return table.error(
                f"duplicate row for {what}, with another {name} ({listed(texts)}). {how_to_choose(name)}",
                second,
            )
    return table.error(f"duplicate row for {what}; the first is {table.place(first)}.", second)


def _is_fraction(text: str) -> bool:
    return not text.isdecimal() and text.lstrip("-").replace(".", "", 1).replace(",", "", 1).isdecimal()


def _matching(table: Table, name: str, wanted: list[str], date: str) -> Table:
    if len(wanted) > 1:
        return table
    if len(part := selected(table, {name: wanted[0]})):
        return part
    mismatch = f"the forecasts' {name} is {wanted[0][:40]!r}, but here it is {listed(table.labels(name)[1])}."
    if len(table.labels(date)[1]) < len(table):
        raise table.error(mismatch)
    warn(f"{table.source}: {mismatch}")
    return table


def _value_column(table: Table, candidates: list[str], forecasts: Table) -> str:
    candidates = [name for name in candidates if table.holds_numbers(name)] or candidates
    if len(candidates) == 1:
        return candidates[0]
    labels = [forecasts.take([0]).labels(name)[1][0] for name in forecasts.names]
    named = [name for name in candidates if any(same_label(name, label) for label in labels)]
    if len(named) != 1:
        raise table.error(f"say with --actuals-column which column holds the outcomes: {listed(candidates)}.")
    return named[0]
