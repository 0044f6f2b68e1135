"""An argument whose meaning is clear is accepted, and any other raises InputError."""

import dataclasses
import inspect

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import simulate

import densitypaths as dp


@pytest.fixture(scope="module")
def history():
    return dp.read_history(*simulate(30))


def transform(history, target="sum", **arguments):
    return dp.transform(history, target, **{"draws": 128} | arguments)


def test_quantile_levels_that_differ_by_rounding_are_reported_once(history):
    table = transform(history, quantiles=np.arange(0.05, 1, 0.05)).quantiles
    expected = [0.01, *(step / 20 for step in range(1, 20)), 0.99]
    assert table.query("method == 'copula'")["quantile"].tolist() == expected


@pytest.mark.parametrize(
    ("unusual", "usual"),
    [
        ({"quantiles": 0.3}, {"quantiles": [0.3]}),
        ({"quantiles": pd.Series([0.3, 0.4])}, {"quantiles": [0.3, 0.4]}),
        ({"quantiles": None}, {}),
        ({"window": 12.0, "draws": 1e3, "seed": np.int8(3)}, {"window": 12, "draws": 1000, "seed": 3}),
        ({"given": pd.Series({2: 0.5, 1: -1})}, {"given": {1: -1, 2: 0.5}}),
        ({"given": pd.Series([0.5], pd.PeriodIndex(["2025Q2"], freq="Q"))}, {"given": {2: 0.5}}),
        ({"given": [(2.0, np.float32(0.5))]}, {"given": {2: 0.5}}),
    ],
)
def test_a_clear_argument_is_accepted(history, unusual, usual):
    pd.testing.assert_frame_equal(
        transform(history, **unusual).quantiles, transform(history, **usual).quantiles
    )


@pytest.mark.parametrize(
    "arguments",
    [
        *({"quantiles": value} for value in ("0.3", [None], 30, np.nan, {0.3: 1})),
        *({"window": value} for value in (12.5, "12", np.inf)),
        *(
            {"given": value}
            for value in (0.5, [0.5], "1=2", {1: "a"}, {1: np.nan}, {1.5: 0}, pd.Series([0.5]))
        ),
        *({"target": value} for value in (None, 3, lambda path: "a")),
        {"given": {2025: 1.5}},  # a year, but the forecasts are quarterly
        {"ar1": "0.5"},
        {"ar1": [0.5]},
        {"seed": None},
        {"draws": 150.5},
        {"dependence": ["auto"]},
        {"dependence": "exponential", "half_life": "8"},
        {"log_levels": "100"},
        {"per": ["year"]},
    ],
)
def test_an_unclear_argument_raises_an_input_error(history, arguments):
    with pytest.raises(dp.InputError):
        transform(history, **arguments)


@pytest.mark.parametrize(
    "arguments",
    [{"below": "0"}, {"below": [0, 1]}, {"below": 0, "consecutive": 1.5}, {"below": 0, "over": 3}],
)
def test_an_unclear_event_raises_an_input_error(history, arguments):
    with pytest.raises(dp.InputError):
        transform(history).probability(**arguments)


@pytest.mark.parametrize("result", [dp.Transformation, dp.Backtest])
def test_no_private_field_shows_in_a_signature(result):
    assert not [name for name in inspect.signature(result).parameters if name.startswith("_")]


def test_a_result_with_a_replaced_table_still_prints(history):
    for result in (transform(history), dp.evaluate(history, "sum", draws=128)):
        assert repr(dataclasses.replace(result, correlation=result.correlation.round(2))) == repr(result)
