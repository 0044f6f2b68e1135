"""Compare a table with its reference, row by row. Rows are matched by their keys, so further ones do no harm."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats

TOLERANCE = 1e-4
RATE_TOLERANCE = 0.005  # another processor's rounding may flip a test decision or two
# Each claim has its own units, so these columns of the claims are compared in their third significant digit.
_CLAIM_VALUES = ("ours_min", "ours_max", "interval_low", "interval_high")
_FIRST_ROW = 2  # the line after the header


class Comparison(NamedTuple):
    faults: list[str]
    additions: list[str]  # what the run has and the reference lacks
    largest_difference: float  # NaN if no number was compared


def read_text_table(path: Path) -> pd.DataFrame:
    """Read a table with every cell as text, and with each row's line in the file as its index."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.reset_index(drop=True).rename(index=lambda row: row + _FIRST_ROW).fillna("")


def key_columns(table: pd.DataFrame) -> list[str]:
    """Return the fewest leading columns that tell the rows apart, including `variant` if the table has it."""
    columns = list(table.columns)
    fewest = columns.index("variant") + 1 if "variant" in columns else 1
    for count in range(fewest, len(columns)):
        if not table.duplicated(columns[:count]).any():
            return columns[:count]
    return columns


def counts_decisions(column: str) -> bool:
    """Say whether a column, or an expression of columns, is a share of test decisions."""
    return "rejection" in column or "_better" in column


def compare(
    ours: pd.DataFrame, theirs: pd.DataFrame, keys: list[str], slack: Mapping[str, float] | None = None
) -> Comparison:
    """Compare our table with the reference's. Both hold text, as `read_text_table` returns them.

    A fault names our row by its index. `slack` is a further tolerance for the numbers of some claims, by their ids.
    """
    if lost := [column for column in theirs if column not in ours]:
        return Comparison([f"no column {', '.join(lost)}"], [], np.nan)
    our_lines, their_lines = _lines_by_key(ours, keys), _lines_by_key(theirs, keys)
    faults = [
        "no row for " + ", ".join(f"{column} {theirs.at[line, column]}" for column in keys)
        for key, line in their_lines.items()
        if key not in our_lines
    ]
    shared = [key for key in their_lines if key in our_lines]
    new, old = ours.loc[[our_lines[key] for key in shared]], theirs.loc[[their_lines[key] for key in shared]]
    largest = np.nan
    for column in theirs:
        recorded = _as_numbers(old[column])
        differences = np.abs(_as_numbers(new[column]) - recorded)
        largest = np.fmax.reduce(differences, initial=largest)
        close = differences <= _tolerance(column, old, recorded, slack or {})
        for i in np.flatnonzero(~close & (new[column].to_numpy() != old[column].to_numpy())):
            row, found, expected = new.index[i], new[column].iloc[i], old[column].iloc[i]
            place = row if isinstance(row, str) else f"line {row}"
            faults.append(f"{place}, {column}: {found or 'nothing'} against {expected or 'nothing'}")

    additions = []
    if len(further := ours.drop(index=new.index)):
        leading = "variant" if "variant" in keys else keys[0]
        names = [name for name in further[leading].unique() if name not in set(theirs[leading])]
        count = "1 row" if len(further) == 1 else f"{len(further)} rows"
        additions.append(f"{count} ({', '.join(names)})" if names else count)
    if columns := [column for column in ours if column not in theirs]:
        additions.append(f"columns {', '.join(columns)}")
    return Comparison(faults, additions, float(largest))


def _tolerance(
    column: str, rows: pd.DataFrame, recorded: Floats, slack: Mapping[str, float]
) -> Floats | float:
    if counts_decisions(column) or (column == "se" and "rejection_rate" in rows):
        return RATE_TOLERANCE
    if column == "median_determinant":  # around 1e-10, so that any absolute tolerance would pass it
        return TOLERANCE * np.abs(recorded)
    if column in _CLAIM_VALUES:
        third_digit = 10 ** (np.floor(np.log10(np.abs(recorded).clip(TOLERANCE))) - 2)
        return TOLERANCE + third_digit + np.array([slack.get(claim, 0) for claim in rows["id"]])
    return TOLERANCE


def _lines_by_key(table: pd.DataFrame, keys: list[str]) -> dict[tuple[float | str, ...], int]:
    """Map each row's key to its line. Rows that share a key, as after a new key column, are numbered in order."""
    repeats = table.groupby(keys, sort=False).cumcount()
    cells = table[keys].itertuples(index=False)
    return {(*map(_as_key, row), n): line for line, row, n in zip(table.index, cells, repeats, strict=True)}


def _as_key(text: str) -> float | str:
    """Turn a number into a float, so that 25 and 25.0 are the same key."""
    return float(text) if text.removeprefix("-").replace(".", "", 1).isdecimal() else text


def _as_numbers(cells: pd.Series) -> Floats:
    """Convert cells to floats. Anything but a finite number becomes NaN."""
    numbers = np.array(pd.to_numeric(cells.tolist(), errors="coerce"), dtype=float)
    return np.where(np.isfinite(numbers), numbers, np.nan)
