"""Section 6.2: the series, and the months that are origins."""

import csv
from pathlib import Path

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations

LEADS = np.arange(1, 13)
OWN_SERIES = "CPIAUCSL"  # in the table of predictors, it stands for inflation's own first lag


def read_codes(predictors: str | Path) -> dict[str, int]:
    """Each predictor's transformation code."""
    with Path(predictors).open(encoding="utf-8-sig", newline="") as file:
        return {OWN_SERIES: 5} | {row["series"]: int(row["code"]) for row in csv.DictReader(file)}


def year_on_year(levels: Floats) -> Floats:
    """The log rate over twelve months, in per cent."""
    logs = np.log(levels)
    return 100 * np.concatenate([np.full(12, np.nan), logs[12:] - logs[:-12]])


def transformed(levels: Floats, code: int) -> Floats:
    """The codes of table A1: 1 is the level, 4 its log, and 5 the year-on-year rate."""
    return levels if code == 1 else np.log(levels) if code == 4 else year_on_year(levels)


def origin_rows(data: Observations, design: InflationDesign) -> Ints:
    """The latest origin is the last that a year of outcomes follows."""
    if design.last_origin == "latest":
        last = len(data.periods) - 1 - len(LEADS)
    else:
        last = data.position(design.last_origin, "last_origin")
    return np.arange(data.position(design.first_origin, "first_origin"), last + 1)
