"""The names that the columns of time and of outcomes may have, in the form of `column_key`. The usual one is first."""

import re

from densitypaths.errors import listed
from densitypaths.files.table import MAX_COLUMNS_LISTED, Table

ORIGIN = ("origin", "reference_date", "origin_date", "forecast_date", "forecast_origin", "cutoff")
HORIZON = ("horizon", "h", "step", "lead")
TARGET_DATE = ("target_date", "target_end_date", "target_period", "ds")
DATE = ("date", "observation_date", "period", "time_period", *TARGET_DATE, "period_start_date")
VINTAGE = ("vintage", "vintage_date", "as_of", "realtime_start", "realtime_start_date", "release_date")
VINTAGE_END = ("realtime_end", "realtime_end_date")  # not needed, since the next release says the same
OBSERVED = "observed"  # in a table of forecasts, the outcome on the row of its forecast
VALUE = ("value", "observation", "actual", "obs_value", OBSERVED, "oracle_value")

# The labels that hold a series' name, where that name began the names of its columns.
PREFIX_LABELS = ("model", "component", "prefix")
# A column for one horizon, such as h1 or F28.
ONE_HORIZON = re.compile(r"(h|f|t ?\+|horizon|step|lead)[ _=]?\d+", re.IGNORECASE)


def columns_of(table: Table) -> str:
    """Return a phrase for an error that lists a table's columns, under the names that the user gave them."""
    written = dict.fromkeys(map(table.as_written, table.names))
    return f"the columns are {listed(written, MAX_COLUMNS_LISTED)}"
