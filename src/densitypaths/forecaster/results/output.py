"""Write a set of files to a folder: all of them, or none."""

import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from densitypaths.errors import DensityPathsError, InputError

Files = Mapping[str, pd.DataFrame | bytes]


def write_files(files: Files, folder: str | os.PathLike[str], protected: Iterable[str] = ()) -> None:
    """Files of these names are replaced, unless they are among the `protected` paths. No others are touched."""
    folder = Path(folder)
    try:
        inputs = [Path(path) for path in protected]
        for path in (folder / name for name in files):
            if path.is_dir():
                raise InputError(f"{path}: is a folder, where a file is to be written.")
            if path.exists() and any(path.samefile(other) for other in inputs):
                raise InputError(f"{path}: is an input, and would be overwritten. Choose another folder.")
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=nearest) as stage:
            for name, content in files.items():
                if isinstance(content, bytes):
                    Path(stage, name).write_bytes(content)
                else:
                    content.to_csv(Path(stage, name), index=False, lineterminator="\n")
            folder.mkdir(parents=True, exist_ok=True)
            for name in files:
                Path(stage, name).replace(folder / name)
    except OSError as error:
        raise DensityPathsError(f"{folder}: cannot be written ({error.strerror}).") from None


def as_cell(text: str) -> str:
    """A spreadsheet takes text that starts with one of these signs for a formula, unless an apostrophe leads it."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def file_suffixes(names: Iterable[str]) -> list[str]:
    """For each name a part of a file name, safe and unlike the others on any file system."""
    suffixes: list[str] = []
    for name in names:
        stem = re.sub(r"\W+", "-", name.casefold()).strip("-")[:40] or "series"
        suffix, count = f"-{stem}", 1
        while suffix in suffixes:
            suffix = f"-{stem}-{(count := count + 1)}"
        suffixes.append(suffix)
    return suffixes


def merged(names: Sequence[str], parts: Sequence[Files]) -> Files:
    """Several series' files. Long tables are stacked under a column `series`; other files take its name."""
    files: dict[str, Any] = {}
    for file, content in parts[0].items():
        if isinstance(content, bytes) or file in ("correlation.csv", "paths.csv"):
            files |= {
                file.replace(".", f"{suffix}."): part[file]
                for suffix, part in zip(file_suffixes(names), parts, strict=True)
            }
        else:
            stacked = pd.concat(
                [part[file] for part in parts], keys=list(map(as_cell, names)), names=["series", None]
            )
            files[file] = stacked.reset_index(level=0)
    return files
