from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, signal, stats

from densitypaths import Draws, Histogram, InputError, Normal, QuantileGrid, SkewT, TwoPieceNormal, fit_skewt
from densitypaths.marginals.base import pit_jump
from densitypaths.marginals.censored import Censored
from densitypaths.marginals.frozen import as_marginals
from densitypaths.marginals.interpolation import interpolate_rows
from densitypaths.marginals.normal_score_grid import NormalScoreGrid
from densitypaths.marginals.skewt_exact import exact_quantiles
from densitypaths.marginals.smoothing import smooth_density

FIVE = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def exact(p, slant, dof):
    p, slant, dof = (np.array(a, dtype=float) for a in np.broadcast_arrays(p, slant, dof))
    return exact_quantiles(p.ravel(), 1 - p.ravel(), slant.ravel(), dof.ravel()).reshape(p.shape)


def test_skewt_matches_r_in_the_body_and_both_tails():
    r = pd.read_csv(Path(__file__).with_name("skewt_reference.csv"))
    np.testing.assert_allclose(SkewT(0, 1, r.slant, r.dof).cdf(r.x), r.pst, atol=1e-4)
    mirrored = SkewT(0, 1, np.where(r.x > 0, -r.slant, r.slant), r.dof)
    np.testing.assert_allclose(mirrored.cdf(-r.x.abs()), r["tail"], rtol=1e-6)
    np.testing.assert_allclose(mirrored.ppf(r["tail"]), -r.x.abs(), rtol=2e-4, atol=1e-4)


def test_skewt_contains_the_t_and_the_skew_normal():
    p = np.array([1e-9, 0.001, 0.3, 0.9, 1 - 1e-7])
    np.testing.assert_allclose(SkewT(1, 2, 0, 4).ppf(p), stats.t.ppf(p, 4, 1, 2), rtol=1e-5)
    np.testing.assert_allclose(SkewT(1, 2, -3, np.inf).ppf(p), stats.skewnorm.ppf(p, -3, 1, 2), atol=2e-4)
    assert SkewT(0, 1, 2, 5).ppf([0, 1]).tolist() == [-np.inf, np.inf]


def test_tabulated_quantiles_are_within_1e_4_of_the_scale():
    rng = np.random.default_rng(0)
    slant = np.r_[np.sinh(rng.uniform(-4.09, 4.09, 100)), 30, -30, 30, 0]
    dof = np.r_[1 / rng.uniform(0, 1, 100), 1, 1, np.inf, 1]
    p = stats.norm.cdf(np.linspace(-3.0903, 3.0903, 101))
    assert np.abs(SkewT(0, 1, slant, dof).quantiles(p) - exact(p, slant[:, None], dof[:, None])).max() < 1e-4


@pytest.mark.parametrize(
    "marginals",
    [
        Normal([0, 3], [1, 0.2]),
        SkewT([0, 1], [1, 3], [-4, 100], [3, 0.7]),
        QuantileGrid(FIVE, [[-2, -1, 0, 1, 4], [1, 2, 2.5, 3, 9]]),
        Draws(np.random.default_rng(1).normal(size=(2, 100_000))),
        NormalScoreGrid(FIVE, [[-2, -1, 0, 1, 4], [1, 2, 2.5, 3, 9]]),
        TwoPieceNormal([0, 5], [1, 0.1], [3, 2]),
        Histogram([-np.inf, 0, 1, 3, np.inf], [[1, 2, 3, 4], [0, 5, 0, 1]]),
        Censored(Normal([5, 9], 1), 0),
        as_marginals([stats.gamma(2), stats.t(4, loc=1, scale=3)]),
        as_marginals([stats.norm(), stats.Normal(mu=1, sigma=2)]),
        as_marginals(stats.t([3, 9], scale=[1, 2])),
    ],
)
def test_cdf_and_ppf_invert_each_other(marginals):
    p = np.random.default_rng(2).uniform(0.001, 0.999, (50, 2))
    np.testing.assert_allclose(marginals.cdf(marginals.ppf(p)), p, atol=1e-5)
    np.testing.assert_allclose(marginals[1].ppf(p[:, 1]), marginals.ppf(p)[:, 1], atol=1e-9)
    assert np.isnan(marginals.pit(np.nan)).all()
    np.testing.assert_array_equal(marginals.quantiles(0.3), marginals.quantiles([0.3])[:, 0])


def test_quantile_grid_follows_the_appendix():
    grid = QuantileGrid([0.1, 0.2, 0.8, 0.9], [0, 1, 4, 6])
    np.testing.assert_allclose(grid.cdf([-2, -0.5, 2, 7, 9]), [0, 0.05, 0.4, 0.95, 1])
    tied = QuantileGrid([0.1, 0.2, 0.8, 0.9], [0, 1, 1, 6])
    assert (tied.cdf(1), tied.pit(1)) == pytest.approx((0.8, 0.5))


