"""The span that a study needs, and the rules for series that do not fill it."""

import re
from dataclasses import dataclass

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.source import LATEST, DataFile

LOG_CODES = (4, 5, 6)
PERIOD_FORMS = {"M": (r"[12]\d{3}-(0[1-9]|1[0-2])", "1985-12"), "Q": (r"[12]\d{3}Q[1-4]", "1993Q1")}


@dataclass(frozen=True)
class Sample:
    start: pd.Period
    end: pd.Period | None  # None: as far as the data go

    def last_period(self, available: pd.Period, what: str) -> pd.Period:
        """Where the sample ends, given where the data do."""
        if available < (self.end or self.start):
            raise InputError(
                f"{what} ends in {available}, but the sample runs from {self.start} to "
                f"{self.end or LATEST}. Use a later vintage, or an earlier sample."
            )
        return self.end or available


def parse_period(name: str, value: object, frequency: str, *alternatives: str) -> pd.Period | None:
    """None if the value is one of the alternatives."""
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


def mend(series: pd.Series, code: int, end: pd.Period) -> tuple[pd.Series, list[str]]:
    """The series up to `end`, with lone missing months interpolated and no value that lacks its log."""
    notes = []
    # Two months before the gap, so that a series is not mended where it is still quarterly.
    between = ((series.shift(1) + series.shift(-1)) / 2).where(series.shift(2).notna())
    lone = (series.isna() & between.notna())[:end]
    series = series[:end].fillna(between)
    if lone.any():
        notes.append(f"interpolated {list_periods(lone)}")
    if code in LOG_CODES and (series <= 0).any():
        notes.append(f"zero or negative under a log in {list_periods(series <= 0)}")
        series = series.where(series > 0)
    return series, notes


def unobserved(series: pd.Series, start: pd.Period, end: pd.Period) -> str:
    """The periods of the span without a value, for a message; empty if there is none."""
    return list_periods(series.reindex(pd.period_range(start, end)).isna())


def list_periods(chosen: pd.Series) -> str:
    periods = chosen.index[chosen.to_numpy()]
    if len(periods) <= 3:
        return ", ".join(map(str, periods))
    return f"{len(periods)} periods from {periods[0]} to {periods[-1]}"


def record_of(name: str, status: str, file: DataFile, series: pd.Series) -> Record:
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
