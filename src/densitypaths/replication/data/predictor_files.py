"""Which file each series of Inflation-at-Risk is read from: a file of its own, or a column of FRED-MD."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.pinned import PINS
from densitypaths.replication.data.provenance import NOT_PINNED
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


class Found(NamedTuple):
    file: DataFile
    values: pd.Series
    note: str = ""  # if the file is not what the settings ask for


class LeftOut(Exception):
    """The reference run is without the series, so it is not downloaded."""


class PredictorFiles:
    def __init__(self, sources: Sequence[Source], settings: DatasetSettings) -> None:
        self._sources, self._settings = sources, settings
        self._local = [source for source in sources if source.name == "local"]
        self._vintages: dict[str, tuple[DataFile, pd.DataFrame] | None] = {}

    def find(self, predictor: Predictor) -> Found:
        asked, fred_md_vintage = self._settings.inflation_vintage, self._settings.fred_md_vintage
        if asked == LATEST:
            return self._current(predictor)
        if fred_md_vintage != PAPER_FRED_MD:
            if column := self._column(predictor, fred_md_vintage):
                return column
            if asked == "auto":
                return _own_file(self._sources, predictor)
        if predictor.name in PINS:
            return self._pinned_copy(predictor)
        # `strict` asks for all the paper's predictors, and not for the reference's.
        if predictor.name in NOT_IN_THE_REFERENCE and not self._settings.strict:
            with suppress(Unavailable):
                return _own_file(self._local, predictor)
            raise LeftOut
        return self._papers_column(predictor)

    def _pinned_copy(self, predictor: Predictor) -> Found:
        """The user's file or the mirror's. FRED has only the current vintage, so it is asked last."""
        fred_last = sorted(self._sources, key=lambda source: source.name == "fred")
        try:
            found = _own_file(fred_last, predictor)
        except Unavailable:
            if not (column := self._column(predictor, PAPER_FRED_MD)):
                raise
            found = column
        is_the_copy = found.file.vintage == PINS[predictor.name].vintage
        return found if is_the_copy else found._replace(note=NOT_PINNED)

    def _current(self, predictor: Predictor) -> Found:
        """The user's file or FRED's. A pinned copy is known to be old, wherever it lies, so it comes last."""
        for source in self._sources:
            if source.name != "mirror":
                with suppress(Unavailable):
                    found = _own_file([source], predictor)
                    # FRED's file of a series that has ended may have the pinned numbers, and is current.
                    if source.name == "fred" or not found.file.is_pinned:
                        return found
        found = self._column(predictor, self._settings.fred_md_vintage) or _own_file(self._sources, predictor)
        return found._replace(note="not FRED's current series, which no source has")

    def _papers_column(self, predictor: Predictor) -> Found:
        """The user's file, or the paper's FRED-MD. Without either, the sources' order decides."""
        if predictor.fred_md_column:
            if self._sources[0].name == "local":
                with suppress(Unavailable):
                    return _own_file(self._local, predictor)
            if column := self._column(predictor, PAPER_FRED_MD):
                if not column.file.is_the_papers:
                    ahead = takewhile(lambda source: source.name != column.file.source, self._sources)
                    with suppress(Unavailable):
                        return _own_file(list(ahead), predictor)
                return column
        return _own_file(self._sources, predictor)

    def _column(self, predictor: Predictor, vintage: str) -> Found | None:
        if not predictor.fred_md_column:
            return None
        if vintage not in self._vintages:
            self._vintages[vintage] = self._fred_md(vintage)
        if not (fred_md := self._vintages[vintage]):
            return None
        file, levels = fred_md
        values = levels.get(predictor.fred_md_column.upper())
        return Found(file, values) if values is not None and values.notna().any() else None

    def _fred_md(self, vintage: str) -> tuple[DataFile, pd.DataFrame] | None:
        try:
            file = find_fred_md(self._sources, vintage)
        except Unavailable as error:
            if vintage != PAPER_FRED_MD and self._settings.inflation_vintage != LATEST:
                raise InputError(str(error)) from None
            logger.warning("%s\nLooking for each predictor's own file instead.", error)
            return None
        return file, read_fred_md(file)[0]


def _own_file(sources: Sequence[Source], predictor: Predictor) -> Found:
    file = find_series(sources, predictor.name)
    return Found(file, read_series(file, predictor.name, ("monthly",)))
