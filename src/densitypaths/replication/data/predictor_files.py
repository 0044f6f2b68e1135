"""Choose where each series of Inflation-at-Risk is read from: a file of its own, or a column of FRED-MD.

docs/data.md tabulates the order of preference, under "The inflation series".
"""

import logging
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.pinned import PINS
from densitypaths.replication.data.provenance import NOT_PINNED, describe_substitute
from densitypaths.replication.data.readers import read_fred_md, read_series
from densitypaths.replication.data.series_tables import Predictor
from densitypaths.replication.data.settings import DatasetSettings
from densitypaths.replication.data.source import (
    LATEST,
    NOT_IN_THE_REFERENCE,
    PAPER_FRED_MD,
    DataFile,
    Source,
    Unavailable,
)
from densitypaths.replication.data.sources import find_fred_md, find_series

logger = logging.getLogger(__name__)


class FoundSeries(NamedTuple):
    """A series, with the file that it was read from."""

    file: DataFile
    values: pd.Series
    note: str = ""  # if the file is not what the settings ask for


class NotInReferenceRun(Exception):
    """The reference run is without the series, so it is not downloaded."""


class PredictorFiles:
    """Finds the predictors in the sources, and reads each vintage of FRED-MD only once."""

    def __init__(self, sources: Sequence[Source], settings: DatasetSettings) -> None:
        self._sources, self._settings = sources, settings
        self._local = [source for source in sources if source.name == "local"]
        self._vintages: dict[str, tuple[DataFile, pd.DataFrame] | None] = {}

    def find(self, predictor: Predictor) -> FoundSeries:
        """Return the predictor in the vintage that the settings ask for, or else the best substitute."""
        inflation_vintage, fred_md_vintage = self._settings.inflation_vintage, self._settings.fred_md_vintage
        if inflation_vintage == LATEST:
            return self._current_vintage(predictor)
        if fred_md_vintage != PAPER_FRED_MD:
            if column := self._fred_md_column(predictor, fred_md_vintage):
                return column
            if inflation_vintage == "auto":
                return _own_file(self._sources, predictor)
        if predictor.name in PINS:
            return self._pinned_copy(predictor)
        # `strict` asks for all the paper's predictors, even one that the reference run lacks.
        if predictor.name in NOT_IN_THE_REFERENCE and not self._settings.strict:
            with suppress(Unavailable):
                return _own_file(self._local, predictor)
            raise NotInReferenceRun
        return self._papers_column(predictor)

    def _pinned_copy(self, predictor: Predictor) -> FoundSeries:
        """Prefer the user's file, then the mirror's. FRED has only the current vintage, so it is asked last."""
        fred_last = sorted(self._sources, key=lambda source: source.name == "fred")
        try:
            found = _own_file(fred_last, predictor)
        except Unavailable:
            if not (column := self._fred_md_column(predictor, PAPER_FRED_MD)):
                raise
            found = column
        file = found.file
        if file.vintage == PINS[predictor.name].vintage:
            return found
        return found._replace(note=f"{NOT_PINNED}, but {describe_substitute(file.source, file.vintage)}")

    def _current_vintage(self, predictor: Predictor) -> FoundSeries:
        """Prefer the user's file, then FRED's. A pinned copy is known to be old, so it comes last."""
        for source in self._sources:
            if source.name != "mirror":
                with suppress(Unavailable):
                    found = _own_file([source], predictor)
                    # FRED's file of a series that has ended may have the pinned numbers, and is current.
                    if source.name == "fred" or not found.file.is_pinned:
                        return found
        column = self._fred_md_column(predictor, self._settings.fred_md_vintage)
        found = column or _own_file(self._sources, predictor)
        return found._replace(note="not FRED's current series, which no source has")

    def _papers_column(self, predictor: Predictor) -> FoundSeries:
        """Prefer the user's file, then the paper's FRED-MD. Without either, the order of the sources decides."""
        if predictor.fred_md_column:
            if self._sources[0].name == "local":
                with suppress(Unavailable):
                    return _own_file(self._local, predictor)
            if column := self._fred_md_column(predictor, PAPER_FRED_MD):
                if not column.file.is_the_papers:
                    # A later FRED-MD is no better than the series' own file from a source that is listed before it.
                    earlier_sources = takewhile(
                        lambda source: source.name != column.file.source, self._sources
                    )
                    with suppress(Unavailable):
                        return _own_file(list(earlier_sources), predictor)
                return column
        return _own_file(self._sources, predictor)

    def _fred_md_column(self, predictor: Predictor, vintage: str) -> FoundSeries | None:
        """Return the predictor's column in this vintage of FRED-MD, or None if there is none."""
        if not predictor.fred_md_column:
            return None
        if vintage not in self._vintages:
            self._vintages[vintage] = self._load_fred_md(vintage)
        if not (fred_md := self._vintages[vintage]):
            return None
        file, levels = fred_md
        values = levels.get(predictor.fred_md_column.upper())
        return FoundSeries(file, values) if values is not None and values.notna().any() else None

    def _load_fred_md(self, vintage: str) -> tuple[DataFile, pd.DataFrame] | None:
        try:
            file = find_fred_md(self._sources, vintage)
        except Unavailable as error:
            if vintage != PAPER_FRED_MD and self._settings.inflation_vintage != LATEST:
                raise InputError(str(error)) from None
            logger.warning("%s\nLooking for each predictor's own file instead.", error)
            return None
        return file, read_fred_md(file)[0]


def _own_file(sources: Sequence[Source], predictor: Predictor) -> FoundSeries:
    """Read the predictor from a file of its own, taken from the first source that has one."""
    file = find_series(sources, predictor.name)
    return FoundSeries(file, read_series(file, predictor.name, ("monthly",)))
