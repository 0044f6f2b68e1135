"""The sample period of an application, and the treatment of series that have gaps in it."""

import re
from dataclasses import dataclass

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.source import LATEST, DataFile

LOG_CODES = (4, 5, 6)  # the transformation codes that take a logarithm
PERIODS_LISTED = 3  # in a message; more are summarised
PERIOD_FORMS = {"M": (r"[12]\d{3}-(0[1-9]|1[0-2])", "1985-12"), "Q": (r"[12]\d{3}Q[1-4]", "1993Q1")}


@dataclass(frozen=True)
class Sample:
    """The periods that an application needs."""

    start: pd.Period
    end: pd.Period | None  # None: as far as the data go

    def last_period(self, available: pd.Period, data_name: str) -> pd.Period:
        """Return the sample's last period, and check it against the last that is `available` in the data."""
        if available < (self.end or self.start):
            raise InputError(
                f"{data_name} ends in {available}, but the sample runs from {self.start} to "
                f"{self.end or LATEST}. Use a later vintage, or an earlier sample."
            )
        return self.end or available


def parse_period(name: str, value: object, frequency: str, *alternatives: str) -> pd.Period | None:
    """Parse the setting `name` as a period. Return None if its value is one of the words in `alternatives`."""
    if value in alternatives:
        return None
    form, example = PERIOD_FORMS[frequency]
    if not re.fullmatch(form, str(value)):
        allowed = " or ".join([f"written like {example}", *map(repr, alternatives)])
        raise InputError(f"The setting {name} must be {allowed}, not {value!r}.")
    return pd.Period(value, frequency)


def parse_sample(start: object, end: object, frequency: str) -> Sample:
    sample = Sample(parse_period("start", start, frequency), parse_period("end", end, frequency, LATEST))
    if sample.end and sample.end < sample.start:
        raise InputError(f"The setting end ({end}) is before start ({start}).")
    return sample


def clean_series(series: pd.Series, code: int, end: pd.Period) -> tuple[pd.Series, list[str]]:
    """Return the series up to `end`, ready for its transformation `code`, with a note on each change.

    A single missing month becomes the mean of its two neighbours. Under a logarithm, a value that is not positive
    becomes missing.
    """
    notes = []
    # Two observed months must precede the gap, so that the early, quarterly part of a series is not interpolated.
    neighbours_mean = ((series.shift(1) + series.shift(-1)) / 2).where(series.shift(2).notna())
    interpolated = (series.isna() & neighbours_mean.notna())[:end]
    series = series[:end].fillna(neighbours_mean)
    if interpolated.any():
        notes.append(f"interpolated {list_periods(interpolated)}")
    if code in LOG_CODES and (series <= 0).any():
        notes.append(f"zero or negative under a log in {list_periods(series <= 0)}")
        series = series.where(series > 0)
    return series, notes


def describe_gaps(series: pd.Series, start: pd.Period, end: pd.Period) -> str:
    """List for a message the periods from `start` to `end` that have no value. The text is empty if none."""
    return list_periods(series.reindex(pd.period_range(start, end)).isna())


def list_periods(chosen: pd.Series) -> str:
    """List for a message the periods at which a Boolean series is true."""
    periods = chosen.index[chosen.to_numpy()]
    if len(periods) <= PERIODS_LISTED:
        return ", ".join(map(str, periods))
    return f"{len(periods)} periods from {periods[0]} to {periods[-1]}"


def record_of(name: str, status: str, file: DataFile, series: pd.Series) -> Record:
    """Return the row of the provenance table for a series that was read from this file."""
    return Record(
        series=name,
        status=status,
        source=file.source,
        file=file.name,
        vintage=file.vintage,
        paper_vintage=file.is_the_papers,
        sha256=file.sha256,
        first=str(series.first_valid_index() or ""),
        last=str(series.last_valid_index() or ""),
    )
