"""What the studies share: bootstrap errors, and the files that pass between their jobs."""

import numpy as np
import pandas as pd
import pytest

from densitypaths import InputError
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import join_files
from densitypaths.replication.summaries import bootstrap_error


def test_bootstrap_error_is_that_of_a_mean():
    rng = np.random.default_rng(3)
    values = rng.normal(size=(400, 2)) * [1, 5]
    np.testing.assert_allclose(bootstrap_error(values, 999, rng), values.std(axis=0) / 20, rtol=0.1)


def test_observations_read_back_every_digit_and_gap(tmp_path):
    months, names = pd.period_range("1970-01", "1971-12", freq="M"), ["A", "S&P: indust, all"]
    levels = pd.DataFrame(np.random.default_rng(0).lognormal(size=(24, 2)), months, names)
    levels.iloc[:3, 1] = np.nan
    levels.to_csv(tmp_path / "data.csv", index_label="period")
    data = Observations.read(tmp_path / "data.csv")
    assert (data.periods[0], data.periods[-1], list(data.series)) == ("1970-01", "1971-12", names)
    np.testing.assert_array_equal(np.column_stack(list(data.series.values())), levels)


def test_joined_files_keep_their_text_and_need_the_same_columns(tmp_path):
    texts = {"empty": "variant\n", "a": 'x,y\n0.10,"é, ü"\n', "b": "x,y\n1e-3,\n", "other": "y,x\n1,2\n"}
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.encode())
    parts, joined = [str(tmp_path / name) for name in texts], tmp_path / "joined"
    join_files(parts[:3], str(joined))
    assert joined.read_bytes().decode() == 'x,y\n0.10,"é, ü"\n1e-3,\n'
    with pytest.raises(InputError, match="same columns"):
        join_files(parts, str(joined))
