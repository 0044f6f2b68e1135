"""Read tables whose columns have types: data frames and Parquet files."""

from dataclasses import replace
from typing import Any, Protocol

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from densitypaths.errors import InputError
from densitypaths.files.cells import from_codes
from densitypaths.files.grid import Grid, check_size

PARQUET_SIGNATURE = b"PAR1"
_FISCAL_QUARTERS = ("Q-MAR", "Q-JUN", "Q-SEP")  # these cover the same months as calendar quarters


class Frame(Protocol):
    """A data frame of pandas, polars, Arrow or another library that narwhals reads."""

    @property
    def columns(self) -> Any: ...


def read_parquet(content: bytes, source: str) -> Grid:
    try:
        metadata = parquet.read_metadata(pa.BufferReader(content))
        check_size(source, metadata.num_rows, metadata.num_columns)
        leaves = [metadata.schema.column(position) for position in range(metadata.num_columns)]
        texts = [leaf.path for leaf in leaves if leaf.logical_type.type == "STRING"]
        file = parquet.ParquetFile(pa.BufferReader(content), metadata=metadata, read_dictionary=texts)
        return _read_arrow(file.read(use_threads=False), source)
    except InputError:
        raise
    except Exception as error:  # damaged pandas metadata fails in any number of ways
        raise InputError(f"{source}: cannot be read as Parquet ({error}).") from None


def read_frame(frame: Frame, source: str) -> Grid:
    if isinstance(frame, pd.DataFrame):
        return _read_pandas(frame, source)
    import narwhals  # slow to import, and needed only for other libraries' frames

    wrapped: Any = narwhals.from_native(frame, pass_through=True)
    if isinstance(wrapped, narwhals.LazyFrame):
        wrapped = wrapped.collect()
    if not isinstance(wrapped, narwhals.DataFrame):
        raise InputError(f"The {source} must be a path or a data frame, not {type(frame).__name__}.")
    return _read_arrow(wrapped.to_arrow(), source)


def _read_pandas(frame: pd.DataFrame, source: str) -> Grid:
    """Read a pandas frame. Its index becomes a column, unless it is unnamed and may merely count the rows."""
    integer_index = frame.index if pd.api.types.is_integer_dtype(frame.index) else None
    if any(frame.index.names) or integer_index is None:
        frame = frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)
    columns = [_from_pandas(column, source) for _, column in frame.items()]
    return replace(_grid(list(frame.columns), columns, len(frame), source), index=integer_index)


def _read_arrow(table: pa.Table, source: str) -> Grid:
    metadata = table.schema.pandas_metadata or {}
    has_index = any(isinstance(index, str) or index["name"] for index in metadata.get("index_columns", []))
    has_levels = len(metadata.get("column_indexes", [])) > 1
    # Only pandas knows what its indexes and periods mean, and it writes dates as the other formats do.
    if has_index or has_levels or any(field.metadata for field in table.schema):
        return _read_pandas(table.to_pandas(), source)
    return _grid(
        table.column_names, [_from_arrow(column, source) for column in table.columns], len(table), source
    )


def _grid(names: list[Any], columns: list[pa.Array], rows: int, source: str) -> Grid:
    levels = [_levels_of_name(name, source) for name in names]
    header = [" ".join(own) for own in levels]
    parts = {position: own for position, own in enumerate(levels) if len(own) > 1}
    lines = np.arange(1, rows + 1, dtype=np.int64)
    return Grid(header, columns, lines, header_parts=parts)


def _levels_of_name(name: Any, source: str) -> tuple[str, ...]:
    """Return the non-empty parts of a column's name, which is a tuple if pandas gives it several levels."""
    texts = [_as_text(level, source) for level in (name if isinstance(name, tuple) else [name])]
    return tuple(filter(None, texts))


def _from_arrow(column: pa.ChunkedArray, source: str) -> pa.Array:
    if pa.types.is_floating(column.type):
        return _from_numbers(column.to_numpy())
    if pa.types.is_dictionary(column.type) and pa.types.is_string(column.type.value_type):
        cells = column.combine_chunks()
        codes = cells.indices.cast(pa.int64()).fill_null(-1).to_numpy()
        return from_codes(codes, cells.dictionary.fill_null("").to_pylist())
    return _from_pandas(column.to_pandas(), source)


def _from_pandas(column: pd.Series, source: str) -> pa.Array:
    if pd.api.types.is_float_dtype(column):
        return _from_numbers(column.to_numpy())
    try:
        codes, values = pd.factorize(column)
    except TypeError:  # cells that are lists
        codes, values = pd.factorize(column.map(str))
    return from_codes(codes, [_as_text(value, source) for value in values])


def _as_text(value: object, source: str) -> str:
    if isinstance(value, pd.Period) and value.freqstr[0] in "QY" and not value.freqstr.endswith("-DEC"):
        # A fiscal period's own label, such as 2031Q1 for April to June 2030, would pass for the calendar's.
        if value.freqstr not in _FISCAL_QUARTERS:
            raise InputError(
                f"{source}: the fiscal periods {value.freqstr} are not calendar quarters or years. "
                "Give each period's last day instead, as `to_timestamp(how='end')` does."
            )
        value = value.asfreq("Q", "start")
    return str(value).removesuffix(" 00:00:00")


def _from_numbers(values: np.ndarray) -> pa.Array:
    cells = pa.array(values, from_pandas=True)
    # Converting through text keeps a 32-bit 0.05 from becoming 0.05000000074505806.
    return cells if cells.type == pa.float64() else cells.cast(pa.string()).cast(pa.float64())
