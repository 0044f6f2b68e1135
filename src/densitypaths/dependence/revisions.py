"""The correlations of the errors that a forecaster's revisions imply.

Past errors overlap, so a few dozen of them say little about their correlation. Revisions say more. The error at a
horizon is the sum of the revisions still to come, and how far a forecaster revises after a surprise reflects all
the data behind her model. That holds if revisions cannot be predicted.
"""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.matrices import normalised
from densitypaths.dependence.record import TrackRecord

_FEWEST = 3
_LONGEST = 3  # times the median length: one crisis should not set the pattern
_MOST_PREDICTABLE = 0.5  # the correlation of a revision with the error that is left after it


class UninformativeRevisionsError(Exception):
    """Its message says why the revisions cannot be used."""


def from_revisions(record: TrackRecord) -> Floats:
    """The errors' correlations if revisions made at different times are uncorrelated."""
    if record.hidden_by_ties:
        raise UninformativeRevisionsError("medians of counts move in steps")
    spacing = usual_spacing(record)
    # By the next origin, a horizon's outcome is either known, or forecast again at a shorter horizon.
    again = record.steps > spacing
    shorter = np.searchsorted(record.steps, record.steps[again] - spacing)
    if not again.any() or (record.steps[shorter] != record.steps[again] - spacing).any():
        raise UninformativeRevisionsError(
            "too few revisions, as the next origin does not forecast the same periods"
        )

    # The surprise where the outcome is known, and otherwise how the forecast moved.
    revisions, errors_left = record.errors[:-1].copy(), record.errors[1:, shorter]
    revisions[:, again] -= errors_left
    lengths = np.linalg.norm(revisions, axis=1)
    usable = (np.diff(record.periods) == spacing) & (lengths > 0)  # false for a missing outcome too
    if usable.sum() < _FEWEST or not revisions[usable][:, ~again].any(axis=0).all():
        raise UninformativeRevisionsError("too few revisions between consecutive origins")
    scale = np.maximum(lengths[usable], _LONGEST * np.median(lengths[usable]))[:, None]
    revisions, errors_left = revisions[usable] / scale, errors_left[usable] / scale
    moves = revisions[:, again]
    if abs(np.vdot(moves, errors_left)) > _MOST_PREDICTABLE * np.linalg.norm(moves) * np.linalg.norm(
        errors_left
    ):
        raise UninformativeRevisionsError("revisions foretell the later errors")

    # An error's covariance is its revision's plus that of the error left, which is at a shorter horizon.
    covariance = revisions.T @ revisions
    for horizon, left_at in zip(np.flatnonzero(again), shorter, strict=True):
        covariance[horizon, again] += covariance[left_at, shorter]
    return normalised(covariance)


def usual_spacing(record: TrackRecord) -> int:
    """The commonest distance between origins, in periods."""
    distances, counts = np.unique(np.diff(record.periods), return_counts=True)
    return max(int(distances[np.argmax(counts * (distances > 0))]), 1)
