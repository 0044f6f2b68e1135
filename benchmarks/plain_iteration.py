"""One skew-t Monte Carlo iteration in plain statsmodels and scipy. It shares no code with the package.

It leaves out the tests and the optimal forecast, which can only make it faster.
"""

import warnings

import numpy as np
from scipy import stats
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares, linprog
from scipy.special import stdtr
from statsmodels.regression.quantile_regression import QuantReg

LEVELS = np.arange(1, 100) / 100
# scipy has no Azzalini skew-t, so its density is integrated on a grid, which is far quicker than quad and brentq.
_STEPS = np.linspace(-9, 9, 1501)
_POINTS = np.sinh(_STEPS)


def by_statsmodels(x: np.ndarray, y: np.ndarray, taus: np.ndarray) -> np.ndarray:
    """Quantile regressions (tau, [intercept, slope]). It stops near the optimum, at times 0.1 off in a forecast."""
    model = QuantReg(y, np.column_stack([np.ones(len(x)), x]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # its iterations sometimes reach their limit
        return np.array([model.fit(tau).params for tau in taus])


def by_highs(x: np.ndarray, y: np.ndarray, taus: np.ndarray) -> np.ndarray:
    """The same exactly, as the multipliers of the dual linear programme."""
    rows = np.vstack([np.ones(len(x)), x])
    return -np.array(
        [linprog(-y, A_eq=rows, b_eq=[0, 0], bounds=(tau - 1, tau)).eqlin.marginals for tau in taus]
    )


def _tabulate(location: float, scale: float, slant: float, dof: float) -> tuple[np.ndarray, np.ndarray]:
    tilt = stdtr(dof + 1, slant * _POINTS * np.sqrt((dof + 1) / (dof + _POINTS**2)))
    density = (1 + _POINTS**2 / dof) ** (-(dof + 1) / 2) * tilt * np.cosh(_STEPS)
    cdf = cumulative_trapezoid(density, initial=0)
    return cdf / cdf[-1], location + scale * _POINTS


def _forecast(series: np.ndarray, origin: int, lead: int, design: dict) -> tuple[np.ndarray, np.ndarray]:
    """The cdf and the points of one direct density."""
    taus, rows = (
        np.array(design["quantiles"]),
        np.arange(origin - lead + 1 - design["t_is"], origin - lead + 1),
    )
    quantiles = np.sort(design["regress"](series[rows], series[rows + lead], taus) @ [1, series[origin]])
    fit = least_squares(
        lambda parameters: np.interp(taus, *_tabulate(*parameters)) - quantiles,
        [np.median(quantiles), np.ptp(quantiles) / 3, np.sign(quantiles.mean() - np.median(quantiles)), 8],
        bounds=([-np.inf, 1e-6, -30, 1], [np.inf, np.inf, 30, design["max_dof"]]),
    )
    return _tabulate(*fit.x)


def _scores(outcome: float, quantiles: np.ndarray) -> list[float]:
    loss = (outcome - quantiles) * (LEVELS - (outcome < quantiles))
    return [loss.sum(), (loss * (2 * LEVELS - 1) ** 2).sum(), loss[9], loss[89]]


def score_ratios(
    y: np.ndarray, training: np.ndarray, origins: np.ndarray, normals: np.ndarray, design: dict
) -> np.ndarray:
    """(score, comparison, year): the copula over the benchmark for both targets, then over the direct regression.

    `design` is the Monte Carlo's, with one of the two quantile regressions as `regress`.
    """
    leads = range(1, 13)
    pits = [[np.interp(y[t + h], *_forecast(y, t, h, design)[::-1]) for h in leads] for t in training]
    uniforms = stats.norm.cdf([np.linalg.cholesky(stats.spearmanr(pits).statistic) @ normals, normals])
    average = np.array([1, 2, 3, 4, 3, 2, 1]) / 4
    annual = np.convolve(y, average)[: len(y)]
    totals = np.zeros((3, 4, 2, 3))  # copula, benchmark or direct; score; target; year
    for t in origins:
        densities = [_forecast(y, t, h, design) for h in leads]
        for method in range(2):
            drawn = [np.interp(u, *density) for u, density in zip(uniforms[method], densities, strict=True)]
            paths = np.vstack([np.outer(y[t - 2 : t + 1], np.ones(normals.shape[1])), drawn])
            for target, weights in enumerate((average, np.ones(4))):
                for year in range(3):
                    last = 4 * year + 4
                    draws = weights @ paths[last + 3 - len(weights) : last + 3]
                    outcome = weights @ y[t + last + 1 - len(weights) : t + last + 1]
                    totals[method, :, target, year] += _scores(
                        outcome, np.quantile(draws, LEVELS, method="hazen")
                    )
        for year in range(3):
            quantiles = np.interp(LEVELS, *_forecast(annual, t, 4 * year + 4, design))
            totals[2, :, 0, year] += _scores(annual[t + 4 * year + 4], quantiles)
    return np.hstack([totals[0] / totals[1], totals[0, :, :1] / totals[2, :, :1]])
