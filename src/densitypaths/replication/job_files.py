"""How workflow scripts read and write their files."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd


def save_tables(tables: Mapping[str, pd.DataFrame], outputs: Any) -> None:
    """Write each table to the rule's output of the same name."""
    for name, table in tables.items():
        table.to_csv(outputs[name], index=False, lineterminator="\n")


def join_chunks(paths: Sequence[str]) -> dict[str, np.ndarray]:
    """Each named array of the chunks, over all their iterations."""
    chunks = [dict(np.load(path)) for path in paths]
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}
