"""Fit every estimator to one track record, and score them all on the same forecasts and the same draws."""

import warnings
from collections.abc import Sequence

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.algorithm_1 import transformed
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.families import Copula, Gaussian
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import DependenceWarning
from densitypaths.evaluation.path_scores import path_scores
from densitypaths.evaluation.scores import LEVELS, PATH_SCORES, SCORES, grid_scores
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal

ALL_SCORES = (*SCORES, *PATH_SCORES)


def fit_all(record: TrackRecord) -> tuple[list[Copula], list[bool]]:
    """A copula by each of ESTIMATORS, and whether it needed a repair, which the table reports."""
    copulas, repairs = [], []
    for name in ESTIMATORS:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DependenceWarning)
            copulas.append(estimate(record, name))
        repairs.append(any(warning.category is DependenceWarning for warning in caught))
    return copulas, repairs


def losses(
    copulas: Sequence[Copula],
    marginals: Marginals,
    outcomes: Floats,
    weights: Floats,
    scores: Floats,
    path_draws: int,
) -> Floats:
    """(copula, score, origin, target). A path's scores are repeated for each target.

    The part of a target that is known at the origin is left out, since no score sees it.
    """
    by_target, paths, realised = [], [], outcomes @ weights.T
    for copula in copulas:
        if isinstance(marginals, Normal) and isinstance(copula, Gaussian):
            totals = transformed(marginals, copula.correlation, weights, np.zeros(len(weights)), None)
            drawn = marginals.from_scores(copula.scores(scores[:, :path_draws]))
        else:
            drawn = marginals.from_scores(copula.scores(scores))
            totals = Draws(weights @ drawn)
        by_target.append(grid_scores(realised, totals.quantiles(LEVELS)))
        paths.append(path_scores(outcomes, drawn[..., :path_draws]))
    return np.hstack([by_target, np.array(paths)[..., None].repeat(len(weights), axis=-1)])
