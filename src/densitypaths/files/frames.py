"""Tables whose columns have types: data frames and Parquet files."""

import numpy as np
import pandas as pd
import pyarrow as pa

from densitypaths.errors import InputError
from densitypaths.files.grid import Grid, check_size

PARQUET_SIGNATURE = b"PAR1"


def read_parquet(content: bytes, source: str) -> Grid:
    from pyarrow import parquet  # slow to import, and most tables are not Parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(content))
        check_size(source, file.metadata.num_rows, file.metadata.num_columns)
        return read_frame(file.read().to_pandas())
    except InputError:
        raise
    except Exception as error:  # damaged pandas metadata fails in any number of ways
        raise InputError(f"{source}: cannot be read as Parquet ({error}).") from None


def read_frame(frame: pd.DataFrame) -> Grid:
    """An index becomes a column, unless it merely counts the rows."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)
    return Grid(
        [str(name) for name in frame.columns],
        [_as_text(column) for _, column in frame.items()],
        np.arange(1, len(frame) + 1, dtype=np.int64),
        point_is_decimal=True,
    )


def _as_text(column: pd.Series) -> pa.Array:
    if pd.api.types.is_float_dtype(column) or pd.api.types.is_integer_dtype(column):
        return pa.array(column.to_numpy(), from_pandas=True).cast(pa.string()).fill_null("")
    try:
        codes, values = pd.factorize(column)
    except TypeError:  # cells that are lists
        codes, values = pd.factorize(column.map(str))
    texts = [str(value).removesuffix(" 00:00:00") for value in values]
    return pa.array([*texts, ""], pa.string()).take(codes % (len(texts) + 1))
