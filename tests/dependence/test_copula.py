import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.dependence.algorithm_1 import rank_correlations, transformed
from densitypaths.dependence.spearman import rank_correlation, windowed_spearman


def ar1_errors(rho, horizons):
    h = np.arange(1, horizons + 1)
    sd = np.sqrt((1 - rho ** (2 * h)) / (1 - rho**2))
    return sd, rho ** np.abs(h[:, None] - h) * np.minimum.outer(sd, sd) / np.maximum.outer(sd, sd)


@pytest.mark.parametrize("rho", [-0.5, 0.6])
def test_copula_gives_the_ar1_closed_forms(rho):
    sd, matrix = ar1_errors(rho, 12)
    spread = np.sqrt((((1 - rho ** np.arange(1, 13)) / (1 - rho)) ** 2).sum())
    marginals = dp.Normal(0, sd)
    paths = dp.joint_paths(marginals, matrix, dp.independent_scores(12, 2**14, 0))
    assert paths.sum(axis=0).std() == pytest.approx(spread, rel=0.002)
    assert transformed(marginals, matrix, np.ones((1, 12)), np.zeros(1), None).sd[0] == pytest.approx(spread)
    np.testing.assert_allclose(
        dp.spearman(marginals.pit(paths.T)), 6 / np.pi * np.arcsin(matrix / 2), atol=0.01
    )


@pytest.mark.parametrize("matrix", [ar1_errors(0.8, 3)[1], np.ones((3, 3))])
def test_sampling_keeps_the_marginals(matrix):
    marginals = dp.SkewT([[0], [5]], 1, [-3, 0, 6], [2, 8, 30])
    paths = dp.joint_paths(marginals, matrix, dp.independent_scores(3, 2**13, 0))
    levels = np.array([0.01, 0.2, 0.5, 0.95])
    covered = (paths[..., None] <= marginals.quantiles(levels)[..., None, :]).mean(axis=-2)
    assert np.abs(covered - levels).max() < 0.005


@pytest.mark.parametrize("origins", [5, 50])
def test_spearman_matches_scipy_with_ties_and_is_valid(origins):
    pits = np.random.default_rng(origins).random((origins, 8)).round(1)
    matrix = dp.spearman(pits)
    np.testing.assert_allclose(matrix, stats.spearmanr(pits).statistic, atol=1e-12)
    assert np.linalg.eigvalsh(matrix).min() > -1e-12


@pytest.mark.parametrize("digits", [1, 9])
def test_the_rank_kernel_is_its_plain_twin_however_the_windows_move(digits):
    rng = np.random.default_rng(digits)
    pits = rng.random((200, 5)).round(digits)
    starts = np.r_[np.arange(0, 60, 3), np.zeros(5, int), rng.integers(0, 150, 30)]
    stops = starts + np.r_[np.full(20, 40), np.arange(10, 15), rng.integers(8, 50, 30)]
    plain = [rank_correlation(pits[start:stop]) for start, stop in zip(starts, stops, strict=True)]
    np.testing.assert_allclose(windowed_spearman(pits, starts, stops), plain, atol=1e-12)


def test_the_scores_of_a_seed_fill_every_stratum_and_stay_as_released():
    strata = np.sort(np.floor(256 * stats.norm.cdf(dp.independent_scores(13, 256, 5))))
    assert (strata == np.arange(256)).all()
    released = [[-0.42000614, 1.55845771, 0.31223394], [0.5907622, -1.10023301, 0.85381394]]
    np.testing.assert_allclose(dp.independent_scores(2, 3, 5), released, atol=1e-8)


def test_changing_the_normals_of_a_seed_does_not_change_the_next():
    dp.independent_scores(2, 8, 0)[:] = 0
    assert dp.independent_scores(2, 8, 0).all()


@pytest.mark.parametrize("labels", [[1, 2, 10], ["h1", "h2", "h10"], ["2023Q4", "2024Q1", "2024Q2"]])
def test_a_matrixs_labels_are_never_ignored(labels):
    matrix = pd.DataFrame([[1, 0.7, 0.2], [0.7, 1, 0.5], [0.2, 0.5, 1]], labels, labels)
    marginals, normals = dp.Normal(0, [1, 2, 3]), dp.independent_scores(3, 8, 0)
    expected = dp.joint_paths(marginals, matrix.to_numpy(), normals)
    for same in (matrix, matrix.iloc[::-1], matrix.reset_index(drop=True)):
        np.testing.assert_array_equal(dp.joint_paths(marginals, same, normals), expected)
    with pytest.raises(dp.InputError, match="sort both"):
        dp.joint_paths(marginals, matrix.iloc[::-1, ::-1], normals)
    with pytest.raises(dp.InputError, match="rows are labelled 5, 6, 7"):
        dp.joint_paths(marginals, matrix.set_axis([5, 6, 7]), normals)


def test_a_matrix_uses_only_vectors_known_at_the_origin():
    pits = np.random.default_rng(0).random((60, 4))
    np.testing.assert_allclose(
        rank_correlations(pits, np.array([40]), 20)[0], stats.spearmanr(pits[17:37]).statistic
    )


def test_faulty_dependence_is_reported():
    with pytest.warns(dp.DependenceWarning, match="do not vary"):
        assert dp.spearman([[0, 0.1], [0, 0.5], [0, 0.3]]).tolist() == [[1, 0], [0, 1]]
    with pytest.raises(dp.InputError, match="eigenvalue"):
        dp.joint_paths(dp.Normal([0, 0], 1), [[1, 2], [2, 1]], dp.independent_scores(2, 8, 0))


@pytest.mark.parametrize("periods", [3, 4, 12])
def test_weights_give_the_change_in_an_average_of_levels(periods):
    level = np.random.default_rng(0).normal(0.01, 0.01, 2 * periods).cumsum()
    linear = dp.average_growth_weights(periods) @ np.diff(level)
    assert linear == pytest.approx(level[periods:].mean() - level[:periods].mean())
    assert linear == pytest.approx(
        np.log(np.exp(level[periods:]).mean() / np.exp(level[:periods]).mean()), abs=1e-3
    )


def test_misshapen_scores_and_unsorted_quantiles_are_refused():
    with pytest.raises(dp.InputError, match="one row for each horizon"):
        dp.joint_paths(dp.Normal([0, 0], 1), np.eye(2), dp.independent_scores(3, 8, 0))
    with pytest.raises(dp.InputError, match="sorted"):
        dp.fit_skewt([0.05, 0.25, 0.75, 0.95], [2, 1, -1, -2])
