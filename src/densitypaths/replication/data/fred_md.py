"""The panel of the FRED-MD pairs."""

from dataclasses import replace

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.readers import read_fred_md
from densitypaths.replication.data.sample import Sample, mend, record_of, unobserved
from densitypaths.replication.data.series_tables import GROUPS, FredMdSeries
from densitypaths.replication.data.source import DataFile

# A series this many months behind the file's last row is late; one further behind is discontinued.
LONGEST_DELAY = 6


def fred_md_panel(
    file: DataFile, listed: list[FredMdSeries], sample: Sample
) -> tuple[pd.DataFrame, list[Record]]:
    levels, codes = read_fred_md(file)
    if levels.index[0] > sample.start:
        raise InputError(f"{file.name} begins in {levels.index[0]}, after the sample's start {sample.start}.")
    listed = [series for series in listed if not series.optional or _column(levels, series)]
    columns = {series.name: _column(levels, series) for series in listed}
    wanted = [column for series in listed if series.group and (column := columns[series.name])]
    end = sample.last_period(levels.index[-1] if sample.end else _common_end(levels[wanted]), file.name)

    kept, records = {}, []
    for series in listed:
        column = columns[series.name]
        if column is None:
            record = Record(series.name, "missing", note=f"not in FRED-MD {file.vintage}")
        else:
            values, notes = mend(levels[column], series.code, end)
            if column != series.name.upper():
                notes.insert(0, f"read from {series.former_name}, its predecessor")
            if codes.get(column, series.code) != series.code:
                notes.append(f"the file's code is {codes[column]}; the paper's is used")
            if gaps := unobserved(values, sample.start, end):
                notes.append(f"no usable value in {gaps}")
            elif series.group:
                kept[series.name] = values
            record = replace(
                record_of(series.name, "dropped" if gaps else "used", file, values), note="; ".join(notes)
            )
        if series.group is None:
            record = replace(record, status="dropped", note=f"excluded by the paper: {series.excluded}")
        description = GROUPS[series.group] if series.group else ""
        records.append(replace(record, code=series.code, group=series.group, description=description))
    for column in levels.columns.difference([name for name in columns.values() if name]):
        record = record_of(column, "dropped", file, levels[column][:end])
        records.append(replace(record, code=codes.get(column), note="not in the paper's vintage"))

    for group, description in GROUPS.items():
        statuses = {record.status for record in records if record.group == group}
        if statuses and "used" not in statuses:
            raise InputError(
                f"{file.name}: no series of group {group} ({description.lower()}) "
                f"is complete from {sample.start} to {end}."
            )
    return pd.DataFrame(kept), records


def _column(levels: pd.DataFrame, series: FredMdSeries) -> str | None:
    return next((name.upper() for name in (series.name, series.former_name) if name.upper() in levels), None)


def _common_end(levels: pd.DataFrame) -> pd.Period:
    """The last month that has all series which are still published."""
    last = levels.index[-1]
    ends = [end for _, series in levels.items() if (end := series.last_valid_index())]
    return min((end for end in ends if end >= last - LONGEST_DELAY), default=last)
