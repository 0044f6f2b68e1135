"""The record of where each series came from, and its summary for the foot of a figure."""

from dataclasses import asdict, dataclass

import pandas as pd

# The vintage of a single FRED series, whose file does not say when it was downloaded.
UNDATED = "undated"
NAMES_SHOWN = 4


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


def provenance_table(dataset: str, records: list[Record]) -> pd.DataFrame:
    table = pd.DataFrame([{"dataset": dataset, **asdict(record)} for record in records])
    return table.astype({"code": "Int64", "group": "Int64"})


def caveat(provenance: pd.DataFrame) -> str:
    """How the data differ from the paper's, or may; empty if they do not."""
    sentences = [departures(provenance)]
    if count := int(_unverifiable(provenance).sum()):
        sentences.append(f"Vintage unverified: {count} FRED series.")
    return " ".join(filter(None, sentences))


def departures(provenance: pd.DataFrame) -> str:
    """The known differences from the paper's data; empty if there are none."""
    used = provenance["status"] == "used"
    other = provenance[used & ~provenance["paper_vintage"].astype(bool) & ~_unverifiable(provenance)]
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


def _unverifiable(provenance: pd.DataFrame) -> pd.Series:
    """The paper states no vintage for its inflation data."""
    return (provenance["dataset"] == "inflation") & (provenance["vintage"] == UNDATED)


def _shorten(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    if len(names) <= NAMES_SHOWN + 1:
        return ", ".join(names)
    return f"{', '.join(names[:NAMES_SHOWN])} and {len(names) - NAMES_SHOWN} more"
