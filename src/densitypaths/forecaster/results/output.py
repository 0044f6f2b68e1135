"""Write a set of files to a folder: all of them, or none."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from densitypaths.errors import DensityPathsError, InputError, listed

Files = Mapping[str, pd.DataFrame | bytes]
# The columns of these tables are the horizons or periods, which may differ between series.
_TABLES_FOR_EACH_SERIES = ("correlation.csv", "paths.csv")


def write_files(files: Files, folder: str | os.PathLike[str], protected: Iterable[str] = ()) -> None:
    """Write the files, replacing any of the same names. If one cannot be written, the folder stays as it was.

    It is an error to replace one of the `protected` paths, which are the inputs of the run.
    """
    folder = Path(folder)
    try:
        _check_destinations([folder / name for name in files], [Path(path) for path in protected])
        # Files are staged on the same file system as the folder, so that moving them in is a mere renaming.
        nearest_existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=nearest_existing) as staging:
            for name, content in files.items():
                if isinstance(content, bytes):
                    Path(staging, name).write_bytes(content)
                else:
                    content.to_csv(Path(staging, name), index=False, lineterminator="\n")
            folder.mkdir(parents=True, exist_ok=True)
            _replace_all_or_none(list(files), Path(staging), folder)
    except OSError as error:
        raise DensityPathsError(f"{folder}: cannot be written ({error.strerror}).") from None


def _check_destinations(paths: list[Path], inputs: list[Path]) -> None:
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, where a file is to be written.")
        if path.exists() and any(path.samefile(other) for other in inputs):
            raise InputError(f"{path}: is an input, and would be overwritten. Choose another folder.")


def _replace_all_or_none(names: list[str], staging: Path, folder: Path) -> None:
    """Move the staged files into the folder. If one fails, put back the files that were there before.

    Windows does not allow moving a file that is open in a program such as Excel. The earlier files are moved aside
    and not copied, since a copy is slow, and many network drives refuse to copy a file's dates and permissions.
    """
    backups = Path(tempfile.mkdtemp(prefix=".earlier-", dir=folder))
    try:
        for name in names:
            if os.path.lexists(folder / name):
                (folder / name).replace(backups / name)
            (staging / name).replace(folder / name)
    except OSError as error:
        advice = " If it is open in another program, such as Excel, close it."
        raise DensityPathsError(
            f"{folder / name}: cannot be replaced ({error.strerror})."
            f"{advice if isinstance(error, PermissionError) else ''} {_restore(names, staging, backups, folder)}"
        ) from None
    except KeyboardInterrupt:
        _restore(names, staging, backups, folder)
        raise
    shutil.rmtree(backups, ignore_errors=True)


def _restore(names: list[str], staging: Path, backups: Path, folder: Path) -> str:
    """Undo whichever moves were made, and return a sentence on the state of the folder."""
    not_restored = []
    for name in names:
        try:
            if os.path.lexists(backups / name):
                (backups / name).replace(folder / name)
            elif not (staging / name).exists():
                (folder / name).unlink()
        except OSError:
            not_restored.append(name)
    if not_restored:
        return f"The changes to {listed(not_restored)} could not be undone. Any earlier versions are in {backups}."
    shutil.rmtree(backups, ignore_errors=True)
    return "No file was changed."


def as_cell(text: str) -> str:
    """Return the text with a leading apostrophe if a spreadsheet would otherwise take it for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def file_suffixes(names: Iterable[str]) -> list[str]:
    """Return a suffix for each series' file names. The suffixes are valid and distinct on any file system."""
    suffixes: list[str] = []
    for name in names:
        stem = re.sub(r"\W+", "-", name.casefold()).strip("-")[:40] or "series"
        suffix, count = f"-{stem}", 1
        while suffix in suffixes:
            count += 1
            suffix = f"-{stem}-{count}"
        suffixes.append(suffix)
    return suffixes


def merge_series_files(names: Sequence[str], files_by_series: Sequence[Files]) -> Files:
    """Combine the files of several series. Long tables are stacked, and other files get the series' name."""
    merged: dict[str, Any] = {}
    for file, example in files_by_series[0].items():
        contents: list[Any] = [files[file] for files in files_by_series]
        if isinstance(example, bytes) or file in _TABLES_FOR_EACH_SERIES:
            for suffix, content in zip(file_suffixes(names), contents, strict=True):
                merged[file.replace(".", f"{suffix}.")] = content
        else:
            stacked = pd.concat(contents, keys=list(map(as_cell, names)), names=["series", None])
            merged[file] = stacked.reset_index(level=0)
    return merged
