"""The range that a summary states for a target's width, and the warning where past errors contradict the matrix."""

import math
import re

import numpy as np
import pandas as pd
import pytest

import densitypaths as dp
from densitypaths.dependence.uncertainty import independent_origins

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
HORIZONS, WEIGHT = 12, 0.3
STEPS = np.arange(HORIZONS)
SDS = np.sqrt(1 + STEPS * WEIGHT**2)
TRUE_SD = np.linalg.norm(1 + WEIGHT * STEPS)  # of the sum


def smoothing(origins, spacing=4, scale=1.0, missing=()):
    """Exponential smoothing and its exact forecasts, with their standard deviations times `scale`."""
    shocks = np.random.default_rng(0).normal(size=origins * spacing)
    level, periods = WEIGHT * shocks.cumsum(), spacing * np.arange(1, origins + 1) - 1
    forecasts = pd.DataFrame(
        {
            "origin": periods.repeat(HORIZONS),
            "horizon": np.tile(STEPS + 1, origins),
            "mean": level[periods].repeat(HORIZONS),
            "sd": np.tile(scale * SDS, origins),
        }
    )
    return dp.read_history(forecasts, pd.Series(level + (1 - WEIGHT) * shocks).drop(list(missing)))


def stated_range(result):
    return tuple(map(float, re.search(r"roughly (\S+) to (\S+) times as wide", repr(result)).groups()))


def true_multiple(result):
    return TRUE_SD / result.draws.loc["copula", "sum"].std()


def test_the_range_holds_the_truth_and_narrows_with_the_history():
    spreads = []
    for origins in (30, 192, 1000):
        result = dp.transform(smoothing(origins), "sum", draws=2048)
        low, high = stated_range(result)
        assert low < true_multiple(result) < high and "short" not in repr(result)
        spreads.append(high / low)
    assert spreads[0] > spreads[1] > spreads[2] < 1.15


@pytest.mark.parametrize(
    ("options", "fault"), [({"dependence": "markov"}, "narrow"), ({"ar1": 0}, "narrow"), ({"ar1": 1}, "wide")]
)
def test_a_wrong_matrix_is_contradicted_however_long_the_history(options, fault):
    history = smoothing(1000)
    with pytest.warns(dp.DependenceWarning, match=f"contradict.* too {fault}.*normal-scores"):
        result = dp.transform(history, "sum", draws=2048, **options)
    low, high = stated_range(result)
    assert low < true_multiple(result) < high and "single horizons" not in repr(result)
    advised = dp.transform(history, "sum", draws=2048, dependence="normal-scores")
    assert true_multiple(advised) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("target", "wrong"), [("max", 0), ("cumsum", 0), (np.ptp, 0.95)])
def test_any_target_is_judged_by_its_own_errors(target, wrong):
    history = smoothing(400)
    low, high = stated_range(dp.transform(history, target, draws=2048))
    assert 0.8 < low < high < 1.25
    with pytest.warns(dp.DependenceWarning, match="contradict"):
        dp.transform(history, target, draws=2048, correlation=wrong + (1 - wrong) * np.eye(HORIZONS))


@pytest.mark.parametrize(("scale", "fault"), [(0.6, "narrow"), (2, "wide")])
def test_wrong_marginals_move_the_range_and_are_not_blamed_on_the_matrix(scale, fault):
    result = dp.transform(smoothing(400, scale=scale), "sum", draws=2048)
    low, high = stated_range(result)
    assert low < true_multiple(result) < high
    assert f"single horizons are too {fault}" in repr(result)


def test_a_rare_event_that_never_happened_contradicts_nothing():
    history = smoothing(40)
    threshold = history.marginals.ppf(0.5)[-1].sum() + 2.6 * TRUE_SD
    low, high = stated_range(dp.transform(history, lambda path: float(path.sum() > threshold), draws=2048))
    assert low == 0 and high > 1


def test_a_width_that_cannot_be_checked_says_so():
    def defined_near_the_forecast(path):
        return path.sum() + math.sqrt(2.2 - abs(path[0] - median))

    with pytest.warns(dp.DensityPathsWarning, match="has no value for"):
        gaps = dp.transform(smoothing(30, missing=range(9, 115, 10)), "sum", draws=128)
    assert "not checked: fewer than 10" in repr(gaps)
    history = smoothing(200, scale=0.6)
    median = history.marginals.ppf(0.5)[-1, 0]
    assert "not checked: the target has no value" in repr(
        dp.transform(history, defined_near_the_forecast, draws=128)
    )


def test_no_range_is_stated_without_a_history_or_for_given_values():
    assert "width" not in repr(dp.transform(smoothing(2), "sum", ar1=0.5, draws=128))
    assert "as wide" not in repr(dp.transform(smoothing(30), "sum", given={1: 0.0}, draws=128))


def test_origins_count_for_less_the_more_they_overlap():
    periods = np.array([0, 0, 1, 4, 5, 30, 10**9])
    shared = (1 - np.abs(periods[:, None] - periods) / 6).clip(0)
    assert independent_origins(periods, 6) == pytest.approx(7**2 / (shared**2).sum())
    assert independent_origins(6 * np.arange(20), 6) == pytest.approx(20)
