"""A compact stand-in for a table that is too long for reference/, which still notices a changed row.

It has a row for each block of the table: the number of rows, a checksum of their labels, and two sums of each column
of numbers. A number that moves by more than the tolerance moves the plain sum by as much. The second sum gives each
row another weight, so that it also notices numbers that change places.
"""

import hashlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

DIGEST_SUFFIX = ".digest.csv"
# The fractional parts of its multiples spread evenly, so neighbouring rows get very different weights.
_GOLDEN_RATIO = (np.sqrt(5) - 1) / 2


class LongTable(NamedTuple):
    blocks: list[str]  # the columns whose values make a block
    labels: list[str]  # those that tell its rows apart
    numbers: list[str]


_DENSITIES = LongTable(["variant", "year"], ["method"], ["value", "density"])
LONG_TABLES = {
    "robustness/determinant": LongTable(["score", "year"], ["iteration"], ["determinant", "gain"]),
    "bivariate/systems": LongTable(
        ["variant", "sample", "lags", "score"],
        ["series", "partner", "quarter"],
        ["gain", "p_value", "determinant"],
    ),
    "inflation_at_risk/densities": _DENSITIES,
    "inflation_at_risk/matrices": LongTable(
        ["variant", "year"], ["horizon", "other_horizon"], ["correlation"]
    ),
    "inflation_at_risk/pits": LongTable(["variant", "horizon"], ["origin"], ["pit"]),
    "growth_at_risk/densities": _DENSITIES,
}


def digest(path: Path, kind: LongTable) -> pd.DataFrame:
    """Summarise a long table in one row for each block. Every cell is text, and the index names the block."""
    as_text = dict.fromkeys([*kind.blocks, *kind.labels], "category")
    table = pd.read_csv(path, dtype=as_text, keep_default_na=False, na_values=dict.fromkeys(kind.numbers, ""))
    if any(column not in table for column in (*kind.blocks, *kind.labels, *kind.numbers)):
        return pd.DataFrame(columns=[column for column in kind.blocks if column in table])
    numbers = table[kind.numbers].apply(pd.to_numeric, errors="coerce").astype(float)
    if "determinant" in numbers:  # which spans many powers of ten
        numbers["determinant"] = np.log(numbers["determinant"].clip(lower=np.finfo(float).tiny))
    labels = table[kind.labels].to_numpy(dtype=object)

    rows = {}
    blocks = table.groupby(kind.blocks, sort=False, observed=True, dropna=False).indices
    for block, members in sorted(blocks.items(), key=lambda item: item[1][0]):
        values = numbers.to_numpy()[members]
        known = np.isfinite(values)
        values = np.where(known, values, 0)
        weights = (np.arange(1, len(members) + 1) * _GOLDEN_RATIO) % 1
        text = "\n".join(map(str, labels[members].ravel())).encode()
        row = dict(zip(kind.blocks, block, strict=True))
        name = "the rows of " + ", ".join(f"{column} {value}" for column, value in row.items())
        row |= {"rows": len(members), "labels": "#" + hashlib.sha256(text + known.tobytes()).hexdigest()[:12]}
        for column, total, weighted in zip(kind.numbers, values.sum(axis=0), weights @ values, strict=True):
            row |= {f"{column}_sum": f"{total:.8f}", f"{column}_weighted": f"{weighted:.8f}"}
        rows[name] = row
    return pd.DataFrame.from_dict(rows, orient="index").astype(str)
