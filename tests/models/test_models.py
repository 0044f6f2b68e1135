import numpy as np
import pytest
import statsmodels.api as sm
from scipy.optimize import linprog

from densitypaths import DensityPathsWarning, InputError, quantile_score
from densitypaths.models.lasso_penalty import penalty_level
from densitypaths.models.ols import direct_ols
from densitypaths.models.quantile import direct_quantiles, lasso_qr, rolling_qr
from densitypaths.models.simplex import solve_plainly, solve_quantiles, solve_windows
from densitypaths.targets import shifted

TAUS = np.array([0.01, 0.1, 0.25, 0.5, 0.9])
KINDS = ["plain", "ties", "constant", "collinear", "exact fit", "constant y", "repeated rows"]


def problem(kind, seed, n=60, p=5):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(n, p))
    y = x[:, 0] + rng.standard_t(3, n)
    if kind == "ties":
        x, y = x.round(), y.round()
    elif kind == "constant":
        x[:, 1], x[:, 2] = 3.7, 0
    elif kind == "collinear":
        x[:, 1], x[:, 2] = x[:, 0], 2 * x[:, 3] - x[:, 4] + 1
    elif kind == "exact fit":
        y = x @ np.arange(p)
    elif kind == "constant y":
        y[:] = 2
    elif kind == "repeated rows":
        rows = rng.integers(8, size=n)
        x, y = x[rows], y[rows]
    return x, y


def objective(x, y, tau, b, penalty):
    return quantile_score(y, b[0] + x @ b[1:], tau).sum() + penalty @ np.abs(b[1:])


def highs(x, y, tau, penalty):
    design, identity = sm.add_constant(x, has_constant="add"), np.eye(len(y))
    costs = np.r_[0, penalty, 0, penalty, np.full(len(y), tau), np.full(len(y), 1 - tau)]
    return linprog(costs, A_eq=np.hstack([design, -design, identity, -identity]), b_eq=y, method="highs").fun


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weight", [0, 0.5, 5])
def test_lasso_objective_matches_highs(kind, weight):
    for seed in range(4):
        x, y = problem(kind, seed, p=5 + 4 * seed)
        penalties = weight * np.outer(np.sqrt(TAUS * (1 - TAUS)), np.ones(x.shape[1]))
        for tau, b, penalty in zip(TAUS, lasso_qr(x, y, TAUS, penalties), penalties, strict=True):
            assert objective(x, y, tau, b, penalty) == pytest.approx(highs(x, y, tau, penalty), abs=1e-7)


@pytest.mark.parametrize("kind", KINDS)
def test_rolling_objective_matches_highs(kind):
    starts, stops = np.array([0, 1, 2, 6, 6, 30, 100]), np.array([40, 41, 42, 46, 60, 70, 140])
    for seed in range(3):
        x, y = problem(kind, seed, n=140)
        for start, stop, fits in zip(starts, stops, rolling_qr(x, y, starts, stops, TAUS), strict=True):
            for tau, b in zip(TAUS, fits, strict=True):
                window = x[start:stop], y[start:stop], tau
                assert objective(*window, b, np.zeros(5)) == pytest.approx(
                    highs(*window, np.zeros(5)), abs=1e-7
                )


@pytest.mark.parametrize("window", [41, None])
def test_direct_quantiles_match_highs_and_ignore_later_data(window):
    x, y = problem("plain", 0, n=80, p=2)
    leads, origins = np.array([1, 4]), np.array([44, 50, 79])
    found = direct_quantiles(x, shifted(y, leads), leads, origins, window, TAUS)
    for i, m in np.ndindex(found.shape[:2]):
        stop = origins[i] - leads[m] + 1
        rows = np.arange(stop - (window or stop), stop)
        regression, ones = (sm.add_constant(x[rows]), y[rows + leads[m]]), np.ones(len(rows))
        fits = np.array([solve_plainly(*regression, tau * ones, (1 - tau) * ones) for tau in TAUS])
        np.testing.assert_allclose(found[i, m], np.sort(fits @ np.r_[1, x[origins[i]]]), atol=1e-8)
    x[45:], y[45:] = 1e6 * x[45:], 1e6 * y[45:]
    changed = direct_quantiles(x, shifted(y, leads), leads, origins, window, TAUS)
    np.testing.assert_array_equal(changed[0], found[0])
    y[79] = np.nan  # the last outcome of the last windows
    with pytest.raises(InputError, match="missing or infinite"):
        direct_quantiles(x, shifted(y, leads), leads, origins, window, TAUS)


