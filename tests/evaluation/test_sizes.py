"""The backtest's tests, at the lengths of history and the overlaps that forecasters have."""

import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.tsa.stattools import acf

from densitypaths import Normal
from densitypaths.evaluation.score_ratios import fewest_forecasts, memory, ratio_test
from densitypaths.evaluation.scores import SCORES, forecast_scores
from densitypaths.evaluation.uniformity import pit_tests, randomised_pits, share_inside


def errors_of_sums(horizons, count, samples=3000):
    """Of true forecasts of an AR(1)'s next values, in standard deviations."""
    weights = np.cumsum(0.6 ** np.arange(horizons))
    shocks = np.random.default_rng(1).normal(size=(samples, count + horizons))
    return signal.lfilter(weights / np.linalg.norm(weights), 1, shocks)[:, horizons:]


@pytest.mark.parametrize("count", [20, 50, 200])
@pytest.mark.parametrize("horizons", [1, 4, 12])
def test_sizes(horizons, count):
    errors = errors_of_sums(horizons, count)
    found = pit_tests(stats.norm.cdf(errors), horizons)
    for p_values in (found.p_value, found.ks_p_value, found.cvm_p_value):
        assert 0.025 < (p_values < 0.05).mean() <= 0.07
    true, narrow = (forecast_scores(errors, Normal(0, sd)) for sd in (1, 0.6))
    for score, ours, theirs in zip(SCORES, true, narrow, strict=True):
        if count >= fewest_forecasts(score, horizons):
            levelled = ours - ours.mean() + theirs.mean()
            assert 0.03 < (ratio_test(levelled, theirs, horizons).p_value < 0.05).mean() <= 0.09, score


def test_the_test_of_mean_and_spread_finds_each_fault():
    errors = errors_of_sums(12, 200, 300)
    narrow, wide, biased = (pit_tests(stats.norm.cdf(e), 12) for e in (errors / 0.55, errors / 2, errors + 1))
    assert (narrow.spread_p_value < 0.05).mean() > 0.9 > 0.5 > (narrow.cvm_p_value < 0.05).mean()
    assert (wide.spread_p_value < 0.05).mean() > 0.9 and (biased.bias_p_value < 0.05).mean() > 0.9
    assert np.median(wide.spread) == pytest.approx(0.5, abs=0.03)
    assert np.median(biased.bias) == pytest.approx(1, abs=0.05)


def test_without_overlap_the_p_values_are_scipys():
    pits = np.random.default_rng(0).random(40)
    found = pit_tests(pits, 1)
    assert found.ks_p_value == pytest.approx(stats.kstest(pits, "uniform").pvalue, abs=0.03)
    assert found.cvm_p_value == pytest.approx(stats.cramervonmises(pits, "uniform").pvalue, abs=0.03)


@pytest.mark.parametrize("count", [70, 200])
def test_size_under_volatility_that_no_forecast_knows(count):
    """A forecast that is too wide loses to one that is too narrow for as long as the times are calm."""
    rng = np.random.default_rng(2)
    log_sd = signal.lfilter([0.5 * np.sqrt(1 - 0.95**2)], [1, -0.95], rng.normal(size=(3000, count + 100)))
    shocks = np.exp(log_sd - 0.25) * rng.normal(size=log_sd.shape)
    errors = signal.lfilter(np.arange(1, 5) / np.sqrt(30), 1, shocks)[:, -count:]
    wide, narrow = (forecast_scores(errors, Normal(0, sd))[0] for sd in (1.15, 0.6))
    assert (ratio_test(wide - wide.mean() + narrow.mean(), narrow, 4).p_value < 0.05).mean() <= 0.1


def test_the_ratio_test_still_finds_a_forecast_that_is_too_narrow():
    true, narrow = (forecast_scores(errors_of_sums(4, 600, 200), Normal(0, sd))[0] for sd in (1, 0.6))
    assert (ratio_test(true, narrow, 4).high < 1).mean() > 0.85


def test_memory_is_where_the_autocorrelation_ends():
    series = errors_of_sums(6, 50, 20)
    assert memory(series).tolist() == [np.flatnonzero(acf(row, nlags=49) <= 0)[0] for row in series]


@pytest.mark.parametrize(("overlap", "span", "cosines"), [(1, 1, 10), (1, 8, 5), (4, 1, 2)])
def test_the_ratio_test_is_students_t_on_the_cosine_transform(overlap, span, cosines):
    """The number of waves is set in turn by the length, the span, and a memory of 4."""
    benchmark = np.full(125, 5.0)
    losses = benchmark + 0.1 + errors_of_sums(overlap, 125, 1)[0]
    waves = np.cos(np.pi * np.outer(np.arange(cosines + 1), np.arange(125) + 0.5) / 125) @ (
        losses - benchmark
    )
    waves *= np.sqrt(np.r_[1, [2] * cosines] / 125)
    error = np.sqrt(np.mean(waves[1:] ** 2))
    found = ratio_test(losses, benchmark, span)
    assert found.p_value == pytest.approx(2 * stats.t.sf(abs(waves[0]) / error, cosines))
    interval = (
        1 + np.array(stats.t.interval(0.95, cosines, waves[0], error)) / np.sqrt(125) / benchmark.mean()
    )
    np.testing.assert_allclose([found.low, found.high], interval)
    assert ratio_test(losses, losses, 1) == (1, 1, 1, 1)


@pytest.mark.parametrize("rate", [0.05, 0.3, 3])
def test_true_poisson_forecasts_pass_at_the_tests_size_and_cover_what_they_claim(rate):
    rng = np.random.default_rng(0)
    counts = rng.poisson(rate, (3000, 50))
    cdf = stats.poisson.cdf(np.arange(-1, 30), rate)
    below, at_or_below = cdf[counts], cdf[counts + 1]
    found = pit_tests(randomised_pits(below, at_or_below, rng.random(counts.shape)), 1)
    for p_values in (found.p_value, found.ks_p_value, found.cvm_p_value):
        assert (p_values < 0.05).mean() == pytest.approx(0.05, abs=0.015)
    for coverage in (0.5, 0.9):
        assert share_inside(below, at_or_below, coverage).mean() == pytest.approx(coverage, abs=0.005)
