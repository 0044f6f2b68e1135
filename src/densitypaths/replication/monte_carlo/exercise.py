"""One simulated forecasting exercise, shared by the Monte Carlo and the robustness checks."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import transformed
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.spearman import spearman
from densitypaths.evaluation.scores import LEVELS, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.skewt_fit import fit_skewt
from densitypaths.models.ols import direct_ols
from densitypaths.models.quantile import direct_quantiles
from densitypaths.replication.iterations import Settings
from densitypaths.replication.monte_carlo.process import HORIZONS, Process
from densitypaths.targets import LinearTargets, shifted

_LEADS = np.arange(1, HORIZONS + 1)
_LEAD_IN = 6  # earlier quarters that the first annual average needs


@dataclass(frozen=True)
class Exercise:
    states: Floats
    origins: Ints
    matrix: Floats
    outcomes: Floats  # (origin, target)
    forecasts: tuple[Marginals, Marginals]  # copula and benchmark, each (origin, target)

    def losses(self, forecast: Marginals) -> Floats:
        """(score, origin, target)"""
        return grid_scores(self.outcomes[:, : forecast.shape[1]], forecast.quantiles(LEVELS))


def direct_densities(series: Floats, leads: Ints, origins: Ints, errors: str, design: Settings) -> Marginals:
    """Regress the series on its own past: least squares for Normal errors, else quantiles and a skew-t."""
    data = series[:, None], shifted(series, leads), leads, origins, design["t_is"]
    if errors == "normal":
        return direct_ols(*data, [1]).model(1)
    levels = design["quantiles"]
    return fit_skewt(levels, direct_quantiles(*data, levels), design["max_dof"])


def timeline(design: Settings) -> tuple[Ints, Ints, int]:
    """t_r consecutive origins for the matrix, then one origin a year for t_oos years; and the periods needed."""
    training = _LEAD_IN + design["t_is"] + HORIZONS - 1 + np.arange(design["t_r"])
    origins = training[-1] + HORIZONS + 4 * np.arange(design["t_oos"])
    return training, origins, origins[-1] + HORIZONS + 1


def run_exercise(
    process: Process, targets: LinearTargets, design: Settings, rng: np.random.Generator
) -> Exercise:
    """Estimate the matrix once, then forecast with it."""
    training, origins, periods = timeline(design)
    states = process.simulate(periods, rng)
    y = states[:, 0]
    marginals = direct_densities(y, _LEADS, np.concatenate([training, origins]), process.errors, design)
    matrix = spearman(marginals[: len(training)].pit(y[training[:, None] + _LEADS]))
    scores = None if process.errors == "normal" else independent_scores(HORIZONS, design["draws"], rng)
    copula, benchmark = (
        transformed(
            marginals[len(training) :], dependence, targets.future, targets.observed(y, origins), scores
        )
        for dependence in (matrix, np.eye(HORIZONS))
    )
    return Exercise(states, origins, matrix, targets.outcomes(y, origins), (copula, benchmark))
