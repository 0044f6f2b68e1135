"""The sources that the user allows, in her order."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.replication.data import folder
from densitypaths.replication.data.access import Access
from densitypaths.replication.data.local import LocalSource
from densitypaths.replication.data.retry_note import Request
from densitypaths.replication.data.source import DataFile, Source, Unavailable


class AllowedSource:
    """A source that is set up when it is first asked, and remembers the requests that are worth repeating."""

    def __init__(self, name: str, cache: Path, access: Access) -> None:
        self.name, self._cache, self._access = name, cache / name, access
        self.worth_repeating: list[Request] = []

    def fred_md(self, vintage: str) -> DataFile:
        return self.ask("fred_md", [vintage])

    def series(self, series_id: str) -> DataFile:
        return self.ask("series", [series_id])

    def growth_workbook(self) -> DataFile:
        return self.ask("growth_workbook", [])

    def ask(self, method: str, arguments: Sequence[str]) -> DataFile:
        try:
            return getattr(self._source, method)(*arguments)
        except Unavailable as error:
            if error.passing:
                self.worth_repeating.append(Request(self.name, method, list(arguments)))
            raise

    @cached_property
    def _source(self) -> Source:
        # Imported here, so that a job with local files does not wait for the network libraries to load.
        if self.name == "fred":
            from densitypaths.replication.data.fred import FredSource

            return FredSource(self._cache, self._access, folder.api_key())
        if self.name == "mirror":
            from densitypaths.replication.data.mirror import MirrorSource

            return MirrorSource(self._cache, self._access)
        if self.name == "packaged":
            from densitypaths.replication.data.packaged import PackagedSource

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
