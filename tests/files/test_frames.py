import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from densitypaths.errors import InputError
from densitypaths.files.opening import read_table
from densitypaths.files.table import stack_tables

CELLS = {
    "date": [datetime.date(2030, 1, 1), datetime.date(2030, 4, 1), None],
    "place": [" 06", "06", None],
    "horizon": [1, None, 3],
    "value": [0.1 + 0.2, None, 1e-7],
}
FRAMES = {
    "pandas": lambda: pd.DataFrame(CELLS),
    "pandas with nullable types": lambda: pd.DataFrame(CELLS).convert_dtypes(),
    "polars": lambda: pl.DataFrame(CELLS),
    "lazy polars": lambda: pl.LazyFrame(CELLS),
    "polars with categories": lambda: pl.DataFrame(CELLS).cast(
        {"place": pl.Categorical, "date": pl.Datetime}
    ),
    "arrow": lambda: pa.table(CELLS),
    "parquet": lambda: pd.DataFrame(CELLS).to_parquet(row_group_size=2),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_every_library_gives_the_same_table(kind):
    table = read_table(FRAMES[kind]())
    assert table.labels("date")[1] == ["2030-01-01", "2030-04-01", ""]
    assert table.labels("place")[1] == ["06", ""]
    assert list(table.text("horizon")) == ["1", "", "3"]
    np.testing.assert_array_equal(table.numbers("value", missing=True), [0.1 + 0.2, np.nan, 1e-7])
    with pytest.raises(InputError, match="row 2: value is missing"):
        table.numbers("value")


def test_what_is_no_frame_is_refused():
    with pytest.raises(InputError, match="must be a path or a data frame, not dict"):
        read_table(CELLS)


def test_a_32_bit_level_keeps_its_digits():
    assert read_table(pd.DataFrame({"level": np.float32([0.05])})).numbers("level")[0] == 0.05


def test_fiscal_quarters_keep_their_months_and_fiscal_years_are_refused():
    frame = pd.DataFrame({"value": [1]}, pd.period_range("2030-04", periods=1, freq="Q-MAR", name="date"))
    for source in (frame, frame.to_parquet(), frame.reset_index().to_parquet()):
        assert read_table(source).cell("date", 0) == "2030Q2"
    with pytest.raises(InputError, match="fiscal periods Y-MAR"):
        read_table(frame.asfreq("Y-MAR"))


def test_groups_of_stacked_formats_agree_with_pandas():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"a": rng.choice(["x", "10", "9"], 60), "b": rng.choice([1.0, 2.0], 60)})
    frame["value"] = rng.normal(size=60)
    parts = [frame[:30].to_parquet(), frame[30:].astype({"b": int}).to_csv(index=False).encode()]
    table = stack_tables(
        [read_table(part, name=name) for part, name in zip(parts, "pc", strict=True)], "both"
    )
    groups = {labels: list(rows.numbers("value")) for labels, rows in table.groups(["a", "b"])}
    expected = {(a, f"{b:g}"): list(rows["value"]) for (a, b), rows in frame.groupby(["a", "b"])}
    assert list(groups.items()) == list(expected.items())
    assert table.take([0, 59]).place(1) == "c, row 31"
