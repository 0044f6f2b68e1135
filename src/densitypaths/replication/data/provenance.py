"""The record of where each series came from, and how the data differ from the paper's."""

import hashlib
from dataclasses import asdict, dataclass
from typing import NamedTuple

import pandas as pd

from densitypaths.replication.data import folder
from densitypaths.replication.data.source import PAPER_FRED_MD, UNDATED

NAMES_SHOWN = 4
# Enough to tell any revision, and few enough to survive a spreadsheet and another machine's rounding.
DIGITS_HASHED = 10


@dataclass(frozen=True)
class Record:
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
    """A dataset that is not the paper's. Both texts are whole sentences."""

    dataset: str
    difference: str
    remedy: str


def provenance_table(dataset: str, records: list[Record], observations: pd.DataFrame) -> pd.DataFrame:
    table = pd.DataFrame([{"dataset": dataset, **asdict(record)} for record in records])
    return table.astype({"code": "Int64", "group": "Int64"}).assign(
        numbers_sha256=numbers_sha256(observations)
    )


def numbers_sha256(observations: pd.DataFrame) -> str:
    """A hash of the periods, the series' names and their values, whatever the order of the columns."""
    lines = [",".join(map(str, observations.index))]
    for name in sorted(observations.columns):
        values = (observations[name] + 0.0).tolist()  # the sum turns -0 into 0
        lines.append(",".join([name, *(f"{value:.{DIGITS_HASHED}g}" for value in values)]))
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def substitutes(provenance: pd.DataFrame) -> list[Substitute]:
    """The datasets that are known to differ from the paper's, and how to get the paper's."""
    return [
        Substitute(str(dataset), difference, _remedy(str(dataset), rows))
        for dataset, rows in provenance.groupby("dataset", sort=False)
        if (difference := departures(rows))
    ]


def _remedy(dataset: str, provenance: pd.DataFrame) -> str:
    by_hand = []
    if dataset == "growth":
        by_hand.append(f"{folder.GROWTH_WORKBOOK} (from {folder.GROWTH_PAGE})")
    elif dataset == "fred_md" or _other_vintage(provenance).any():
        by_hand.append(f"{folder.FRED_MD_FOLDER}/{PAPER_FRED_MD}.csv (from {folder.FRED_MD_PAGE})")
    if dataset == "inflation" and (provenance["status"] == "missing").any():
        by_hand.append(
            f"{folder.SERIES_FOLDER}/<ID>.csv of each missing series (from {folder.SERIES_PAGE}/<ID>)"
        )
    return (
        f"Run again with internet, the default data settings and {folder.SOURCES_VARIABLE} unset. "
        f"Or save {' and '.join(by_hand)} in a folder, and name it in {folder.FOLDER_VARIABLE}."
    )


def caveat(provenance: pd.DataFrame) -> str:
    """How the data differ from the paper's, or may; empty if they do not."""
    sentences = [departures(provenance)]
    if count := int(_unverifiable(provenance).sum()):
        sentences.append(f"Vintage unverified: {count} FRED series.")
    return " ".join(filter(None, sentences))


def departures(provenance: pd.DataFrame) -> str:
    """The known differences from the paper's data; empty if there are none."""
    other = provenance[_other_vintage(provenance)]
    inputs = [
        f"{f'FRED-MD {row.vintage}' if str(row.vintage)[0].isdigit() else row.file} ({row.source})"
        for row in other.itertuples()
    ]
    # A dropped series without a group is one that the paper leaves out too.
    lost = (provenance["status"] == "dropped") & provenance["group"].notna()
    lists = {
        "Not the paper's vintage": inputs,
        "Missing": provenance.loc[provenance["status"] == "missing", "series"].tolist(),
        "Dropped": provenance.loc[lost, "series"].tolist(),
    }
    return " ".join(f"{title}: {_shorten(names)}." for title, names in lists.items() if names)


def _other_vintage(provenance: pd.DataFrame) -> pd.Series:
    used = provenance["status"] == "used"
    return used & ~provenance["paper_vintage"].astype(bool) & ~_unverifiable(provenance)


def _unverifiable(provenance: pd.DataFrame) -> pd.Series:
    """The paper states no vintage for its inflation data."""
    return (provenance["dataset"] == "inflation") & (provenance["vintage"] == UNDATED)


def _shorten(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    if len(names) <= NAMES_SHOWN + 1:
        return ", ".join(names)
    return f"{', '.join(names[:NAMES_SHOWN])} and {len(names) - NAMES_SHOWN} more"
