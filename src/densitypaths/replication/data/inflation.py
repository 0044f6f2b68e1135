"""The price indices and predictors of Inflation-at-Risk."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.readers import read_fred_md, read_series
from densitypaths.replication.data.sample import Sample, mend, record_of, unobserved
from densitypaths.replication.data.series_tables import Predictor
from densitypaths.replication.data.source import PAPER_FRED_MD, DataFile, Source, Unavailable
from densitypaths.replication.data.sources import find_fred_md, find_series

logger = logging.getLogger(__name__)

CPI = "CPIAUCSL"
UNADJUSTED_CPI = Predictor("USACPIALLMINMEI", 5, "", "CPI for all items, not seasonally adjusted")


def inflation_panel(
    sources: Sequence[Source], vintage: str, predictors: list[Predictor], sample: Sample
) -> tuple[pd.DataFrame, list[Record]]:
    finder = _Finder(sources, vintage)
    cpi = next((predictor for predictor in predictors if predictor.name == CPI), None)
    if cpi is None:
        raise InputError(f"The table of inflation predictors must list {CPI}.")
    cpi_file, prices = finder.find(cpi)
    end = sample.last_period(prices.last_valid_index(), f"{CPI} in {cpi_file.name}")
    first_level = sample.start - 12
    if gaps := unobserved(mend(prices, cpi.code, end)[0], first_level, end):
        raise InputError(
            f"{cpi_file.name}: {CPI} must be positive in every month from {first_level} to {end}, "
            f"but is missing, zero or negative in {gaps}."
        )

    columns, records = {}, []
    unavailable: dict[str, list[str]] = {}
    for predictor in [*predictors, UNADJUSTED_CPI]:
        try:
            file, values = (cpi_file, prices) if predictor is cpi else finder.find(predictor)
        except Unavailable as error:
            unavailable.setdefault(str(error).replace(predictor.name, "<ID>"), []).append(predictor.name)
            record = Record(predictor.name, "missing", note="no source has it")
        else:
            values, notes = mend(values, predictor.code, end)
            if values.isna().all():
                record = Record(
                    predictor.name, "missing", note=f"{file.name} has no usable value up to {end}"
                )
            else:
                if gaps := unobserved(values, max(values.first_valid_index(), first_level), end):
                    notes.append(f"no usable value in {gaps}")
                columns[predictor.name] = values
                record = replace(record_of(predictor.name, "used", file, values), note="; ".join(notes))
        records.append(replace(record, code=predictor.code, description=predictor.description))
    for message, (name, *others) in unavailable.items():
        likewise = f"\nThe same holds for {', '.join(others)}." if others else ""
        logger.warning("%s%s", message.replace("<ID>", name), likewise)
    panel = pd.DataFrame(columns)
    return panel.reindex(pd.period_range(panel.index.min(), end)), records


def _own_file(sources: Sequence[Source], predictor: Predictor) -> tuple[DataFile, pd.Series]:
    file = find_series(sources, predictor.name)
    return file, read_series(file, predictor.name, ("monthly",))


class _Finder:
    """Chooses between a predictor's own file and its column in FRED-MD."""

    def __init__(self, sources: Sequence[Source], vintage: str) -> None:
        self._sources, self._vintage = sources, vintage

    def find(self, predictor: Predictor) -> tuple[DataFile, pd.Series]:
        if predictor.fred_md_column:
            # A vintage chosen by the user goes first. Otherwise: her own file of the series, the paper's
            # FRED-MD from any source, and then the order of sources, with FRED-MD first within a source.
            by_source = self._vintage == PAPER_FRED_MD
            if by_source and self._sources[0].name == "local":
                with suppress(Unavailable):
                    return _own_file(self._sources[:1], predictor)
            if self._fred_md:
                file, levels = self._fred_md
                if by_source and not file.is_the_papers:
                    with suppress(Unavailable):
                        ahead = takewhile(lambda source: source.name != file.source, self._sources)
                        return _own_file(list(ahead), predictor)
                column = levels.get(predictor.fred_md_column.upper())
                if column is not None and column.notna().any():
                    return file, column
        return _own_file(self._sources, predictor)

    @cached_property
    def _fred_md(self) -> tuple[DataFile, pd.DataFrame] | None:
        try:
            file = find_fred_md(self._sources, self._vintage)
        except Unavailable as error:
            if self._vintage != PAPER_FRED_MD:
                raise InputError(str(error)) from None
            logger.warning("%s\nLooking for each predictor's own file instead.", error)
            return None
        return file, read_fred_md(file)[0]
