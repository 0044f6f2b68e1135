"""The parts of the check against past errors, each compared with a simulation or a closed form."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats
from scipy.signal import lfilter

import densitypaths as dp
from densitypaths.dependence.overlap import Overlap, error_persistence
from densitypaths.dependence.past_errors import past_normal_scores, replayed_paths
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.uncertainty import IntervalCount
from densitypaths.marginals.censored import Censored, Rounded

STANDARD_DRAWS = stats.norm.ppf((np.arange(4096) + 0.5) / 4096)


def overlapping_errors(samples, origins, reach):
    shocks = np.random.default_rng(0).normal(size=(samples, origins + reach - 1))
    return sliding_window_view(shocks, reach, axis=1).sum(axis=-1) / np.sqrt(reach)


@pytest.mark.parametrize("persistence", [0, 0.5])
def test_origins_count_for_less_the_more_they_overlap(persistence):
    periods = np.array([0, 0, 1, 4, 5, 30, 10**9])
    distances = np.abs(periods[:, None] - periods)
    shared = (1 - distances / 6).clip(0)
    correlations = shared + (1 - shared) * persistence**distances
    found = Overlap.of(periods, 6, persistence).effective_origins_for_sizes()
    assert found == pytest.approx(7**2 / (correlations**2).sum())
    assert Overlap.of(6 * np.arange(20), 6).effective_origins_for_misses(0.1) == pytest.approx(20)


def test_the_effective_origins_give_the_variance_of_the_share_of_misses():
    shares = (np.abs(overlapping_errors(5000, 150, 8)) > stats.norm.ppf(0.95)).mean(axis=1)
    effective = Overlap.of(np.arange(150), 8).effective_origins_for_misses(0.1)
    assert shares.var() == pytest.approx(0.1 * 0.9 / effective, rel=0.06)


@pytest.mark.parametrize("reach", [4, 8])
def test_the_size_and_power_of_the_warning_with_150_origins(reach):
    overlap, samples = Overlap.of(np.arange(150), reach), overlapping_errors(1000, 150, reach)
    size, power = (
        np.mean(
            [IntervalCount.of(past, width * STANDARD_DRAWS, overlap).is_clearly_off() for past in samples]
        )
        for width in (1, 0.6)
    )
    assert 0.01 < size <= 0.05 and power >= 0.8


def test_the_p_value_is_binomial_for_separate_origins_and_beta_binomial_otherwise():
    assert IntervalCount(9, 82, 9, 0.9, 100).p_value == pytest.approx(stats.binom.cdf(82, 100, 0.9), rel=0.01)
    # An effective size of 101 / 11 means an intraclass correlation of 0.1, and so a + b = 9.
    assert IntervalCount(0, 100, 1, 0.9, 101 / 11).p_value == pytest.approx(
        stats.betabinom.sf(99, 101, 8.1, 0.9)
    )


@pytest.mark.parametrize(("coefficient", "spacing"), [(0, 1), (0.9, 1), (0.9, 3)])
def test_the_persistence_is_that_of_the_first_horizons_errors(coefficient, spacing):
    shocks = np.random.default_rng(0).normal(size=3000)
    errors = lfilter([np.sqrt(1 - coefficient**2)], [1, -coefficient], shocks)[::spacing, None]
    record = TrackRecord.of(dp.Normal(np.zeros(errors.shape), 1), errors, np.arange(0, 3000, spacing))
    assert error_persistence(record, errors.T) == pytest.approx(coefficient, abs=0.04)


@pytest.mark.parametrize("correlation", [0, 0.7, 0.95, 1])
def test_normal_scores_within_jumps_have_the_copulas_distribution(correlation):
    matrix = correlation + (1 - correlation) * np.eye(4)
    rng = np.random.default_rng(1)
    outcomes = (rng.multivariate_normal(np.zeros(4), matrix, 20_000) - 1).clip(0)
    record = TrackRecord.of(Censored(dp.Normal(np.full(outcomes.shape, -1), 1), 0), outcomes)
    normal_scores = past_normal_scores(record, matrix)
    np.testing.assert_allclose(np.cov(normal_scores), matrix, atol=0.04)
    np.testing.assert_allclose((normal_scores.T - 1).clip(0), outcomes.clip(max=3.265), atol=1e-3)


def test_an_outcome_beyond_the_draws_is_replayed_beyond_todays_but_within_the_bounds():
    outcomes = np.array([[5.0, -2.0], [np.nan, 1.0]])
    record = TrackRecord.of(dp.Draws(np.tile([0, 1, 2], (2, 2, 1))), outcomes)
    today, normal_scores = dp.Draws([[5, 15, 25]] * 2), past_normal_scores(record, np.eye(2))
    assert replayed_paths(today, normal_scores, record)[:, 0].tolist() == [55, -15]
    assert replayed_paths(Rounded(Censored(today, 0)), normal_scores, record)[:, 0].tolist() == [55, 0]
