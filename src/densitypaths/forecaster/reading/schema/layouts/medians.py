"""Infer the median of quantiles that leave out the middle, as intervals do, and say when that is unsafe.

A straight line across the gap puts the median of a skewed forecast too far towards its long tail. Every horizon then
errs in the same direction, so that their sum errs by much more than its spread allows. The method is our own.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from scipy.special import ndtr, ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.options import Shape
from densitypaths.forecaster.reading.schema.layouts.entries import Batch
from densitypaths.forecaster.reading.schema.names import PREFIX_LABELS

CUT_OFF = "an interval is cut off at a bound, which hides the probability there"
_WIDE_GAP = 0.499  # of probability: across less than the quartiles leave, the straight line is as good
_STEPS_IN_LOGS = 8
# The following are shares of the distance between the two quantiles on either side of the gap.
_NEGLIGIBLE = 0.01
_OFF_CENTRE = 0.05
_POOR_FIT = 0.02  # the largest residual of a quadratic through the four nearest quantiles
_EXTREME_SKEW = 0.25  # the distance of the median from the straight line; it is 0.23 for an exponential


class _Middle(NamedTuple):
    """What the quantiles of a batch of forecasts say about their medians."""

    values: Floats  # (forecast, level), with the ends that lie on a bound moved beyond it
    medians: Floats
    is_cut_off: np.ndarray
    is_unsafe: np.ndarray  # the four quantiles fit no simple shape, so the curve through them says little
    is_lognormal: np.ndarray
    is_symmetric: np.ndarray  # two quantiles on each side confirm the straight line


def with_median(batch: Batch, point_column: str | None, shape: Shape) -> tuple[Floats, Floats]:
    """Return the levels and the sorted values (forecast, level), with a median added if it lies in a wide gap."""
    levels, above = batch.keys[0], first_above_the_gap(batch.keys[0])
    if above is None:
        return levels, np.sort(batch.numbers[0])
    middle = _infer(batch, above, shape)
    if not 2 <= above <= len(levels) - 2 and not middle.is_cut_off.any():
        return levels, middle.values
    points = _point_forecasts(batch, point_column)
    medians = np.where(_takes_point(middle, points, above), points, middle.medians)
    levels, values = np.insert(levels, above, 0.5), np.insert(middle.values, above, medians, axis=1)
    is_lognormal = middle.is_lognormal & ~middle.is_unsafe
    return (
        _filled_in_logs(levels, values, above, is_lognormal, shape)
        if is_lognormal.any()
        else (levels, values)
    )


def record_medians(batches: list[Batch], point_column: str | None, shape: Shape) -> None:
    """Record where the medians come from if the table gives none, and whether its point forecast is used."""
    forecasts, has_gap, uses_point = batches[0].forecasts, False, False
    for batch in batches:
        if (above := first_above_the_gap(batch.keys[0])) is not None:
            points = _point_forecasts(batch, point_column)
            has_gap = True
            uses_point |= bool(_takes_point(_infer(batch, above, shape), points, above).any())
    if has_gap:
        source = f"the other quantiles or from {point_column}" if uses_point else "the other quantiles"
        option = argument("columns", {"median": point_column or ...}) if (forecasts.sizes == 1).all() else ""
        forecasts.findings.add(
            "Densities", f"The median is not given, and comes from {source}", DecidedBy.DATA, option
        )
    if point_column and not uses_point:
        forecasts.findings.add("Unused", f"{point_column}, a point forecast")


def uncertain_medians(batch: Batch, point_column: str | None, shape: Shape) -> dict[int, str]:
    """Return a message for each forecast whose median is not given and cannot be inferred safely."""
    if (above := first_above_the_gap(batch.keys[0])) is None:
        return {}
    middle, points = _infer(batch, above, shape), _point_forecasts(batch, point_column)
    takes_point = _takes_point(middle, points, above)
    low, high = np.sort(batch.numbers[0])[:, above - 1 : above + 1].T
    is_off_centre = (np.abs(points - middle.medians) > _OFF_CENTRE * (high - low)) & ~middle.is_symmetric
    name_it = _how_to_name_median(batch, point_column) if point_column else ""

    def message(row: int) -> str:
        taken = f"the median is taken to be {middle.medians[row].clip(*shape.bounds):g}"
        if middle.is_cut_off[row]:
            bound = (
                ""
                if np.isfinite(shape.bounds).any()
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

    doubtful = np.flatnonzero(middle.is_cut_off | middle.is_unsafe | is_off_centre)
    return {int(batch.members[row]): message(int(row)) for row in doubtful}


def _infer(batch: Batch, above: int, shape: Shape) -> _Middle:
    """Infer each forecast's median from the quantiles around the gap, as a function of the normal score z.

    Notes
    -----
    With two quantiles on each side, the median is the value at z = 0 of the cubic through them. For two central
    intervals, that is also the value of the least-squares quadratic. The cubic is fitted in logs if the four are
    closer to a lognormal than to any quadratic. With fewer quantiles, the median lies on the straight line.
    """
    scores = ndtri(batch.keys[0])
    values, is_cut_off = beyond_the_bounds(scores, np.sort(batch.numbers[0]), shape)
    low, high = values[:, above - 1], values[:, above]
    width = high - low
    on_line = low + width * scores[above - 1] / (scores[above - 1] - scores[above])
    if not 2 <= above <= len(scores) - 2:
        return _Middle(values, on_line, is_cut_off, *np.zeros((3, len(values)), bool))

    scores, nearest = scores[above - 2 : above + 2], values[:, above - 2 : above + 2]
    is_positive = nearest[:, 0] > 0
    logs = np.log(np.where(is_positive[:, None], nearest, 1))
    misfit = np.abs(_fitted(scores, nearest, 2, scores) - nearest).max(axis=1)
    misfit_in_logs = np.abs(np.exp(_fitted(scores, logs, 1, scores)) - nearest).max(axis=1)
    cubic, cubic_in_logs = (_fitted(scores, each, 3, np.zeros(1))[:, 0] for each in (nearest, logs))
    in_logs = is_positive & (misfit_in_logs < misfit) & (np.abs(cubic - on_line) > _NEGLIGIBLE * width)
    medians = np.where(in_logs, np.exp(cubic_in_logs), cubic).clip(low, high)

    skew = np.abs(medians - on_line)
    fits_poorly = np.where(in_logs, misfit_in_logs, misfit) > _POOR_FIT * width
    is_unsafe = (fits_poorly & (skew > _OFF_CENTRE * width)) | (~in_logs & (skew > _EXTREME_SKEW * width))
    return _Middle(values, medians, is_cut_off, is_unsafe, in_logs, skew <= _NEGLIGIBLE * width)


def _filled_in_logs(
    levels: Floats, values: Floats, median: int, in_logs: np.ndarray, shape: Shape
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
            shares if shape.tails == "normal" else (added - ends[0]) / np.ptp(ends)
        )
        between[in_logs] = low[in_logs] * (high[in_logs] / low[in_logs]) ** shares
        levels = np.concatenate([levels[: start + 1], added, levels[start + 1 :]])
        values = np.column_stack([values[:, : start + 1], between, values[:, start + 1 :]])
    return levels, values


def beyond_the_bounds(scores: Floats, values: Floats, shape: Shape) -> tuple[Floats, np.ndarray]:
    """Extend the other quantiles in a straight line to those on a bound. Return the values, and which were cut off.

    An end on a bound is no quantile of the uncut distribution, and would pass for a sign of skew. Several ends at
    exactly zero, and none below, suggest a floor even if the user states none. Such ends are not moved.
    """
    lower, upper = shape.bounds
    floor = 0 if shape.lower_bound is None and values.min() == 0 and (values == 0).sum() > 1 else lower
    is_free = (values != floor) & (values != upper)
    moved, is_cut_off = values.copy(), ~is_free.all(axis=1) & (np.ptp(values, axis=1) > 0)
    is_cut_off &= ~((np.diff(values) == 0) & is_free[:, 1:]).any(axis=1)  # other ties show discrete values
    for free in np.unique(is_free[is_cut_off & (is_free.sum(axis=1) >= 2)], axis=0):
        rows = is_cut_off & (is_free == free).all(axis=1)
        given = values[rows]
        line = _fitted(scores[free], given[:, free], 1, scores)
        beyond = np.where(
            given == floor, np.minimum(line, given), np.where(free, given, np.maximum(line, given))
        )
        # An end that the line just reaches lies on the bound by chance.
        is_cut_off[rows] = (
            np.abs(line - given)[:, ~free] > _NEGLIGIBLE * np.ptp(given, axis=1)[:, None]
        ).any(axis=1)
        moved[rows] = np.where(is_cut_off[rows, None] & ((given == lower) | (given == upper)), beyond, given)
    return moved, is_cut_off


def _fitted(scores: Floats, values: Floats, degree: int, at: Floats) -> Floats:
    """Fit a polynomial in the normal score to each row of values, and evaluate it `at` these scores."""
    return np.asarray(polynomial.polyval(at, polynomial.polyfit(scores, values.T, degree)), float)


def _takes_point(middle: _Middle, points: Floats, above: int) -> np.ndarray:
    """Return where the point forecast is a better guess than the curve, whether it is the mean or the median."""
    is_in_gap = (middle.values[:, above - 1] < points) & (points < middle.values[:, above])
    return middle.is_unsafe & ~middle.is_cut_off & is_in_gap


def _point_forecasts(batch: Batch, column: str | None) -> Floats:
    """Return each forecast's point forecast, or NaN. The column is only a hint, so a fault in it stops nothing."""
    forecasts = batch.forecasts
    try:
        points = forecasts.table.numbers(column, missing=True) if column else None
    except InputError:
        points = None
    return (
        np.full(len(batch.members), np.nan) if points is None else points[forecasts.first_rows[batch.members]]
    )


def first_above_the_gap(levels: Floats) -> int | None:
    """Return the position of the first level above the median, or None unless the median lies in a wide gap."""
    above = int(np.searchsorted(levels, 0.5))
    has_gap = 0 < above < len(levels) and levels[above] > 0.5
    return above if has_gap and levels[above] - levels[above - 1] > _WIDE_GAP else None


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
