"""Linear interpolation for many rows or many unsorted points, where `np.interp` is slow."""

import numpy as np

from densitypaths.arrays import Floats, Ints

_MANY_POINTS = 2048  # with at least this many, a lookup table is quicker than a binary search
_MAX_BINS = 2**15


def interpolate_rows(points: Floats, rows: Ints, levels: Floats, knots: Floats) -> Floats:
    """Return ``np.interp(points[rows[m]], levels, knots[m])`` for each m. The levels must increase from 0 to 1."""
    widths = np.diff(levels)
    if points.shape[1] < _MANY_POINTS or widths.min() < 2 / _MAX_BINS:
        inside = points.clip(0, 1)
        cell = (np.searchsorted(levels, inside, "right") - 1).clip(0, len(widths) - 1)
        share = (inside - levels[cell]) / widths[cell]
        left, right = (np.take_along_axis(knots, end[rows], axis=1) for end in (cell, cell + 1))
        return np.where(share[rows] == 1, right, left + share[rows] * (right - left))
    # A cell is the stretch between two levels. The lookup table cuts [0, 1] into equal bins.
    # No bin holds two levels, so a point lies in its bin's first cell, or in the next.
    bins = 2 ** int(np.ceil(np.log2(2 / widths.min())))
    first_cell = np.searchsorted(levels, np.arange(bins + 1) / bins, "right") - 1
    cell_ends, slopes = np.append(levels[1:], np.inf), np.diff(knots, append=0) / np.append(widths, np.inf)
    values = np.empty((len(rows), points.shape[1]))
    for m, row in enumerate(rows):
        inside = points[row].clip(0, 1)
        with np.errstate(invalid="ignore"):  # a NaN lands in some cell, and stays NaN
            cell = first_cell.take((inside * bins).astype(np.intp), mode="clip")
        cell += inside >= cell_ends.take(cell)
        inside -= levels.take(cell)
        inside *= slopes[m].take(cell)
        np.add(inside, knots[m].take(cell), out=values[m])
    return values
