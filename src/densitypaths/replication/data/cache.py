"""Downloads kept on disk, shared by jobs that run at the same time."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from filelock import FileLock

from densitypaths.errors import DensityPathsError
from densitypaths.replication.data.source import Unavailable

logger = logging.getLogger(__name__)

Read = TypeVar("Read")


def cached(
    path: Path, download: Callable[[], bytes], read: Callable[[bytes], Read], *, renew: bool = False
) -> Read:
    """What `read` makes of the kept file, or else of a new download. It raises a DensityPathsError at bad content.

    With `renew`, which is for files that the server revises, the kept one serves only if the download fails.
    The lock covers the file's whole folder, so that jobs take turns and together keep to a server's rate limit.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.parent / ".lock"):
            kept = _kept(path, read)
            if kept is not None and not renew:
                return kept
            try:
                content = download()
                downloaded = _usable(content, read)
            except Unavailable as error:
                if kept is None:
                    raise
                logger.warning("Using the earlier download of %s, as a new one failed: %s", path.name, error)
                return kept
            partial = path.with_name(f".{path.name}.partial")
            try:
                partial.write_bytes(content)
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
            return downloaded
    except OSError as error:
        raise DensityPathsError(f"Cannot keep downloads in {path.parent}: {error.strerror}.") from None


def _usable(content: bytes, read: Callable[[bytes], Read]) -> Read:
    try:
        return read(content)
    except DensityPathsError as error:
        raise Unavailable(f"the download is unusable ({error})") from None


def _kept(path: Path, read: Callable[[bytes], Read]) -> Read | None:
    if not path.exists():
        return None
    content = path.read_bytes()
    try:
        return read(content)
    except DensityPathsError as error:
        logger.warning("The earlier download of %s is damaged (%s); downloading it again.", path.name, error)
        return None
