"""Compiled least squares and lasso penalties against plain numpy, and a charged intercept against HiGHS."""

import numpy as np
import pytest
from scipy.optimize import linprog

from densitypaths.evaluation.scores import LEVELS, quantile_score
from densitypaths.models.lasso_penalty import (
    l1qr_levels,
    penalty_level,
    penalty_levels,
    plain_largest_gradients,
)
from densitypaths.models.ols import plain_rolling_fits, rolling_fits
from densitypaths.models.quantile import lasso_qr


@pytest.mark.parametrize(("sizes", "leads"), [([1], [1]), ([2, 8, 24], [1, 12, 1, 12]), ([0, 3], [5, 2])])
def test_rolling_fits_match_their_twin(sizes, leads):
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(90, 1 + max(sizes))), rng.normal(size=(90, len(leads)))
    x[:, 0] = 1
    arguments = x, y, np.array(leads), 48, np.array(sizes)
    *compiled, collinear = rolling_fits(*arguments)
    np.testing.assert_allclose(compiled, plain_rolling_fits(*arguments), rtol=1e-9, atol=1e-11)
    assert collinear == 0


@pytest.fixture
def designs():
    """Of two lengths and several widths, and more of one length than a pass of the kernel takes."""
    rng = np.random.default_rng(0)
    shapes = [(168 if number % 9 == 0 else 180, 25 - number % 7) for number in range(40)]
    return [rng.normal(size=shape).cumsum(axis=0) for shape in shapes], rng.random((20, 180))


def test_penalty_levels_match_the_twin_and_ignore_their_neighbours(designs):
    matrices, uniforms = designs
    levels = penalty_levels(matrices, True, LEVELS, uniforms, 0.9)
    for x, level in zip(matrices, levels, strict=True):
        scores = plain_largest_gradients((x - x.mean(axis=0)) / x.std(axis=0), LEVELS, uniforms)
        expected = np.quantile((scores.T / np.sqrt(LEVELS * (1 - LEVELS))).max(axis=1), 0.9)
        assert level == pytest.approx(expected, rel=1e-5)
        assert level == penalty_level(x, True, LEVELS, uniforms, 0.9)


@pytest.mark.parametrize("confidence", [0.9, 0.999])
def test_l1qr_levels_match_the_twin(designs, confidence):
    matrices, uniforms = designs
    for x, levels in zip(matrices, l1qr_levels(matrices, LEVELS, uniforms, confidence), strict=True):
        scores = plain_largest_gradients(x / np.sqrt((x**2).sum(axis=0)), LEVELS, uniforms)
        np.testing.assert_allclose(levels, np.quantile(scores, confidence, axis=1), rtol=1e-4)


def test_every_processor_gives_the_recorded_levels():
    """The last bit of a single level would show."""
    rng = np.random.default_rng(0)
    matrices, uniforms = list(rng.random((8, 180, 25)).cumsum(axis=1)), rng.random((20, 180))
    sums = (
        penalty_levels(matrices, False, LEVELS, uniforms, 0.9).sum(),
        l1qr_levels(matrices, LEVELS, uniforms, 0.9).sum(),
    )
    assert sums == pytest.approx((350.6346740722658, 442.4748782694341), rel=1e-13)


def test_a_charged_intercept_reaches_the_minimum_of_highs():
    """Some regressors are all but constant, as log levels are, so they compete with the intercept."""
    rng = np.random.default_rng(0)
    x = rng.normal(size=(170, 24)).cumsum(axis=0) * np.geomspace(1e-3, 1, 24) + 5
    outcomes = 3 + x[:, -3:] @ rng.normal(size=(3, 2)) + rng.normal(size=(170, 2))
    design, lambdas = np.column_stack([np.ones(170), x]), np.sqrt(LEVELS * (1 - LEVELS))
    costs = np.outer(lambdas, np.sqrt((design**2).mean(axis=0)))
    fits = lasso_qr(x, outcomes, LEVELS, costs[:, 1:], costs[:, 0])
    terms = np.hstack([design, -design, np.eye(170), -np.eye(170)])
    for y, fit in zip(outcomes.T, fits, strict=True):
        for tau, b, cost in zip(LEVELS[::49], fit[::49], costs[::49], strict=True):
            best = linprog(np.r_[cost, cost, np.full(170, tau), np.full(170, 1 - tau)], A_eq=terms, b_eq=y)
            assert quantile_score(y, design @ b, tau).sum() + cost @ np.abs(b) == pytest.approx(best.fun)
