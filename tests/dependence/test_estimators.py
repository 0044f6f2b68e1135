import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.dependence import common_factor
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.families import Gaussian, StudentT
from densitypaths.dependence.matrices import ar1_errors, banded
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.revisions import from_revisions

MATRIX = np.array([[1, 0.7, 0.2], [0.7, 1, 0.5], [0.2, 0.5, 1]])


def fit(errors, name, **options):
    return dp.fit_copula(dp.Normal(np.zeros(errors.shape), 1), errors, name, **options)


def gaussian_errors(count, matrix=MATRIX, seed=0):
    return np.random.default_rng(seed).multivariate_normal(np.zeros(len(matrix)), matrix, count)


def optimal_forecasts(responses, count, rng, horizons=8):
    """Of a moving average with these responses: the marginals, the outcomes and the true matrix."""
    loadings = np.tril(np.r_[responses, np.zeros(horizons)][np.subtract.outer(*[np.arange(horizons)] * 2)])
    errors = (
        np.lib.stride_tricks.sliding_window_view(rng.normal(size=count + horizons - 1), horizons) @ loadings.T
    )
    sd = np.linalg.norm(loadings, axis=1)
    return dp.Normal(np.zeros(errors.shape), sd), errors, loadings @ loadings.T / np.outer(sd, sd)


def test_spearman_is_the_replications_and_scipys():
    errors = gaussian_errors(40).round(1)
    np.testing.assert_allclose(fit(errors, "spearman").correlation, dp.spearman(errors), atol=1e-12)
    np.testing.assert_allclose(
        fit(errors, "spearman").correlation, stats.spearmanr(errors).statistic, atol=1e-12
    )


@pytest.mark.parametrize("name", ["auto", "spearman-corrected", "normal-scores", "shrinkage", "student-t"])
def test_consistent_estimators_find_the_matrix_despite_gaps(name):
    errors = gaussian_errors(30_000)
    errors[np.random.default_rng(1).random(errors.shape) < 0.1] = np.nan
    np.testing.assert_allclose(fit(errors, name).correlation, MATRIX, atol=0.015)


def test_markov_multiplies_adjacent_correlations():
    matrix = fit(gaussian_errors(5000), "markov").correlation
    assert matrix[0, 2] == pytest.approx(matrix[0, 1] * matrix[1, 2])
    assert matrix[0, 1] == pytest.approx(0.7, abs=0.02)


def test_a_band_is_kept_and_the_inverse_is_zero_outside_it():
    full = np.corrcoef(np.random.default_rng(0).normal(size=(7, 20)))
    inside, completed = np.abs(np.subtract.outer(np.arange(7), np.arange(7))) <= 2, banded(full, 2)
    np.testing.assert_allclose(completed[inside], full[inside], atol=1e-7)
    np.testing.assert_allclose(np.linalg.inv(completed)[~inside], 0, atol=1e-7)


def test_ar1_errors_follow_the_papers_formula():
    assert ar1_errors(-0.6, np.arange(1, 6))[4, 1] == pytest.approx(
        (-0.6) ** 3 * np.sqrt((1 - 0.6**4) / (1 - 0.6**10))
    )
    assert ar1_errors(1, np.arange(1, 5))[3, 0] == pytest.approx(0.5)
    assert ar1_errors(1, np.arange(5, 9))[3, 0] == pytest.approx(np.sqrt(5 / 8))


@pytest.mark.parametrize("coefficient", [-1, -0.6, 0, 0.9])
def test_ar1_errors_at_any_steps_are_those_of_its_shocks(coefficient):
    steps = np.array([2, 3, 7, 12])
    *_, truth = optimal_forecasts(float(coefficient) ** np.arange(12), 1, np.random.default_rng(0), 12)
    np.testing.assert_allclose(
        ar1_errors(coefficient, steps), truth[np.ix_(steps - 1, steps - 1)], atol=1e-12
    )


def test_shrinkage_is_strong_only_where_markov_fits():
    markov = ar1_errors(0.5, np.arange(1, 7))
    errors = gaussian_errors(300, markov)
    distances = [
        np.abs(fit(errors, name).correlation - markov).mean() for name in ("shrinkage", "normal-scores")
    ]
    assert distances[0] < distances[1]
    assert fit(gaussian_errors(3000), "shrinkage").correlation[0, 2] == pytest.approx(0.2, abs=0.04)


