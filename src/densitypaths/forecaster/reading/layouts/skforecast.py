"""skforecast's backtests, which number each forecast's rows by `fold` and name no origin."""

import numpy as np
import pandas as pd

from densitypaths.files.dates import read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns


def with_horizons(table: Table, frequency: str | None, date_order: str | None) -> Table:
    """A fold's first date is horizon 1."""
    date = table.find(*columns.DATE, "column 1")  # the index has no name
    if not (date and table.find("fold")) or table.find(*columns.ORIGIN, *columns.HORIZON):
        return table
    table.require(~table.missing("fold"), "fold is missing.")
    periods = pd.Series(read_dates(table, date, date_order, frequency).in_calendar(frequency)[1])
    horizons = periods - periods.groupby(table.labels("fold")[0]).transform("min") + 1
    distinct, codes = np.unique(horizons, return_inverse=True)
    dated = table.without(["fold"]).renamed({date: columns.TARGET_DATE[0]})
    return dated.with_column(columns.HORIZON[0], codes, [str(horizon) for horizon in distinct])
