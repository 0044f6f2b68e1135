"""Infer the median of quantiles that leave out the middle, as intervals do, and say when that is unsafe.

A straight line across the gap puts the median of a skewed forecast too far towards its long tail. Every horizon then
errs in the same direction, so that their sum errs by much more than its spread allows. The method is our own.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import unless_faulty
from densitypaths.forecaster.reading.schema.layouts.bounds import CUT_OFF, beyond_the_bounds
from densitypaths.forecaster.reading.schema.layouts.entries import Batch
from densitypaths.forecaster.reading.schema.layouts.levels import fit_in_normal_scores
from densitypaths.forecaster.reading.schema.names import PREFIX_LABELS

POINT_AS_MEDIAN = "point-forecast-as-median"  # the code of a warning
_WIDE_GAP = 0.499  # of probability: across less than the quartiles leave, the straight line is as good
_STEPS_IN_LOGS = 8
# The following are shares of the distance between the two quantiles on either side of the gap.
_NEGLIGIBLE = 0.01
_OFF_CENTRE = 0.05
_POOR_FIT = 0.02  # the largest residual of a quadratic through the four nearest quantiles
_EXTREME_SKEW = 0.25  # the distance of the median from the straight line; it is 0.23 for an exponential


class _InferredMedians(NamedTuple):
    """What the quantiles of a batch of forecasts say about their medians."""

    medians: Floats
    is_unsafe: np.ndarray  # the four quantiles fit no simple shape, so the curve through them says little
    is_lognormal: np.ndarray
    is_symmetric: np.ndarray  # two quantiles on each side confirm the straight line


def lies_in_wide_gap(levels: Floats) -> bool:
    """Return whether the median is not among these sorted levels, and its two neighbours are far apart."""
    above = np.searchsorted(levels, 0.5)
    return bool(
        0 < above < len(levels) and levels[above] > 0.5 and levels[above] - levels[above - 1] > _WIDE_GAP
    )


def with_median(
    batch: Batch, given: Floats, point_column: str | None, options: Options
) -> tuple[Floats, Floats]:
    """Return the levels and the values (forecast, level) with a median in the gap. `given` are the sorted values."""
    levels = batch.keys[0]
    above = int(np.searchsorted(levels, 0.5))  # the position of the first level above the median
    values, is_cut_off = beyond_the_bounds(levels, given, options)
    inferred, points = _infer(ndtri(levels), values, above), _point_forecasts(batch, point_column)
    low, high = given[:, above - 1], given[:, above]
    # Where the curve says little, the point forecast is the better guess, whether it is the mean or the median.
    takes_point = inferred.is_unsafe & ~is_cut_off & (low < points) & (points < high)
    is_off_centre = (np.abs(points - inferred.medians) > _OFF_CENTRE * (high - low)) & ~inferred.is_symmetric
    name_it = _how_to_name_median(batch, point_column) if point_column else ""

    def message(row: int) -> str:
        taken = f"the median is taken to be {inferred.medians[row].clip(*options.bounds):g}"
        if is_cut_off[row]:
            bound = (
                ""
                if np.isfinite(options.bounds).any()
                else f" State the bound with {argument('lower_bound', 0)}."
            )
            return f"{CUT_OFF}, and {taken}. Sums may come out wrong.{bound} Give draws, or more quantiles."
        if takes_point[row]:
            return (
                f"the quantiles are too far apart to show the median, so {point_column} ({points[row]:g}) is taken for "
                f"it. If {point_column} is the median, {name_it}. If it is the mean, add the median to the table."
            )
        if is_off_centre[row]:
            return (
                f"{point_column} is {points[row]:g}, but {taken}, from {low[row]:g} and {high[row]:g}. The forecast "
                f"looks skewed, and then sums come out wrong. If {point_column} is the median, {name_it}. "
                "If it is the mean, add the median or another interval to the table."
            )
        return (
            f"the quantiles are too far apart to show the median of so skewed a forecast, and {taken}, between "
            f"{low[row]:g} and {high[row]:g}. Add the median to the table."
        )

    batch.warn_where(takes_point, message, POINT_AS_MEDIAN)
    batch.warn_where(
        (is_cut_off | inferred.is_unsafe | is_off_centre) & ~takes_point, message, "uncertain-median"
    )
    if not (2 <= above <= len(levels) - 2 or is_cut_off.any()):
        return levels, values  # the interpolation itself draws the straight line
    medians = np.where(takes_point, points, inferred.medians)
    levels, values = np.insert(levels, above, 0.5), np.insert(values, above, medians, axis=1)
    in_logs = inferred.is_lognormal & ~inferred.is_unsafe
    return _filled_in_logs(levels, values, above, in_logs, options) if in_logs.any() else (levels, values)


def _infer(scores: Floats, values: Floats, above: int) -> _InferredMedians:
    """Infer each forecast's median from the quantiles around the gap, as a function of the normal score z.

    Notes
    -----
    With two quantiles on each side, the median is the value at z = 0 of the cubic through them. For two central
    intervals, that is also the value of the least-squares quadratic. The cubic is fitted in logs if the four are
    closer to a lognormal than to any quadratic. With fewer quantiles, the median lies on the straight line.
    """
    low, high = values[:, above - 1], values[:, above]
    width = high - low
    on_line = low + width * scores[above - 1] / (scores[above - 1] - scores[above])
    if not 2 <= above <= len(scores) - 2:
        return _InferredMedians(on_line, *np.zeros((3, len(values)), bool))

    scores, nearest = scores[above - 2 : above + 2], values[:, above - 2 : above + 2]
    is_positive = nearest[:, 0] > 0
    logs = np.log(np.where(is_positive[:, None], nearest, 1))
    misfit = np.abs(fit_in_normal_scores(scores, nearest, 2, scores) - nearest).max(axis=1)
    misfit_in_logs = np.abs(np.exp(fit_in_normal_scores(scores, logs, 1, scores)) - nearest).max(axis=1)
    cubic, cubic_in_logs = (
        fit_in_normal_scores(scores, each, 3, np.zeros(1))[:, 0] for each in (nearest, logs)
    )
    in_logs = is_positive & (misfit_in_logs < misfit) & (np.abs(cubic - on_line) > _NEGLIGIBLE * width)
    medians = np.where(in_logs, np.exp(cubic_in_logs), cubic).clip(low, high)

    skew = np.abs(medians - on_line)
    fits_poorly = np.where(in_logs, misfit_in_logs, misfit) > _POOR_FIT * width
    is_unsafe = (fits_poorly & (skew > _OFF_CENTRE * width)) | (~in_logs & (skew > _EXTREME_SKEW * width))
    return _InferredMedians(medians, is_unsafe, in_logs, skew <= _NEGLIGIBLE * width)


def _filled_in_logs(
    levels: Floats, values: Floats, median: int, in_logs: np.ndarray, options: Options
) -> tuple[Floats, Floats]:
    """Add levels on both sides of the median, whose values for the forecasts `in_logs` are interpolated in logs.

    Straight lines to the median would lie above a lognormal's quantiles. The other forecasts keep their straight lines.
    """
    for start in (median, median - 1):
        ends = levels[start : start + 2]
        shares = np.arange(1, _STEPS_IN_LOGS) / _STEPS_IN_LOGS
        added = ndtr(ndtri(ends[0]) + shares * np.ptp(ndtri(ends)))
        low, high = values[:, [start]], values[:, [start + 1]]
        between = low + (high - low) * (
            shares if options.tails == "normal" else (added - ends[0]) / np.ptp(ends)
        )
        between[in_logs] = low[in_logs] * (high[in_logs] / low[in_logs]) ** shares
        levels = np.concatenate([levels[: start + 1], added, levels[start + 1 :]])
        values = np.column_stack([values[:, : start + 1], between, values[:, start + 1 :]])
    return levels, values


def _point_forecasts(batch: Batch, column: str | None) -> Floats:
    """Return each forecast's point forecast, or NaN. The column is only a hint, so a fault in it stops nothing."""
    forecasts = batch.forecasts
    points = unless_faulty(forecasts.table.numbers, column, missing=True) if column else None
    rows = forecasts.first_rows[batch.positions]
    return np.full(len(rows), np.nan) if points is None else points[rows]


def _how_to_name_median(batch: Batch, column: str) -> str:
    table = batch.forecasts.table
    if (batch.forecasts.sizes > 1).any():
        return "give it as the quantile 0.5"
    advice = f"use {argument('columns', {'median': column})}"
    is_a_prefix = any(table.find(label) and table.cell(label, 0) == column for label in PREFIX_LABELS)
    return (
        f"{advice} (for several series, name each such column like {column}-median)"
        if is_a_prefix
        else advice
    )
