"""What a source of data is asked for, and what it hands over."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Final, Protocol

from densitypaths.errors import DensityPathsError

LATEST = "latest"
PACKAGED: Final = "packaged"  # as a vintage: the one in the pinned wheels, from no other source
UNDATED = "undated"  # the vintage of a single FRED series, whose file does not say when it was downloaded
COPY = "copy of"  # how the vintage of a pinned copy of such a series begins
PAPER_FRED_MD = "2023-02"
PAPER_GROWTH = "Adrian et al."
# The paper's predictors of which no copy was found, so that the reference run is without them.
NOT_IN_THE_REFERENCE = ("MVATOTASSS",)


class Unavailable(DensityPathsError):
    """A source, or every source, cannot supply an input. `passing` says that it may do so later."""

    def __init__(self, reason: str, *, passing: bool = False) -> None:
        super().__init__(reason)
        self.passing = passing


@dataclass(frozen=True)
class DataFile:
    source: str
    name: str
    content: bytes
    vintage: str = UNDATED
    is_pinned: bool = False  # whether it holds the numbers of an input in pinned.py

    @property
    def is_the_papers(self) -> bool:
        """The paper states no vintage for its single series, so only its two whole files can be."""
        return self.is_pinned and self.vintage in (PAPER_FRED_MD, PAPER_GROWTH)

    @cached_property
    def sha256(self) -> str:
        """Of a text file with LF line ends, so that it is the same on every system."""
        is_text = b"\0" not in self.content
        return hashlib.sha256(re.sub(rb"\r\n?", b"\n", self.content) if is_text else self.content).hexdigest()


class Source(Protocol):
    """Each method raises Unavailable with the reason if it has no such file."""

    name: str

    def fred_md(self, vintage: str) -> DataFile:
        """A vintage (`2023-02`), or with LATEST the newest at hand."""

    def series(self, series_id: str) -> DataFile: ...

    def growth_workbook(self) -> DataFile: ...


def vintage_in(name: str) -> str | None:
    """The vintage in a name such as `2023-02.csv`, `2026-rev-08-md.csv` or `FRED-MD_2024m03.csv`."""
    match = re.search(r"(?<!\d)(\d{4})(?:-rev)?[-_m](0?[1-9]|1[0-2])(?!\d)", name.lower())
    return f"{match[1]}-{int(match[2]):02d}" if match else None
