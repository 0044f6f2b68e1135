"""One table from several, as text, so that no number changes."""

from collections.abc import Sequence
from pathlib import Path

from densitypaths.errors import InputError


def join_files(parts: Sequence[str], target: str) -> None:
    """Write the rows of these CSV files under their common header. A part without rows may have any header."""
    split = [Path(part).read_bytes().partition(b"\n") for part in parts]
    filled = [(header, rows) for header, _, rows in split if rows]
    header = filled[0][0] if filled else split[0][0]
    if any(other != header for other, _ in filled):
        raise InputError(f"{target}: its parts do not all have the same columns: {', '.join(parts)}.")
    Path(target).write_bytes(b"".join([header, b"\n", *(rows for _, rows in filled)]))
