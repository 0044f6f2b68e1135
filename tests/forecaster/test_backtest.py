import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import simulate

import densitypaths as dp


def test_the_copula_helps_and_is_calibrated_on_true_forecasts():
    test = dp.evaluate(dp.read_history(*simulate(1200, frequency="M")), "sum", window=60, draws=1024)
    scores, calibration = test.scores.set_index("score"), test.calibration.set_index("method")
    assert (scores.loc[["crps", "qwcrps", "energy", "variogram"], "ratio"] < 1).all()
    assert scores.loc["qwcrps", "p_value"] < 0.01
    # An independent sum's 90% interval is 1.83 / 2.81 as wide as the true one, so it covers 72%.
    np.testing.assert_allclose(calibration["coverage_90"], [0.9, 0.72], atol=0.04)
    assert calibration["cvm_rejects"].tolist() == [False, True]
    assert "the copula helps" in repr(test)


@pytest.mark.parametrize(
    ("horizons", "first_unknown"), [(range(1, 7), "2018Q3"), (range(6), "2018Q2"), (range(-1, 5), "2018Q1")]
)
@pytest.mark.parametrize("chosen", [False, True])
def test_no_forecast_depends_on_a_later_outcome(horizons, first_unknown, chosen):
    forecasts, actuals = simulate(60, horizons)
    other = actuals.assign(
        value=np.where(actuals["date"] >= first_unknown, -actuals["value"], actuals["value"])
    )
    # Horizons that are left out are still not known.
    options = (
        {"horizons": (horizons[1], horizons[-1]), "target": "sum"} if chosen else {"target": "annual-average"}
    )
    target = options.pop("target")
    before, after = (
        dp.evaluate(dp.read_history(forecasts, a, **options), target, input="growth", draws=128)
        .records.query("q05.notna()")
        .set_index("origin")["q05"]
        for a in (actuals, other)
    )
    pd.testing.assert_series_equal(before[before.index <= "2018Q2"], after[after.index <= "2018Q2"])
    assert not np.allclose(before["2018Q3"], after["2018Q3"])


def test_outcomes_are_the_targets_of_the_actuals():
    forecasts, actuals = simulate(40)
    records = dp.evaluate(
        dp.read_history(forecasts, actuals), "annual-average", input="yoy", ar1=0.6, draws=128
    ).records
    records = records[records["ahead"] != "whole path"]
    np.testing.assert_allclose(
        records["outcome"], actuals.groupby(actuals["date"].str[:4])["value"].mean()[records["target"]]
    )
    assert records.groupby("ahead")["origin"].nunique().to_dict() == {"next year": 9, "this year": 30}


def test_too_short_a_history_says_how_much_is_needed():
    with pytest.raises(dp.InputError, match=r"needs 8 origins .* after the 10 .* there are 3"):
        dp.evaluate(dp.read_history(*simulate(20)), "sum", draws=128)
    with pytest.raises(dp.InputError, match="there are 0"):
        dp.evaluate(dp.read_history(*simulate(5)), "sum", draws=128)
