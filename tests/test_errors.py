"""Lists in messages, and the codes by which warnings are merged."""

import pickle

import numpy as np
import pytest

from densitypaths.errors import DensityPathsWarning, listed, warn
from densitypaths.forecaster.remarks import Remark, as_remarks, caught_warnings, group_remarks
from densitypaths.forecaster.series.messages import warn_for_all_series


def test_a_long_list_is_shortened_and_counted():
    assert listed(range(9), 3) == "0, 1, 2 and 6 more"
    assert listed(range(4), 3) == "0, 1, 2, 3"
    assert listed(np.array(["a", "b"]), quoted=True, separator="; ") == "'a'; 'b'"
    assert listed(["x" * 1000 + "y"]) == "x" * 75 + "..." + "x" * 74 + "y"


def recorded(*messages_and_codes):
    with caught_warnings() as caught:
        for message, code in messages_and_codes:
            warn(message, code=code)
    return caught


def test_a_warning_keeps_its_code_between_processes():
    [warning] = recorded(("Late.", "late"))
    assert pickle.loads(pickle.dumps(warning.message)).code == "late"
    assert pickle.loads(pickle.dumps(as_remarks([warning])))[0].code == "late"


def test_warnings_are_grouped_by_code_or_else_by_identical_text():
    caught = recorded(
        ("One gap.", "gaps"), ("Two gaps.", "gaps"), ("3 rows.", None), ("4 rows.", None), ("3 rows.", None)
    )
    groups = [[remark.message for remark in group] for group in group_remarks(as_remarks(caught))]
    assert groups == [["One gap.", "Two gaps."], ["3 rows.", "3 rows."], ["4 rows."]]


def test_a_merged_warning_keeps_the_code():
    remarks = [Remark(series, f"Gap in {series}.", DensityPathsWarning, "gaps") for series in "ab"]
    with pytest.warns(DensityPathsWarning, match="All 2 series, for example 'a': Gap in a.") as caught:
        warn_for_all_series(remarks, 2)
    assert [warning.message.code for warning in caught] == ["gaps"]