def test_exponential_forgets_an_old_regime():
    errors = np.vstack([gaussian_errors(2000) * [1, -1, 1], gaussian_errors(2000, seed=1)])
    assert abs(fit(errors, "spearman").correlation[0, 1]) < 0.05
    assert fit(errors, "exponential", half_life=200).correlation[0, 1] == pytest.approx(0.68, abs=0.06)
    np.testing.assert_allclose(
        fit(errors, "exponential", half_life=1e12).correlation, fit(errors, "spearman").correlation, atol=1e-6
    )


def test_student_t_finds_joint_tails_and_draws_them():
    errors = stats.multivariate_t(shape=MATRIX, df=4).rvs(20_000, random_state=0)
    copula = fit(errors, "student-t")
    assert "(4 degrees" in copula.description
    assert "(50 degrees" in fit(gaussian_errors(20_000), "student-t").description
    paths = StudentT(MATRIX, "", 4).paths(stats.t([4, 4, 4]), 2**16, 0)
    expected = stats.multivariate_t(shape=MATRIX, df=4).cdf([-3, -3, -3], random_state=0, maxpts=200_000)
    assert (paths < -3).all(axis=0).mean() == pytest.approx(expected, rel=0.1)


def test_schaake_replays_past_ranks():
    errors = gaussian_errors(12)
    paths = fit(errors, "schaake").paths(stats.uniform(np.zeros(3)), 1024, 0)
    assert {tuple(ranks) for ranks in np.ceil(12 * paths.T)} == {
        tuple(r) for r in stats.rankdata(errors, axis=0)
    }


def test_conditional_paths_match_closed_forms():
    paths = Gaussian(MATRIX, "").paths(dp.Normal([1, 2, 3], [1, 2, 1]), 2**14, 0, given={1: 5.0})
    assert (paths[1] == 5).all()
    np.testing.assert_allclose(paths[[0, 2]].mean(axis=1), [1 + 0.7 * 1.5, 3 + 0.5 * 1.5], atol=2e-3)
    np.testing.assert_allclose(np.cov(paths[[0, 2]]), [[0.51, -0.15], [-0.15, 0.75]], atol=3e-3)
    heavy = StudentT(MATRIX, "", 4).paths(stats.t([4, 4, 4]), 2**14, 0, given={1: 3.0})
    expected = stats.t.ppf([0.05, 0.5, 0.95], 5, 0.7 * 3, np.sqrt(0.51 * (4 + 9) / 5))
    np.testing.assert_allclose(np.quantile(heavy[0], [0.05, 0.5, 0.95]), expected, atol=0.04)


def test_revisions_reveal_an_optimal_forecasters_matrix_from_a_few_origins():
    marginals, errors, truth = optimal_forecasts([1, 0.8, -0.3, 0.5], 6, np.random.default_rng(0))
    np.testing.assert_allclose(from_revisions(TrackRecord.of(marginals, errors)), truth, atol=1e-10)
    apart = dp.fit_copula(marginals, errors, periods=8 * np.arange(6))
    assert "too few revisions" in apart.description


def test_revisions_serve_origins_that_lie_several_periods_apart():
    marginals, errors, truth = optimal_forecasts(0.8 ** np.arange(8), 3000, np.random.default_rng(0))
    record = TrackRecord.of(marginals, errors)
    np.testing.assert_allclose(from_revisions(record[::3]), truth, atol=0.04)
    even = np.arange(1, 8, 2)
    np.testing.assert_allclose(
        from_revisions(record[::2].at_horizons(even)), truth[np.ix_(even, even)], atol=0.04
    )


@pytest.mark.parametrize("horizons", [[5, 6, 7, 8], [1, 2, 4, 8]])
def test_auto_does_without_revisions_that_the_horizons_do_not_show(horizons):
    marginals, errors, truth = optimal_forecasts(np.ones(8), 3000, np.random.default_rng(0))
    columns = np.subtract(horizons, 1)
    copula = dp.fit_copula(marginals[:, columns], errors[:, columns], horizons=horizons)
    assert "from PITs alone" in copula.description
    np.testing.assert_allclose(copula.correlation, truth[np.ix_(columns, columns)], atol=0.04)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("coefficient", [0.5, 0.95])