@pytest.mark.parametrize("whole", [False, True])
def test_fit_recovers_known_parameters(whole):
    fit = fit_skewt(FIVE, 1 + 2 * exact(FIVE, -1.5, 5), 30, whole)
    assert (fit.location, fit.scale, fit.slant, fit.dof) == pytest.approx((1, 2, -1.5, 5), rel=2e-3)


def test_fit_is_as_good_as_a_general_optimiser():
    samples = np.quantile(np.random.default_rng(3).standard_t(5, (12, 60)), FIVE, axis=1).T
    for sample, fitted in zip(samples, fit_skewt(FIVE, samples, 30).quantiles(FIVE), strict=True):
        peer = optimize.least_squares(
            lambda v, sample=sample: v[0] + v[1] * exact(FIVE, v[2], 1 / v[3]) - sample,
            [0, 1, 0.1, 0.2],
            bounds=([-np.inf, 0, -30, 1 / 30], [np.inf, np.inf, 30, 1]),
        )
        assert ((fitted - sample) ** 2).sum() <= 2 * peer.cost * 1.001 + 1e-6


@pytest.mark.parametrize(
    "make", [lambda: Normal(0, -1), lambda: SkewT(0, 1, np.nan, 3), lambda: fit_skewt(FIVE, np.ones(5))]
)
def test_impossible_parameters_are_refused(make):
    with pytest.raises(InputError):
        make()


def test_score_grid_gives_back_a_normal_and_puts_a_mass_on_ties():
    p = np.array([1e-9, 0.01, 0.4, 0.999])
    np.testing.assert_allclose(
        NormalScoreGrid([0.25, 0.9], stats.norm.ppf([0.25, 0.9], 3, 2)).ppf(p), stats.norm.ppf(p, 3, 2)
    )
    tied = NormalScoreGrid(FIVE, [0, 0, 0, 2, 5])
    np.testing.assert_allclose([tied.cdf(-0.1), tied.cdf(0), tied.pit(0), tied.ppf(0.001)], [0, 0.5, 0.25, 0])


def test_two_piece_normal_in_the_banks_terms():
    fan = TwoPieceNormal.from_bank_of_england(2, 0.8, -0.3)
    assert fan.quantiles((np.arange(200_000) + 0.5) / 200_000).mean() == pytest.approx(1.7, abs=1e-4)
    assert 1 / fan.sd_left**2 + 1 / fan.sd_right**2 == pytest.approx(2 / 0.8**2)
    np.testing.assert_allclose(TwoPieceNormal(1, 2, 2).ppf(FIVE), stats.norm.ppf(FIVE, 1, 2))


def test_an_open_bin_is_as_wide_as_its_neighbour():
    histogram = Histogram([-np.inf, 0, 1, 3, np.inf], [10, 40, 30, 20])
    np.testing.assert_allclose(histogram.cdf([-1, -0.5, 2, 4, 5]), [0, 0.05, 0.65, 0.9, 1])


def test_the_pit_of_a_point_mass_is_the_middle_of_its_jump():
    assert Censored(Normal(0, 1), 0).pit(0) == 0.25
    assert as_marginals(stats.poisson(1)).pit(0) == pytest.approx(np.exp(-1) / 2)


@pytest.mark.parametrize(
    "marginals",
    [
        Draws([0] * 4 + [1] * 4 + [2] * 2),
        Draws([[0, 0, 1, 1, 2] * 400]),
        QuantileGrid([0.1, 0.4, 0.8, 0.9], [0, 1, 1, 2]),
        NormalScoreGrid([0.1, 0.4, 0.8, 0.9], [0, 1, 1, 2]),
        Censored(NormalScoreGrid([0.1, 0.4, 0.8, 0.9], [0, 1, 1, 2]), 0),
        as_marginals([stats.poisson(1), stats.rv_discrete(values=([0, 1, 2], [0.4, 0.4, 0.2]))])[1],
    ],
)
def test_both_ends_of_a_jump(marginals):
    np.testing.assert_allclose(np.ravel(pit_jump(marginals, 1)), [0.4, 0.8])
    assert np.ptp(pit_jump(marginals, 1.5)) == 0


@pytest.mark.parametrize("levels", [np.arange(101) / 100, np.array([0, 0.001, 0.0015, 0.7, 1])])
@pytest.mark.parametrize("count", [10, 4000])
def test_interpolation_is_numpys(levels, count):
    rng = np.random.default_rng(0)
    knots = np.sort(rng.normal(size=(3, len(levels))).round(1))
    points = np.array([np.r_[levels, -1, 2, np.nan, np.inf, rng.random(count) ** 3] for _ in range(2)])
    expected = [np.interp(points[row], levels, knot) for row, knot in zip([1, 0, 1], knots, strict=True)]
    np.testing.assert_allclose(
        interpolate_rows(points, np.array([1, 0, 1]), levels, knots), expected, atol=1e-12
    )


@pytest.mark.parametrize("unit", [1, 0.25])
def test_the_smooth_density_of_counts_or_their_mean_has_one_peak(unit):
    density = smooth_density(Draws(unit * stats.poisson.ppf((np.arange(999) + 0.5) / 999, 5.5)), 0.001)[1]
    assert len(signal.find_peaks(density, prominence=0.01 * density.max())[0]) == 1


