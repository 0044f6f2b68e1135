"""Detect from the PITs that forecasts and outcomes are in different units, which would look like strong dependence."""

from collections.abc import Sequence

import numpy as np

from densitypaths.dependence.record import TrackRecord

_MIN_ORIGINS = 10  # one origin's errors move together, so a few origins may well miss on every horizon
_MAX_SHARE_OUTSIDE = 0.35  # the share of outcomes beyond the 98% intervals that poor forecasts can explain
_MIN_PIT_RANGE = 0.4  # the range of the middle 90% of the PITs, which is 0.9 for calibrated forecasts


def sides_missed(record: TrackRecord) -> np.ndarray:
    """Return (origin, horizon) with 1 for an outcome above its 98% interval, -1 for one below, and otherwise 0."""
    # At a point mass, the whole jump of the cdf must lie outside the interval.
    distance_from_median = np.abs(record.pits - 0.5) - record.jumps / 2
    is_outside = distance_from_median > 0.49
    return np.where(is_outside, np.sign(record.pits - 0.5), 0)


def evidence_of_other_units(record: TrackRecord, columns: Sequence[str]) -> str:
    """Describe the evidence that the units differ, or return "" if there is none. `columns` names the horizons."""
    observed, outside = record.observed, sides_missed(record) != 0
    share = outside.sum() / max(observed.sum(), 1)
    has_enough_origins = observed.any(axis=1).sum() >= _MIN_ORIGINS
    if (has_enough_origins and share > _MAX_SHARE_OUTSIDE) or (share == 1 and observed.sum() >= _MIN_ORIGINS):
        return f"{share:.0%} of the outcomes lie outside the forecasts' 98% intervals."
    if not has_enough_origins:
        return ""
    counts = observed.sum(axis=0)
    always_missed = (outside.sum(axis=0) == counts) & (counts >= _MIN_ORIGINS)
    if always_missed.any():
        return f"Every outcome in {columns[always_missed.argmax()]} lies outside its forecast's 98% interval."
    # An outcome on a point mass has any PIT within the cdf's jump.
    pits, half_jumps = record.pits[observed], record.jumps[observed] / 2
    if np.quantile(pits + half_jumps, 0.95) - np.quantile(pits - half_jumps, 0.05) < _MIN_PIT_RANGE:
        return "The outcomes vary far less than the forecasts allow."
    return ""
