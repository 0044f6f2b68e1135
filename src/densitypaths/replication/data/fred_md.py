"""Assemble the series from which the FRED-MD application draws its pairs."""

from dataclasses import replace

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.readers import read_fred_md
from densitypaths.replication.data.sample import Sample, clean_series, describe_gaps, record_of
from densitypaths.replication.data.series_tables import GROUPS, FredMdSeries
from densitypaths.replication.data.source import DataFile

# A series this many months behind the file's last row is late; one further behind is discontinued.
LONGEST_DELAY = 6


def fred_md_panel(
    file: DataFile, listed: list[FredMdSeries], sample: Sample
) -> tuple[pd.DataFrame, list[Record]]:
    """Return the levels of the listed series that are complete over the sample, and a record of every series."""
    levels, codes_in_file = read_fred_md(file)
    if levels.index[0] > sample.start:
        raise InputError(f"{file.name} begins in {levels.index[0]}, after the sample's start {sample.start}.")
    columns = {series.name: _find_column(levels, series) for series in listed}
    listed = [series for series in listed if columns[series.name] or not series.optional]
    needed = [columns[series.name] for series in listed if series.group and columns[series.name]]
    last_available = levels.index[-1] if sample.end else _last_common_month(levels[needed])
    end = sample.last_period(last_available, file.name)

    kept, records = {}, []
    for series in listed:
        column = columns[series.name]
        if column is None:
            record = Record(series.name, "missing", note=f"not in FRED-MD {file.vintage}")
        else:
            values, notes = clean_series(levels[column], series.code, end)
            if column != series.name.upper():
                notes.insert(0, f"read from {series.former_name}, its predecessor")
            if codes_in_file.get(column, series.code) != series.code:
                notes.append(f"the file's code is {codes_in_file[column]}; the paper's is used")
            if gaps := describe_gaps(values, sample.start, end):
                notes.append(f"no usable value in {gaps}")
            elif series.group:
                kept[series.name] = values
            status = "dropped" if gaps else "used"
            record = replace(record_of(series.name, status, file, values), note="; ".join(notes))
        if series.group is None:
            record = replace(record, status="dropped", note=f"excluded by the paper: {series.excluded}")
        description = GROUPS[series.group] if series.group else ""
        records.append(replace(record, code=series.code, group=series.group, description=description))

    unlisted = levels.columns.difference([column for column in columns.values() if column])
    for column in unlisted:
        record = record_of(column, "dropped", file, levels[column][:end])
        records.append(replace(record, code=codes_in_file.get(column), note="not in the paper's vintage"))

    for group, description in GROUPS.items():
        statuses = {record.status for record in records if record.group == group}
        if statuses and "used" not in statuses:
            raise InputError(
                f"{file.name}: no series of group {group} ({description.lower()}) "
                f"is complete from {sample.start} to {end}."
            )
    return pd.DataFrame(kept), records


def _find_column(levels: pd.DataFrame, series: FredMdSeries) -> str | None:
    """Return the column that holds the series, under its present name or its former one."""
    for name in (series.name.upper(), series.former_name.upper()):
        if name in levels:
            return name
    return None


def _last_common_month(levels: pd.DataFrame) -> pd.Period:
    """Return the last month for which every series that is still published has a value."""
    last_row = levels.index[-1]
    ends = [series.last_valid_index() for _, series in levels.items()]
    return min((end for end in ends if end and end >= last_row - LONGEST_DELAY), default=last_row)
