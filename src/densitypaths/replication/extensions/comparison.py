"""Fit every estimator to one track record, and score them all on the same forecasts and the same draws."""

import warnings
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.algorithm_1 import transformed
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.families import Copula, Gaussian
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import DependenceWarning
from densitypaths.evaluation.path_scores import path_scores
from densitypaths.evaluation.scores import PATH_SCORES, SCORES, forecast_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal

ALL_SCORES = (*SCORES, *PATH_SCORES)
COMPARED_ESTIMATORS = (*ESTIMATORS, "perfect")  # in the order of the table


class PerfectDependence(Gaussian):
    """The copula whose correlations are all 1. It estimates nothing, and is our own rival to the paper's copula.

    Notes
    -----
    Every horizon of a path lies at the same quantile of its marginal. With positive weights, the quantiles of a
    weighted sum are therefore the weighted sums of the quantiles.
    """

    def __init__(self, horizons: int) -> None:
        super().__init__(np.ones((horizons, horizons)), "perfect")

    def scores(self, independent: Floats) -> Floats:
        # The matrix has no Cholesky factor, and the sign of a root from its eigenvectors depends on the platform.
        return np.tile(independent[0], (len(self.correlation), 1))


def fit_all(record: TrackRecord) -> tuple[list[Copula], list[bool]]:
    """Return the copula of each of ESTIMATORS, and whether each gave a warning, as when its matrix was repaired."""
    copulas, warned = [], []
    for name in ESTIMATORS:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DependenceWarning)
            copulas.append(estimate(record, name))
        warned.append(any(warning.category is DependenceWarning for warning in caught))
    return copulas, warned


@dataclass(frozen=True)
class EvaluationSample:
    """The forecasts and outcomes on which copulas are compared.

    The part of a target that is known at the origin is left out. It would shift the forecast and the outcome alike,
    and so changes no score.
    """

    marginals: Marginals  # (origin, horizon), or (horizon,) if all origins have the same
    outcomes: Floats  # (origin, horizon)
    weights: Floats  # (target, horizon)
    independent: Floats  # standard Normal draws (horizon + 1, draw), shared by all copulas
    path_draws: int  # how many of those draws the scores of whole paths use

    def forecast(self, copula: Copula) -> tuple[Marginals, Floats]:
        """Return the forecasts (origin, target) of the targets under this copula, and paths (origin, horizon, draw)."""
        G, w = self.marginals, self.weights
        if isinstance(G, Normal) and isinstance(copula, Gaussian):
            # The targets are Normal too, and have the closed form that the paper's studies use.
            paths = G.from_scores(copula.scores(self.independent[:, : self.path_draws]))
            return transformed(G, copula.correlation, w, np.zeros(len(w)), None), paths

        normal_scores = copula.scores(self.independent)
        if isinstance(G, Normal):  # the targets are linear in the normal scores, so fewer paths are needed
            targets = (w * G.sd[..., None, :]) @ normal_scores
            targets += (G.mean @ w.T)[..., None]
            return Draws(targets), G.from_scores(normal_scores[:, : self.path_draws])
        paths = G.from_scores(normal_scores)
        return Draws(w @ paths), paths[..., : self.path_draws]

    def losses(self, targets: Marginals, paths: Floats) -> Floats:
        """Return the losses (score, origin, target) of a `forecast`. A path's scores are repeated for each target."""
        target_losses = forecast_scores(self.outcomes @ self.weights.T, targets)
        paths_of_each_origin = np.broadcast_to(paths, (*self.outcomes.shape, paths.shape[-1]))
        # The energy score seeds its pairing of draws from the outcomes, whose last bits differ between processors.
        rounded_outcomes = self.outcomes.round(6) + 0.0  # adding zero turns -0.0 into 0.0
        path_losses = path_scores(rounded_outcomes, paths_of_each_origin)
        return np.vstack([target_losses, path_losses[..., None].repeat(len(self.weights), axis=-1)])
