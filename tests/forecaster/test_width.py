"""The count of past errors inside a target's interval, the range for its width, and the warning about them."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.signal import lfilter

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.errors.DensityPathsWarning")
HORIZONS, WEIGHT = 12, 0.3
STEPS = np.arange(HORIZONS)
SDS = np.sqrt(1 + STEPS * WEIGHT**2)
TRUE_SD = np.linalg.norm(1 + WEIGHT * STEPS)  # of the sum
RANDOM_WALK = np.sqrt(np.minimum.outer(STEPS + 1, STEPS + 1) / np.maximum.outer(STEPS + 1, STEPS + 1))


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


def stated_count(result):
    """Return the numbers of past errors below, inside and above the interval."""
    pattern = r"would hold (\d+) of (\d+) past errors \(\d+%\), with (\d+) below and (\d+) above"
    inside, origins, below, above = map(int, re.search(pattern, repr(result)).groups())
    assert below + inside + above == origins
    return below, inside, above


def grid(origins, horizons):
    index = pd.MultiIndex.from_product([origins, range(1, horizons + 1)], names=["origin", "horizon"])
    return index.to_frame(index=False)


def ar1(coefficient, length, seed):
    """Simulate an AR(1) with a variance of 1."""
    shocks = np.random.default_rng(seed).normal(size=length + 200)
    return lfilter([np.sqrt(1 - coefficient**2)], [1, -coefficient], shocks)[200:]


def test_the_count_is_that_of_the_past_sums_of_errors():
    outcomes = ar1(0, 153, seed=0) + 0.1
    history = dp.read_history(grid(range(153), 3).assign(mean=0.0, sd=1.0), pd.Series(outcomes))
    sums, end = np.convolve(outcomes[1:], np.ones(3), "valid"), stats.norm.ppf(0.95, scale=np.sqrt(3))
    expected = (sums < -end).sum(), (np.abs(sums) <= end).sum(), (sums > end).sum()
    assert stated_count(dp.transform(history, "sum", ar1=0)) == expected


def test_the_range_holds_the_truth_and_narrows_with_the_history():
    spreads = []
    for origins in (30, 192, 1000):
        result = dp.transform(smoothing(origins), "sum", draws=2048)
        low, high = stated_range(result)
        assert low < true_multiple(result) < high
        spreads.append(high / low)
    assert spreads[0] > spreads[1] > spreads[2] < 1.15


@pytest.mark.parametrize(
    ("options", "fault"),
    [({"dependence": "markov"}, "narrow"), ({"ar1": 0}, "narrow"), ({"correlation": RANDOM_WALK}, "wide")],
)
def test_a_wrong_matrix_is_named_as_the_cause_and_the_advice_works(options, fault):
    history = smoothing(1000)
    with pytest.warns(
        dp.DependenceWarning, match=f"too {fault}.*main cause is the dependence.*normal-scores"
    ):
        result = dp.transform(history, "sum", draws=2048, **options)
    low, high = stated_range(result)
    assert low < true_multiple(result) < high
    advised = dp.transform(history, "sum", draws=2048, dependence="normal-scores")
    assert true_multiple(advised) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("target", "wrong"), [("max", 0), ("cumsum", 0), (np.ptp, 0.95)])
def test_any_target_is_judged_by_its_own_errors(target, wrong):
    history = smoothing(400)
    low, high = stated_range(dp.transform(history, target, draws=2048))
    assert 0.8 < low < high < 1.25
    with pytest.warns(dp.DependenceWarning, match="main cause is the dependence"):
        dp.transform(history, target, draws=2048, correlation=wrong + (1 - wrong) * np.eye(HORIZONS))


@pytest.mark.parametrize(("scale", "fault"), [(0.6, "narrow"), (2, "wide")])
def test_wrong_marginals_are_not_blamed_on_the_matrix(scale, fault):
    with pytest.warns(
        dp.DensityPathsWarning, match=f"too {fault}.*cause is the forecasts of the single"
    ) as caught:
        result = dp.transform(smoothing(400, scale=scale), "sum", draws=2048)
    assert [warning.category for warning in caught] == [dp.DensityPathsWarning]
    held = int(re.search(r"held (\d+)%", str(caught[0].message))[1]) / 100
    assert held == pytest.approx(2 * stats.norm.cdf(1.645 * scale) - 1, abs=0.03)
    low, high = stated_range(result)
    assert low < true_multiple(result) < high


@pytest.mark.parametrize(("origins", "is_short"), [(300, False), (30, True)])
def test_a_bias_is_shown_when_the_single_intervals_look_right(origins, is_short):
    outcomes = pd.Series(0.6 + 0.7 * ar1(0, origins, seed=0))
    history = dp.read_history(grid(range(origins), 12).assign(mean=0.0, sd=1.0), outcomes)
    with pytest.warns(
        dp.DensityPathsWarning, match=r"held 9\d% .* with [78]\d% above their medians"
    ) as caught:
        dp.transform(history, "sum", ar1=0, draws=1024)
    assert ("may be chance" in str(caught[0].message)) == is_short


def test_two_causes_are_both_named():
    with pytest.warns(dp.DependenceWarning, match="both the dependence and the single horizons"):
        dp.transform(smoothing(1000, scale=0.7), "sum", draws=2048, dependence="markov")


def test_a_history_of_zeros_keeps_its_dependence():
    """Nine past outcomes in ten are zero, and today's forecast is near 20. Marginals and matrix are right."""
    outcomes = np.rint(-0.5 + 0.8 * ar1(0.7, 608, seed=0)).clip(0)
    forecasts = pd.concat(
        [grid(range(600), 8).assign(mean=-0.5, sd=0.8), grid([607], 8).assign(mean=20, sd=4.5)]
    )
    history = dp.read_history(forecasts, pd.Series(outcomes), whole_numbers=True, lower_bound=0)
    matrix = 0.7 ** np.abs(np.subtract.outer(range(8), range(8)))
    result = dp.transform(history, "sum", correlation=matrix, draws=2048)
    low, high = stated_range(result)
    assert low < 1 < high and stated_count(result)[1] / 600 == pytest.approx(0.9, abs=0.04)


def test_an_error_beyond_the_last_draw_keeps_its_size():
    draws = {f"draw{j + 1}": value for j, value in enumerate(stats.norm.ppf((np.arange(20) + 0.5) / 20))}
    history = dp.read_history(grid(range(1000), 4).assign(**draws), pd.Series(1.9 * ar1(0, 1000, seed=0)))
    with pytest.warns(dp.DensityPathsWarning, match="single horizons"):
        low, high = stated_range(dp.transform(history, "sum", ar1=0, draws=2048))
    assert low < 1.9 < high


def test_a_rare_event_that_never_happened_gives_no_warning():
    history = smoothing(40)
    threshold = history.marginals.ppf(0.5)[-1].sum() + 2.6 * TRUE_SD
    low, high = stated_range(dp.transform(history, lambda path: float(path.sum() > threshold), draws=2048))
    assert low == 0 and high > 1


def test_an_interval_that_cannot_be_checked_says_so():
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


def test_no_count_is_stated_without_a_history_or_for_given_values():
    assert "interval" not in repr(dp.transform(smoothing(2), "sum", ar1=0.5, draws=128))
    assert "past errors" not in repr(dp.transform(smoothing(30), "sum", given={1: 0.0}, draws=128))
