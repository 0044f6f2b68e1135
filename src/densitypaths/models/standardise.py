"""Units in which the solvers' fixed tolerances mean the same for any data."""

import numpy as np

from densitypaths.arrays import Floats


def centre_and_scale(data: Floats) -> tuple[Floats, Floats]:
    """Each column's middle value, and its mean distance from that. A constant column centres to exact zeros."""
    middle = len(data) // 2
    centre = np.partition(data, middle, axis=0)[middle]
    scale = np.abs(data - centre).mean(axis=0)
    return centre, np.where(scale > 0, scale, np.where(centre == 0, 1.0, np.abs(centre)))
