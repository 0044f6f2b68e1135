"""Asking the allowed sources in their order, and saying what to do when none has an input."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from densitypaths.errors import InputError
from densitypaths.replication.data import folder
from densitypaths.replication.data.fred import FredAccess, FredSource
from densitypaths.replication.data.local import LocalSource
from densitypaths.replication.data.packaged import PackagedSource
from densitypaths.replication.data.source import LATEST, PAPER_FRED_MD, DataFile, Source, Unavailable

logger = logging.getLogger(__name__)

FRED_MD_PAGE = "https://www.stlouisfed.org/research/economists/mccracken/fred-databases"
SERIES_PAGE = "https://fred.stlouisfed.org/series"


def allowed_sources(cache: Path, access: FredAccess) -> list[Source]:
    makers: dict[str, Callable[[], Source]] = {
        "local": lambda: LocalSource(folder.data_folder()),
        "fred": lambda: FredSource(cache / "fred", access, folder.api_key()),
        "packaged": lambda: PackagedSource(cache / "packaged"),
    }
    names = folder.source_names()
    if unknown := [name for name in names if name not in makers]:
        raise InputError(
            f"{folder.SOURCES_VARIABLE} names the unknown source {unknown[0]!r}; "
            f"the sources are {', '.join(makers)}."
        )
    return [makers[name]() for name in names]


def find_fred_md(sources: Sequence[Source], vintage: str) -> DataFile:
    """Only the paper's vintage, which is the default, gives way to another when no source has it."""
    what, answers = f"FRED-MD {vintage}", list[str]()
    files = _supplied(sources, lambda source: source.fred_md(vintage), answers)
    file = max(files, key=lambda f: f.vintage, default=None) if vintage == LATEST else next(files, None)
    if file is None and vintage == PAPER_FRED_MD:
        file = next(_supplied(sources, lambda source: source.fred_md(LATEST), answers), None)
        if file:
            logger.warning(
                "%s\nUsing FRED-MD %s (%s) instead.", _no_fred_md(vintage, answers), file.vintage, file.source
            )
            return file
    if file is None:
        raise _no_fred_md(vintage, answers)
    _report_passed_over(what, file, answers)
    if file.vintage == PAPER_FRED_MD and not file.is_the_papers:
        logger.warning("%s differs from the published FRED-MD %s.", file.name, PAPER_FRED_MD)
        return replace(file, vintage=f"{PAPER_FRED_MD} modified")
    return file


def find_series(sources: Sequence[Source], series_id: str) -> DataFile:
    return _find(
        sources,
        lambda source: source.series(series_id),
        series_id,
        f"In a browser, open {SERIES_PAGE}/{series_id} and choose Download, CSV.",
        f"{folder.SERIES_FOLDER}/{series_id}.csv",
    )


def find_growth_workbook(sources: Sequence[Source]) -> DataFile:
    file = _find(
        sources,
        lambda source: source.growth_workbook(),
        folder.GROWTH_WORKBOOK,
        "In a browser, get it from the replication package at https://doi.org/10.1257/aer.20161923.",
        folder.GROWTH_WORKBOOK,
    )
    return replace(file, vintage="Adrian et al." if file.is_the_papers else "Adrian et al. modified")


def _find(
    sources: Sequence[Source], ask: Callable[[Source], DataFile], what: str, how: str, place: str
) -> DataFile:
    answers: list[str] = []
    file = next(_supplied(sources, ask, answers), None)
    if file is None:
        raise _no_source(what, answers, how, place)
    _report_passed_over(what, file, answers)
    return file


def _supplied(
    sources: Sequence[Source], ask: Callable[[Source], DataFile], answers: list[str]
) -> Iterator[DataFile]:
    """Asks one source at a time, and adds to `answers` what those without the file say."""
    for source in sources:
        try:
            yield ask(source)
        except Unavailable as error:
            answers.append(f"{source.name}: {error}")


def _report_passed_over(what: str, file: DataFile, answers: list[str]) -> None:
    others = f" ({'; '.join(answers)})" if answers else ""
    logger.info("%s: %s from the source %s%s.", what, file.name, file.source, others)


def _no_fred_md(vintage: str, answers: list[str]) -> Unavailable:
    how = f"In a browser, open {FRED_MD_PAGE} and download the monthly file, or the historical vintages."
    place = f"{folder.FRED_MD_FOLDER}/{'YYYY-MM' if vintage == LATEST else vintage}.csv"
    return _no_source(f"FRED-MD {vintage}", answers, how, place)


def _no_source(what: str, answers: list[str], how: str, place: str) -> Unavailable:
    lines = [f"No source has {what}.", *(f"  {answer}" for answer in dict.fromkeys(answers)), how]
    lines.append(f"Save it as {place} in a folder, and name that folder in {folder.FOLDER_VARIABLE}.")
    if "local" not in folder.source_names():
        lines.append(f"Then add local to {folder.SOURCES_VARIABLE}.")
    return Unavailable("\n".join(lines))
