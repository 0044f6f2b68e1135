"""One study's data, from the first source that has each input."""

import logging
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.fred import FredAccess
from densitypaths.replication.data.fred_md import fred_md_panel
from densitypaths.replication.data.growth import growth_panel
from densitypaths.replication.data.inflation import inflation_panel
from densitypaths.replication.data.provenance import Record, caveat, departures, provenance_table
from densitypaths.replication.data.sample import parse_period, parse_sample
from densitypaths.replication.data.series_tables import fred_md_series, inflation_predictors
from densitypaths.replication.data.source import LATEST, PAPER_FRED_MD
from densitypaths.replication.data.sources import allowed_sources, find_fred_md

logger = logging.getLogger(__name__)

FREQUENCIES = {"fred_md": "M", "inflation": "M", "growth": "Q"}


def prepare(
    dataset: str,
    settings: Mapping[str, object],
    tables: Path,
    cache: Path = Path("resources/downloads"),
    access: FredAccess | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The dataset's untransformed observations, and their provenance, as docs/data.md describes them.

    `settings` has `start` and `end`, and may have `strict`, `fred_md_vintage` and `growth_vintage`.
    `tables` is the folder of the two series tables, and `access` says where FRED is and how long to wait.
    """
    if dataset not in FREQUENCIES:
        raise InputError(f"The dataset must be one of {', '.join(FREQUENCIES)}, not {dataset!r}.")
    sample = parse_sample(settings.get("start"), settings.get("end"), FREQUENCIES[dataset])
    fred_md_vintage = str(settings.get("fred_md_vintage", PAPER_FRED_MD))
    parse_period("fred_md_vintage", fred_md_vintage, "M", LATEST)
    growth_vintage = str(settings.get("growth_vintage", "paper"))
    if growth_vintage not in ("paper", LATEST):
        raise InputError(f"The setting growth_vintage must be 'paper' or 'latest', not {growth_vintage!r}.")

    sources = allowed_sources(cache, access or FredAccess())
    if dataset == "fred_md":
        panel, records = fred_md_panel(find_fred_md(sources, fred_md_vintage), fred_md_series(tables), sample)
    elif dataset == "inflation":
        panel, records = inflation_panel(sources, fred_md_vintage, inflation_predictors(tables), sample)
    else:
        panel, records = growth_panel(sources, growth_vintage, sample)

    provenance = provenance_table(dataset, records)
    _report_notes(records)
    if settings.get("strict") and (found := departures(provenance)):
        raise InputError(
            f"The setting strict asks for the paper's {dataset} data. {found} "
            "Supply the paper's files (see docs/data.md), or turn strict off."
        )
    logger.info("%s: %d series, %s to %s.", dataset, panel.shape[1], panel.index[0], panel.index[-1])
    if sentence := caveat(provenance):
        logger.warning("%s: %s", dataset, sentence)
    return panel.set_axis(panel.index.astype(str)).copy().reset_index(names="period"), provenance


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
