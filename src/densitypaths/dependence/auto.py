"""The `auto` estimator: an average of simple matrices, weighted by how well each explains the past PITs.

Past errors overlap, so a few dozen of them say little about their correlation. Revisions say more. The error at a
horizon is the sum of the revisions still to come, and how far a forecaster revises after a surprise reflects all
the data behind her model. That holds if revisions cannot be predicted; where they can, the PITs outvote them.
"""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.families import Gaussian
from densitypaths.dependence.matrices import banded, cosines, normalised
from densitypaths.dependence.record import TrackRecord

_ORDERS = (1, 2, 4, 8, 16)
_FEWEST_REVISIONS = 3
_LONGEST_REVISION = 3  # times the median length: one crisis should not set the pattern


def auto(record: TrackRecord) -> Gaussian:
    sample, revised = cosines(record.normal_scores), from_revisions(record)
    size = len(sample)
    orders = [order for order in _ORDERS if order == 1 or order < min(size, len(record) / 3)]
    entries = np.array([order * size - order * (order + 1) / 2 for order in orders])
    matrices, parameters = [banded(sample, order) for order in orders], entries
    if revised is not None:
        matrices += [banded(revised, order) for order in orders]
        parameters = np.r_[entries, entries - entries[0]]  # their first band is not fitted to the PITs
    candidates = np.array(matrices)

    # As the BIC's weights, but with half the log likelihood, and with each outcome counted once, not once a horizon.
    cells = record.observed.sum()
    outcomes = len(np.unique((record.periods[:, None] + np.arange(size))[record.observed]))
    misfit = np.linalg.slogdet(candidates)[1] + np.trace(
        np.linalg.solve(candidates, sample), axis1=1, axis2=2
    )
    log_likelihood = -cells / size * misfit / 2
    merit = outcomes / cells * (log_likelihood - np.log(outcomes) * parameters) / 2
    weights = np.exp(merit - merit.max())
    weights /= weights.sum()
    share = weights[len(orders) :].sum()
    sources = (
        f"{share:.0%} from forecast revisions, {1 - share:.0%} from PITs"
        if revised is not None
        else "from PITs alone: too few revisions between consecutive origins"
    )
    return Gaussian(normalised(np.tensordot(weights, candidates, 1)), f"auto ({sources})")


def from_revisions(record: TrackRecord) -> Floats | None:
    """The errors' correlations if revisions made at different times are uncorrelated. None with too few of them."""
    earlier, later = record.errors[:-1], record.errors[1:]
    # The surprise at the first horizon, then how the forecast of each later period moved.
    revisions = np.column_stack([earlier[:, 0], earlier[:, 1:] - later[:, :-1]])
    lengths = np.linalg.norm(revisions, axis=1)
    usable = (np.diff(record.periods) == 1) & (lengths > 0)  # false for a gap too
    if usable.sum() < _FEWEST_REVISIONS or not revisions[usable, 0].any():
        return None
    lengths = lengths[usable]
    capped = revisions[usable] / np.maximum(lengths, _LONGEST_REVISION * np.median(lengths))[:, None]
    covariance = capped.T @ capped
    for horizon in range(1, len(covariance)):
        covariance[horizon, 1:] += covariance[horizon - 1, :-1]
    return normalised(covariance)
