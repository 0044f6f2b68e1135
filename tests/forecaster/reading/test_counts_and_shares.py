"""Whole numbers and bounds, in each layout, and where they meet thresholds, given values and PITs."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.marginals.base import pit_jump, probability_above, probability_of
from densitypaths.marginals.censored import Censored, Rounded

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
FIVE = [0.05, 0.25, 0.5, 0.75, 0.95]
HUB = [0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99]
COUNTS = {"whole_numbers": True, "lower_bound": 0}
POISSON, K = stats.poisson(2), np.arange(12)


def doubted(message):
    return pytest.warns(dp.DensityPathsWarning, match=message)


def keys(horizons=4):
    return pd.DataFrame({"origin": 10, "horizon": np.arange(1, horizons + 1)})


def quantiles(values, levels=FIVE, horizons=4):
    return keys(horizons).assign(**dict(zip(map(str, levels), values, strict=True)))


def long(**columns):
    return keys().merge(pd.DataFrame(columns), how="cross")


def first(table, **options):
    return dp.read_history(table, **options).marginals[0, 0]


EXACT_COUNTS = {
    "draws": long(draw=np.arange(500), value=POISSON.ppf((np.arange(500) + 0.5) / 500)),
    "bins": long(lower=K, upper=K, probability=POISSON.pmf(K)),
    "bins between halves": long(lower=K - 0.5, upper=K + 0.5, probability=POISSON.pmf(K)),
    "cdf": long(output_type="cdf", output_type_id=K, value=POISSON.cdf(K)),
    "scipy": keys().assign(distribution=[POISSON] * 4),
}


@pytest.mark.parametrize("layout", EXACT_COUNTS)
def test_a_layout_that_settles_the_counts_gives_them_back(layout):
    history = dp.read_history(EXACT_COUNTS[layout], **COUNTS)
    np.testing.assert_allclose(probability_of(history.marginals[0, 0], K), POISSON.pmf(K), atol=0.002)
    result = dp.transform(history, "sum", ar1=0, draws=8192)
    assert (result.paths % 1 == 0).all(axis=None)
    assert result.probability(above=3, over="path")["copula"] == pytest.approx(
        1 - POISSON.cdf(3) ** 4, abs=0.01
    )
    assert result.probability(below=1, over="path")["copula"] == pytest.approx(
        1 - POISSON.sf(0) ** 4, abs=0.01
    )
    assert result.draws.loc["copula"].mean().item() == pytest.approx(8, abs=0.03)


def test_a_rounded_normal_between_bounds_and_far_in_its_tails():
    table = keys().assign(mean=1.2, sd=1.5)
    counts = first(table, whole_numbers=True, lower_bound=-0.5, upper_bound=3.7)
    cdf = np.r_[0, stats.norm.cdf([0.5, 1.5, 2.5], 1.2, 1.5), 1, 1]
    for shift in (0, 0.9):
        np.testing.assert_allclose(counts.cdf(np.arange(-1, 5) + shift), cdf)
    np.testing.assert_allclose(pit_jump(counts, np.arange(5)), [cdf[:-1], cdf[1:]], atol=1e-15)
    assert counts.quantiles([0, 0.5, 1]).tolist() == [0, 1, 3] and probability_of(counts, 1.5) == 0
    far = probability_of(Rounded(dp.Normal(0, 1)), [-12, 12])
    np.testing.assert_allclose(far, stats.norm.sf(11.5) - stats.norm.sf(12.5))


def test_a_share_has_a_point_mass_on_each_bound():
    share = first(keys().assign(mean=0.7, sd=0.4), lower_bound=0, upper_bound=1)
    low, high = stats.norm.cdf([0, 1], 0.7, 0.4)
    np.testing.assert_allclose(share.pit([-1, 0, 0.7, 1, 2]), [0, low / 2, 0.5, (high + 1) / 2, 1])
    np.testing.assert_allclose(probability_above(share, [-1, 0, 1]), [1, 1 - low, 0])
    assert probability_of(Censored(dp.Draws([0, 1, 1, 2]), upper=1), [1, 2]).tolist() == [0.75, 0]


@pytest.mark.parametrize("tails", ["normal", "linear"])
@pytest.mark.parametrize("levels", [FIVE, HUB])
def test_quantiles_of_counts_are_kept_and_so_bound_the_error(levels, tails):
    """The true cdf and ours then lie between the same two levels at every count."""
    laws = stats.poisson(np.geomspace(0.003, 60, 40)[:, None])
    table = quantiles(laws.ppf(levels).T, levels, 40)
    with doubted("quantiles are tied|so few quantiles"):
        counts = dp.read_history(table, tails=tails, **COUNTS).marginals[0]
    np.testing.assert_array_equal(counts.quantiles(levels), laws.ppf(levels))
    assert (probability_above(counts, laws.ppf(levels[-1]).ravel()) > 0)[:10].all()


@pytest.mark.parametrize("tails", ["normal", "linear"])
def test_a_tied_end_says_what_it_leaves_open(tails):
    table = quantiles([3, 3, 4, 4, 5, 5], [0.02, 0.3, 0.35, 0.9, 0.975, 0.99])
    for whole, share, taken in ((True, 0.5, "half of that"), (False, 0, "zero")):
        with (
            doubted(f"highest quantiles are tied at 5.* at most 1%, and it is taken to be {taken}.*4 of 4"),
            doubted(f"lowest quantiles are tied at 3.* at most 2%, and it is taken to be {taken}"),
        ):
            found = first(table, whole_numbers=whole, tails=tails)
        np.testing.assert_allclose(found.cdf([2.99, 5]), [0.02 * share, 1 - 0.01 * share])
    bounded = first(table, whole_numbers=True, lower_bound=3, upper_bound=5, tails=tails)
    assert bounded.cdf([2.99, 5]).tolist() == [0, 1]
    assert first(table, upper_bound=9, tails=tails, **COUNTS).cdf(5) == pytest.approx(0.995)


def test_a_certain_value_stays_certain_but_zeros_may_be_rare_counts():
    assert first(quantiles([7] * 5), **COUNTS).quantiles([1e-9, 1 - 1e-9]).tolist() == [7, 7]
    dp.read_history(quantiles([7] * 5))
    with doubted("highest quantiles are tied at 0"):
        assert first(quantiles([0] * 5), whole_numbers=True).cdf([-1, 0]) == pytest.approx([0, 0.975])


@pytest.mark.parametrize(
    "table", [quantiles(POISSON.ppf(HUB), HUB), EXACT_COUNTS["draws"], EXACT_COUNTS["cdf"]]
)
def test_small_counts_are_asked_about_until_the_user_answers(table):
    with doubted("small counts.*`whole_numbers=True` and `lower_bound=0`; if not, `whole_numbers=False`"):
        dp.read_history(table, lower_bound=None, upper_bound=50)
    dp.read_history(table, **COUNTS)
    dp.read_history(table, whole_numbers=False, lower_bound=0)


@pytest.mark.parametrize("values", [[800, 900, 1000, 1100, 1200], [0, 0.5, 1, 2, 3], [-2, -1, 0, 1, 2]])
def test_large_counts_and_other_numbers_are_not_asked_about(values):
    dp.read_history(quantiles(values))


def test_few_quantiles_do_not_settle_small_counts():
    with doubted("fix the cdf only to within 0.25"):
        dp.read_history(quantiles([0, 0, 1, 2, 3]), **COUNTS)


def test_counts_whose_tail_turns_negative():
    with doubted("puts 2% below zero. If these are counts, add `lower_bound=0`"):
        dp.read_history(quantiles([0, 1, 2, 3, 5]), whole_numbers=True)


def test_bins_of_counts_hold_both_their_edges_and_share_none():
    ranges = long(lower=[0, 5, 10], upper=[4, 9, None], probability=[50, 40, 10])
    np.testing.assert_allclose(probability_of(first(ranges, **COUNTS), [0, 4, 5, 14]), [0.1, 0.1, 0.08, 0.02])
    for upper, cause in (([5, 10, None], "lies in two bins"), ([3, 9, None], "lies between two bins")):
        with pytest.raises(dp.InputError, match=cause):
            first(long(lower=[0, 5, 10], upper=upper, probability=[50, 40, 10]), **COUNTS)
    with pytest.raises(dp.InputError, match="single count, use `whole_numbers=True`"):
        first(EXACT_COUNTS["bins"])


def test_a_given_count_stands_for_all_that_rounds_to_it():
    history = dp.read_history(keys(2).assign(mean=1.0, sd=1.0), upper_bound=2, **COUNTS)
    matrix = [[1, 0.8], [0.8, 1]]
    law = stats.multivariate_normal([1, 1], matrix, seed=0)
    for count, (low, high) in enumerate([(-9, 0.5), (0.5, 1.5), (1.5, 9)]):
        result = dp.transform(history, [0, 1], correlation=matrix, given={1: count}, draws=4096)
        expected = law.cdf([high, 9], lower_limit=[low, 1.5]) / law.cdf([high, 9], lower_limit=[low, -9])
        assert (result.draws.loc["copula"] == 2).mean().item() == pytest.approx(expected, abs=0.005)
    for value in (0.5, 3):
        with pytest.raises(dp.InputError, match="no probability"):
            dp.transform(history, "sum", correlation=matrix, given={1: value})


def test_the_dependence_of_counts_is_found_through_their_ties():
    """Origins lie two periods apart, so each path is a sample of its own."""
    latent = np.random.default_rng(0).multivariate_normal([0.2, 0.2], [[0.36, 0.288], [0.288, 0.36]], 600)
    actuals = pd.DataFrame({"date": np.arange(1, 1201), "value": latent.round().clip(0).ravel()})
    table = pd.DataFrame({"origin": np.arange(0, 1201, 2).repeat(2), "horizon": [1, 2] * 601})
    history = dp.read_history(table.assign(mean=0.2, sd=0.6), actuals, frequency="integer", **COUNTS)
    result = dp.transform(history, "sum", dependence="normal-scores", draws=128)
    assert result.correlation.iloc[0, 1] == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lower_bound": 1, "upper_bound": 1}, "must be less than"),
        ({"lower_bound": 0.2, "upper_bound": 1.2, "whole_numbers": True}, "two or more whole numbers"),
        ({"upper_bound": np.nan}, "upper bound must be finite"),
        ({"upper_bound": "1"}, "upper bound must be finite"),
        ({"whole_numbers": "no"}, "True or False"),
    ],
)
def test_options_that_leave_no_distribution(options, cause):
    with pytest.raises(dp.InputError, match=cause):
        first(keys().assign(mean=1, sd=1), **options)


def test_a_bound_in_other_units():
    with doubted("every forecast lies beyond `upper_bound=1`"):
        first(keys().assign(mean=60, sd=5), upper_bound=1)


def test_the_command_asks_and_takes_the_answer(command):
    quantiles([0, 0, 1, 2, 3]).to_csv("f.csv", index=False)
    usual = "transform f.csv --target max --ar1 0 --draws 4096 --above 2 --no-plots"
    assert (
        "use --whole-numbers and --lower-bound 0; if not, --no-whole-numbers"
        in command(*usual.split()).stderr
    )
    middle = stats.norm.cdf(stats.norm.ppf([0.75, 0.95]).mean())  # where the quantiles pass 2.5
    for flags, chance in (
        ("--no-whole-numbers", 1 - 0.75**4),
        ("--whole-numbers --lower-bound 0", 1 - middle**4),
        ("--whole-numbers --lower-bound 0 --upper-bound 2", 0),
    ):
        assert "3.01" not in command(*usual.split(), *flags.split()).stderr
        assert pd.read_csv("out/probabilities.csv")["probability"].iloc[0] == pytest.approx(chance, abs=0.01)


@pytest.mark.parametrize(
    ("actual", "cause"),
    [(2.5, "is not whole"), (-1, "lies below `lower_bound=0`"), (9, "lies above `upper_bound=5`")],
)
def test_an_actual_that_the_series_is_said_never_to_take(actual, cause):
    actuals = pd.DataFrame({"date": [8, 9, 10], "value": [0, actual, 5]})
    with doubted(f"the actual {actual} for 9 {cause}.* 1 of 3 actuals"):
        dp.read_history(keys().assign(mean=2, sd=1), actuals, frequency="integer", upper_bound=5, **COUNTS)


def test_the_odd_tie_in_a_small_tail_counts_only_at_the_latest_origin():
    table = pd.DataFrame({"origin": range(20), "horizon": 1, "q01": 0.5, "q50": 2.5, "q98": 4.5, "q99": 5.5})
    dp.read_history(table.assign(q99=np.where(table["origin"] == 3, 4.5, 5.5)))
    with doubted("origin 19.*highest quantiles are tied"):
        dp.read_history(table.assign(q99=np.where(table["origin"] == 19, 4.5, 5.5)))