def test_auto_takes_rounds_that_run_to_a_fixed_year_end(coefficient):
    rng, widths, described = np.random.default_rng(0), [], ""
    for _ in range(30):
        marginals, errors, truth = optimal_forecasts(coefficient ** np.arange(8), 20, rng)
        errors[np.arange(8) >= 8 - np.arange(20)[:, None] % 4] = np.nan
        copula = dp.fit_copula(marginals, errors)
        widths.append(np.sqrt(copula.correlation.sum() / truth.sum()))
        described += copula.description
    assert "reconciled" in described
    np.testing.assert_allclose(np.quantile(widths, [0.1, 0.5, 0.9]), 1, atol=0.15)


@pytest.mark.parametrize("shared_outcomes", [True, False])
def test_auto_finds_a_shift_of_the_whole_path(shared_outcomes):
    rng, true_sd, coverage = np.random.default_rng(0), np.sqrt(12 + 12**2 * 0.7**2), []
    for _ in range(100):
        overlapping = np.lib.stride_tricks.sliding_window_view(rng.normal(size=61), 12)
        outcomes = overlapping if shared_outcomes else rng.normal(size=(50, 12))
        marginals = dp.Normal(rng.normal(0, 0.7, (50, 1)), np.full(12, np.hypot(1, 0.7)))
        sd = np.hypot(1, 0.7) * np.sqrt(dp.fit_copula(marginals, outcomes).correlation.sum())
        coverage.append(2 * stats.norm.cdf(stats.norm.ppf(0.95) * sd / true_sd) - 1)
    assert 0.86 < np.mean(coverage) < 0.92


@pytest.mark.parametrize("size", [1, 2, 7])
def test_the_common_factors_misfit_is_that_of_its_matrix(size):
    sample = np.corrcoef(np.random.default_rng(0).normal(size=(7, 20)))[:size, :size]
    matrix = 0.3 + 0.7 * (-0.4) ** np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
    plain = np.linalg.slogdet(matrix)[1] + np.trace(np.linalg.solve(matrix, sample))
    assert common_factor.deviance(np.array([[0.3]]), np.array([-0.4]), sample).item() == pytest.approx(plain)


@pytest.mark.parametrize(
    ("responses", "origins", "spacing"),
    [
        (np.r_[1, np.full(27, 0.2)], 53, 7),
        (np.r_[1, np.full(17, 0.1)], 100, 1),
        (np.convolve(0.7 ** np.arange(72), np.kron([1, 0.7, 0.49], np.eye(24)[0]))[:72], 200, 24),
        (np.r_[1, np.zeros(20)] + 0.6 * (np.arange(21) % 7 == 0), 60, 3),
    ],
    ids=["smoothing", "slow smoothing", "hours of the day", "days of the week"],
)
def test_auto_sees_a_small_dependence_that_reaches_far(responses, origins, spacing):
    rng, widths = np.random.default_rng(0), []
    for _ in range(8):
        marginals, errors, truth = optimal_forecasts(responses, origins * spacing, rng, len(responses))
        periods, sd = spacing * np.arange(origins), marginals.sd[0]
        matrix = dp.fit_copula(marginals[periods], errors[periods], periods=periods).correlation
        widths.append(np.sqrt(sd @ matrix @ sd / (sd @ truth @ sd)))
    assert np.mean(widths) == pytest.approx(1, abs=0.08)


def test_a_common_factor_outvotes_revisions_that_cannot_show_it():
    """A level that the forecasts never learn leaves no trace in their revisions."""
    rng, widths = np.random.default_rng(0), []
    for _ in range(10):
        errors = np.lib.stride_tricks.sliding_window_view(rng.normal(0.5, 1, 111), 12)
        widths.append(np.sqrt(fit(errors, "auto").correlation.sum() / (12 * 0.8 + 144 * 0.2)))
    assert np.median(widths) == pytest.approx(1, abs=0.15)


def test_outcomes_unlike_their_forecasts_are_not_taken_for_dependence():
    errors = gaussian_errors(40)
    with pytest.raises(dp.InputError, match="Every outcome lies outside"):
        fit(errors + 100, "auto")
    for wrong, cause in (
        (10 * errors, "% of the"),
        (np.add(errors, [0, 0, 50]), "column 2"),
        (errors / 100 + 1, "vary"),
    ):
        with pytest.warns(dp.DensityPathsWarning, match=cause):
            fit(wrong, "auto")
    with pytest.warns(dp.DensityPathsWarning, match="rows are labelled 39, 38"):
        fit(pd.DataFrame(errors)[::-1], "auto")


