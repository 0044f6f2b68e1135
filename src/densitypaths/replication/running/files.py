"""How workflow scripts write their tables."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from densitypaths.errors import InputError

Tables = Mapping[str, pd.DataFrame]

_LONG = 10_000  # rows, from which a table is written through Arrow: pandas takes ten times as long


def save_tables(tables: Tables, outputs: Any) -> None:
    """Write each table to the rule's output of the same name."""
    for name, table in tables.items():
        _save_table(table, Path(outputs[name]))


def _save_table(table: pd.DataFrame, path: Path) -> None:
    if len(table) >= _LONG:
        unquoted = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
        try:
            with path.open("wb") as file:
                file.write(f"{','.join(table.columns)}\n".encode())
                pyarrow.csv.write_csv(pa.Table.from_pandas(table, preserve_index=False), file, unquoted)
            return
        except pa.ArrowInvalid:  # a label needs quotes, which Arrow would then put around every label
            pass
    table.to_csv(path, index=False, lineterminator="\n")


def save_variants(further: Mapping[str, Tables], variants: Sequence[str], outputs: Any) -> None:
    """Write the tables of the `further` variants, and join each with the baseline's into a table of all `variants`.

    A variant's part of an output FOLDER/TABLE.csv is FOLDER/variants/NAME/TABLE.csv.
    """
    for table, output in outputs.items():
        if isinstance(output, str):  # the other output lists the parts
            joined = Path(output)
            parts = {name: joined.parent / "variants" / name / joined.name for name in variants}
            for name, tables in further.items():
                _save_table(tables[table], parts[name])
            join_files(list(parts.values()), joined)


def join_files(parts: Sequence[Path | str], target: Path | str) -> None:
    """Write the rows of these CSV files under their common header. A part without rows may have any header."""
    split = [Path(part).read_bytes().partition(b"\n") for part in parts]
    filled = [(header, rows) for header, _, rows in split if rows]
    header = filled[0][0] if filled else split[0][0]
    if any(other != header for other, _ in filled):
        raise InputError(
            f"{target}: its parts do not all have the same columns: {', '.join(map(str, parts))}."
        )
    Path(target).write_bytes(b"".join([header, b"\n", *(rows for _, rows in filled)]))
