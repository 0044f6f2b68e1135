"""Try the sources in their order, and tell the user what to do when none has an input."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from densitypaths.replication.data import folder
from densitypaths.replication.data.pinned import FRED_MD, mark_if_pinned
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
    """Return a vintage of FRED-MD.

    If no source has the paper's vintage, which is the default, a later one is returned with a warning. Any other
    vintage was chosen by the user, so its absence is an error.
    """
    refusals: list[str] = []

    def supplied(wanted: str) -> Iterator[DataFile]:
        return _files_from(sources, lambda source: source.fred_md(wanted), refusals)

    if vintage == PACKAGED:
        return find_packaged(sources, lambda source: source.fred_md(LATEST))
    if vintage == LATEST:
        newest = max(supplied(LATEST), key=lambda file: file.vintage, default=None)
        file = _check_paper_vintage(newest) if newest else None
    elif vintage == PAPER_FRED_MD:
        file = _prefer_papers_file(map(_check_paper_vintage, supplied(vintage)))
        if file is None and (newest := next(supplied(LATEST), None)):
            error = _no_fred_md_error(vintage, refusals)
            logger.warning("%s\nUsing FRED-MD %s (%s) instead.", error, newest.vintage, newest.source)
            return newest
    else:
        file = next(map(_check_paper_vintage, supplied(vintage)), None)
    if file is None:
        raise _no_fred_md_error(vintage, refusals)
    _log_source(f"FRED-MD {vintage}", file, refusals)
    return file


def find_series(sources: Sequence[Source], series_id: str) -> DataFile:
    """Return the file of a FRED series from the first source that has it."""
    refusals: list[str] = []
    file = next(_files_from(sources, lambda source: source.series(series_id), refusals), None)
    if file is None:
        how_to_get = f"In a browser, open {folder.SERIES_PAGE}/{series_id} and choose Download, CSV."
        raise _not_found_error(series_id, refusals, how_to_get, f"{folder.SERIES_FOLDER}/{series_id}.csv")
    _log_source(series_id, file, refusals)
    return mark_if_pinned(file, series_id)


def find_growth_workbook(sources: Sequence[Source]) -> DataFile:
    """Return the paper's workbook from any source, or else the first file of its name, marked as modified."""
    refusals: list[str] = []
    files = _files_from(sources, lambda source: source.growth_workbook(), refusals)
    file = _prefer_papers_file(mark_if_pinned(file, folder.GROWTH_WORKBOOK) for file in files)
    if file is None:
        how_to_get = f"In a browser, get it from the replication package at {folder.GROWTH_PAGE}."
        raise _not_found_error(folder.GROWTH_WORKBOOK, refusals, how_to_get, folder.GROWTH_WORKBOOK)
    _log_source(folder.GROWTH_WORKBOOK, file, refusals)
    return file if file.is_the_papers else replace(file, vintage=f"{PAPER_GROWTH} modified")


def find_packaged(sources: Sequence[Source], request: Callable[[Source], DataFile]) -> DataFile:
    """Return the file that `request` gets from the pinned wheels, and try no other source."""
    refusals: list[str] = []
    wheels = [source for source in sources if source.name == PACKAGED]
    if file := next(_files_from(wheels, request, refusals), None):
        return file
    cause = refusals[0] if refusals else f"Add {PACKAGED} to {folder.SOURCES_VARIABLE}."
    raise Unavailable(f"These data are pinned to two wheels, and need a package index.\n  {cause}")


def _check_paper_vintage(file: DataFile) -> DataFile:
    """Mark a FRED-MD file as the paper's, or as modified if it has the paper's vintage but other numbers."""
    file = mark_if_pinned(file, FRED_MD)
    if file.is_the_papers or file.vintage != PAPER_FRED_MD:
        return file
    logger.warning("The numbers in %s differ from the published FRED-MD %s.", file.name, PAPER_FRED_MD)
    return replace(file, vintage=f"{PAPER_FRED_MD} modified")


def _prefer_papers_file(files: Iterator[DataFile]) -> DataFile | None:
    """Return the paper's file if it is among these, or else the first. No source is tried after it is found."""
    first = next(files, None)
    if first is None or first.is_the_papers:
        return first
    papers = next((file for file in files if file.is_the_papers), None)
    if papers:
        logger.warning(
            "%s (%s) does not hold the paper's numbers, so the paper's file from %s is used. "
            "To use yours, set %s=%s.",
            first.name,
            first.source,
            papers.source,
            folder.SOURCES_VARIABLE,
            first.source,
        )
    return papers or first


def _files_from(
    sources: Sequence[Source], request: Callable[[Source], DataFile], refusals: list[str]
) -> Iterator[DataFile]:
    """Yield the file from each source that has it, and add the others' reasons to `refusals`."""
    for source in sources:
        try:
            yield request(source)
        except Unavailable as error:
            refusals.append(f"{source.name}: {error}")


def _log_source(input_name: str, file: DataFile, refusals: list[str]) -> None:
    others = f" ({'; '.join(refusals)})" if refusals else ""
    logger.info("%s: %s from the source %s%s.", input_name, file.name, file.source, others)


def _no_fred_md_error(vintage: str, refusals: list[str]) -> Unavailable:
    how_to_get = (
        f"In a browser, open {folder.FRED_MD_PAGE} and download the monthly file, or the historical vintages."
    )
    save_as = f"{folder.FRED_MD_FOLDER}/{'YYYY-MM' if vintage == LATEST else vintage}.csv"
    return _not_found_error(f"FRED-MD {vintage}", refusals, how_to_get, save_as)


def _not_found_error(input_name: str, refusals: list[str], how_to_get: str, save_as: str) -> Unavailable:
    lines = [
        f"No source has {input_name}.",
        *(f"  {refusal}" for refusal in dict.fromkeys(refusals)),
        how_to_get,
    ]
    lines.append(f"Save it as {save_as} in a folder, and name that folder in {folder.FOLDER_VARIABLE}.")
    if "local" not in folder.source_names():
        lines.append(f"Then add local to {folder.SOURCES_VARIABLE}.")
    return Unavailable("\n".join(lines))
