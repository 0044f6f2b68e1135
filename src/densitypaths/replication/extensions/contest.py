"""Fit every estimator to one track record, and score them all on the same forecasts and the same draws."""

import warnings
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.algorithm_1 import transformed
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.families import Copula, Gaussian, joined
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import DependenceWarning
from densitypaths.evaluation.path_scores import path_scores
from densitypaths.evaluation.scores import PATH_SCORES, SCORES, forecast_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal

ALL_SCORES = (*SCORES, *PATH_SCORES)


def fit_all(record: TrackRecord) -> tuple[list[Copula], list[bool]]:
    """A copula by each of ESTIMATORS, and whether it gave a warning, which the table reports."""
    copulas, warned = [], []
    for name in ESTIMATORS:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DependenceWarning)
            copulas.append(estimate(record, name))
        warned.append(any(warning.category is DependenceWarning for warning in caught))
    return copulas, warned


@dataclass(frozen=True)
class Trial:
    """The forecasts on which copulas are compared.

    The part of a target that is known at the origin is left out, since no score sees it.
    """

    marginals: Marginals  # (origin, horizon), or (horizon,) if all origins have the same
    outcomes: Floats  # (origin, horizon)
    weights: Floats  # (target, horizon)
    independent: Floats  # standard Normals (horizon + 1, draw), shared by all copulas
    path_draws: int  # how many of them serve the scores of whole paths

    def forecast(self, copula: Copula) -> tuple[Marginals, Floats]:
        """The targets' distributions (origin, target), and paths (origin, horizon, draw)."""
        G, w = self.marginals, self.weights
        if not isinstance(G, Normal):
            paths = joined(copula, G, self.independent)
            return Draws(w @ paths), paths[..., : self.path_draws]
        paths = joined(copula, G, self.independent[:, : self.path_draws])
        if isinstance(copula, Gaussian):  # exact, as in the studies
            return transformed(G, copula.correlation, w, np.zeros(len(w)), None), paths
        # The targets are linear in the copula's Normal values, so the other paths need not be made.
        totals = (w * G.sd[..., None, :]) @ copula.scores(self.independent)
        totals += (G.mean @ w.T)[..., None]
        return Draws(totals), paths

    def losses(self, targets: Marginals, paths: Floats) -> Floats:
        """(score, origin, target). A path's scores are repeated for each target."""
        of_targets = forecast_scores(self.outcomes @ self.weights.T, targets)
        of_paths = path_scores(self.outcomes, np.broadcast_to(paths, (*self.outcomes.shape, paths.shape[-1])))
        return np.vstack([of_targets, of_paths[..., None].repeat(len(self.weights), axis=-1)])
