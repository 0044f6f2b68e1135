"""Open a file, a data frame, or all the files of a folder."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.frames import Frame
from densitypaths.files.grid import EmptyTableError, HeaderTest, NoHeaderError
from densitypaths.files.opening import read_table
from densitypaths.files.table import Table
from densitypaths.files.workbooks import SeveralSheetsError
from densitypaths.forecaster.reading.options import Options

Source: TypeAlias = str | os.PathLike[str] | Frame
_SUFFIXES = (".csv", ".tsv", ".parquet", ".xlsx", ".xls")


class TableKind(NamedTuple):
    """What messages say of a table of forecasts, or of a table of actuals."""

    name: str
    usual_columns: tuple[str, str]
    sheet_option: str


def open_table(source: Source, kind: TableKind, is_header: HeaderTest, options: Options) -> Table:
    """Read one file or data frame. Its header is the first row that `is_header` accepts."""
    if isinstance(source, bytes):
        raise InputError(f"The {kind.name} must be a path or a data frame, not bytes.")
    try:
        return read_table(
            source,
            name=None if isinstance(source, str | os.PathLike) else kind.name,
            is_header=is_header,
            expected=f"the columns {' and '.join(kind.usual_columns)}",
            sheet=getattr(options, kind.sheet_option),
            decimal=options.decimal,
            encoding=options.encoding,
            dated=True,
        )
    except SeveralSheetsError as error:
        raise InputError(f"{error} Name one with {argument(kind.sheet_option)}.") from None
    except NoHeaderError as error:
        example = argument("columns", {kind.usual_columns[0]: ...})
        raise InputError(f"{error} If they have other names, say which is which, as in {example}.") from None


def files_in(folder: Path, actuals: object) -> list[Path]:
    """List the tables in a folder and its subfolders, without hidden files and the file of the actuals."""
    skipped = Path(actuals).resolve() if isinstance(actuals, str | os.PathLike) else None
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in _SUFFIXES
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        and not (skipped and path.resolve() == skipped)
    ]
    if not paths:
        raise InputError(f"{folder}: the folder holds no CSV, Excel or Parquet file.")
    return paths


def read_each(folder: Path, paths: list[Path], read: Callable[[Path], Table]) -> Iterator[Table]:
    """Yield the table of each file, and warn at the end of the files that have no rows."""
    empty = []
    for path in paths:
        try:
            yield read(path)
        except EmptyTableError:
            empty.append(str(path))
    if len(empty) == len(paths):
        raise InputError(f"{folder}: no file in the folder has any rows.")
    if empty:
        count = (
            f"{len(empty)} files have no rows, and are" if len(empty) > 1 else "a file has no rows, and is"
        )
        warn(f"{folder}: {count} skipped: {listed(empty, quoted=True)}.", code="empty-files")
