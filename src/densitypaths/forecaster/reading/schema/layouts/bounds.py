"""Handle quantiles that lie on a bound. They do not show how much probability the bound has."""

import numpy as np
from scipy.special import ndtri

from densitypaths.arrays import Floats
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.entries import Batch
from densitypaths.forecaster.reading.schema.layouts.levels import fit_in_normal_scores
from densitypaths.forecaster.reading.schema.layouts.tied_quantiles import COARSE_STEP

CUT_OFF = "an interval is cut off at a bound, which hides the probability there"
_NEGLIGIBLE = 0.01  # as a share of the range of a forecast's quantiles
# A count lies on its bound as on any other number, so only a wider step between levels than the quartiles' is notable.
_WIDE_STEP_OF_COUNTS = 0.26


def beyond_the_bounds(levels: Floats, values: Floats, options: Options) -> tuple[Floats, np.ndarray]:
    """Move the quantiles on a bound onto a Normal through the others. Also return which forecasts were cut off.

    An end on a bound is not a quantile of the uncut distribution, and would pass for a sign of skew. Several ends at
    exactly zero, and none below, suggest a floor even if the user states none. Such ends are not moved.
    """
    scores, (lower, upper) = ndtri(levels), options.bounds
    floor = 0 if options.lower_bound is None and values.min() == 0 and (values == 0).sum() > 1 else lower
    is_free = (values != floor) & (values != upper)
    moved, is_cut_off = values.copy(), ~is_free.all(axis=1) & (np.ptp(values, axis=1) > 0)
    is_cut_off &= ~((np.diff(values) == 0) & is_free[:, 1:]).any(axis=1)  # other ties show discrete values
    for free in np.unique(is_free[is_cut_off & (is_free.sum(axis=1) >= 2)], axis=0):
        rows = is_cut_off & (is_free == free).all(axis=1)
        given = values[rows]
        line = fit_in_normal_scores(scores[free], given[:, free], 1, scores)
        beyond = np.where(
            given == floor, np.minimum(line, given), np.where(free, given, np.maximum(line, given))
        )
        # An end that the line just reaches lies on the bound by chance.
        is_cut_off[rows] = (
            np.abs(line - given)[:, ~free] > _NEGLIGIBLE * np.ptp(given, axis=1)[:, None]
        ).any(axis=1)
        moved[rows] = np.where(is_cut_off[rows, None] & ((given == lower) | (given == upper)), beyond, given)
    return moved, is_cut_off


def warn_if_cut_off(batch: Batch, values: Floats, options: Options) -> None:
    """Warn of quantiles on a stated bound that are used as they stand, if the next level inside it is far away."""
    levels, is_on_bound = batch.keys[0], np.isin(values, options.bounds)
    # The probability beyond the bound may be anything from the one level to the other.
    gaps = (np.diff(levels) * (is_on_bound[:, 1:] != is_on_bound[:, :-1])).max(axis=1)
    is_far = gaps > (_WIDE_STEP_OF_COUNTS if options.whole_numbers else COARSE_STEP)
    if is_far.any():
        batch.warn_where(
            is_far & beyond_the_bounds(levels, values, options)[1],
            lambda row: (
                "a quantile lies on a bound, and the next level is far from it. The probability on the bound may be "
                f"up to {100 * gaps[row]:.0f} percentage points more than it is taken to be, and a sum adds up the "
                "error of each horizon. Give draws, or more quantiles."
            ),
            "quantile-on-bound",
        )