def test_both_kernels_give_the_coefficients_of_their_plain_twin():
    x, y = problem("plain", 1, n=61)
    rows, y = np.vstack([np.eye(6), sm.add_constant(x)]), np.r_[np.zeros(6), y]
    penalties = np.tile([0.0, 1, 2, 3, 0.5, 8], (len(TAUS), 1))
    windows = solve_windows(rows, y, np.array([6, 10]), np.array([47, 67]), TAUS)
    penalised = solve_quantiles(rows, y, TAUS, penalties)
    for t, tau in enumerate(TAUS):
        above, below = (np.r_[penalties[t], np.full(61, slope)] for slope in (tau, 1 - tau))
        np.testing.assert_allclose(penalised[t], solve_plainly(rows, y, above, below), atol=1e-8)
        plain = solve_plainly(rows[10:], y[10:], above[10:], below[10:])
        np.testing.assert_allclose(windows[1, t], plain, atol=1e-8)


def test_quantile_regression_is_equivariant_to_units():
    x, y = problem("plain", 0, n=61)
    units, penalties = np.array([1e-8, 1e9, 1, 1e4, 1e-3]), np.ones((5, 5))
    plain = lasso_qr(x, y, TAUS, penalties)
    scaled = lasso_qr((x + 1000) * units, 1e7 * y, TAUS, penalties * units)
    np.testing.assert_allclose(scaled[:, 1:] * units / 1e7, plain[:, 1:], atol=1e-8)


@pytest.mark.parametrize("centred", [True, False])
def test_penalty_level_matches_its_definition(centred):
    rng = np.random.default_rng(0)
    x, uniforms = rng.normal(1, 2, (50, 3)), rng.random((200, 50))
    z = x - x.mean(axis=0) if centred else x
    scores = [np.abs((t - (uniforms <= t)) @ z) / np.sqrt((z**2).mean(axis=0) * t * (1 - t)) for t in TAUS]
    expected = np.quantile(np.max(scores, axis=(0, 2)), 0.9)
    assert penalty_level(x, centred, TAUS, uniforms, 0.9) == pytest.approx(expected, rel=1e-5)


def test_direct_ols_and_bic_match_statsmodels():
    rng = np.random.default_rng(0)
    x, leads, origins = rng.normal(size=(150, 4)), np.array([1, 3]), np.array([70, 71, 100, 149])
    outcomes = shifted(np.roll(x[:, 2], 1) + rng.normal(size=150), leads)
    fits = direct_ols(x, outcomes, leads, origins, 60, [1, 3, 4])
    for i, origin in enumerate(origins):
        for m, lead in enumerate(leads):
            rows = slice(origin - lead - 59, origin - lead + 1)
            peers = {k: sm.OLS(outcomes[rows, m], sm.add_constant(x[rows, :k])).fit() for k in (1, 3, 4)}
            best = min(peers, key=lambda k, peers=peers: peers[k].bic)
            for k, ours in ((4, fits.model(4)), (best, fits.best_by_bic([1, 3, 4]))):
                expected = peers[k].params @ np.r_[1, x[origin, :k]], np.sqrt(peers[k].scale)
                assert (ours.mean[i, m], ours.sd[i, m]) == pytest.approx(expected)


def test_a_collinear_regressor_is_reported():
    x, y = problem("collinear", 0)
    with pytest.warns(DensityPathsWarning, match="collinear"):
        fits = direct_ols(x, y[:, None], np.array([1]), np.array([50]), 40, [1, 2])
    assert fits.model(2).mean == pytest.approx(fits.model(1).mean)
