"""An edited table of series is no longer the reference's data."""

import json
import shutil

import pandas as pd
import pytest
from synthetic_data import TABLES

from densitypaths.replication.audit.inputs import RELEASED_TABLES, inputs_of, other_datasets
from densitypaths.replication.data.fingerprint import fingerprint
from densitypaths.replication.data.folder import SERIES_TABLES
from densitypaths.replication.data.series_tables import (
    read_fred_md_series,
    read_inflation_predictors,
    table_sha256,
)

READERS = {"fred_md": read_fred_md_series, "inflation": read_inflation_predictors}


def edited(tmp_path, dataset, change):
    path = shutil.copytree(TABLES, tmp_path / "tables") / SERIES_TABLES[dataset]
    change(pd.read_csv(path, dtype=str)).to_csv(path, index=False, lineterminator="\r\n")
    return path.parent


def first_row(**cells):
    return lambda table: pd.concat([table[:1].assign(**cells), table[1:]])


@pytest.mark.parametrize(
    ("dataset", "change", "is_the_same"),
    [
        ("inflation", first_row(description="Hours"), True),
        ("inflation", first_row(code="4"), False),
        ("inflation", first_row(fred_md_column="AWHMAN"), False),
        ("fred_md", lambda table: table[table.index % 3 > 0], False),
        ("fred_md", lambda table: table[::-1], True),
        ("fred_md", first_row(code="6"), False),
        ("fred_md", first_row(group="2"), False),
        ("fred_md", first_row(excluded="mine"), False),
    ],
)
def test_the_hash_follows_what_can_move_a_result(tmp_path, dataset, change, is_the_same):
    tables = edited(tmp_path, dataset, change)
    series = READERS[dataset](tables / SERIES_TABLES[dataset])
    assert (table_sha256(series) == RELEASED_TABLES[dataset]) == is_the_same
    assert fingerprint(dataset, tables) != fingerprint(dataset, TABLES)


def test_the_same_files_under_another_table_are_other_data(folder, run, tmp_path):
    def change(table):
        return table[~table["series"].isin(["HOUST", "INDPRO", "PAYEMS", "UNRATE"])]

    dataset = "inflation"
    original, changed, record = (tmp_path / name for name in ("original.csv", "changed.csv", "run.json"))
    run(dataset)[1].to_csv(original, index=False)
    run(dataset, edited(tmp_path, dataset, change))[1].to_csv(changed, index=False)
    entries = inputs_of(original)
    for keys in (["inputs"], ["inputs", "numbers"], entries):  # the records of 0.1, of 0.2 and of today
        record.write_text(json.dumps({key: entries[key] for key in keys}))
        assert (other_datasets(original, record), other_datasets(changed, record)) == ([], [dataset])


def test_a_table_saved_with_semicolons_gives_the_same_predictors(tmp_path):
    original = TABLES / SERIES_TABLES["inflation"]
    pd.read_csv(original).to_csv(tmp_path / "saved.csv", sep=";", index=False, encoding="utf-8-sig")
    assert read_inflation_predictors(tmp_path / "saved.csv") == read_inflation_predictors(original)
