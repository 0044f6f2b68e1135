"""One simulated forecasting exercise, shared by the Monte Carlo and the robustness checks."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import copula_and_benchmark, rank_correlations, realised_pits
from densitypaths.dependence.copula import independent_scores
from densitypaths.evaluation.scores import forecast_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.skewt_fit import fit_skewt
from densitypaths.models.ols import direct_ols
from densitypaths.models.quantile import direct_quantiles
from densitypaths.replication.monte_carlo.axes import HORIZONS, LEADS, QUARTERS
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign, SkewedModelSettings
from densitypaths.targets import LinearTargets, shifted

_PRESAMPLE = 6  # quarters before the first regression window, which its first annual average needs


@dataclass(frozen=True)
class Schedule:
    """The origins of an exercise, as positions in its sample."""

    training: Ints  # T_R consecutive quarters, from whose PITs the correlation matrix is estimated
    evaluation: Ints  # T_oos origins, a year apart, whose forecasts are scored
    periods: int  # the length of the sample

    @classmethod
    def of(cls, t_is: int, t_r: int, t_oos: int) -> Self:
        """Lay out the origins. Evaluation starts once the last training forecast has all its outcomes."""
        first_with_a_whole_window = _PRESAMPLE + t_is + HORIZONS - 1
        training = first_with_a_whole_window + np.arange(t_r)
        evaluation = training[-1] + HORIZONS + QUARTERS * np.arange(t_oos)
        return cls(training, evaluation, evaluation[-1] + HORIZONS + 1)


@dataclass(frozen=True)
class Exercise:
    """A simulated sample, and both methods' forecasts of the targets at its evaluation origins."""

    states: Floats  # (period, [Y, X])
    origins: Ints
    matrix: Floats  # the estimated correlation matrix R
    outcomes: Floats  # (origin, target)
    forecasts: tuple[Marginals, Marginals]  # copula and benchmark, each (origin, target)

    def losses(self) -> Floats:
        """Return the scores of the forecasts, with the axes (method, score, origin, target)."""
        return np.stack([forecast_scores(self.outcomes, forecast) for forecast in self.forecasts])


def direct_densities(
    series: Floats, leads: Ints, origins: Ints, t_is: int, skewed_model: SkewedModelSettings | None
) -> Marginals:
    """Return the densities (origin, lead) of direct regressions of the series on its latest value.

    Without a `skewed_model` they are the Normal densities of equation (11). With one they are skew-t densities, fitted
    to the quantile regressions of equation (12). Each regression has a rolling window of `t_is` rows.
    """
    regressors, outcomes = series[:, None], shifted(series, leads)
    if skewed_model is None:
        return direct_ols(regressors, outcomes, leads, origins, t_is, sizes=[1]).model(1)
    quantiles = direct_quantiles(regressors, outcomes, leads, origins, t_is, skewed_model.quantiles)
    return fit_skewt(skewed_model.quantiles, quantiles, skewed_model.max_dof)


def run_exercise(
    process: Process, targets: LinearTargets, design: ExerciseDesign, rng: np.random.Generator
) -> Exercise:
    """Simulate a sample and apply Algorithm 1 to it. R is estimated once, at the first origin that is scored."""
    skewed_model, t_r = design.skewed_model, design.t_r
    schedule = Schedule.of(design.t_is, t_r, design.t_oos)
    training, origins = schedule.training, schedule.evaluation
    states = process.simulate(schedule.periods, rng)
    y = states[:, 0]
    G = direct_densities(y, LEADS, np.concatenate([training, origins]), design.t_is, skewed_model)
    # X is step 3's standard Normal draws, and not the variable of equation (10). A weighted sum of Normal marginals
    # has a closed form, and needs no draws.
    X = None if skewed_model is None else independent_scores(HORIZONS, skewed_model.draws, rng)

    PIT = realised_pits(G[:t_r], y[training[:, None] + LEADS])
    first_origin = origins[:1] - training[0]  # counted from the first row of PIT
    R = rank_correlations(PIT, first_origin, t_r)[0]
    forecasts = copula_and_benchmark(G[t_r:], R, targets.future, targets.observed(y, origins), X)
    return Exercise(states, origins, R, targets.outcomes(y, origins), forecasts)
