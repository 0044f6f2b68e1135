"""The timed tasks. Each returns our time and result, and the other libraries to compare them with."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from benchmarks.harness import PAPER, NotInstalled, Timed, timed, timed_in_r
from benchmarks.plain_iteration import by_highs, by_statsmodels, score_ratios
from densitypaths import SkewT, crps, fit_skewt, independent_scores, quantile_score
from densitypaths.evaluation.scores import LEVELS
from densitypaths.models.lasso_penalty import penalty_level, penalty_loadings
from densitypaths.models.quantile import lasso_qr, rolling_qr
from densitypaths.replication.monte_carlo.exercise import Schedule
from densitypaths.replication.monte_carlo.iteration import iteration
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import MonteCarloDesign
from densitypaths.replication.running.iterations import generator

FIVE = np.array(PAPER["skewed_model"]["quantiles"])
PROCESS = Process(errors="skew_t", theta=0.4, **PAPER["process"])
Agreement = Callable[[np.ndarray, np.ndarray], bool]


class Peer(NamedTuple):
    """Another library's way to do a task. If it has several, all are run and the fastest counts."""

    name: str
    method: str
    call: Callable[[], Timed]
    agrees: Agreement


class Task(NamedTuple):
    ours: Timed
    peers: list[Peer]


def within(tolerance: float) -> Agreement:
    return lambda ours, peer: bool(np.abs(ours - peer).max() <= tolerance)


def same_minimum(objective: Callable[[np.ndarray], np.ndarray]) -> Agreement:
    """Return a check that a peer's objective is within 0.1% of ours and never below it, for inexact solvers."""

    def agrees(ours: np.ndarray, peer: np.ndarray) -> bool:
        excess = objective(peer) / objective(ours) - 1
        return bool(((excess > -1e-10) & (excess < 1e-3)).all())

    return agrees


def rolling_quantile_regression(rng: np.random.Generator) -> Task:
    """Time one Monte Carlo iteration's fits: 100 windows of 200 rows, 12 horizons and 5 quantiles."""
    y = PROCESS.simulate(480, rng)[:, 0]
    stops = np.r_[200 + np.arange(50), 261 + 4 * np.arange(50)]
    rows = stops[:, None] - np.arange(200, 0, -1)
    ahead = y[rows + np.arange(1, 13)[:, None, None]]
    in_r = """sapply(1:12, function(h) sapply(stops, function(s) {
        rows <- (s - 199):s; x <- cbind(1, y[rows]); ahead <- y[rows + h]
        sapply(taus, function(tau) rq.fit.br(x, ahead, tau)$coefficients) }))"""

    def ours() -> np.ndarray:
        return np.array([rolling_qr(y[:-h, None], y[h:], stops - 200, stops, FIVE) for h in range(1, 13)])

    def in_statsmodels() -> np.ndarray:
        return np.array([[by_statsmodels(*w, FIVE) for w in zip(y[rows], a, strict=True)] for a in ahead])

    def objective(flat: np.ndarray) -> np.ndarray:
        fits = flat.reshape(12, -1, len(FIVE), 2)
        fitted = fits[..., :1] + fits[..., 1:] * y[rows][:, None]
        return quantile_score(ahead[:, :, None], fitted, FIVE[:, None]).sum(axis=-1)

    return Task(
        timed(ours),
        [
            Peer(
                "quantreg",
                "rq.fit.br",
                partial(timed_in_r, "quantreg", in_r, y=y, stops=stops, taus=FIVE),
                within(1e-8),
            ),
            Peer("statsmodels", "QuantReg", partial(timed, in_statsmodels, 1), same_minimum(objective)),
        ],
    )


def lasso(rng: np.random.Generator) -> Task:
    """Time the lasso on 180 rows of 25 persistent regressors, at 99 quantiles, for five outcomes."""
    x = rng.normal(size=(180, 25)).cumsum(axis=0)
    outcomes = x[:, :4].sum(axis=1, keepdims=True) + 3 * rng.normal(size=(180, 5))
    level = penalty_level(x, True, LEVELS, rng.random((1000, 180)), 0.9)
    penalties = np.outer(level * np.sqrt(LEVELS * (1 - LEVELS)), penalty_loadings(x, True))
    design = np.column_stack([np.ones(180), x])
    added_rows = "rbind(cbind(1, x), costs, -costs), c(y, rep(0, 50)), t / 100"
    calls = {
        "rq.fit.br": f"costs <- cbind(0, diag(penalties[t, ])); rq.fit.br({added_rows})",
        "rq.fit.fnb": f"costs <- cbind(0, diag(penalties[t, ])); rq.fit.fnb({added_rows})",
        # It charges half of lambda.
        "rq.fit.lasso": "rq.fit.lasso(cbind(1, x), y, t / 100, 2 * c(0, penalties[t, ]))",
    }

    def in_r(call: str) -> Timed:
        expression = f"apply(outcomes, 2, function(y) sapply(1:99, function(t) {{ {call}$coefficients }}))"
        return timed_in_r("quantreg", expression, x=x, outcomes=outcomes, penalties=penalties)

    constraints = sparse.hstack([design, -design, sparse.eye(180), -sparse.eye(180)], format="csc")

    def in_highs(y: np.ndarray, tau: float, costs: np.ndarray) -> np.ndarray:
        parts = linprog(np.r_[0, costs, 0, costs, np.repeat([tau, 1 - tau], 180)], A_eq=constraints, b_eq=y).x
        return parts[:26] - parts[26:52]

    def all_in_highs() -> np.ndarray:
        return np.array(
            [[in_highs(y, *cell) for cell in zip(LEVELS, penalties, strict=True)] for y in outcomes.T]
        )

    def objective(flat: np.ndarray) -> np.ndarray:
        fits = flat.reshape(5, 99, 26)
        loss = quantile_score(outcomes.T[:, None], fits @ design.T, LEVELS[:, None]).sum(axis=-1)
        return loss + (penalties * np.abs(fits[..., 1:])).sum(axis=-1)

    return Task(
        timed(lambda: np.array([lasso_qr(x, y, LEVELS, penalties) for y in outcomes.T])),
        [
            *(
                Peer("quantreg", name, partial(in_r, call), same_minimum(objective))
                for name, call in calls.items()
            ),
            Peer("HiGHS", "scipy's linprog", partial(timed, all_in_highs, 1), within(1e-6)),
        ],
    )


