"""Counts and other point masses, and values far in a tail."""

import numpy as np
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.dependence.families import Gaussian, StudentT
from densitypaths.marginals.censored import Censored
from densitypaths.marginals.normal_score_grid import NormalScoreGrid

MATRIX = 0.8 ** np.abs(np.subtract.outer(np.arange(4), np.arange(4)))


def latent(count, seed=0):
    return np.random.default_rng(seed).multivariate_normal(np.zeros(4), MATRIX, count)


def counts(means):
    marginals = stats.poisson(means)
    return marginals, marginals.ppf(stats.norm.cdf(latent(len(means))))


@pytest.mark.parametrize("name", ["auto", "markov", "normal-scores", "shrinkage", "spearman-corrected"])
@pytest.mark.parametrize("means", [[0.3], [0.01, 0.3, 40]])
def test_ties_do_not_weaken_the_correlation(name, means):
    marginals, outcomes = counts(np.resize(means, 1500)[:, None] * np.ones(4))
    np.testing.assert_allclose(dp.fit_copula(marginals, outcomes, name).correlation, MATRIX, atol=0.06)


def test_ties_at_a_bound_are_allowed_for_though_the_forecasts_are_too_narrow():
    outcomes = np.maximum(latent(2000), 0)
    outcomes[::7, 1] = np.nan
    copula = dp.fit_copula(Censored(dp.Normal(np.zeros(outcomes.shape), 0.6), 0), outcomes)
    assert "allowing for ties" in copula.description
    np.testing.assert_allclose(copula.correlation, MATRIX, atol=0.05)


@pytest.mark.parametrize("name", ["spearman", "exponential", "schaake"])
def test_estimators_of_ranks_say_that_ties_weaken_them(name):
    with pytest.warns(dp.DependenceWarning, match="ties weaken.*`dependence='auto'`"):
        assert dp.fit_copula(*counts(np.full((400, 4), 0.3)), name).correlation[0, 1] < 0.7


@pytest.mark.filterwarnings("error")
def test_large_counts_are_as_good_as_continuous():
    dp.fit_copula(*counts(np.full((100, 4), 50)), "spearman")


def test_a_given_count_stands_for_its_whole_jump():
    matrix, edge = np.array([[1, 0.9], [0.9, 1]]), stats.norm.ppf(np.exp(-0.3))
    paths = Gaussian(matrix, "").paths(stats.poisson([0.3, 0.3]), 4096, 0, given={0: 0})
    expected = 1 - stats.multivariate_normal(cov=matrix).cdf([edge, edge]) / np.exp(-0.3)
    assert expected == pytest.approx(0.078, abs=0.001)
    assert (paths[1] > 0).mean() == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("copula", [Gaussian(MATRIX, ""), StudentT(MATRIX, "", 3)])
@pytest.mark.parametrize("given", [{0: 0.0, 2: 0.0}, {0: 0.0, 1: 0.0, 3: 1.0}])
def test_several_given_values_match_the_paths_that_pass_through_them(copula, given):
    marginals = Censored(dp.Normal(np.array([-0.5, 0.3, 1, 0]), 1), 0)
    free = copula.paths(marginals, 2**18, 1)
    passing = np.all([np.abs(free[h] - value) <= 0.1 * value for h, value in given.items()], axis=0)
    paths = copula.paths(marginals, 2**13, 0, given)
    for moment in (np.mean, np.std):
        np.testing.assert_allclose(moment(paths, axis=1), moment(free[:, passing], axis=1), atol=0.06)


@pytest.mark.parametrize(
    "copula", [Gaussian(np.array([[1, 0.95], [0.95, 1]]), ""), StudentT(MATRIX[:2, :2], "", 50)]
)
@pytest.mark.parametrize(
    "marginals",
    [
        dp.Normal([0, 0], 1),
        dp.TwoPieceNormal([0, 0], 1, 1),
        NormalScoreGrid([0.25, 0.75], [stats.norm.ppf([0.25, 0.75])] * 2),
        Censored(dp.Normal([0, 0], 1), -100),
        stats.norm([0, 0]),
        [stats.norm(), stats.Normal()],
    ],
)
def test_the_upper_tail_mirrors_the_lower(copula, marginals):
    above, below = (copula.paths(marginals, 1024, 0, {0: value})[1] for value in (9.0, -9.0))
    assert np.isfinite(above).all()
    assert above.mean() == pytest.approx(-below.mean(), abs=0.02)
    law = stats.t(50) if isinstance(copula, StudentT) else stats.norm()
    median = stats.norm.isf(law.sf(copula.correlation[0, 1] * law.isf(stats.norm.sf(9))))
    assert np.median(above) == pytest.approx(median, abs=0.01)


@pytest.mark.parametrize("value", [-1.0, 7.0, np.nan])
def test_a_value_that_cannot_occur_is_refused(value):
    with pytest.raises(dp.InputError, match="no probability"):
        Gaussian(MATRIX, "").paths(dp.Draws([[0, 0, 1, 2]] * 4), given={0: value})
