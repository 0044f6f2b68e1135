import numpy as np
import pytest
import scoringrules
import statsmodels.api as sm
from scipy import stats
from scipy.spatial.distance import pdist

from densitypaths import Normal, crps, independent_scores
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import (
    calibration_statistics,
    rejects_by_centring,
)
from densitypaths.evaluation.calibration_bootstrap import (
    block_weights,
    plain_statistics,
    resampled_statistics,
)
from densitypaths.evaluation.path_scores import path_scores, score_paths, score_paths_plainly
from densitypaths.evaluation.scores import LEVELS, SCORES, forecast_scores, grid_scores
from densitypaths.replication.ar_example.gains import expected_scores


def rejects_calibration(*arguments):
    """Centred on the empirical cdf."""
    return rejects_by_centring(*arguments)[0]


def overlapping(rng, series, count):
    shocks = rng.normal(size=(series, count + 1))
    return (shocks[:, 1:] + shocks[:, :-1]) / np.sqrt(2)


def test_scores_match_scoringrules():
    rng = np.random.default_rng(0)
    outcome, draws = rng.normal(size=20), rng.normal(size=(20, 200))
    np.testing.assert_allclose(
        crps(outcome, draws), scoringrules.crps_ensemble(outcome, draws, estimator="nrg")
    )
    scores = dict(zip(SCORES, grid_scores(outcome, Normal(0, 1).quantiles(LEVELS)), strict=True))
    np.testing.assert_allclose(scores["crps"], scoringrules.crps_normal(outcome, 0.0, 1.0), atol=0.002)
    for name, level in (("qs10", 0.1), ("qs90", 0.9)):
        np.testing.assert_allclose(
            scores[name], scoringrules.quantile_score(outcome, stats.norm.ppf(level), level)
        )


def test_the_quick_routes_give_the_weighted_sums_of_quantile_scores():
    rng = np.random.default_rng(0)
    forecast = Normal(rng.normal(size=(3, 1)), rng.lognormal(size=(3, 40)))
    outcome = 3 * rng.normal(size=(2, 1, 40))
    losses = scoringrules.quantile_score(
        outcome[..., None], forecast.quantiles(LEVELS), LEVELS, backend="numpy"
    )
    expected = [losses.sum(-1) / 50, losses @ (2 * LEVELS - 1) ** 2 / 50, losses[..., 9], losses[..., 89]]
    np.testing.assert_allclose(grid_scores(outcome, forecast.quantiles(LEVELS)), expected, atol=1e-13)
    np.testing.assert_allclose(forecast_scores(outcome, forecast), expected, atol=1e-13)
    assert np.isnan(forecast_scores(np.array(np.nan), forecast)).all()


def test_mean_scores_match_their_expectations():
    outcome = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    means = dict(
        zip(SCORES, grid_scores(outcome, Normal(0, 0.6).quantiles(LEVELS)).mean(axis=1), strict=True)
    )
    for name, expected in expected_scores(0.6).items():
        assert means[name] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("bandwidth", [0, 3])
def test_equal_accuracy_matches_statsmodels(bandwidth):
    difference = overlapping(np.random.default_rng(0), 1, 50)[0] + 0.2
    peer = sm.OLS(difference, np.ones(50)).fit(cov_type="HAC", cov_kwds={"maxlags": bandwidth})
    assert equal_accuracy(difference, bandwidth) == pytest.approx(peer.pvalues[0])


def test_equal_accuracy_has_its_size():
    rng = np.random.default_rng(1)
    assert (equal_accuracy(rng.normal(size=(4000, 200)), 0) < 0.05).mean() == pytest.approx(0.05, abs=0.012)
    assert (equal_accuracy(overlapping(rng, 4000, 1000), 10) < 0.05).mean() == pytest.approx(0.05, abs=0.02)


def test_calibration_statistics_match_scipy():
    pits = np.random.default_rng(2).random(50)
    expected = (
        np.sqrt(50) * stats.kstest(pits, "uniform").statistic,
        stats.cramervonmises(pits, "uniform").statistic,
    )
    np.testing.assert_allclose(calibration_statistics(pits), expected)


def test_calibration_tests_have_their_size_and_power():
    rng = np.random.default_rng(3)
    np.testing.assert_allclose(
        rejects_calibration(rng.random((4000, 50)), False).mean(axis=1), 0.05, atol=0.012
    )
    errors = overlapping(rng, 600, 216)
    size, power = (
        np.mean([rejects_calibration(stats.norm.cdf(scale * e), True, 299, rng) for e in errors], axis=0)
        for scale in (1, 2)
    )
    # Short blocks miss some of the dependence, so the bootstrap over-rejects, but far less than ignoring it.
    assert ((size > 0.03) & (size < 0.11)).all()
    assert (size < rejects_calibration(stats.norm.cdf(errors), False).mean(axis=1) - 0.04).all()
    assert power.min() > 0.9


@pytest.mark.parametrize("decimals", [1, 3])
def test_the_bootstrap_under_each_centring_is_its_definition_on_a_fine_grid(decimals):
    pits = np.random.default_rng(4).beta(3, 2, size=(2, 30)).round(decimals)
    weights = block_weights(30, 3, 20, seed=0)
    np.testing.assert_allclose(
        resampled_statistics(pits, weights, 3), plain_statistics(pits, weights, 3), rtol=1e-3
    )


def test_path_scores_match_scoringrules():
    rng = np.random.default_rng(0)
    outcomes, paths = rng.normal(size=(3, 4)), rng.normal(size=(3, 4, 400)).cumsum(axis=1)
    energy, variogram = path_scores(outcomes, paths, rounds=32)
    np.testing.assert_allclose(
        energy, scoringrules.es_ensemble(outcomes, paths.mT, backend="numpy"), atol=0.05
    )
    # It counts each pair of horizons twice.
    np.testing.assert_allclose(
        2 * variogram, scoringrules.vs_ensemble(outcomes, paths.mT, p=0.5, backend="numpy")
    )


@pytest.mark.parametrize("rounds", [1, 7])
def test_the_compiled_path_scores_are_their_plain_twins(rounds):
    rng = np.random.default_rng(0)
    given = rng.normal(size=(5, 4, 20)), rng.normal(size=(5, 4)), rng.permutation(20), rounds
    np.testing.assert_allclose(score_paths(*given), score_paths_plainly(*given))


def test_enough_rounds_give_the_energy_score_of_every_pair():
    rng = np.random.default_rng(0)
    outcomes, paths = rng.normal(size=(3, 4)), rng.normal(size=(3, 4, 50))
    np.testing.assert_allclose(
        path_scores(outcomes, paths, rounds=49)[0],
        scoringrules.es_ensemble(outcomes, paths.mT, estimator="fair", backend="numpy"),
    )


def test_the_energy_score_of_few_sobol_draws_is_not_biased_by_their_pairing():
    rng, misses = np.random.default_rng(0), []
    for seed in range(200):
        outcome, paths = rng.normal(size=4), independent_scores(4, 128, seed).cumsum(axis=0)
        every_pair = np.linalg.norm(outcome - paths.T, axis=1).mean() - pdist(paths.T).mean() / 2
        misses.append(path_scores(outcome, paths)[0] - every_pair)
    assert abs(np.mean(misses)) < 3 * stats.sem(misses)
