"""The correlations of the errors that a forecaster's revisions imply.

Past errors overlap, so a few dozen of them say little about their correlation. Revisions say more. The error at a
horizon is the sum of the revisions still to come, and how far a forecaster revises after a surprise reflects all
the data behind her model. That holds if revisions cannot be predicted. This estimator is our own.
"""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.matrices import normalised
from densitypaths.dependence.record import TrackRecord

_MIN_REVISIONS = 3
# Revisions larger than this multiple of their median norm are scaled down, so that one crisis does not dominate.
_OUTLIER_NORM = 3
# The largest acceptable correlation between a revision and the error that is left after it.
_MAX_PREDICTABILITY = 0.5


class UninformativeRevisionsError(Exception):
    """The revisions cannot be used. The message gives the reason, for the copula's description."""


def from_revisions(record: TrackRecord) -> Floats:
    """Return the correlations of the errors, assuming that revisions made at different times are uncorrelated.

    Notes
    -----
    Let the origins be d periods apart. The error e at horizon h is the revision r of the median by the next origin,
    plus the error that remains then: e(t, h) = r(t, h) + e(t + d, h - d). It follows that

        Cov(e_h, e_k) = Cov(r_h, r_k) + Cov(e_{h-d}, e_{k-d}),

    where the last term is zero if h <= d or k <= d, since that outcome is known by the next origin.
    """
    if record.hidden_by_ties:
        raise UninformativeRevisionsError("medians of counts move in steps")
    spacing = usual_spacing(record)
    # By the next origin, a horizon's outcome is either known, or forecast again at a shorter horizon.
    is_repeated = record.steps > spacing
    shorter = np.searchsorted(record.steps, record.steps[is_repeated] - spacing)
    if not is_repeated.any() or (record.steps[shorter] != record.steps[is_repeated] - spacing).any():
        raise UninformativeRevisionsError(
            "too few revisions, as the next origin does not forecast the same periods"
        )

    # A revision is the whole error if the outcome is known by the next origin, and otherwise the change of the median.
    revisions, errors_left = record.errors[:-1].copy(), record.errors[1:, shorter]
    revisions[:, is_repeated] -= errors_left
    norms = np.linalg.norm(revisions, axis=1)
    usable = (np.diff(record.periods) == spacing) & (norms > 0)  # false for a missing outcome too
    if usable.sum() < _MIN_REVISIONS or not revisions[usable][:, ~is_repeated].any(axis=0).all():
        raise UninformativeRevisionsError("too few revisions between consecutive origins")
    scale = np.maximum(norms[usable], _OUTLIER_NORM * np.median(norms[usable]))[:, None]
    revisions, errors_left = revisions[usable] / scale, errors_left[usable] / scale
    median_changes = revisions[:, is_repeated]
    limit = _MAX_PREDICTABILITY * np.linalg.norm(median_changes) * np.linalg.norm(errors_left)
    if abs(np.vdot(median_changes, errors_left)) > limit:
        raise UninformativeRevisionsError("revisions foretell the later errors")

    # An error's covariance is its revision's plus that of the error left, which is at a shorter horizon.
    covariance = revisions.T @ revisions
    for horizon, left_at in zip(np.flatnonzero(is_repeated), shorter, strict=True):
        covariance[horizon, is_repeated] += covariance[left_at, shorter]
    return normalised(covariance)


def usual_spacing(record: TrackRecord) -> int:
    """Return the most common distance between successive origins, in periods. It is at least 1."""
    distances, counts = np.unique(np.diff(record.periods), return_counts=True)
    return max(int(distances[np.argmax(counts * (distances > 0))]), 1)
