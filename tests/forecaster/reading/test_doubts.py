"""Densities that are read, but that may not mean what the user thinks, get a warning. Ordinary ones get none."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
DATES = ["2030Q1", "2030Q2", "2030Q3", "2030Q4"]


def doubted(message):
    return pytest.warns(dp.DensityPathsWarning, match=message)


def bins(*mass):
    edges = {"lower": [None, 1, 2, 4], "upper": [1, 2, 4, None]}
    return pd.DataFrame({"origin": "2030", "horizon": 1, **edges, "probability": mass})


def wide(values, names):
    return pd.DataFrame(values, pd.Index(DATES, name="date"), names)


def test_much_probability_in_an_open_bin():
    dp.read_history(bins(10, 40, 40, 10))
    with doubted("70% of the probability lies in an open bin, and is squeezed into 4 to 6"):
        dp.read_history(bins(10, 10, 10, 70))
    with doubted("30% .* squeezed into 0 to 1"):
        dp.read_history(bins(30, 30, 30, 10))
    dp.read_history(bins(10, 10, 10, 70).fillna({"upper": 9}))


def test_a_cdf_that_stops_early_but_not_one_that_starts_at_the_lower_bound():
    table = pd.DataFrame({"date": "2030", "output_type": "cdf", "output_type_id": [0, 1, 2]})
    dp.read_history(table.assign(value=[0.6, 0.9, 0.99]), lower_bound=0)
    dp.read_history(table.assign(value=[0.1, 0.3, 0.5]), upper_bound=2)
    with doubted("50% .* squeezed into 2 to 3. Give the cdf at points further out"):
        dp.read_history(table.assign(value=[0.1, 0.3, 0.5]))


@pytest.mark.parametrize("prefix", ["draw", "member_"])
def test_joint_paths_but_not_independent_or_sorted_draws(prefix):
    names = [f"{prefix}{number}" for number in range(100)]
    for seed in range(10):
        shocks = np.random.default_rng(seed).normal(size=(4, 100))
        dp.read_history(wide(shocks, names))
    dp.read_history(wide(np.sort(shocks), names))
    paths = shocks.cumsum(axis=0)
    own = np.mean([stats.spearmanr(paths[h], paths[h + 1]).statistic for h in range(3)])
    with doubted(f"joint paths, with a rank correlation of {own:.2f}"):
        dp.read_history(wide(paths, names))


@pytest.mark.parametrize("names", [range(1, 52), range(51), range(1, 100), range(1, 201), "p"])
def test_the_members_of_an_ensemble_are_not_read_as_percentiles(names):
    names = [f"p{number}" for number in range(1, 81)] if names == "p" else list(names)
    members = wide(np.random.default_rng(0).normal(size=(4, len(names))), names)
    span = f"{names[0]}:{names[-1]}"
    with pytest.raises(dp.InputError, match=f"draws, use `columns={{'draw': '{span}'}}`"):
        dp.read_history(members)
    medians = dp.read_history(members, columns={"draw": span}).marginals.ppf(0.5)
    np.testing.assert_allclose(medians.ravel(), members.median(axis="columns"))


def test_true_percentiles_are_read_even_where_neighbours_cross():
    percentiles = np.tile(stats.norm.ppf(np.arange(1, 100) / 100), (4, 1))
    history = dp.read_history(wide(percentiles, range(1, 100)))
    np.testing.assert_allclose(history.marginals.ppf(0.9), stats.norm.ppf(0.9))
    with doubted("Crossed quantiles were sorted in 4 of 4"):
        dp.read_history(wide(percentiles + np.random.default_rng(0).normal(0, 0.2, (4, 99)), range(1, 100)))


def test_joint_paths_are_told_the_range_of_their_own_sum():
    paths = np.random.default_rng(0).normal(size=(4, 100)).cumsum(axis=0)
    low, high = np.quantile(paths.sum(axis=0), [0.05, 0.95])
    with doubted(f"sums over 4 horizons lie between {low:.5g} and {high:.5g}"):
        dp.read_history(wide(paths, [f"draw{number}" for number in range(100)]))


def test_a_steep_path_is_no_sign_of_another_base():
    def annual_average(means):
        forecasts = pd.DataFrame({"date": DATES[1:], "mean": means, "sd": 0.1})
        history = dp.read_history(forecasts, pd.Series({"2030Q1": 1.0}))
        dp.transform(history, "annual-average", input="level", ar1=0.5, draws=256)

    annual_average([4, 7, 10])
    with doubted("another base"):
        annual_average([4, 4.1, 4.2])
