"""One study's data, from the first source that has each input."""

import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.access import DOWNLOADS, Access
from densitypaths.replication.data.allowed import AllowedSource, allowed_sources
from densitypaths.replication.data.fred_md import fred_md_panel
from densitypaths.replication.data.growth import growth_panel
from densitypaths.replication.data.inflation import inflation_panel
from densitypaths.replication.data.provenance import Record, caveat, departures, provenance_table
from densitypaths.replication.data.retry_note import RetryNote
from densitypaths.replication.data.sample import parse_period, parse_sample
from densitypaths.replication.data.series_tables import fred_md_series, inflation_predictors
from densitypaths.replication.data.source import LATEST, PAPER_FRED_MD
from densitypaths.replication.data.sources import find_fred_md

logger = logging.getLogger(__name__)

FREQUENCIES = {"fred_md": "M", "inflation": "M", "growth": "Q"}


@dataclass(frozen=True)
class DatasetSettings:
    """What a study asks for. Not a pydantic model: these jobs start every chain, so they import little."""

    start: str
    end: str
    strict: bool = False
    fred_md_vintage: str = PAPER_FRED_MD
    growth_vintage: Literal["paper", "latest"] = "paper"

    def __post_init__(self) -> None:
        parse_period("fred_md_vintage", self.fred_md_vintage, "M", LATEST)
        if self.growth_vintage not in ("paper", LATEST):
            raise InputError(
                f"The setting growth_vintage must be 'paper' or 'latest', not {self.growth_vintage!r}."
            )


def prepare(
    dataset: str,
    settings: DatasetSettings,
    tables: Path,
    cache: Path = DOWNLOADS,
    access: Access | None = None,
    retry_note: Path | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The dataset's untransformed observations, and their provenance, as docs/data.md describes them.

    `tables` is the folder of the two series tables, and `access` says where the servers are and how long to wait.
    Downloads that the next run should try again are written to `retry_note`.
    """
    if dataset not in FREQUENCIES:
        raise InputError(f"The dataset must be one of {', '.join(FREQUENCIES)}, not {dataset!r}.")
    sample = parse_sample(settings.start, settings.end, FREQUENCIES[dataset])
    sources = allowed_sources(cache, access or Access())
    if dataset == "fred_md":
        file = find_fred_md(sources, settings.fred_md_vintage)
        panel, records = fred_md_panel(file, fred_md_series(tables), sample)
    elif dataset == "inflation":
        panel, records = inflation_panel(
            sources, settings.fred_md_vintage, inflation_predictors(tables), sample
        )
    else:
        panel, records = growth_panel(sources, settings.growth_vintage, sample)

    provenance = provenance_table(dataset, records, panel)
    _report_notes(records)
    if retry_note:
        _note_failures(retry_note, sources, has_papers_file=provenance["paper_vintage"].any())
    if settings.strict and (found := departures(provenance)):
        raise InputError(
            f"The setting strict asks for the paper's {dataset} data. {found} "
            "Supply the paper's files (see docs/data.md), or turn strict off."
        )
    logger.info("%s: %d series, %s to %s.", dataset, panel.shape[1], panel.index[0], panel.index[-1])
    if sentence := caveat(provenance):
        logger.warning("%s: %s", dataset, sentence)
    return panel.set_axis(panel.index.astype(str)).copy().reset_index(names="period"), provenance


def _note_failures(path: Path, sources: list[AllowedSource], has_papers_file: bool) -> None:
    requests = [request for source in sources for request in source.worth_repeating]
    if has_papers_file:  # from another source, so only single series can still be wanted
        requests = [request for request in requests if request.method == "series"]
    if requests:
        logger.warning("The downloads that failed for a passing reason will be tried again on the next run.")
    RetryNote(requests, RetryNote.read(path).arrivals).write(path)


def _report_notes(records: list[Record]) -> None:
    """One line for all the series that share a note."""
    names: dict[tuple[int, str, str], list[str]] = {}
    for record in records:
        if record.note:
            expected = record.status == "dropped" and record.group is None
            level = logging.INFO if expected else logging.WARNING
            names.setdefault((level, record.status, record.note), []).append(record.series)
    for (level, status, note), series in names.items():
        logger.log(level, "%s (%s): %s.", ", ".join(series), status, note)
