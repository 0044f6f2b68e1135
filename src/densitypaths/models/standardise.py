"""Standardise data, so that the solvers' fixed tolerances mean the same in any units."""

import numpy as np

from densitypaths.arrays import Floats


def centre_and_scale(data: Floats) -> tuple[Floats, Floats]:
    """Return each column's upper median, and its mean absolute deviation from it.

    The centre is one of the values, so a constant column becomes exactly zero. Its scale is its own size, or 1.
    """
    middle = len(data) // 2
    centre = np.partition(data, middle, axis=0)[middle]
    scale = np.abs(data - centre).mean(axis=0)
    scale_if_constant = np.where(centre == 0, 1.0, np.abs(centre))
    return centre, np.where(scale > 0, scale, scale_if_constant)
