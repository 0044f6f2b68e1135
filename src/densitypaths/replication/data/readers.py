"""Parse FRED-MD, a single FRED series, and Adrian, Boyarchenko and Giannone's workbook."""

import re

import numpy as np
import pandas as pd

from densitypaths.files.dates import frequency_name, read_periods
from densitypaths.files.opening import Table, read_table
from densitypaths.replication.data.folder import GROWTH_SERIES
from densitypaths.replication.data.source import DataFile

DATE_COLUMNS = ("sasdate", "observation_date", "date", "period")
# An optional sign, then a digit or a decimal mark, and no letter but the e of an exponent.
NUMBER_LIKE = re.compile(r"\W?[\d.,][^a-df-z]*")


def read_fred_md(file: DataFile) -> tuple[pd.DataFrame, dict[str, int]]:
    """Return the monthly levels, and the transformation codes if the file has them. Names are in upper case."""
    table = read_table(
        file.content,
        name=file.name,
        is_header=lambda keys: len(keys) > 2 and any(key in DATE_COLUMNS for key in keys),
        expected="FRED-MD's sasdate and series names",
    )
    date_column = _date_column(table)
    names = [name for name in table.names if name != date_column and not _holds_remarks(table, name)]
    # The date column also labels the row of transformation codes, and in FRED-QD a row of factors.
    labels = np.array([text.lower().rstrip(": ") for text in table.text(date_column)])
    is_codes = labels == "transform"
    data = table.take(~is_codes & (labels != "factors"))
    levels = _by_period(data, date_column, {name.upper(): name for name in names})
    if "factors" in labels or frequency_name(levels.index) == "quarterly":
        raise table.error("this is FRED-QD, the quarterly database; the studies need the monthly FRED-MD.")
    _require_frequency(table, levels, ("monthly",))
    code_rows = table.take(is_codes)
    codes = {}
    for name in names:
        cells = code_rows.numbers(name, missing=True)
        if len(cells) and np.isfinite(cells[0]):
            codes[name.upper()] = int(cells[0])
    return levels, codes


def read_series(file: DataFile, series_id: str, frequencies: tuple[str, ...] = ()) -> pd.Series:
    """Read a download from FRED or ALFRED, or a table of `date` and `value`.

    If `frequencies` are given, the series must have one of them.
    """
    is_value_column = re.compile(rf"{re.escape(series_id)}(_\d{{8}})?|value", re.IGNORECASE).fullmatch
    table = read_table(
        file.content,
        name=file.name,
        is_header=lambda keys: any(map(is_value_column, keys)) and any(key in DATE_COLUMNS for key in keys),
        expected=f"a date column and {series_id}",
    )
    columns = list(filter(is_value_column, table.names))
    if len(columns) != 1:
        raise table.error(f"one column must hold {series_id}; the columns are {', '.join(table.names)}.")
    frame = _by_period(table, _date_column(table), {series_id: columns[0]})
    if frequencies:
        _require_frequency(table, frame, frequencies)
    return frame[series_id]


def read_growth_workbook(file: DataFile) -> pd.DataFrame:
    """Return the quarterly columns `growth` and `nfci` of the workbook."""
    table = read_table(
        file.content,
        name=file.name,
        is_header=lambda keys: all(series_id.lower() in keys for series_id in GROWTH_SERIES.values()),
        expected=" and ".join(GROWTH_SERIES.values()),
    )
    frame = _by_period(table, _date_column(table), GROWTH_SERIES)
    _require_frequency(table, frame, ("quarterly",))
    return frame


def _holds_remarks(table: Table, column: str) -> bool:
    """Tell whether the column holds only text, and no cell that looks like a number."""
    _, distinct_texts = table.labels(column)
    return not any(NUMBER_LIKE.fullmatch(text.lower()) for text in distinct_texts)


def _date_column(table: Table) -> str:
    return table.find(*DATE_COLUMNS) or table.names[0]


def _by_period(table: Table, date_column: str, columns: dict[str, str]) -> pd.DataFrame:
    """Return the columns, indexed by consecutive periods from the first observation to the last.

    `columns` maps each name in the result to a column of the table.
    """
    values = {name: table.numbers(column, missing=True) for name, column in columns.items()}
    if all(np.isnan(column).all() for column in values.values()):
        raise table.error("there are no observations.")
    periods = read_periods(table, date_column)
    if periods.has_duplicates:
        row = periods.duplicated().argmax()
        raise table.error(f"{periods[row]} appears twice.", row)
    frame = pd.DataFrame(values, periods).dropna(how="all")
    return frame.reindex(pd.period_range(frame.index.min(), frame.index.max()))


def _require_frequency(table: Table, frame: pd.DataFrame, allowed: tuple[str, ...]) -> None:
    if (found := frequency_name(frame.index)) not in allowed:
        raise table.error(f"the data are {found}, but must be {' or '.join(allowed)}.")
