"""The sources that DENSITYPATHS_SOURCES allows, in the order in which it lists them."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.replication.data import folder
from densitypaths.replication.data.access import DownloadSettings
from densitypaths.replication.data.local import LocalSource
from densitypaths.replication.data.pinned import FRED_MD
from densitypaths.replication.data.source import DataFile, Source, TemporarilyUnavailable


class AllowedSource:
    """A source that is created on first use, and records its temporary failures so that a later run can retry."""

    def __init__(self, name: str, cache: Path, downloads: DownloadSettings) -> None:
        self.name, self._cache, self._downloads = name, cache / name, downloads
        self.temporary_failures: dict[str, TemporarilyUnavailable] = {}  # by the name of the input

    def fred_md(self, vintage: str) -> DataFile:
        return self._fetch(FRED_MD, lambda: self._source.fred_md(vintage))

    def series(self, series_id: str) -> DataFile:
        return self._fetch(series_id, lambda: self._source.series(series_id))

    def growth_workbook(self) -> DataFile:
        return self._fetch(folder.GROWTH_WORKBOOK, self._source.growth_workbook)

    def _fetch(self, input_name: str, request: Callable[[], DataFile]) -> DataFile:
        try:
            return request()
        except TemporarilyUnavailable as error:
            self.temporary_failures[input_name] = error
            raise

    @cached_property
    def _source(self) -> Source:
        # Imported late, so that a job whose files are all local does not wait for the download libraries.
        if self.name == "fred":
            from densitypaths.replication.data.fred import FredSource

            return FredSource(self._cache, self._downloads, folder.api_key())
        if self.name == "mirror":
            from densitypaths.replication.data.mirror import MirrorSource

            return MirrorSource(self._cache, self._downloads)
        if self.name == "packaged":
            from densitypaths.replication.data.packaged import PackagedSource

            return PackagedSource(self._cache)
        return LocalSource(folder.data_folder())


def allowed_sources(cache: Path, downloads: DownloadSettings) -> list[AllowedSource]:
    """Return the sources to try, in order. Each keeps its downloads in a folder of its own under `cache`."""
    names = folder.source_names()
    if unknown := [name for name in names if name not in folder.SOURCE_NAMES]:
        raise InputError(
            f"{folder.SOURCES_VARIABLE} names the unknown source {unknown[0]!r}; "
            f"the sources are {', '.join(folder.SOURCE_NAMES)}."
        )
    return [AllowedSource(name, cache, downloads) for name in names]
