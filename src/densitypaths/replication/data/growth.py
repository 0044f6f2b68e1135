"""Assemble GDP growth and the index of financial conditions (NFCI) for Growth-at-Risk."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.files.dates import frequency_name
from densitypaths.replication.data.folder import GROWTH_SERIES
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.readers import read_growth_workbook, read_series
from densitypaths.replication.data.sample import Sample, describe_gaps, record_of
from densitypaths.replication.data.source import LATEST, PACKAGED, DataFile, Source, Unavailable
from densitypaths.replication.data.sources import find_growth_workbook, find_packaged, find_series

logger = logging.getLogger(__name__)

DESCRIPTIONS = {
    "growth": "Real GDP growth, annualised per cent (A191RL1Q225SBEA)",
    "nfci": "Chicago Fed National Financial Conditions Index, quarterly average (NFCI)",
}


def growth_panel(
    sources: Sequence[Source], vintage: str, sample: Sample
) -> tuple[pd.DataFrame, list[Record]]:
    """Return the two quarterly series, which must be complete over the sample, and a record of each."""
    found = _from_workbook(sources) if vintage == "paper" else _from_fred_series(sources, vintage)
    ends = []
    for name, (file, values) in found.items():
        if values.isna().all():
            raise InputError(f"{file.name}: {name} has no complete quarter.")
        ends.append(sample.last_period(values.last_valid_index(), f"{name} in {file.name}"))
    end = min(ends)
    records = []
    for name, (file, values) in found.items():
        if gaps := describe_gaps(values, sample.start, end):
            raise InputError(
                f"{file.name}: {name} is needed in every quarter from {sample.start} to {end}, "
                f"but is missing or incomplete in {gaps}."
            )
        record = record_of(name, "used", file, values[:end])
        records.append(replace(record, code=1, description=DESCRIPTIONS[name]))
    panel = pd.DataFrame({name: values for name, (_, values) in found.items()})
    return panel.reindex(pd.period_range(panel.index.min(), end)), records


def _from_workbook(sources: Sequence[Source]) -> dict[str, tuple[DataFile, pd.Series]]:
    """Read the paper's workbook. If no source has it, warn and read FRED's two series."""
    try:
        file = find_growth_workbook(sources)
    except Unavailable as error:
        logger.warning("%s\nUsing FRED's later vintage of its two series instead.", error)
        return _from_fred_series(sources, LATEST)
    return {name: (file, values) for name, values in read_growth_workbook(file).items()}


def _from_fred_series(sources: Sequence[Source], vintage: str) -> dict[str, tuple[DataFile, pd.Series]]:
    def find(series_id: str) -> DataFile:
        if vintage == PACKAGED:
            return find_packaged(sources, lambda source: source.series(series_id))
        return find_series(sources, series_id)

    growth, nfci = find(GROWTH_SERIES["growth"]), find(GROWTH_SERIES["nfci"])
    conditions = read_series(nfci, GROWTH_SERIES["nfci"], ("weekly", "quarterly"))
    if frequency_name(conditions.index) == "weekly":
        conditions = _quarterly_mean(conditions)
    return {
        "growth": (growth, read_series(growth, GROWTH_SERIES["growth"], ("quarterly",))),
        "nfci": (nfci, conditions),
    }


def _quarterly_mean(weekly: pd.Series) -> pd.Series:
    """Average the weeks that end in each quarter. The mean is NaN unless all of them are observed."""
    # One more week at each end shows whether the first and last quarters are complete.
    weekly = weekly.reindex(pd.period_range(weekly.index[0] - 1, weekly.index[-1] + 1))
    quarters = weekly.groupby(weekly.index.asfreq("Q", how="end"))
    return quarters.mean().where(quarters.count() == quarters.size())
