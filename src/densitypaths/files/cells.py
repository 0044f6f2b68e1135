"""Helpers for the Arrow arrays that hold a table's columns.

Each column is kept in the form that is cheapest. A text file gives strings. A data frame or a Parquet file gives
floats, which become text only on request, and for any other type a dictionary-encoded array of texts.
"""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray


def as_text(cells: pa.Array) -> pa.Array:
    return cells if pa.types.is_string(cells.type) else cells.cast(pa.string()).fill_null("")


def from_codes(codes: NDArray[np.integer], texts: list[str]) -> pa.Array:
    """Return the column whose cells are `texts[code]`, where the code -1 stands for an empty cell."""
    merged, distinct = pd.factorize(np.array([*(text.strip() for text in texts), ""], dtype=object))
    return pa.DictionaryArray.from_arrays(merged.astype(np.int32)[codes], pa.array(distinct, pa.string()))


def repeated(text: str, count: int) -> pa.Array:
    return from_codes(np.zeros(count, np.int32), [text])


def encoded(cells: pa.Array) -> tuple[NDArray[np.int64], list[str]]:
    """Return a code for each cell, and the distinct texts that the codes index, in order of appearance."""
    if pa.types.is_dictionary(cells.type):
        codes, used = pd.factorize(cells.indices.to_numpy())
        return codes.astype(np.int64, copy=False), cells.dictionary.take(used).to_pylist()
    cells = cells.dictionary_encode(null_encoding="encode")
    return cells.indices.to_numpy().astype(np.int64), as_text(cells.dictionary).to_pylist()


def is_filled(cells: pa.Array) -> NDArray[np.bool_]:
    if pa.types.is_dictionary(cells.type):
        return is_filled(cells.dictionary)[cells.indices.to_numpy()]
    if pa.types.is_string(cells.type):
        return pc.binary_length(cells).to_numpy() > 0
    return cells.is_valid().to_numpy(zero_copy_only=False)


def joined(parts: list[pa.Array]) -> pa.Array:
    """Concatenate the parts of a column, as text if their types differ."""
    have_one_type = len({part.type for part in parts}) == 1
    return pa.concat_arrays(parts if have_one_type else [as_text(part) for part in parts])
