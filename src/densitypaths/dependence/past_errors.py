"""Repeat the errors of past origins on today's forecasts, so that today's intervals can be checked against them.

If a past origin's outcomes fell at the 80th and 95th percentiles of its forecasts, then those percentiles of today's
forecasts make one path. If the marginals and the copula are right, such paths are distributed like today's draws.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.dependence.conditioning import truncated_draws
from densitypaths.dependence.matrices import matrix_root
from densitypaths.dependence.record import EXTREME_PIT, TrackRecord
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.censored import nearest_possible

_GIBBS_SWEEPS = 30
_SHRINKAGE = 1e-3  # toward the identity, which gives every correlation matrix an inverse


def past_normal_scores(record: TrackRecord, correlation: Floats) -> Floats:
    """Return the normal scores (horizon, origin) of the past outcomes. A missing outcome is put at the median.

    An outcome on a point mass, such as a count of zero, says only that its PIT lay somewhere within the jump of the
    cdf. Its normal score is then drawn from the Gaussian copula of `correlation`, given all that is known of that
    origin. Drawing each on its own would erase the dependence between the horizons.
    """
    pits = np.nan_to_num(record.pits, nan=0.5)
    jumps = np.where(record.observed, record.jumps, 1.0)  # a missing PIT may lie anywhere
    normal_scores = _finite_normal_scores(pits)

    has_ties = (record.jumps > 0).any(axis=1)
    if has_ties.any():
        rng = np.random.default_rng(0)  # fixed, so that the count of past errors does not depend on the seed
        jumps = jumps[has_ties]
        below = pits[has_ties] - jumps / 2
        # A draw from the copula, squeezed into the jumps, is nearly right, and is enough where the jumps are small.
        uniforms = ndtr(rng.standard_normal(jumps.shape) @ matrix_root(correlation).T)
        drawn = _finite_normal_scores(below + uniforms * jumps)
        if record.hidden_by_ties:
            low, high = _finite_normal_scores(below), _finite_normal_scores(below + jumps)
            drawn = _gibbs_sample(drawn, low, high, correlation, rng)
        normal_scores[has_ties] = drawn
    return np.where(record.observed, normal_scores, 0).T


def replayed_paths(marginals: Marginals, normal_scores: Floats, record: TrackRecord) -> Floats:
    """Return the paths (horizon, origin) that today's marginals give to the record's normal scores.

    A PIT cannot show how far an outcome lay beyond the last draw or quantile of its forecast. Such an outcome is put
    equally far beyond today's forecast, measured in multiples of the forecast's range.
    """
    paths = marginals.from_scores(normal_scores)
    if not record.overshoots.any():
        return paths
    lowest, highest = marginals.quantiles([EXTREME_PIT, 1 - EXTREME_PIT]).T
    extended = nearest_possible(marginals, paths + (record.overshoots * (highest - lowest)).T)
    return np.where(record.overshoots.T == 0, paths, extended)


def calibrated_normal_scores(normal_scores: Floats, record: TrackRecord) -> Floats:
    """Replace each horizon's normal scores (horizon, origin) by evenly spread ones in the same order.

    They keep the dependence of the past errors, and lose any bias or wrong spread of the single horizons.
    """
    calibrated = np.zeros_like(normal_scores)
    for horizon, observed in enumerate(record.observed.T):
        order = np.lexsort((record.overshoots[observed, horizon], normal_scores[horizon, observed]))
        calibrated[horizon, observed] = ndtri((order.argsort() + 0.5) / max(len(order), 1))
    return calibrated


def _finite_normal_scores(pits: Floats) -> Floats:
    return ndtri(pits.clip(EXTREME_PIT, 1 - EXTREME_PIT))


def _gibbs_sample(
    start: Floats, low: Floats, high: Floats, correlation: Floats, rng: np.random.Generator
) -> Floats:
    """Draw correlated standard Normals (origin, horizon) between bounds, by redrawing each horizon given the rest."""
    precision = np.linalg.inv((1 - _SHRINKAGE) * correlation + _SHRINKAGE * np.eye(len(correlation)))
    values = start.copy()
    for _ in range(_GIBBS_SWEEPS):
        for h in range(len(precision)):
            sd = 1 / np.sqrt(precision[h, h])
            mean = values[:, h] - values @ precision[h] / precision[h, h]
            bounds = (low[:, h] - mean) / sd, (high[:, h] - mean) / sd
            shocks, _ = truncated_draws(*bounds, np.inf, rng.random(len(values)))
            values[:, h] = mean + sd * shocks
    return values
