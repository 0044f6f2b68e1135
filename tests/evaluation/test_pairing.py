import numpy as np
import pandas as pd
import pytest

from densitypaths import DensityPathsWarning, InputError, crps, quantile_score

SAMPLES = np.random.default_rng(0).normal([[0], [5], [9]], size=(3, 50))
OUTCOMES = pd.Series([0.5, 4.0, 12.0], ["a", "b", "c"])
EACH = [
    np.abs(x - y).mean() - np.abs(x - x[:, None]).mean() / 2 for x, y in zip(SAMPLES, OUTCOMES, strict=True)
]
BY_ROW = pd.DataFrame(SAMPLES, OUTCOMES.index)


def test_a_one_column_frame_is_one_sample():
    found = crps(0.5, pd.DataFrame({"sum": SAMPLES[0]}))
    assert found.shape == () and found == pytest.approx(EACH[0])


@pytest.mark.parametrize("outcomes", [OUTCOMES, OUTCOMES.to_frame()])
@pytest.mark.parametrize("draws", [SAMPLES, BY_ROW, BY_ROW.T, BY_ROW[::-1], BY_ROW[::-1].T])
def test_each_outcome_meets_its_own_sample(outcomes, draws):
    assert crps(outcomes, draws).tolist() == pytest.approx(EACH)


def test_draws_as_transform_returns_them():
    draws = pd.concat({"copula": BY_ROW.T, "independent": BY_ROW.T}, names=["method", "draw"])
    np.testing.assert_allclose(crps(OUTCOMES, draws.loc["copula"]), EACH)
    with pytest.raises(InputError, match=r"several methods.*loc\['copula'\]"):
        crps(OUTCOMES, draws)


def test_point_forecasts_score_their_absolute_error():
    np.testing.assert_allclose(crps(OUTCOMES, BY_ROW[[0]]), np.abs(OUTCOMES - SAMPLES[:, 0]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: quantile_score(1, 2, 90), "between 0 and 1, not 90. For 90%, give 0.9"),
        (lambda: quantile_score(1, 2, [0.5, -0.1]), "not -0.1"),
        (lambda: quantile_score(1, 2, np.nan), "not nan"),
        (lambda: quantile_score([1, 2], [1, 2, 3], 0.5), "do not match"),
        (lambda: crps(1, []), "one or more draws"),
        (lambda: crps(1, [0, np.inf]), "infinite"),
        (lambda: crps(1, ["a", "b"]), "`draws` must hold numbers"),
        (lambda: crps(1, BY_ROW), "3 or 50 outcomes, not 1"),
        (lambda: crps([1, 2], SAMPLES), "do not match"),
    ],
)
def test_nonsense_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: crps(0.5, SAMPLES[0][:, None]),
        lambda: crps(OUTCOMES.to_numpy()[:, None], SAMPLES),
        lambda: quantile_score(OUTCOMES.to_numpy()[:, None], SAMPLES[:, 0], 0.5),
    ],
)
def test_arrays_broadcast_but_a_likely_slip_is_reported(call):
    with pytest.warns(DensityPathsWarning):
        call()


def test_each_outcome_meets_its_own_row_of_quantiles():
    levels, quantiles = [0.1, 0.5, 0.9], pd.DataFrame([[0, 1, 2], [3, 4, 5], [6, 7, 8]], OUTCOMES.index)
    expected = np.array([[0.05, 0.25, 0.15], [0.1, 0, 0.1], [0.6, 2.5, 3.6]])
    for outcomes in (OUTCOMES, OUTCOMES.to_frame()):
        np.testing.assert_allclose(quantile_score(outcomes, quantiles[::-1], levels), expected)
        assert quantile_score(outcomes, quantiles[0], 0.1).tolist() == pytest.approx(expected[:, 0])
    assert quantile_score(OUTCOMES, quantiles[[0]], 0.1).tolist() == pytest.approx(expected[:, 0])
