"""The interface of a data source, the file that it returns, and the errors that it raises."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Final, Protocol

from densitypaths.errors import DensityPathsError

LATEST = "latest"
PACKAGED: Final = "packaged"  # as a vintage, it asks for the data in the pinned wheels and no other
UNDATED = "undated"  # the vintage of a single FRED series, whose file does not say when it was downloaded
COPY = "copy of"  # how the vintage of a pinned copy of such a series begins
PAPER_FRED_MD = "2023-02"  # the paper's vintage of FRED-MD
PAPER_GROWTH = "Adrian et al."  # the vintage given to the paper's workbook of GDP growth and the NFCI
# The paper's predictors of which no copy was found, so that the reference run is without them.
NOT_IN_THE_REFERENCE = ("MVATOTASSS",)


class Unavailable(DensityPathsError):
    """A source, or every source, cannot supply an input."""


class TemporarilyUnavailable(Unavailable):
    """A download failed for a reason that may not last, such as a timeout."""


class RateLimited(TemporarilyUnavailable):
    """The server has had too many requests from this address, and will serve it again later."""


def combine_failures(failures: Sequence[Unavailable], message: str) -> Unavailable:
    """Return one error for several failed attempts. It is temporary if any of them was."""
    for kind in (RateLimited, TemporarilyUnavailable):
        if any(isinstance(failure, kind) for failure in failures):
            return kind(message)
    return Unavailable(message)


@dataclass(frozen=True)
class DataFile:
    """The content of a data file, with the source that supplied it and its vintage."""

    source: str
    name: str
    content: bytes
    vintage: str = UNDATED
    is_pinned: bool = False  # whether it holds the numbers of an input in pinned.py

    @property
    def is_the_papers(self) -> bool:
        """Whether this is the paper's FRED-MD or its growth workbook. It states no vintage for any other file."""
        return self.is_pinned and self.vintage in (PAPER_FRED_MD, PAPER_GROWTH)

    @cached_property
    def sha256(self) -> str:
        """The file's hash. Text is hashed with LF line ends, so that the hash is the same on every system."""
        is_text = b"\0" not in self.content
        return hashlib.sha256(re.sub(rb"\r\n?", b"\n", self.content) if is_text else self.content).hexdigest()


class Source(Protocol):
    """A supplier of data files. Each method raises Unavailable, with the reason, if it lacks the file."""

    name: str

    def fred_md(self, vintage: str) -> DataFile:
        """Return a vintage of FRED-MD, such as `2023-02`, or for LATEST the newest that the source has."""

    def series(self, series_id: str) -> DataFile:
        """Return the file of one FRED series."""

    def growth_workbook(self) -> DataFile:
        """Return the workbook of Adrian, Boyarchenko and Giannone (2019)."""


def vintage_in(name: str) -> str | None:
    """Return the vintage in a file name such as `2023-02.csv`, `2026-rev-08-md.csv` or `FRED-MD_2024m03.csv`."""
    match = re.search(r"(?<!\d)(\d{4})(?:-rev)?[-_m](0?[1-9]|1[0-2])(?!\d)", name.lower())
    return f"{match[1]}-{int(match[2]):02d}" if match else None