def skewt_fit(rng: np.random.Generator) -> Task:
    """Time the fit to ten sets of five quantiles. Our sum of squared errors may be smaller, but not larger."""
    samples = np.quantile(SkewT(0, 1, -3, 8).ppf(rng.random((10, 200))), FIVE, axis=1).T
    in_r = """apply(samples, 1, function(q) optim(c(q[3], 1, 0, 8),
        function(v) sum((qst(taus, v[1], v[2], v[3], v[4]) - q)^2), method = "L-BFGS-B",
        lower = c(-Inf, 0.01, -30, 1), upper = c(Inf, Inf, 30, 30))$value)"""
    seconds, _ = timed(lambda: fit_skewt(FIVE, samples, 30).location)
    return Task(
        (seconds, ((fit_skewt(FIVE, samples, 30).quantiles(FIVE) - samples) ** 2).sum(axis=1)),
        [
            Peer(
                "sn",
                "qst inside optim",
                partial(timed_in_r, "sn", in_r, samples=samples, taus=FIVE),
                lambda ours, peer: bool((ours <= peer * 1.001 + 1e-6).all()),
            )
        ],
    )


def skewt_draws(rng: np.random.Generator) -> Task:
    """Time a thousand draws from each of two distributions. R's own root finding is good to about 1e-4."""
    p = rng.uniform(0.001, 0.999, 1000)
    in_r = "c(qst(p, 0, 1, -3, 7.5), qst(p, 0, 1, 1, 4.5))"
    # One after the other, so that no call finds its table in the cache.
    return Task(
        timed(lambda: np.array([SkewT(0, 1, *shape).quantiles(p) for shape in ((-3, 7.5), (1, 4.5))])),
        [Peer("sn", "qst", partial(timed_in_r, "sn", in_r, p=p), within(1e-3))],
    )


def crps_of_draws(rng: np.random.Generator) -> Task:
    """Time the CRPS of samples. The peer's `qd` estimator gives the same number."""
    outcome, draws = rng.normal(size=600), rng.normal(size=(600, 2000))

    def peer() -> Timed:
        if not find_spec("scoringrules"):
            raise NotInstalled("scoringrules")
        import scoringrules

        return timed(lambda: scoringrules.crps_ensemble(outcome, draws, estimator="qd", backend="numba"))

    return Task(timed(lambda: crps(outcome, draws)), [Peer("scoringrules", "numba", peer, within(1e-10))])


def monte_carlo_iteration(_: np.random.Generator) -> Task:
    """Time the 36 score ratios of the paper's first skew-t iteration, from the same sample and the same draws."""
    design, seed = PAPER["monte_carlo"] | PAPER["skewed_model"], PAPER["seed"]
    sizes = {key: design[key] for key in ("t_is", "t_r", "t_oos")}
    schedule = Schedule.of(**sizes)
    training, origins, periods = schedule.training, schedule.evaluation, schedule.periods
    typed = MonteCarloDesign(
        **sizes, test_resamples=design["test_resamples"], skewed_model=PAPER["skewed_model"]
    )
    rng = generator(seed, "monte_carlo", PROCESS.errors, PROCESS.theta, 0)
    y, normals = PROCESS.simulate(periods, rng)[:, 0], independent_scores(12, design["draws"], rng)

    def ours() -> np.ndarray:
        result = iteration(PROCESS, typed, seed, 0)
        return np.hstack([result["ratio"], result["direct_ratio"][:, None]])

    def plain(regress: Callable) -> Timed:
        return timed(partial(score_ratios, y, training, origins, normals, design | {"regress": regress}), 1)

    return Task(
        timed(ours),
        [
            # statsmodels' inexact fits move a ratio by about 0.005, so the second peer is the sharp cross-check.
            Peer("statsmodels+scipy", "QuantReg", partial(plain, by_statsmodels), within(1e-2)),
            Peer("HiGHS+scipy", "linprog", partial(plain, by_highs), within(2e-3)),
        ],
    )


TASKS = {
    "rolling_qr": rolling_quantile_regression,
    "lasso_qr": lasso,
    "skewt_fit": skewt_fit,
    "skewt_draws": skewt_draws,
    "crps": crps_of_draws,
    "monte_carlo_iteration": monte_carlo_iteration,
}
