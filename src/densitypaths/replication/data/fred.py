"""The `fred` source: the St. Louis Fed's API, its keyless CSV files, and its FRED-MD vintages."""

import datetime
import io
import logging
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from urllib.parse import urlencode
from xml.etree import ElementTree

import fredapi
import pandas as pd

from densitypaths.replication.data.access import DownloadSettings
from densitypaths.replication.data.cache import cached
from densitypaths.replication.data.folder import KEY_VARIABLE
from densitypaths.replication.data.pinned import FRED_MD, mark_if_pinned
from densitypaths.replication.data.readers import read_series
from densitypaths.replication.data.server import MAX_BYTES, KeyRejected, Server
from densitypaths.replication.data.source import (
    LATEST,
    PAPER_FRED_MD,
    DataFile,
    Unavailable,
    combine_failures,
    vintage_in,
)

logger = logging.getLogger(__name__)

MONTHS_SEARCHED = 6  # back from today, for the newest vintage of FRED-MD
FIRST_ARCHIVE_YEAR = 2024  # the earliest last year that we know in the name of the archive of vintages


class _Client(fredapi.Fred):
    """fredapi's client, downloading through Server. Its own code has no timeout, and hides the status and headers."""

    def __init__(self, key: str, root_url: str, server: Server) -> None:
        super().__init__(api_key=key)
        self.root_url, self._server = root_url, server

    def _Fred__fetch_data(self, url: str) -> ElementTree.Element:
        # Beyond its rate limit FRED has answered with an empty list, which is worth another attempt.
        body = self._server.get(
            f"{url}&{urlencode({'api_key': self.api_key})}", must_contain=b"<observation "
        )
        return ElementTree.fromstring(body)


class FredSource:
    """Download from FRED, through its API if there is a key."""

    name = "fred"

    def __init__(self, cache: Path, downloads: DownloadSettings, key: str) -> None:
        self._cache, self._addresses = cache, downloads
        policy = downloads.retry_policy
        self._csv_server = Server("FRED", policy)
        self._fred_md_server = Server("the FRED-MD site", policy)
        self._client = _Client(key, downloads.api, Server("FRED's API", policy)) if key else None

    def fred_md(self, vintage: str) -> DataFile:
        if vintage == LATEST:
            return self._newest_fred_md()

        def parse(content: bytes) -> DataFile:
            file = mark_if_pinned(DataFile(self.name, f"{vintage}.csv", content, vintage), FRED_MD)
            if vintage == PAPER_FRED_MD and not file.is_pinned:
                raise Unavailable(f"its numbers are not those of FRED-MD {vintage}")
            return file

        return cached(self._cache / f"{vintage}.csv", lambda: self._download_fred_md(vintage), parse)

    def series(self, series_id: str) -> DataFile:
        name = f"{series_id}.csv"

        def parse(content: bytes) -> DataFile:
            file = DataFile(self.name, name, content)
            read_series(file, series_id)
            return file

        return cached(self._cache / name, lambda: self._download_series(series_id), parse, refresh=True)

    def growth_workbook(self) -> DataFile:
        raise Unavailable("FRED does not publish it")

    def _download_series(self, series_id: str) -> bytes:
        logger.info("Downloading %s from FRED.", series_id)
        if self._client:
            try:
                series = self._client.get_series(series_id)
                return series.rename(series_id).to_csv(index_label="observation_date").encode()
            except KeyRejected:
                logger.warning("FRED rejected the key in %s; downloading without a key.", KEY_VARIABLE)
                self._client = None
            except (ElementTree.ParseError, ValueError, TypeError):
                raise Unavailable("FRED's API sent something other than observations") from None
        return self._csv_server.get(f"{self._addresses.graph}?{urlencode({'id': series_id})}")

    def _newest_fred_md(self) -> DataFile:
        # The site's current.csv does not say which vintage it is, so the dated files are tried instead.
        months = pd.period_range(end=datetime.date.today(), periods=MONTHS_SEARCHED, freq="M")
        failures = []
        for month in reversed(months):
            try:
                return self.fred_md(str(month))
            except Unavailable as error:
                failures.append(error)
        reason = self._fred_md_server.final_error or f"no vintage since {months[0]}: {failures[-1]}"
        raise combine_failures(failures, str(reason))

    def _download_fred_md(self, vintage: str) -> bytes:
        failures = {}
        for name in _published_names(vintage):
            try:
                content = self._fred_md_server.get(f"{self._addresses.fred_md}/{name}")
                logger.info("Downloaded %s.", name)
                return _archive_member(content, vintage) if name.endswith(".zip") else content
            except Unavailable as error:
                if self._fred_md_server.final_error:
                    raise
                failures[name] = error
        message = "; ".join(f"{error} for {name}" for name, error in failures.items())
        raise combine_failures(list(failures.values()), message)


def _published_names(vintage: str) -> list[str]:
    """List the files that may hold a vintage. The archive since 2015 is renamed each year, after its last vintage."""
    year, month = vintage.split("-")
    if vintage < "2015-01":
        return ["historical_fred-md.zip"]
    last_years = range(datetime.date.today().year - 1, max(FIRST_ARCHIVE_YEAR, int(year)) - 1, -1)
    archives = [f"historical-vintages-of-fred-md-2015-01-to-{last}-12.zip" for last in last_years]
    return [*archives, f"monthly/{year}-rev-{month}-md.csv", f"monthly/{vintage}-md.csv"]


def _archive_member(content: bytes, vintage: str) -> bytes:
    """Extract one vintage from a zip archive of vintages."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                name = PurePosixPath(member.filename).name
                is_table = name.lower().endswith(".csv") and not name.startswith(".")
                if is_table and vintage_in(name) == vintage and member.file_size <= MAX_BYTES:
                    return archive.read(member)
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError):
        raise Unavailable("the archive is damaged") from None
    raise Unavailable(f"the archive has no {vintage}")
