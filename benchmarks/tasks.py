"""Each task gives our time and answer, the peers' calls, and how far a peer's answer may be from ours."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from benchmarks.harness import NotInstalled, Timed, timed, timed_in_r
from densitypaths import SkewT, crps, fit_skewt
from densitypaths.evaluation.scores import LEVELS
from densitypaths.models.lasso_penalty import penalty_level, penalty_loadings
from densitypaths.models.quantile import lasso_qr, rolling_qr
from densitypaths.studies.process import Process

FIVE = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


class Task(NamedTuple):
    ours: Timed
    peers: dict[str, Callable[[], Timed]]
    agrees: Callable[[np.ndarray, np.ndarray], bool]


def within(tolerance: float) -> Callable[[np.ndarray, np.ndarray], bool]:
    return lambda ours, peer: bool(np.abs(ours - peer).max() <= tolerance)


def rolling_quantile_regression(rng: np.random.Generator) -> Task:
    """One Monte Carlo iteration's fits: 100 windows of 200 rows, 12 horizons and 5 quantiles."""
    y = Process("skew_t", 0.4, 0.2, 0.5, 0.5, 0.5, 0.3, -3, 8).simulate(480, rng)[:, 0]
    stops = np.r_[200 + np.arange(50), 261 + 4 * np.arange(50)]
    in_r = """sapply(1:12, function(h) sapply(stops, function(s) {
        rows <- (s - 199):s; x <- cbind(1, y[rows]); ahead <- y[rows + h]
        sapply(taus, function(tau) rq.fit.br(x, ahead, tau)$coefficients) }))"""
    return Task(
        timed(
            lambda: np.array(
                [rolling_qr(y[:-h, None], y[h:], stops - 200, stops, FIVE) for h in range(1, 13)]
            )
        ),
        {"quantreg": lambda: timed_in_r("quantreg", in_r, y=y, stops=stops, taus=FIVE)},
        within(1e-8),
    )


def lasso(rng: np.random.Generator) -> Task:
    """Persistent regressors, 180 rows by 25, at 99 quantiles. R solves the same rows by rq.fit.br."""
    x = rng.normal(size=(180, 25)).cumsum(axis=0)
    outcomes = x[:, :4].sum(axis=1, keepdims=True) + 3 * rng.normal(size=(180, 5))
    level = penalty_level(x, True, LEVELS, rng.random((1000, 180)), 0.9)
    penalties = np.outer(level * np.sqrt(LEVELS * (1 - LEVELS)), penalty_loadings(x, True))
    in_r = """apply(outcomes, 2, function(y) sapply(1:99, function(t) {
        costs <- cbind(0, diag(penalties[t, ]))
        rq.fit.br(rbind(cbind(1, x), costs, -costs), c(y, rep(0, 50)), t / 100)$coefficients }))"""
    return Task(
        timed(lambda: np.array([lasso_qr(x, y, LEVELS, penalties) for y in outcomes.T])),
        {"quantreg": lambda: timed_in_r("quantreg", in_r, x=x, outcomes=outcomes, penalties=penalties)},
        within(1e-6),
    )


def skewt_fit(rng: np.random.Generator) -> Task:
    """Sums of squared misses for ten sets of five quantiles. Ours may be better, but not worse."""
    samples = np.quantile(SkewT(0, 1, -3, 8).ppf(rng.random((10, 200))), FIVE, axis=1).T
    in_r = """apply(samples, 1, function(q) optim(c(q[3], 1, 0, 8),
        function(v) sum((qst(taus, v[1], v[2], v[3], v[4]) - q)^2), method = "L-BFGS-B",
        lower = c(-Inf, 0.01, -30, 1), upper = c(Inf, Inf, 30, 30))$value)"""
    seconds, _ = timed(lambda: fit_skewt(FIVE, samples, 30).location)
    return Task(
        (seconds, ((fit_skewt(FIVE, samples, 30).quantiles(FIVE) - samples) ** 2).sum(axis=1)),
        {"sn": lambda: timed_in_r("sn", in_r, samples=samples, taus=FIVE)},
        lambda ours, peer: bool((ours <= peer * 1.001 + 1e-6).all()),
    )


def skewt_draws(rng: np.random.Generator) -> Task:
    p = rng.uniform(0.001, 0.999, 2000)
    return Task(
        timed(lambda: SkewT(0, 1, -3, 7.5).quantiles(p)),
        {"sn": lambda: timed_in_r("sn", "qst(p, 0, 1, -3, 7.5)", p=p)},
        within(1e-3),
    )


def crps_of_draws(rng: np.random.Generator) -> Task:
    """The peer's `qd` estimator is the same number, computed from sorted draws."""
    outcome, draws = rng.normal(size=600), rng.normal(size=(600, 2000))

    def peer() -> Timed:
        if not find_spec("scoringrules"):
            raise NotInstalled("scoringrules")
        import scoringrules

        return timed(lambda: scoringrules.crps_ensemble(outcome, draws, estimator="qd", backend="numba"))

    return Task(timed(lambda: crps(outcome, draws)), {"scoringrules": peer}, within(1e-10))


TASKS = {
    "rolling_qr": rolling_quantile_regression,
    "lasso_qr": lasso,
    "skewt_fit": skewt_fit,
    "skewt_draws": skewt_draws,
    "crps": crps_of_draws,
}
