"""Prepare the data of one application, taking each input from the first source that has it."""

import logging
from pathlib import Path

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.access import (
    DOWNLOADS,
    DownloadSettings,
    download_settings_from_environment,
)
from densitypaths.replication.data.allowed import AllowedSource, allowed_sources
from densitypaths.replication.data.folder import GROWTH_WORKBOOK, SERIES_TABLES
from densitypaths.replication.data.fred_md import fred_md_panel
from densitypaths.replication.data.growth import growth_panel
from densitypaths.replication.data.inflation import inflation_panel
from densitypaths.replication.data.pinned import FRED_MD
from densitypaths.replication.data.predictor_files import PredictorFiles
from densitypaths.replication.data.provenance import Record, caveat, departures, provenance_table
from densitypaths.replication.data.retries import update_retry_note
from densitypaths.replication.data.sample import parse_sample
from densitypaths.replication.data.series_tables import (
    read_fred_md_series,
    read_inflation_predictors,
    table_sha256,
)
from densitypaths.replication.data.settings import DatasetSettings
from densitypaths.replication.data.source import TemporarilyUnavailable
from densitypaths.replication.data.sources import find_fred_md

logger = logging.getLogger(__name__)

FREQUENCIES = {"fred_md": "M", "inflation": "M", "growth": "Q"}


def prepare(
    dataset: str,
    settings: DatasetSettings,
    tables: Path,
    cache: Path = DOWNLOADS,
    downloads: DownloadSettings | None = None,
    retry_note: Path | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the dataset's untransformed observations and its provenance table, as docs/data.md describes them.

    `tables` is the folder of the two series tables, and `cache` the folder for downloads.
    Downloads that the next run should try again are written to `retry_note`.
    """
    if dataset not in FREQUENCIES:
        raise InputError(f"The dataset must be one of {', '.join(FREQUENCIES)}, not {dataset!r}.")
    sample = parse_sample(settings.start, settings.end, FREQUENCIES[dataset])
    sources = allowed_sources(cache, downloads or download_settings_from_environment())
    if dataset == "fred_md":
        series = read_fred_md_series(tables / SERIES_TABLES[dataset])
        panel, records = fred_md_panel(find_fred_md(sources, settings.fred_md_vintage), series, sample)
        table_hash = table_sha256(series)
    elif dataset == "inflation":
        predictors = read_inflation_predictors(tables / SERIES_TABLES[dataset])
        panel, records = inflation_panel(PredictorFiles(sources, settings), predictors, sample)
        table_hash = table_sha256(predictors)
    else:
        panel, records = growth_panel(sources, settings.growth_vintage, sample)
        table_hash = ""

    provenance = provenance_table(dataset, records, panel).assign(table_sha256=table_hash)
    _log_notes(records)
    if retry_note:
        has_papers_file = provenance["paper_vintage"].any()
        update_retry_note(retry_note, _failures_to_retry(sources, has_papers_file))
    if settings.strict and (found := departures(provenance)):
        raise InputError(
            f"The setting strict asks for the paper's {dataset} data. {found} "
            "Supply the paper's files (see docs/data.md), or turn strict off."
        )
    logger.info("%s: %d series, %s to %s.", dataset, panel.shape[1], panel.index[0], panel.index[-1])
    if sentence := caveat(provenance):
        logger.warning("%s: %s", dataset, sentence)
    # The copy joins the many columns into one block, without which pandas warns of a fragmented frame.
    observations = panel.set_axis(panel.index.astype(str)).copy().reset_index(names="period")
    return observations, provenance


def _failures_to_retry(
    sources: list[AllowedSource], has_papers_file: bool
) -> dict[str, TemporarilyUnavailable]:
    """Collect the temporary failures, except for the paper's own file if another source has supplied it."""
    supplied = {FRED_MD, GROWTH_WORKBOOK} if has_papers_file else set()
    return {
        f"{name} ({source.name})": source.temporary_failures[name]
        for source in sources
        for name in sorted(source.temporary_failures.keys() - supplied)
    }


def _log_notes(records: list[Record]) -> None:
    """Log each distinct note once, with the series that it applies to."""
    names: dict[tuple[int, str, str], list[str]] = {}
    for record in records:
        if record.note:
            expected = record.status == "dropped" and record.group is None
            level = logging.INFO if expected else logging.WARNING
            names.setdefault((level, record.status, record.note), []).append(record.series)
    for (level, status, note), series in names.items():
        logger.log(level, "%s (%s): %s.", ", ".join(series), status, note)
