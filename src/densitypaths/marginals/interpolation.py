"""Linear interpolation at many unsorted points, where `np.interp` spends its time searching."""

import numpy as np

from densitypaths.arrays import Floats, Ints

_MANY = 2048  # points, from which a table of cells pays for itself
_MOST_BINS = 2**15


def interpolate_rows(points: Floats, rows: Ints, levels: Floats, knots: Floats) -> Floats:
    """Row m is ``np.interp(points[rows[m]], levels, knots[m])``, for levels that increase from 0 to 1."""
    values, widths = np.empty((len(rows), points.shape[1])), np.diff(levels)
    if points.shape[1] < _MANY or widths.min() < 2 / _MOST_BINS:
        for m, row in enumerate(rows):
            values[m] = np.interp(points[row], levels, knots[m])
        return values
    # No bin of this even grid holds two levels, so a point lies in its bin's first cell, or in the next.
    bins = 2 ** int(np.ceil(np.log2(2 / widths.min())))
    first_cell = np.searchsorted(levels, np.arange(bins + 1) / bins, "right") - 1
    cell_ends, slopes = np.append(levels[1:], np.inf), np.diff(knots, append=0) / np.append(widths, np.inf)
    for m, row in enumerate(rows):
        inside = points[row].clip(0, 1)
        with np.errstate(invalid="ignore"):  # a NaN lands in some cell, and stays NaN
            cell = first_cell.take((inside * bins).astype(np.intp), mode="clip")
        cell += inside >= cell_ends.take(cell)
        inside -= levels.take(cell)
        inside *= slopes[m].take(cell)
        np.add(inside, knots[m].take(cell), out=values[m])
    return values
