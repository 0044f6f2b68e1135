"""Section 6.2: the transformations of the series, and the forecast origins."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations

MONTHS_AHEAD = np.arange(1, 13)
OWN_SERIES = "CPIAUCSL"  # in the table of predictors, it stands for the lags of inflation itself
LEVEL, LOG, YEAR_ON_YEAR = 1, 4, 5  # the transformation codes of table A1


def year_on_year(levels: Floats) -> Floats:
    """Return the change in the logarithm over twelve months, in per cent."""
    logs = np.log(levels)
    return 100 * np.concatenate([np.full(12, np.nan), logs[12:] - logs[:-12]])


def transformed(levels: Floats, code: int) -> Floats:
    """Apply a transformation code of table A1."""
    if code == LEVEL:
        return levels
    if code == LOG:
        return np.log(levels)
    return year_on_year(levels)


def origin_rows(data: Observations, design: InflationDesign) -> Ints:
    """Return the rows of the data that are origins. "latest" is the last month that a year of outcomes follows."""
    if design.last_origin == "latest":
        last = len(data.periods) - 1 - len(MONTHS_AHEAD)
    else:
        last = data.position(design.last_origin, "last_origin")
    return np.arange(data.position(design.first_origin, "first_origin"), last + 1)
