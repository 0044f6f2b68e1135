"""Compare a table with its reference, row by row. Rows are matched by their keys, so further ones do no harm."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

_TOLERANCE = 1e-4
_RATE_TOLERANCE = 0.005  # another processor's rounding may flip a test decision or two
_FIRST_ROW = 2  # the line after the header


class Comparison(NamedTuple):
    faults: list[str]
    additions: list[str]  # what the run has and the reference lacks


def read_text_table(path: Path) -> pd.DataFrame:
    """Every cell as text, and every row under its line in the file."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.set_axis(table.index + _FIRST_ROW)


def key_columns(table: pd.DataFrame) -> list[str]:
    """Every table leads with its keys: the fewest leading columns that tell its rows apart, the variant among them."""
    columns = list(table.columns)
    fewest = columns.index("variant") + 1 if "variant" in columns else 1
    for count in range(fewest, len(columns)):
        if not table.duplicated(columns[:count]).any():
            return columns[:count]
    return columns


def compare(ours: pd.DataFrame, theirs: pd.DataFrame, keys: list[str]) -> Comparison:
    """Both tables come from `read_text_table`. A fault names the line of our file."""
    if lost := [column for column in theirs if column not in ours]:
        return Comparison([f"no column {', '.join(lost)}"], [])
    our_lines, their_lines = _lines_by_key(ours, keys), _lines_by_key(theirs, keys)
    faults = [
        "no row for " + ", ".join(f"{column} {theirs.at[line, column]}" for column in keys)
        for key, line in their_lines.items()
        if key not in our_lines
    ]
    shared = [key for key in their_lines if key in our_lines]
    new, old = ours.loc[[our_lines[key] for key in shared]], theirs.loc[[their_lines[key] for key in shared]]
    for column in theirs:
        for i in np.flatnonzero(~_agree(new[column], old[column], column)):
            found, recorded = (rows[column].iloc[i] or "nothing" for rows in (new, old))
            faults.append(f"line {new.index[i]}, {column}: {found} against {recorded}")

    additions = []
    if len(further := ours.drop(index=new.index)):
        leading = "variant" if "variant" in keys else keys[0]
        names = [name for name in further[leading].unique() if name not in set(theirs[leading])]
        additions.append(
            f"{len(further)} row{'s' * (len(further) > 1)}" + (f" ({', '.join(names)})" if names else "")
        )
    if columns := [column for column in ours if column not in theirs]:
        additions.append(f"columns {', '.join(columns)}")
    return Comparison(faults, additions)


def _lines_by_key(table: pd.DataFrame, keys: list[str]) -> dict[tuple[float | str, ...], int]:
    """Rows with one key, as where a later version adds a key column, are matched in their order."""
    repeats = table.groupby(keys, sort=False).cumcount()
    cells = table[keys].itertuples(index=False)
    return {(*map(_as_key, row), n): line for line, row, n in zip(table.index, cells, repeats, strict=True)}


def _as_key(text: str) -> float | str:
    """25 and 25.0 are one key."""
    return float(text) if text.removeprefix("-").replace(".", "", 1).isdecimal() else text


def _agree(new: pd.Series, old: pd.Series, column: str) -> np.ndarray:
    is_rate = "rejection" in column or column.endswith("_better")
    tolerance = _RATE_TOLERANCE if is_rate else _TOLERANCE
    close = np.isclose(_ends(new), _ends(old), rtol=0, atol=tolerance).all(axis=0)
    return close | (new.to_numpy() == old.to_numpy())


def _ends(cells: pd.Series) -> np.ndarray:
    """Both ends of a range such as "1.2 to 3". A number is both, and other text gives NaN."""
    first = [cell.partition(" to ")[0] for cell in cells]
    last = [cell.partition(" to ")[2] or cell for cell in cells]
    return np.array([pd.to_numeric(ends, errors="coerce") for ends in (first, last)], dtype=float)
