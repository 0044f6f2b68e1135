"""The record of where each series came from, and how the data differ from the paper's."""

import hashlib
from dataclasses import asdict, dataclass
from typing import NamedTuple

import pandas as pd

from densitypaths.errors import listed
from densitypaths.replication.data import folder
from densitypaths.replication.data.source import COPY, NOT_IN_THE_REFERENCE, PAPER_FRED_MD, UNDATED

NAMES_SHOWN = 4  # in a message; the rest are counted
# Enough to detect any revision, and few enough to survive a spreadsheet and another machine's rounding.
DIGITS_HASHED = 10
# How the note begins on a series whose pinned copy was sought, and which came from another file.
NOT_PINNED = "not the pinned copy"


@dataclass(frozen=True)
class Record:
    """A row of the provenance table. docs/data.md describes the columns."""

    series: str
    status: str
    source: str = ""
    file: str = ""
    vintage: str = ""
    paper_vintage: bool = False
    sha256: str = ""
    first: str = ""
    last: str = ""
    code: int | None = None
    group: int | None = None
    description: str = ""
    note: str = ""


class Substitute(NamedTuple):
    """How a dataset differs from the paper's, in whole sentences."""

    dataset: str
    difference: str


def provenance_table(dataset: str, records: list[Record], observations: pd.DataFrame) -> pd.DataFrame:
    """Tabulate the records, adding the dataset's name and the hash of its observations to every row."""
    table = pd.DataFrame([{"dataset": dataset, **asdict(record)} for record in records])
    return table.astype({"code": "Int64", "group": "Int64"}).assign(
        numbers_sha256=numbers_sha256(observations)
    )


def numbers_sha256(observations: pd.DataFrame) -> str:
    """Hash the periods, the series' names and their values, whatever the order of the columns."""
    lines = [",".join(map(str, observations.index))]
    for name in sorted(observations.columns):
        values = (observations[name] + 0.0).tolist()  # the sum turns -0 into 0
        lines.append(",".join([name, *(f"{value:.{DIGITS_HASHED}g}" for value in values)]))
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def substitutes(provenance: pd.DataFrame) -> list[Substitute]:
    """List the datasets that are known to differ from the paper's or from the pinned copies."""
    found = []
    for dataset, rows in provenance.groupby("dataset", sort=False):
        if difference := _known_differences(rows):
            found.append(Substitute(str(dataset), difference))
    return found


def advice(provenance: pd.DataFrame) -> str:
    """Tell the user how to get the reference run's data, for all the datasets in the table at once.

    The text is empty if no dataset is known to differ from the paper's.
    """
    files_to_save, has_users_file, differs = [], False, False
    for dataset, rows in provenance.groupby("dataset", sort=False):
        if _known_differences(rows):
            differs = True
            files_to_save += _files_to_save(str(dataset), rows)
            has_users_file |= _is_users_substitute(rows).any()

    sentences = []
    if files_to_save:
        files = " and ".join(dict.fromkeys(files_to_save))
        sentences.append(
            f"With internet, the default data settings and {folder.SOURCES_VARIABLE} unset, run again with "
            "`--forcerun dataset` (after a server's rate limit, wait half an hour first). "
            f"Or save {files} in a folder, and name it in {folder.FOLDER_VARIABLE}."
        )
    if has_users_file:
        sentences.append("For a pinned copy in place of your own file, take yours out of the data folder.")
    if differs and not sentences:
        return f"The reference run is also without {', '.join(NOT_IN_THE_REFERENCE)}."
    return " ".join(sentences)


