"""A hash of what a dataset depends on besides its settings and the code. Computing it downloads nothing."""

import hashlib
import os
from pathlib import Path

from densitypaths.replication.data import folder
from densitypaths.replication.data.access import ADDRESS_VARIABLES
from densitypaths.replication.data.retries import read_retry_note
from densitypaths.replication.running.library_files import checksum


def fingerprint(dataset: str, tables: Path | None = None, retry_note: Path | None = None) -> str:
    """Return a hash that changes whenever the dataset must be made again.

    It covers the allowed sources, the servers' addresses, the content of the dataset's local files and of its table
    in the folder `tables`, and the number of retries that `retry_note` asks for.
    """
    sources, data_folder = folder.source_names(), folder.data_folder()
    parts = [*sources, f"key={'fred' in sources and bool(folder.api_key())}"]
    parts += [os.environ.get(variable, "") for variable in ADDRESS_VARIABLES.values()]
    if retry_note:
        parts.append(f"retries={read_retry_note(retry_note).retries}")
    try:
        files = [tables / folder.SERIES_TABLES[dataset]] if tables and dataset in folder.SERIES_TABLES else []
        if data_folder and "local" in sources:
            parts.append(f"folder={data_folder.is_dir()}")
            files += _local_files(data_folder, dataset)
        parts += [f"{path.name}={checksum(path)}" for path in files]
    except OSError:  # reported by the job that reads the file
        parts.append("unreadable")
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _local_files(data_folder: Path, dataset: str) -> list[Path]:
    """List the files in the data folder that this dataset may be read from."""
    vintages = folder.tables_in(data_folder / folder.FRED_MD_FOLDER)
    if dataset == "fred_md":
        return vintages
    series = folder.tables_in(data_folder / folder.SERIES_FOLDER)
    for_growth = [path for path in series if path.stem.upper() in folder.GROWTH_SERIES.values()]
    if dataset == "growth":
        return folder.tables_named(data_folder, folder.GROWTH_WORKBOOK) + for_growth
    return vintages + [path for path in series if path not in for_growth]
