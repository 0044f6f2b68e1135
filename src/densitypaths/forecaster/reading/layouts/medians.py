"""Quantiles that leave out the middle, as intervals do.

A straight line across that gap puts the median of a skewed forecast too far towards its long tail. Every horizon then
errs in the same direction, and so their sum errs by much more than its spread allows.
"""

import numpy as np
from scipy.special import ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.layouts.entries import PREFIX_LABELS, Batch, point_forecast

_WIDE_GAP = 0.499  # of probability: across less than the quartiles leave, the straight line is as good
_OFF_CENTRE = 0.05  # as a share of the gap's width


def with_median(levels: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Where two quantiles on each side show the skew, add the median of the cubic through them, in the Normal score.

    `values` is (forecast, level). Through two central intervals, a least-squares quadratic has the same median.
    """
    above = _first_above_the_gap(levels)
    if above is None or not 2 <= above <= len(levels) - 2:
        return levels, values
    nearest = slice(above - 2, above + 2)
    at_score_zero = np.polynomial.polynomial.polyfit(ndtri(levels[nearest]), values[:, nearest].T, 3)[0]
    median = at_score_zero.clip(values[:, above - 1], values[:, above])
    return np.insert(levels, above, 0.5), np.insert(values, above, median, axis=1)


def off_centre(batch: Batch) -> dict[int, str]:
    """Doubts, by forecast, where the quantiles cannot show a skew but the point forecast does."""
    forecasts, table = batch.forecasts, batch.forecasts.table
    levels, values = with_median(batch.keys[0], np.sort(batch.numbers[0]))
    if (above := _first_above_the_gap(levels)) is None or not (name := point_forecast(table)):
        return {}
    try:
        points = table.numbers(name, missing=True)[forecasts.order[forecasts.starts.ravel()[batch.members]]]
    except InputError:  # no result rests on this column, so a slip in it stops nothing
        return {}
    low, high = values[:, above - 1], values[:, above]
    low_score, high_score = ndtri(levels[above - 1 : above + 1])
    medians = low + (high - low) * low_score / (low_score - high_score)
    advice = _advice(table, name, is_wide=bool((forecasts.sizes == 1).all()))
    return {
        int(batch.members[row]): (
            f"{name} is {points[row]:g}, but the median is taken to be {medians[row]:g}, from {low[row]:g} and "
            f"{high[row]:g}. The forecast looks skewed, and then sums come out wrong. If {name} is the median, "
            f"{advice}. If it is the mean, add the median or a second interval to the table."
        )
        for row in np.flatnonzero(np.abs(points - medians) > _OFF_CENTRE * (high - low))
    }


def _first_above_the_gap(levels: Floats) -> int | None:
    """None unless the median lies in a wide gap between two levels."""
    above = int(np.searchsorted(levels, 0.5))
    has_gap = 0 < above < len(levels) and levels[above] > 0.5
    return above if has_gap and levels[above] - levels[above - 1] > _WIDE_GAP else None


def _advice(table: Table, name: str, is_wide: bool) -> str:
    if not is_wide:
        return "give it as the quantile 0.5"
    use = f"use {argument('columns', {'median': name})}"
    is_a_prefix = any(table.find(label) and table.cell(label, 0) == name for label in PREFIX_LABELS)
    return f"{use} (for several series, name each such column like {name}-median)" if is_a_prefix else use
