"""The sources that the user allows, in her order."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.replication.data import folder
from densitypaths.replication.data.access import Access
from densitypaths.replication.data.fred import FredSource
from densitypaths.replication.data.local import LocalSource
from densitypaths.replication.data.mirror import MirrorSource
from densitypaths.replication.data.packaged import PackagedSource
from densitypaths.replication.data.pinned import FRED_MD
from densitypaths.replication.data.source import DataFile, Source, Unavailable


class AllowedSource:
    """A source that is set up when it is first asked, and remembers what it may be able to supply later."""

    def __init__(self, name: str, cache: Path, access: Access) -> None:
        self.name, self._cache, self._access = name, cache / name, access
        self.passing_failures: set[str] = set()

    def fred_md(self, vintage: str) -> DataFile:
        return self._ask(FRED_MD, lambda: self._source.fred_md(vintage))

    def series(self, series_id: str) -> DataFile:
        return self._ask(series_id, lambda: self._source.series(series_id))

    def growth_workbook(self) -> DataFile:
        return self._ask(folder.GROWTH_WORKBOOK, self._source.growth_workbook)

    def _ask(self, input_name: str, request: Callable[[], DataFile]) -> DataFile:
        try:
            return request()
        except Unavailable as error:
            if error.passing:
                self.passing_failures.add(input_name)
            raise

    @cached_property
    def _source(self) -> Source:
        if self.name == "fred":
            return FredSource(self._cache, self._access, folder.api_key())
        if self.name == "mirror":
            return MirrorSource(self._cache, self._access)
        if self.name == "packaged":
            return PackagedSource(self._cache)
        return LocalSource(folder.data_folder())


def allowed_sources(cache: Path, access: Access) -> list[AllowedSource]:
    names = folder.source_names()
    if unknown := [name for name in names if name not in folder.SOURCE_NAMES]:
        raise InputError(
            f"{folder.SOURCES_VARIABLE} names the unknown source {unknown[0]!r}; "
            f"the sources are {', '.join(folder.SOURCE_NAMES)}."
        )
    return [AllowedSource(name, cache, access) for name in names]
