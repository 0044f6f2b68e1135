"""A cheap summary of where a dataset would come from, so that the workflow reruns when that changes."""

import hashlib
import zlib
from pathlib import Path

from densitypaths.replication.data.folder import (
    FRED_MD_FOLDER,
    GROWTH_SERIES,
    GROWTH_WORKBOOK,
    SERIES_FOLDER,
    api_key,
    data_folder,
    source_names,
    tables_in,
    tables_named,
)


def fingerprint(dataset: str) -> str:
    """Reflects the allowed sources, whether there is an API key, and the dataset's local files."""
    sources, folder = source_names(), data_folder()
    parts = [*sources, f"key={'fred' in sources and bool(api_key())}"]
    if folder and "local" in sources:
        try:
            parts.append(f"folder={folder.is_dir()}")
            parts += [f"{path.name}={zlib.crc32(path.read_bytes())}" for path in _files(folder, dataset)]
        except OSError:  # reported by the job that reads the folder
            parts.append("unreadable")
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _files(folder: Path, dataset: str) -> list[Path]:
    if dataset == "fred_md":
        return tables_in(folder / FRED_MD_FOLDER)
    series = tables_in(folder / SERIES_FOLDER)
    for_growth = [path for path in series if path.stem.upper() in GROWTH_SERIES.values()]
    if dataset == "growth":
        return tables_named(folder, GROWTH_WORKBOOK) + for_growth
    return tables_in(folder / FRED_MD_FOLDER) + [path for path in series if path not in for_growth]
