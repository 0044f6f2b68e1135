"""The `mirror` source: the pinned copies, from other people's repositories."""

import csv
import logging
from pathlib import Path, PurePosixPath

from densitypaths.replication.data.access import DownloadSettings
from densitypaths.replication.data.cache import cached
from densitypaths.replication.data.folder import GROWTH_WORKBOOK
from densitypaths.replication.data.pinned import FRED_MD, PINS, mark_if_pinned
from densitypaths.replication.data.server import Server
from densitypaths.replication.data.source import PAPER_FRED_MD, DataFile, Unavailable

logger = logging.getLogger(__name__)

G17_NAME_COLUMN = "Series Name:"  # the months follow it


class MirrorSource:
    """Download the reference run's files from GitHub, and accept them only if they hold the pinned numbers."""

    name = "mirror"

    def __init__(self, cache: Path, downloads: DownloadSettings) -> None:
        self._cache, self._address = cache, downloads.mirror
        # One repository may have become private while the others are still public.
        self._server = Server("the mirror", downloads.retry_policy, refusal_is_final=False)

    def fred_md(self, vintage: str) -> DataFile:
        if vintage != PAPER_FRED_MD:
            raise Unavailable(f"it has only the vintage {PAPER_FRED_MD}")
        return self._pinned_copy(FRED_MD, f"{vintage}.csv")

    def series(self, series_id: str) -> DataFile:
        if series_id not in PINS:
            raise Unavailable("no copy of it is pinned")
        return self._pinned_copy(series_id, f"{series_id}.csv")

    def growth_workbook(self) -> DataFile:
        return self._pinned_copy(GROWTH_WORKBOOK, GROWTH_WORKBOOK)

    def _pinned_copy(self, input_name: str, file_name: str) -> DataFile:
        pin = PINS[input_name]

        def download() -> bytes:
            logger.info("Downloading %s from %s.", pin.path, pin.repository)
            return self._server.get(f"{self._address}/{pin.url_path}")

        def parse(content: bytes) -> DataFile:
            if pin.g17_row:
                content = _g17_row_as_fred_file(content, pin.g17_row, input_name)
            file = mark_if_pinned(DataFile(self.name, file_name, content), input_name)
            if not file.is_pinned:
                raise Unavailable(f"its numbers are not those pinned for {input_name}")
            return file

        return cached(self._cache / PurePosixPath(pin.path).name, download, parse)


def _g17_row_as_fred_file(release: bytes, row_name: str, series_id: str) -> bytes:
    """Lay out one row of the Federal Reserve's G.17 release as a CSV file from FRED."""
    try:
        header, *rows = csv.reader(release.decode("utf-8-sig").splitlines())
        name_column = header.index(G17_NAME_COLUMN)
        (row,) = (row for row in rows if row[name_column : name_column + 1] == [row_name])
        cells = list(zip(header, row, strict=True))[name_column + 1 :]
    except (ValueError, csv.Error):
        raise Unavailable(f"it is not a G.17 release with the row {row_name}") from None
    lines = [f"{month}-01,{value}\n" for month, value in cells if value]
    return "".join([f"observation_date,{series_id}\n", *lines]).encode()
