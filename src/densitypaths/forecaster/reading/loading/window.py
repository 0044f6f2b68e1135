"""Set aside the rows whose origin lies outside `since` and `until`, so that a fault in them stops nothing."""

import numpy as np

from densitypaths.files.calendars import Frequency
from densitypaths.files.dates import read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import unless_faulty
from densitypaths.forecaster.time.periods import ends_before, read_interval


def rows_in_window(table: Table, origin_column: str | None, options: Options) -> np.ndarray:
    """Return a mask that is False where the origin plainly lies outside. If no row would be left, all are kept.

    This is a first, rough cut by the text of the dates. The exact one follows once the calendar is known.
    """
    everything = np.ones(len(table), bool)
    if origin_column is None or (options.since is None and options.until is None):
        return everything
    codes, texts = table.labels(origin_column)
    if options.date_order or None in map(read_interval, texts):
        # The column as a whole may show what 01/02/2030 is.
        dates = unless_faulty(read_dates, table, origin_column, options.date_order)
        if dates and dates.unit == Frequency.DAILY:
            texts = list(map(str, dates.moments.astype("datetime64[D]")))
    is_outside = np.array(
        [ends_before(text, options.since) or ends_before(options.until, text) for text in texts]
    )
    return everything if is_outside.all() else ~is_outside[codes]
