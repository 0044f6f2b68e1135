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
from densitypaths.replication.monte_carlo.axes import HORIZONS, QUARTERS
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign, SkewedModelSettings
from densitypaths.targets import LinearTargets, shifted

_LEADS = np.arange(1, HORIZONS + 1)
_LEAD_IN = 6  # earlier quarters that the first annual average needs


@dataclass(frozen=True)
class Schedule:
    """The origins of an exercise, as positions in its sample."""

    training: Ints  # T_R consecutive quarters, whose PITs give the matrix
    evaluation: Ints  # then one a year, for T_oos years
    periods: int  # the length of the sample

    @classmethod
    def of(cls, t_is: int, t_r: int, t_oos: int) -> Self:
        first_with_a_whole_window = _LEAD_IN + t_is + HORIZONS - 1
        training = first_with_a_whole_window + np.arange(t_r)
        evaluation = training[-1] + HORIZONS + QUARTERS * np.arange(t_oos)
        return cls(training, evaluation, evaluation[-1] + HORIZONS + 1)


@dataclass(frozen=True)
class Exercise:
    states: Floats  # (period, [Y, X])
    origins: Ints
    matrix: Floats
    outcomes: Floats  # (origin, target)
    forecasts: tuple[Marginals, Marginals]  # copula and benchmark, each (origin, target)

    def losses(self) -> Floats:
        """(method, score, origin, target)"""
        return np.stack([forecast_scores(self.outcomes, forecast) for forecast in self.forecasts])


def direct_densities(
    series: Floats, leads: Ints, origins: Ints, t_is: int, skewed_model: SkewedModelSettings | None
) -> Marginals:
    """Regress the series on its own past: equation (11), or with a skewed model equation (12) and a skew-t."""
    regression = series[:, None], shifted(series, leads), leads, origins, t_is
    if skewed_model is None:
        return direct_ols(*regression, [1]).model(1)
    levels = skewed_model.quantiles
    return fit_skewt(levels, direct_quantiles(*regression, levels), skewed_model.max_dof)


def run_exercise(
    process: Process, targets: LinearTargets, design: ExerciseDesign, rng: np.random.Generator
) -> Exercise:
    """Algorithm 1, with the matrix estimated once, at the first origin that is scored."""
    schedule, model, t_r = Schedule.of(design.t_is, design.t_r, design.t_oos), design.skewed_model, design.t_r
    training, origins = schedule.training, schedule.evaluation
    states = process.simulate(schedule.periods, rng)
    y = states[:, 0]
    G = direct_densities(y, _LEADS, np.concatenate([training, origins]), design.t_is, model)
    X = None if model is None else independent_scores(HORIZONS, model.draws, rng)

    PIT = realised_pits(G[:t_r], y[training[:, None] + _LEADS])
    R = rank_correlations(PIT, origins[:1] - training[0], t_r)[0]
    forecasts = copula_and_benchmark(G[t_r:], R, targets.future, targets.observed(y, origins), X)
    return Exercise(states, origins, R, targets.outcomes(y, origins), forecasts)
