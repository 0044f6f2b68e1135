"""Handle tied quantiles, which are common for counts. If the outermost two are tied, they do not show the tail."""

import numpy as np
from scipy.special import ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.entries import Batch

TOP, BOTTOM = 1, -1
_SMALL_TAIL = 0.03  # of probability; hubs and 95% intervals leave less
_RARE = 0.1  # as a share of the forecasts
COARSE_STEP = 0.11  # a wider step between levels than that of deciles


def _hides_a_tail(values: Floats, side: int, options: Options) -> np.ndarray:
    """Return for each row of `values` (forecast, level) whether it is tied at this end and could go beyond it."""
    inner, outer = values[:, ::side][:, -2:].T
    lowest, highest = options.bounds
    is_on_a_bound = outer >= highest if side == TOP else outer <= lowest
    if side == BOTTOM and options.lower_bound is None:
        is_on_a_bound = outer == 0  # a tie at zero is nearly always the floor, even where nobody has said so
    is_certain = (values[:, 0] == values[:, -1]) & (outer != 0)  # but zeros may be rare counts
    return (inner == outer) & ~is_on_a_bound & ~is_certain


def untied(levels: Floats, values: Floats, options: Options) -> Floats:
    """Separate the tied outermost quantiles of whole numbers, so that half of the tail falls on further numbers.

    The outermost quantile moves by less than it takes to be rounded to another number.
    """
    scale = ndtri if options.tails == "normal" else np.asarray
    tilted = values.copy()
    for side in (TOP, BOTTOM):
        inner, outer = levels[::side][-2:]
        halfway = (outer + (side == TOP)) / 2
        share = (scale(outer) - scale(inner)) / (scale(halfway) - scale(inner))
        tied, end = _hides_a_tail(values, side, options), -1 if side == TOP else 0
        edge = np.ceil(values[tied, end] - 0.5) + side / 2  # where rounding passes to the next number
        tilted[tied, end] += share * (edge - values[tied, end])
    return tilted


def warn_if_tie_hides_tail(batch: Batch, side: int, options: Options) -> None:
    """Warn of the forecasts whose two outermost quantiles on this side are equal."""
    values, level = np.sort(batch.numbers[0]), batch.keys[0, ::side][-1]
    ends = values[:, ::side][:, -1]
    which, beyond, bound, tail = (
        ("highest", "above", "upper_bound", 1 - level)
        if side == TOP
        else ("lowest", "below", "lower_bound", level)
    )
    if options.whole_numbers and tail < _SMALL_TAIL and np.isfinite(options.bounds[side == TOP]):
        return  # the tail is filled, and has neither the weight nor the room to matter
    hides = _hides_a_tail(values, side, options)
    if tail < _SMALL_TAIL and hides.mean() < _RARE:  # a few small tails in the past move no estimate
        origins = batch.forecasts.origin_of
        hides &= origins[batch.positions] == origins.max()
    taken = "half of that" if options.whole_numbers else "zero"
    batch.warn_where(
        hides,
        lambda row: (
            f"the {which} quantiles are tied at {ends[row]:g}. They say only that the chance of a value {beyond} it "
            f"is at most {100 * tail:g}%, and it is taken to be {taken}. Give draws, or levels further out. "
            f"If the series can never be {beyond} it, say so with {argument(bound)}."
        ),
        f"tied-{which}-quantiles",
    )


def warn_if_too_few_for_counts(batch: Batch) -> None:
    """Warn of forecasts of counts whose quantiles tie, and whose cdf steps up somewhere between distant levels."""
    rises = np.diff(np.sort(batch.numbers[0])) > 0
    widest = (np.diff(batch.keys) * rises).max(axis=1)
    batch.warn_where(
        (widest > COARSE_STEP) & ~rises.all(axis=1),
        lambda row: (
            f"so few quantiles of small counts fix the cdf only to within {widest[row]:.2g}, and a sum adds up the "
            "error of each horizon. Give draws, a cdf or more levels."
        ),
        "few-quantiles-of-counts",
    )
