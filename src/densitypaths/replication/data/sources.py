"""Asking the sources in their order, and saying what to do when none has an input."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from densitypaths.replication.data import folder
from densitypaths.replication.data.pinned import FRED_MD, identified
from densitypaths.replication.data.source import (
    LATEST,
    PACKAGED,
    PAPER_FRED_MD,
    PAPER_GROWTH,
    DataFile,
    Source,
    Unavailable,
)

logger = logging.getLogger(__name__)


def find_fred_md(sources: Sequence[Source], vintage: str) -> DataFile:
    """Only the paper's vintage, which is the default, gives way to another when no source has it."""

    def supplied(wanted: str) -> Iterator[DataFile]:
        return _supplied(sources, lambda source: source.fred_md(wanted), answers)

    if vintage == PACKAGED:
        return find_packaged(sources, lambda source: source.fred_md(LATEST))
    answers: list[str] = []
    if vintage == LATEST:
        newest = max(supplied(LATEST), key=lambda file: file.vintage, default=None)
        file = newest and _checked_against_the_papers(newest)
    elif vintage == PAPER_FRED_MD:
        file = _the_papers_or_the_first(map(_checked_against_the_papers, supplied(vintage)))
        if file is None and (newest := next(supplied(LATEST), None)):
            lack = _no_fred_md(vintage, answers)
            logger.warning("%s\nUsing FRED-MD %s (%s) instead.", lack, newest.vintage, newest.source)
            return newest
    else:
        file = next(map(_checked_against_the_papers, supplied(vintage)), None)
    if file is None:
        raise _no_fred_md(vintage, answers)
    _report_passed_over(f"FRED-MD {vintage}", file, answers)
    return file


def find_series(sources: Sequence[Source], series_id: str) -> DataFile:
    answers: list[str] = []
    file = next(_supplied(sources, lambda source: source.series(series_id), answers), None)
    if file is None:
        how = f"In a browser, open {folder.SERIES_PAGE}/{series_id} and choose Download, CSV."
        raise _no_source(series_id, answers, how, f"{folder.SERIES_FOLDER}/{series_id}.csv")
    _report_passed_over(series_id, file, answers)
    return identified(file, series_id)


def find_growth_workbook(sources: Sequence[Source]) -> DataFile:
    answers: list[str] = []
    files = _supplied(sources, lambda source: source.growth_workbook(), answers)
    file = _the_papers_or_the_first(identified(file, folder.GROWTH_WORKBOOK) for file in files)
    if file is None:
        how = f"In a browser, get it from the replication package at {folder.GROWTH_PAGE}."
        raise _no_source(folder.GROWTH_WORKBOOK, answers, how, folder.GROWTH_WORKBOOK)
    _report_passed_over(folder.GROWTH_WORKBOOK, file, answers)
    return file if file.is_the_papers else replace(file, vintage=f"{PAPER_GROWTH} modified")


def find_packaged(sources: Sequence[Source], ask: Callable[[Source], DataFile]) -> DataFile:
    answers: list[str] = []
    wheels = [source for source in sources if source.name == PACKAGED]
    if file := next(_supplied(wheels, ask, answers), None):
        return file
    cause = answers[0] if answers else f"Add {PACKAGED} to {folder.SOURCES_VARIABLE}."
    raise Unavailable(f"These data are pinned to two wheels, and need a package index.\n  {cause}")


def _checked_against_the_papers(file: DataFile) -> DataFile:
    file = identified(file, FRED_MD)
    if file.is_the_papers or file.vintage != PAPER_FRED_MD:
        return file
    logger.warning("The numbers in %s differ from the published FRED-MD %s.", file.name, PAPER_FRED_MD)
    return replace(file, vintage=f"{PAPER_FRED_MD} modified")


def _the_papers_or_the_first(files: Iterator[DataFile]) -> DataFile | None:
    """No source after the one with the paper's file is asked."""
    first = next(files, None)
    if first is None or first.is_the_papers:
        return first
    papers = next((file for file in files if file.is_the_papers), None)
    if papers:
        logger.warning(
            "%s (%s) does not hold the paper's numbers, so the paper's file from %s is used. "
            "To use yours, set %s=%s.",
            *(first.name, first.source, papers.source, folder.SOURCES_VARIABLE, first.source),
        )
    return papers or first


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
    how = (
        f"In a browser, open {folder.FRED_MD_PAGE} and download the monthly file, or the historical vintages."
    )
    place = f"{folder.FRED_MD_FOLDER}/{'YYYY-MM' if vintage == LATEST else vintage}.csv"
    return _no_source(f"FRED-MD {vintage}", answers, how, place)


def _no_source(what: str, answers: list[str], how: str, place: str) -> Unavailable:
    lines = [f"No source has {what}.", *(f"  {answer}" for answer in dict.fromkeys(answers)), how]
    lines.append(f"Save it as {place} in a folder, and name that folder in {folder.FOLDER_VARIABLE}.")
    if "local" not in folder.source_names():
        lines.append(f"Then add local to {folder.SOURCES_VARIABLE}.")
    return Unavailable("\n".join(lines))
