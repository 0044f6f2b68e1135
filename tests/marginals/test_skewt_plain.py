"""The compiled skew-t against its plain numpy versions."""

import numpy as np
import pytest

from densitypaths import SkewT, fit_skewt
from densitypaths.marginals import skewt_plain
from densitypaths.marginals.skewt_table import _sinh, _table

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


@pytest.mark.parametrize("seed", range(6))
def test_cdf_and_quantiles(seed):
    rng = np.random.default_rng(seed)
    slant, dof, x, level = 4 * rng.normal(), rng.uniform(1.5, 30), 2 * rng.normal(), rng.uniform(0.001, 0.999)
    compiled = SkewT(0, 1, slant, dof)
    assert compiled.cdf(x) == pytest.approx(skewt_plain.cdf(x, slant, dof), abs=1e-7)
    assert compiled.ppf(level) == pytest.approx(skewt_plain.quantile(level, slant, dof), abs=1e-4)


def test_the_search_fits_at_least_as_well_as_a_grid_and_finds_a_point_on_it():
    slants, dofs = np.array([-3.0, -1.0, 0.0, 2.0]), np.array([3.0, 8.0])
    on_grid = 1 + 2 * np.array([skewt_plain.quantile(level, -1.0, 3.0) for level in LEVELS])
    found = fit_skewt(LEVELS, on_grid, 30, whole_dof=True)
    np.testing.assert_allclose(
        [found.location, found.scale, found.slant, found.dof], [1, 2, -1, 3], atol=1e-3
    )

    quantiles = np.array([-2.6, -0.5, 0.4, 1.0, 1.9])
    plain, compiled = SkewT(*skewt_plain.fit(LEVELS, quantiles, slants, dofs)), fit_skewt(LEVELS, quantiles)
    by_plain, by_compiled = (((fit.quantiles(LEVELS) - quantiles) ** 2).sum() for fit in (plain, compiled))
    assert by_compiled <= by_plain < 0.05


def test_the_upper_tail_keeps_its_digits():
    assert SkewT(1, 2, 0, np.inf)._above(np.array([19.0])) == pytest.approx(1.128588e-19, rel=1e-5, abs=0)


def test_the_compiled_sinh_is_numpys_over_the_tables_range():
    assert np.abs(_table()).max() < 15
    values = np.random.default_rng(0).uniform(-15, 15, (2, 500))
    expected = [np.sinh(values[0]), -np.sinh(values[1, ::-1])]
    np.testing.assert_allclose(_sinh(values, np.array([False, True])), expected, rtol=1e-12, atol=1e-13)
