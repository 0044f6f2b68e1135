"""Downloads kept on disk, shared by jobs that run at the same time."""

import logging
import math
import time
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from densitypaths.errors import DensityPathsError
from densitypaths.replication.data.source import Unavailable

logger = logging.getLogger(__name__)


def cached(
    path: Path, download: Callable[[], bytes], check: Callable[[bytes], object], max_age: float = math.inf
) -> bytes:
    """The kept file if it passes `check` and is young enough (in seconds); otherwise a new download.

    `check` raises a DensityPathsError at bad content. The lock covers the file's whole folder, so that
    jobs take turns and together keep to a server's rate limit.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.parent / ".lock"):
            kept = _kept(path, check)
            if kept is not None and time.time() - path.stat().st_mtime < max_age:
                return kept
            try:
                content = _checked(download(), check)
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
            return content
    except OSError as error:
        raise DensityPathsError(f"Cannot keep downloads in {path.parent}: {error.strerror}.") from None


def _checked(content: bytes, check: Callable[[bytes], object]) -> bytes:
    try:
        check(content)
    except DensityPathsError as error:
        raise Unavailable(f"the download is unusable ({error})") from None
    return content


def _kept(path: Path, check: Callable[[bytes], object]) -> bytes | None:
    if not path.exists():
        return None
    content = path.read_bytes()
    try:
        check(content)
    except DensityPathsError as error:
        logger.warning("The earlier download of %s is damaged (%s); downloading it again.", path.name, error)
        return None
    return content
