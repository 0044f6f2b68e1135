"""Several given values that are point masses, against the multivariate Normal's own cdf."""

import numpy as np
import pytest
from scipy import stats

import densitypaths as dp
from densitypaths.dependence.families import Gaussian
from densitypaths.marginals.censored import Censored, Rounded


@pytest.mark.parametrize(
    ("mean", "rho", "horizons", "free"),
    [(-0.65, 0.9, 3, 0), (-0.65, 0.9, 3, 2), (0.4, 0.7, 3, 0), (-0.3, 0.8, 4, 0)],
)
def test_the_chance_of_rain_given_dry_days(mean, rho, horizons, free):
    matrix = rho ** np.abs(np.subtract.outer(np.arange(horizons), np.arange(horizons)))
    dry = np.delete(np.arange(horizons), free)
    all_dry, given_dry = (
        stats.multivariate_normal(np.full(len(block), mean), block, seed=0).cdf(np.zeros(len(block)))
        for block in (matrix, matrix[np.ix_(dry, dry)])
    )
    rain, given = Censored(dp.Normal(np.full(horizons, mean), 1), 0), dict.fromkeys(dry.tolist(), 0.0)
    chances = [(Gaussian(matrix, "").paths(rain, 2**14, seed, given)[free] > 0).mean() for seed in range(4)]
    assert np.mean(chances) == pytest.approx(1 - all_dry / given_dry, abs=0.003)


@pytest.mark.parametrize("counts", [stats.poisson([3, 3]), Rounded(Censored(dp.Normal([3, 3], 2), 0, 6))])
@pytest.mark.parametrize("value", [2.5, 0.01, -1])
def test_a_count_cannot_be_given_a_value_that_it_never_takes(counts, value):
    with pytest.raises(dp.InputError, match=f"{value} has no probability"):
        Gaussian(np.eye(2), "").paths(counts, 128, 0, {0: value})
