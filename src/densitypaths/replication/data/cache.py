"""A cache of downloads on disk, which jobs that run at the same time can share."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from filelock import FileLock

from densitypaths.errors import DensityPathsError
from densitypaths.replication.data.source import Unavailable

logger = logging.getLogger(__name__)

Parsed = TypeVar("Parsed")


def cached(
    path: Path, download: Callable[[], bytes], parse: Callable[[bytes], Parsed], *, refresh: bool = False
) -> Parsed:
    """Return the parsed content of the file cached at `path`, downloading it first if necessary.

    `parse` must raise a DensityPathsError if the content is bad, and such a download is not cached.
    `refresh` is for files that the server revises: the cached copy is then used only if the download fails.
    The lock covers the file's whole folder, so that jobs take turns and together keep to a server's rate limit.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.parent / ".lock"):
            earlier = _parse_cached(path, parse)
            if earlier is not None and not refresh:
                return earlier
            try:
                content = download()
                downloaded = _parse_download(content, parse)
            except Unavailable as error:
                if earlier is None:
                    raise
                logger.warning("Using the earlier download of %s, as a new one failed: %s", path.name, error)
                return earlier
            # Renamed when complete, so that an interrupted job leaves no truncated file.
            partial = path.with_name(f".{path.name}.partial")
            try:
                partial.write_bytes(content)
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
            return downloaded
    except OSError as error:
        raise DensityPathsError(f"Cannot keep downloads in {path.parent}: {error.strerror}.") from None


def _parse_download(content: bytes, parse: Callable[[bytes], Parsed]) -> Parsed:
    try:
        return parse(content)
    except DensityPathsError as error:
        raise Unavailable(f"the download is unusable ({error})") from None


def _parse_cached(path: Path, parse: Callable[[bytes], Parsed]) -> Parsed | None:
    """Parse the cached file. Return None if it is absent or damaged."""
    if not path.exists():
        return None
    content = path.read_bytes()
    try:
        return parse(content)
    except DensityPathsError as error:
        logger.warning("The earlier download of %s is damaged (%s); downloading it again.", path.name, error)
        return None
