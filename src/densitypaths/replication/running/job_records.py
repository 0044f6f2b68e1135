"""A record of what each job read and wrote, so that a job runs again when one of those files has been changed.

Snakemake remembers a job's settings and the names of its inputs, but it trusts any output that exists. Each job
therefore has a folder of its own under .snakemake, which unpacking other results does not touch:

    code-CHECKSUM-N.txt   the listing of its code, which the job takes as an input
    record.json           the listing that it last ran with, and the checksums of its inputs and outputs

If a file no longer has its recorded checksum, the job is given a listing with the next number N. Snakemake sees
another input, and runs the job again.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from densitypaths.errors import listed
from densitypaths.replication.running.library_files import ABSENT, checksum

_RECORD = "record.json"


class Plan(NamedTuple):
    listing: Path
    warning: str  # names the outputs that are no longer as the job wrote them; empty if there are none


def plan_job(folder: Path, listing_text: str) -> Plan:
    """Write the listing that the job with this folder is to take as its input, and return its path."""
    record = _read_record(folder)
    changed_inputs, changed_outputs = (_changed_files(record.get(kind, {})) for kind in ("inputs", "outputs"))
    is_current = bool(record) and not changed_inputs and not changed_outputs
    number = record.get("number", 0) + (0 if is_current else 1)

    digest = hashlib.sha256(listing_text.encode()).hexdigest()[:16]
    listing = folder / f"code-{digest}-{number}.txt"
    # Snakemake judges an output that it has never seen by its date, so the listing must then be the newer file.
    if not (is_current and listing.exists()):
        _write_atomically(listing, listing_text)
    warning = f"Changed since the workflow wrote it, and so made again: {listed(changed_outputs, 2)}."
    return Plan(listing, warning if changed_outputs else "")


def checksums(paths: Iterable[str]) -> dict[str, str]:
    return {str(path): checksum(path) for path in paths}


def record_job(listing: Path, inputs: Mapping[str, str], outputs: Mapping[str, str]) -> None:
    """Keep the checksums of the files of a job that has just run with this listing."""
    number = int(listing.stem.rpartition("-")[2])
    record = {"code": listing.name, "number": number, "inputs": inputs, "outputs": outputs}
    _write_atomically(listing.with_name(_RECORD), json.dumps(record, indent=1))


def _read_record(folder: Path) -> dict:
    """Return the job's record, which is empty if the job has never finished here."""
    try:
        return json.loads((folder / _RECORD).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return {}


def _changed_files(recorded: Mapping[str, str]) -> list[str]:
    """A missing file does not count: Snakemake itself makes it again, if it is needed."""
    return [path for path, expected in recorded.items() if _checksum_once(path) not in (expected, ABSENT)]


# One job's output is the input of others, and nothing runs while Snakemake plans.
_checksum_once = cache(checksum)


def _write_atomically(path: Path, text: str) -> None:
    """Another run may be about to read the file, and must not find half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)