def test_the_smooth_density_of_a_normal_is_that_of_a_slightly_wider_one():
    points, density = smooth_density(Normal(2, 3), 0.001)
    bandwidth = 3 * np.ptp(stats.norm.ppf([0.25, 0.75])) / 10
    np.testing.assert_allclose(density, stats.norm.pdf(points, 2, np.hypot(3, bandwidth)), atol=1e-4)


@pytest.mark.parametrize(
    "index",
    [
        1,
        (1, -1),
        np.s_[..., 0],
        np.s_[:, None, ::-1],
        ([0, 1], [2, 0]),
        np.array([[1], [0]]),
        np.eye(2, 3, dtype=bool),
    ],
)
def test_indexing_is_numpys(index):
    centres = np.arange(6.0).reshape(2, 3)
    for marginals in (Normal(centres, 1), Draws(centres[..., None] + [-1, 0, 1])):
        assert marginals[index].shape == np.shape(centres[index])
        np.testing.assert_array_equal(marginals[index].quantiles(0.5), centres[index])


def test_parameters_are_matched_by_their_labels():
    mean = pd.DataFrame([[1, 2], [3, 4]], ["a", "b"], [1, 2])
    np.testing.assert_array_equal(Normal(mean, mean.iloc[::-1, ::-1]).sd, mean)
    np.testing.assert_array_equal(Normal(mean, pd.Series({2: 9, 1: 5})).sd, [[5, 9], [5, 9]])
    np.testing.assert_array_equal(Normal(mean[1], mean[2].iloc[::-1]).sd, [2, 4])


@pytest.mark.parametrize(
    "call",
    [
        lambda: Draws(1.0),
        lambda: Normal([0, 1], [1, 1, 1]),
        lambda: Normal(np.inf, 1),
        lambda: Normal([0, 1], 1).cdf([0, 0, 0]),
        lambda: Normal(0, 1).quantiles(90),
        lambda: QuantileGrid(0.5, 1),
        lambda: Histogram(1, 1),
    ],
)
def test_misshapen_arguments_get_a_message(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize("source", [[1.0, 2.0], [], stats.norm(0, -1), [stats.norm([0, 1])], "normal"])
def test_what_is_no_distribution_is_refused(source):
    with pytest.raises(InputError):
        as_marginals(source)


@pytest.mark.parametrize("size", [2, 3, 16, 17, 1000])
def test_the_cdf_of_draws_counts_them(size):
    rng = np.random.default_rng(size)
    draws, points = rng.poisson(3, (2, 3, size)), np.r_[-np.inf, np.arange(-1, 15) / 2, np.inf]
    found = Draws(draws).cdf(points[:, None, None])
    np.testing.assert_array_equal(found, (draws <= points[:, None, None, None]).mean(axis=-1))


@pytest.mark.parametrize(
    ("probabilities", "expected"),
    [
        ([1, 1, 0, 0, 0], [0, 1, 2]),
        ([0, 0, 1, 1, 0], [2, 3, 4]),
        ([1, 0, 0, 1, 0], [0, 1, 4]),
        ([0, 0, 0, 0, 1], [4, 4.5, 5]),
    ],
)
def test_a_histograms_quantiles_do_not_pass_over_empty_bins(probabilities, expected):
    histogram = Histogram([-np.inf, 1, 2, 3, 4, np.inf], [probabilities, [1] * 5])
    assert histogram.quantiles([0, 0.5, 1]).tolist() == [expected, [0, 2.5, 5]]
    assert histogram[0].from_scores(np.array([-40.0, 0, 9])).tolist() == expected


@pytest.mark.parametrize(
    ("marginals", "expected"),
    [
        (Normal(0.5, 2), "Normal(mean=0.5, sd=2)"),
        (Normal([[1], [2]], 1)[1, 0], "Normal(mean=2, sd=1)"),
        (Normal(np.zeros((200, 4)), 1), "Normal(shape=(200, 4))"),
        (SkewT([0], 1, -2, np.inf), "SkewT(location=[0], scale=[1], slant=[-2], dof=[inf])"),
        (
            TwoPieceNormal([[1], [2]], 1, 3),
            "TwoPieceNormal(mode=[[1], [2]], sd_left=[[1], [1]], sd_right=[[3], [3]])",
        ),
        (Draws(np.zeros((2, 50))), "Draws(shape=(2,), draws=50)"),
        (Histogram([0, 1, 2], [1, 1]), "Histogram(shape=(), bins=2)"),
        (QuantileGrid([0.1, 0.9], [[0, 1]]), "QuantileGrid(shape=(1,), quantiles=2)"),
        (Censored(Normal(0, 1), 0), "Censored(Normal(mean=0, sd=1), lower=0, upper=inf)"),
    ],
)
def test_the_repr_gives_a_few_parameters_or_the_shape(marginals, expected):
    assert repr(marginals) == expected