def _files_to_save(dataset: str, provenance: pd.DataFrame) -> list[str]:
    """Name the files that a local data folder would need, for one dataset that differs from the paper's."""
    if dataset == "growth":
        return [f"{folder.GROWTH_WORKBOOK} (from {folder.GROWTH_PAGE})"]
    files = []
    if dataset == "fred_md" or _other_vintage(provenance).any():
        files.append(f"{folder.FRED_MD_FOLDER}/{PAPER_FRED_MD}.csv (from {folder.FRED_MD_PAGE})")
    missing = (provenance["status"] == "missing") & ~provenance["series"].isin(NOT_IN_THE_REFERENCE)
    replaced = _not_pinned(provenance) & ~_is_users_substitute(provenance)
    if dataset == "inflation" and (missing | replaced).any():
        files.append(f"each pinned copy as {folder.SERIES_FOLDER}/<ID>.csv (docs/data.md lists them)")
    return files


def _is_users_substitute(provenance: pd.DataFrame) -> pd.Series:
    """Mark the series for which a file of the user's took the place of the pinned copy."""
    return _not_pinned(provenance) & (provenance["source"] == "local") & (provenance["vintage"] == UNDATED)


def _known_differences(provenance: pd.DataFrame) -> str:
    return f"{departures(provenance)} {_describe_unpinned(provenance)}".strip()


def caveat(provenance: pd.DataFrame) -> str:
    """Say how the data differ, or may differ, from the paper's. The text is empty if they do not."""
    sentences = [_known_differences(provenance)]
    if count := int(_unverifiable(provenance).sum()):
        sentences.append(f"Vintage unverified: {count} FRED series.")
    return " ".join(filter(None, sentences))


def departures(provenance: pd.DataFrame) -> str:
    """Describe the known differences from the paper's data. The text is empty if there are none."""
    other = provenance[_other_vintage(provenance)]
    inputs = [f"{_file_label(row.file, row.vintage)} ({row.source})" for row in other.itertuples()]
    # A dropped series without a group is one that the paper leaves out too.
    lost = (provenance["status"] == "dropped") & provenance["group"].notna()
    lists = {
        "Not the paper's vintage": inputs,
        "Missing": provenance.loc[provenance["status"] == "missing", "series"].tolist(),
        "Dropped": provenance.loc[lost, "series"].tolist(),
    }
    return " ".join(
        f"{title}: {listed(dict.fromkeys(names), NAMES_SHOWN)}." for title, names in lists.items() if names
    )


def describe_substitute(source: str, vintage: str) -> str:
    """Say what was read in place of a series' pinned copy."""
    if _is_fred_md(vintage):
        return f"its column in FRED-MD {vintage}"
    return "your own file" if source == "local" else "a download from FRED"


def _describe_unpinned(provenance: pd.DataFrame) -> str:
    """Name the series that were not read from their pinned copy, and what replaced each."""
    names = [
        f"{row.series} (replaced by {describe_substitute(row.source, row.vintage)})"
        for row in provenance[_not_pinned(provenance)].itertuples()
    ]
    return f"Not the pinned copy: {listed(dict.fromkeys(names), NAMES_SHOWN)}." if names else ""


def _file_label(file_name: str, vintage: str) -> str:
    return f"FRED-MD {vintage}" if _is_fred_md(vintage) else file_name


def _is_fred_md(vintage: str) -> bool:
    """Tell whether a vintage is one of FRED-MD, the only kind that begins with a year."""
    return str(vintage)[:1].isdigit()


def _not_pinned(provenance: pd.DataFrame) -> pd.Series:
    return provenance["note"].astype(str).str.startswith(NOT_PINNED, na=False)


def _other_vintage(provenance: pd.DataFrame) -> pd.Series:
    """Mark the series that were used, and are known to be of another vintage than the paper's."""
    used = provenance["status"] == "used"
    return used & ~provenance["paper_vintage"].astype(bool) & ~_unverifiable(provenance)


def _unverifiable(provenance: pd.DataFrame) -> pd.Series:
    """Mark the single series of Inflation-at-Risk, for which the paper states no vintage to check against."""
    is_single_series = provenance["vintage"].astype(str).str.startswith((UNDATED, COPY), na=False)
    return (provenance["dataset"] == "inflation") & is_single_series
