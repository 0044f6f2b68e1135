"""The `mirror` source: copies of the paper's two files in other people's repositories, at pinned commits."""

import logging
from pathlib import Path, PurePosixPath

from densitypaths.replication.data import paper_files
from densitypaths.replication.data.access import Access
from densitypaths.replication.data.cache import cached
from densitypaths.replication.data.server import Server
from densitypaths.replication.data.source import PAPER_FRED_MD, DataFile, Unavailable

logger = logging.getLogger(__name__)

# Each is repository/commit/path.
FRED_MD_COPY = (
    "LGiordani22/EM-for-Student-t-/99be4361b7f071fd9d82aec0ff66d9eee27f5c81/"
    "data/raw/Historical-vintages-of-FRED-MD-2015-01-to-2024-12/2023-02.csv"
)
GROWTH_COPY = (
    "LlucPuigCodina/vulnerable-growth-comment/90475a7fa2c20adcabfd9040b02dcbb34da2a005/"
    "data/DataVulnerability.xls"
)


class MirrorSource:
    name = "mirror"

    def __init__(self, cache: Path, access: Access) -> None:
        self._cache, self._address = cache, access.mirror
        self._server = Server("the mirror", access.patience)

    def fred_md(self, vintage: str) -> DataFile:
        if vintage != PAPER_FRED_MD:
            raise Unavailable(f"it has only the vintage {PAPER_FRED_MD}")
        return DataFile(self.name, *self._copy(FRED_MD_COPY, paper_files.FRED_MD_SHA256), vintage)

    def series(self, series_id: str) -> DataFile:
        raise Unavailable("it has no single series")

    def growth_workbook(self) -> DataFile:
        return DataFile(self.name, *self._copy(GROWTH_COPY, paper_files.GROWTH_SHA256))

    def _copy(self, place: str, sha256: str) -> tuple[str, bytes]:
        """The file's name and content."""
        name = PurePosixPath(place).name

        def download() -> bytes:
            logger.info("Downloading %s from the mirror.", name)
            return self._server.get(f"{self._address}/{place}")

        def check(content: bytes) -> None:
            if DataFile(self.name, name, content).sha256 != sha256:
                raise Unavailable(f"its SHA-256 is not the one pinned for {name}")

        return name, cached(self._cache / name, download, check)
