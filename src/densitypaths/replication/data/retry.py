"""Repeating failed downloads while a run is planned.

A job could do it, but Snakemake would then redo all that follows from the dataset, even if nothing had arrived.
On a machine without internet, that would be all three applications on every run.
"""

from dataclasses import replace
from pathlib import Path

from densitypaths.errors import DensityPathsError
from densitypaths.replication.data.access import DOWNLOADS, Access
from densitypaths.replication.data.allowed import AllowedSource
from densitypaths.replication.data.folder import source_names
from densitypaths.replication.data.retry_note import RetryNote


class Retrier:
    """One attempt at each request. A server that is down is left alone for the other datasets too."""

    def __init__(self, cache: Path = DOWNLOADS, access: Access | None = None) -> None:
        access = access or Access()
        once = replace(access, patience=replace(access.patience, attempts=1, attempts_unanswered=1))
        self._sources = {name: AllowedSource(name, cache, once) for name in source_names()}

    def retry(self, path: Path) -> None:
        """Count an arrival in the note as soon as one request succeeds. The dataset's job then makes the rest."""
        note = RetryNote.read(path)
        for request in list(note.requests):
            source = self._sources.get(request.source)
            if source is None:
                note.requests.remove(request)
                continue
            try:
                source.ask(request.method, request.arguments)
            except DensityPathsError:
                if request not in source.worth_repeating:
                    note.requests.remove(request)
            else:
                note = RetryNote(arrivals=note.arrivals + 1)
                break
        note.write(path)
