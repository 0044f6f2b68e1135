"""The `local` source: a folder that the user names."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.files.opening import read_file
from densitypaths.replication.data.folder import (
    FOLDER_VARIABLE,
    FRED_MD_FOLDER,
    GROWTH_WORKBOOK,
    SERIES_FOLDER,
    tables_in,
    tables_named,
)
from densitypaths.replication.data.pinned import FRED_MD, mark_if_pinned
from densitypaths.replication.data.readers import read_fred_md
from densitypaths.replication.data.source import LATEST, PAPER_FRED_MD, DataFile, Unavailable, vintage_in


class LocalSource:
    """Read files from the folder in DENSITYPATHS_DATA."""

    name = "local"

    def __init__(self, folder: Path | None) -> None:
        if folder and not folder.is_dir():
            raise InputError(f"{FOLDER_VARIABLE} is {str(folder)!r}, which is not a folder.")
        self._folder = folder

    def fred_md(self, vintage: str) -> DataFile:
        tables = tables_in(self._root() / FRED_MD_FOLDER)
        vintages = {path: found for path in tables if (found := self._vintage(path))}
        if vintage == PAPER_FRED_MD:
            # The paper's file is recognised by its numbers, under any name. The likeliest name is tried first.
            for path in sorted(tables, key=lambda path: vintages.get(path) != vintage):
                with suppress(InputError):  # another table may lie in the folder
                    file = mark_if_pinned(self._read([path], path.name), FRED_MD)
                    if file.is_pinned:
                        return file
        # A file called FRED-QD is taken only if there is no other, so that its parser can explain the mistake.
        monthly = {path: found for path, found in vintages.items() if "qd" not in path.stem.lower()}
        if vintage == LATEST:
            if not vintages:
                raise Unavailable(f"no file in {FRED_MD_FOLDER}/ has a vintage in its name")
            vintage = max((monthly or vintages).values())
        candidates = monthly if vintage in monthly.values() else vintages
        paths = [path for path, found in candidates.items() if found == vintage]
        exact = [path for path in paths if path.stem == vintage]
        return replace(self._read(exact or paths, f"{FRED_MD_FOLDER}/{vintage}.csv"), vintage=vintage)

    def series(self, series_id: str) -> DataFile:
        paths = tables_named(self._root() / SERIES_FOLDER, series_id)
        return self._read(paths, f"{SERIES_FOLDER}/{series_id}.csv")

    def growth_workbook(self) -> DataFile:
        return self._read(tables_named(self._root(), GROWTH_WORKBOOK), GROWTH_WORKBOOK)

    def _root(self) -> Path:
        if self._folder is None:
            raise Unavailable(f"{FOLDER_VARIABLE} is not set")
        return self._folder

    def _read(self, paths: list[Path], expected: str) -> DataFile:
        """Read the one file among `paths`, preferring the exact name `expected` if there are several."""
        if not paths:
            raise Unavailable(f"the data folder has no {expected}")
        paths = [path for path in paths if path.name == Path(expected).name] or paths
        if len(paths) > 1:
            raise InputError(f"{' and '.join(map(str, paths))} could both be {expected}; keep one.")
        return DataFile(self.name, paths[0].name, read_file(paths[0], str(paths[0])))

    def _vintage(self, path: Path) -> str | None:
        """Return the vintage of a FRED-MD file, from its name or, for current.csv, from its last row."""
        if path.stem.lower() != "current":
            return vintage_in(path.name)
        # A vintage is published in the month after its last observation.
        levels, _ = read_fred_md(self._read([path], path.name))
        return str(levels.index[-1] + 1)
