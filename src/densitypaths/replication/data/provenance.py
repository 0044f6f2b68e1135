"""The record of where each series came from, and how the data differ from the paper's."""

import hashlib
from dataclasses import asdict, dataclass
from typing import NamedTuple

import pandas as pd

from densitypaths.errors import listed
from densitypaths.replication.data import folder
from densitypaths.replication.data.source import COPY, NOT_IN_THE_REFERENCE, PAPER_FRED_MD, UNDATED

NAMES_SHOWN = 4
# Enough to tell any revision, and few enough to survive a spreadsheet and another machine's rounding.
DIGITS_HASHED = 10
# How the note begins on a series whose pinned copy was sought, and which came from another file.
NOT_PINNED = "not the pinned copy"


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
    """The datasets that are known to differ from the paper's or from the pinned copies, and how to get those."""
    return [
        Substitute(str(dataset), difference, _remedy(str(dataset), rows))
        for dataset, rows in provenance.groupby("dataset", sort=False)
        if (difference := f"{departures(rows)} {_stand_ins(rows)}".strip())
    ]


def _remedy(dataset: str, provenance: pd.DataFrame) -> str:
    by_hand = []
    if dataset == "growth":
        by_hand.append(f"{folder.GROWTH_WORKBOOK} (from {folder.GROWTH_PAGE})")
    elif dataset == "fred_md" or _other_vintage(provenance).any():
        by_hand.append(f"{folder.FRED_MD_FOLDER}/{PAPER_FRED_MD}.csv (from {folder.FRED_MD_PAGE})")
    not_pinned = _not_pinned(provenance)
    is_users = not_pinned & (provenance["source"] == "local") & (provenance["vintage"] == UNDATED)
    missing = (provenance["status"] == "missing") & ~provenance["series"].isin(NOT_IN_THE_REFERENCE)
    if dataset == "inflation" and (missing | not_pinned & ~is_users).any():
        by_hand.append(f"each pinned copy as {folder.SERIES_FOLDER}/<ID>.csv (docs/data.md lists them)")

    sentences = []
    if by_hand:
        sentences.append(
            f"With internet, the default data settings and {folder.SOURCES_VARIABLE} unset, "
            "run again with `--forcerun dataset`. "
            f"Or save {' and '.join(by_hand)} in a folder, and name it in {folder.FOLDER_VARIABLE}."
        )
    if is_users.any():
        sentences.append("For a pinned copy in place of your own file, take yours out of the data folder.")
    return " ".join(sentences) or f"The reference run is also without {', '.join(NOT_IN_THE_REFERENCE)}."


def caveat(provenance: pd.DataFrame) -> str:
    """How the data differ from the paper's, or may; empty if they do not."""
    sentences = [departures(provenance), _stand_ins(provenance)]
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
    return " ".join(
        f"{title}: {listed(dict.fromkeys(names), NAMES_SHOWN)}." for title, names in lists.items() if names
    )


def _stand_ins(provenance: pd.DataFrame) -> str:
    names = [f"{row.series} ({row.source})" for row in provenance[_not_pinned(provenance)].itertuples()]
    return f"Not the pinned copy: {listed(dict.fromkeys(names), NAMES_SHOWN)}." if names else ""


def _not_pinned(provenance: pd.DataFrame) -> pd.Series:
    return provenance["note"].astype(str).str.startswith(NOT_PINNED, na=False)


def _other_vintage(provenance: pd.DataFrame) -> pd.Series:
    used = provenance["status"] == "used"
    return used & ~provenance["paper_vintage"].astype(bool) & ~_unverifiable(provenance)


def _unverifiable(provenance: pd.DataFrame) -> pd.Series:
    """The paper states no vintage for its inflation data."""
    is_single_series = provenance["vintage"].astype(str).str.startswith((UNDATED, COPY), na=False)
    return (provenance["dataset"] == "inflation") & is_single_series
