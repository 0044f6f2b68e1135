"""The note in which a dataset's job asks the next run to try its failed downloads again.

The note counts the retries that have been asked for. That count is part of the dataset's fingerprint, so raising it
makes Snakemake run the job again.
"""

import json
import logging
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from densitypaths.errors import listed
from densitypaths.replication.data.source import RateLimited, TemporarilyUnavailable

logger = logging.getLogger(__name__)


class RetryNote(NamedTuple):
    failed: list[str]  # the downloads that failed in the last job
    retries: int


def read_retry_note(path: Path) -> RetryNote:
    try:
        note = json.loads(path.read_text(encoding="utf-8"))
        return RetryNote(note["failed"], note["retries"])
    except (OSError, ValueError, KeyError):  # there is none, it is truncated, or release 0.2 wrote it
        return RetryNote(failed=[], retries=0)


def update_retry_note(path: Path, failures: Mapping[str, TemporarilyUnavailable]) -> None:
    """Record the downloads that failed, and tell the user whether the next run will try them again.

    Making a dataset again reruns its whole application. So the same failures are retried only once, or else a
    machine without internet would redo all three applications on every run. A rate limit shows that the server can
    be reached, and is retried for as long as it lasts.
    """
    rate_limited = [name for name, error in failures.items() if isinstance(error, RateLimited)]
    failed = [f"{name}: rate limit" if name in rate_limited else name for name in failures]
    previous = read_retry_note(path)
    retries = previous.retries
    if rate_limited:
        retries += 1
        logger.warning(
            "A server's rate limit stopped the download of %s. Such a limit can last half an hour. "
            "Wait, and then run again: every run tries these downloads until the limit is lifted.",
            listed(rate_limited),
        )
    elif failed and failed != previous.failed:
        retries += 1
        logger.warning("The next run will try again to download %s.", listed(failed))
    elif failed:
        logger.warning("The same downloads have failed again. To try once more, add `--forcerun dataset`.")
    if failed or previous.failed:
        path.write_text(json.dumps(RetryNote(failed, retries)._asdict()) + "\n", encoding="utf-8")
