"""What makes a dataset due again, other than its settings and the code. Finding that out downloads nothing."""

import hashlib
import json
import logging
import os
from pathlib import Path

from densitypaths.replication.data import folder
from densitypaths.replication.data.access import ADDRESS_VARIABLES

logger = logging.getLogger(__name__)


def fingerprint(dataset: str, tables: Path | None = None, retry_note: Path | None = None) -> str:
    """Changes with the sources, with the content of the dataset's files, and when its last job asked for a retry.

    `tables` and `retry_note` are as for `prepare`.
    """
    sources, data_folder = folder.source_names(), folder.data_folder()
    parts = [*sources, f"key={'fred' in sources and bool(folder.api_key())}"]
    parts += [os.environ.get(variable, "") for variable in ADDRESS_VARIABLES.values()]
    if retry_note:
        parts.append(f"retries={_read_note(retry_note)[1]}")
    try:
        files = [tables / folder.SERIES_TABLES[dataset]] if tables and dataset in folder.SERIES_TABLES else []
        if data_folder and "local" in sources:
            parts.append(f"folder={data_folder.is_dir()}")
            files += _local_files(data_folder, dataset)
        parts += [f"{path.name}={hashlib.sha256(path.read_bytes()).hexdigest()}" for path in files]
    except OSError:  # reported by the job that reads the file
        parts.append("unreadable")
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def note_failures(retry_note: Path, failed: list[str]) -> None:
    """Ask for a retry of the downloads that failed for a passing reason, unless this one has brought nothing.

    A dataset that is made again takes its whole study with it. Without that limit, a machine that never
    reaches a server would redo the three applications on every run.
    """
    failed_before, retries = _read_note(retry_note)
    if failed and failed != failed_before:
        retries += 1
        logger.warning("The downloads that failed for a passing reason will be tried again on the next run.")
    elif failed:
        logger.warning("The same downloads have failed again. To try once more, add `--forcerun dataset`.")
    if failed or failed_before:
        retry_note.write_text(json.dumps({"failed": failed, "retries": retries}) + "\n", encoding="utf-8")


def _read_note(path: Path) -> tuple[list[str], int]:
    """The downloads that failed in the last job, and how many retries have been asked for so far."""
    try:
        note = json.loads(path.read_text(encoding="utf-8"))
        return note["failed"], note["retries"]
    except (OSError, ValueError, KeyError):  # there is none, it was cut short, or release 0.2 wrote it
        return [], 0


def _local_files(data_folder: Path, dataset: str) -> list[Path]:
    vintages = folder.tables_in(data_folder / folder.FRED_MD_FOLDER)
    if dataset == "fred_md":
        return vintages
    series = folder.tables_in(data_folder / folder.SERIES_FOLDER)
    for_growth = [path for path in series if path.stem.upper() in folder.GROWTH_SERIES.values()]
    if dataset == "growth":
        return folder.tables_named(data_folder, folder.GROWTH_WORKBOOK) + for_growth
    return vintages + [path for path in series if path not in for_growth]