def test_auto_is_nearer_the_truth_than_spearman():
    rng, misses = np.random.default_rng(0), []
    for _ in range(30):
        marginals, errors, truth = optimal_forecasts(0.5 ** np.arange(8), 25, rng)
        misses.append(
            [
                np.abs(dp.fit_copula(marginals, errors, n).correlation - truth).mean()
                for n in ("auto", "spearman")
            ]
        )
    assert np.mean(misses, axis=0)[0] < 0.3 * np.mean(misses, axis=0)[1]


def awkward_record(rng):
    count, horizons = rng.integers(3, 30), rng.integers(1, 14)
    pits = stats.norm.cdf(
        rng.normal(size=(count, 1)) * rng.choice([0, 1, 50]) + rng.normal(size=(count, horizons))
    )
    pits = pits.round(rng.choice([0, 1, 9]))
    if rng.random() < 0.3:
        pits[:, rng.integers(horizons)] = rng.choice([0, 0.5, 1, np.nan]) if horizons > 1 else 0.5
    pits[3:][rng.random(pits[3:].shape) < rng.choice([0, 0.1, 0.6])] = np.nan
    periods, steps = rng.choice([0, 1, 1, 1, 5], count).cumsum(), rng.choice([1] * 9 + [3], horizons).cumsum()
    jumps = 2 * np.minimum(pits, 1 - pits) * rng.choice([0, 0, 0, 0, 0.5, 1])
    return TrackRecord(periods, steps, pits, jumps, pits - 0.5, np.zeros(pits.shape))


@pytest.mark.parametrize("name", ESTIMATORS)
def test_any_record_gives_a_valid_matrix_and_draws_that_keep_the_marginals(name):
    rng = np.random.default_rng(0)
    for _ in range(60):
        record = awkward_record(rng)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", dp.DependenceWarning)
            copula = estimate(record, name)
        matrix = copula.correlation
        assert (matrix == matrix.T).all() and (np.diagonal(matrix) == 1).all()
        assert np.linalg.eigvalsh(matrix)[0] > -1e-9
        paths = copula.paths(dp.Normal(np.zeros(len(matrix)), 1), 2048, 0)
        assert np.abs(stats.norm.cdf(np.sort(paths)) - np.linspace(0, 1, 2048)).max() < 0.04


@pytest.mark.parametrize("name", ESTIMATORS)
def test_a_horizon_without_information_is_reported(name):
    errors = gaussian_errors(20)
    errors[2:, 2] = np.nan
    with pytest.warns(dp.DependenceWarning, match="2 of 3 correlations are set to zero"):
        fit(errors, name)


def test_a_repair_is_reported():
    line, gap = np.arange(4.0), np.full(4, np.nan)
    errors = np.block([[line, line, gap], [line, gap, line], [gap, line, -line]]).T
    with pytest.warns(dp.DependenceWarning, match="was repaired; no entry moved by more than 0.5"):
        fit(
            errors
            - [1.5, 1.5, 0] * np.ones((12, 1))
            - np.repeat([[0, 0, 0], [0, 0, 1.5], [0, 0, -1.5]], 4, 0),
            "normal-scores",
        )


@pytest.mark.parametrize(
    ("errors", "options", "cause"),
    [
        (gaussian_errors(2), {"name": "auto"}, "3 or more origins"),
        (gaussian_errors(9), {"name": "kendall"}, "must be one of"),
        (gaussian_errors(9), {"name": "auto", "half_life": 4}, "half-life"),
        (gaussian_errors(9), {"name": "auto", "periods": np.zeros(9)}, "increase"),
        (gaussian_errors(9), {"name": "auto", "periods": np.arange(9) * 1.5}, "whole numbers"),
        (gaussian_errors(9), {"name": "auto", "horizons": [0, 1, 2]}, "next period is 1"),
    ],
)
def test_bad_arguments_are_refused(errors, options, cause):
    with pytest.raises(dp.InputError, match=cause):
        fit(errors, **options)
