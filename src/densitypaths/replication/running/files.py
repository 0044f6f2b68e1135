"""How workflow scripts read and write their files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from densitypaths.errors import InputError


def save_tables(tables: Mapping[str, pd.DataFrame], outputs: Any) -> None:
    """Write each table to the rule's output of the same name."""
    for name, table in tables.items():
        table.to_csv(outputs[name], index=False, lineterminator="\n")


def join_chunks(paths: Sequence[str]) -> dict[str, np.ndarray]:
    """Each named array of the chunks, over all their iterations."""
    chunks = [dict(np.load(path)) for path in paths]
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}


def join_files(parts: Sequence[str], target: str) -> None:
    """Write the rows of these CSV files under their common header. A part without rows may have any header."""
    split = [Path(part).read_bytes().partition(b"\n") for part in parts]
    filled = [(header, rows) for header, _, rows in split if rows]
    header = filled[0][0] if filled else split[0][0]
    if any(other != header for other, _ in filled):
        raise InputError(f"{target}: its parts do not all have the same columns: {', '.join(parts)}.")
    Path(target).write_bytes(b"".join([header, b"\n", *(rows for _, rows in filled)]))
