"""The compiled twin of `spearman.rank_correlation`, for many windows of complete PIT vectors at once."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel


@kernel
def rank_correlations_in_windows(columns: Floats, starts: Ints, stops: Ints) -> tuple[Floats, int]:
    """The matrices (window, horizon, horizon) of PITs (horizon, origin), and how often a horizon's were all equal.

    A PIT's rank, doubled and centred, is the number of the window's PITs below it less the number above. As the
    window moves, only the origins that enter or leave it change that count.
    """
    horizons, origins = columns.shape
    matrices, constant = np.empty((len(starts), horizons, horizons)), 0
    ranks, inverse_lengths = np.zeros((horizons, origins)), np.empty(horizons)
    start = stop = 0  # the ranks are those among the origins start:stop
    for w in range(len(starts)):
        if not start <= starts[w] <= stop <= stops[w]:
            start = stop = starts[w]
        for leaving in range(start, starts[w]):
            _compare(columns, ranks, leaving, leaving + 1, stop, -1.0)
        for entering in range(stop, stops[w]):
            _compare(columns, ranks, entering, starts[w], entering, 1.0)
        start, stop = starts[w], stops[w]
        for h in range(horizons):
            for k in range(h + 1):
                product = 0.0
                for t in range(np.uint64(start), np.uint64(stop)):  # unsigned indices let it vectorise
                    product += ranks[h, t] * ranks[k, t]
                matrices[w, h, k] = product
            constant += matrices[w, h, h] == 0
            inverse_lengths[h] = 1 / np.sqrt(max(matrices[w, h, h], 1.0))
            for k in range(h):
                correlation = matrices[w, h, k] * inverse_lengths[h] * inverse_lengths[k]
                matrices[w, h, k] = matrices[w, k, h] = min(max(correlation, -1.0), 1.0)
            matrices[w, h, h] = 1.0
    return matrices, constant


@kernel
def _compare(columns: Floats, ranks: Floats, origin: int, start: int, stop: int, change: float) -> None:
    """Add an origin to the counts of those from `start` to `stop`, or take it away; and give it its own count."""
    for h in range(len(columns)):
        pit, own = columns[h, origin], 0.0
        for t in range(np.uint64(start), np.uint64(stop)):
            sign = (1.0 if columns[h, t] > pit else 0.0) - (1.0 if columns[h, t] < pit else 0.0)
            ranks[h, t] += change * sign
            own -= sign
        ranks[h, origin] = own
