"""A compiled version of `spearman.rank_correlation`, for many windows of complete PIT vectors at once."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel


@kernel
def rank_correlations_in_windows(columns: Floats, starts: Ints, stops: Ints) -> tuple[Floats, int]:
    """Return the rank correlations of the PITs in each window of origins, starts[w]:stops[w].

    `columns` holds the PITs as (horizon, origin). The results are the matrices (window, horizon, horizon), and the
    number of times that a horizon's PITs were all equal within a window.

    A PIT's rank, doubled and centred, is the number of the window's PITs below it minus the number above it. As the
    window moves, only the origins that enter or leave it change that count.
    """
    horizons, origins = columns.shape
    matrices, constant = np.empty((len(starts), horizons, horizons)), 0
    ranks, inverse_norms = np.zeros((horizons, origins)), np.empty(horizons)
    start = stop = 0  # the ranks are those among the origins start:stop
    for w in range(len(starts)):
        if not start <= starts[w] <= stop <= stops[w]:
            start = stop = starts[w]
        for leaving in range(start, starts[w]):
            _update_ranks(columns, ranks, leaving, leaving + 1, stop, -1.0)
        for entering in range(stop, stops[w]):
            _update_ranks(columns, ranks, entering, starts[w], entering, 1.0)
        start, stop = starts[w], stops[w]
        for h in range(horizons):
            for k in range(h + 1):
                product = 0.0
                for t in range(np.uint64(start), np.uint64(stop)):  # unsigned indices let it vectorise
                    product += ranks[h, t] * ranks[k, t]
                matrices[w, h, k] = product
            constant += matrices[w, h, h] == 0
            inverse_norms[h] = 1 / np.sqrt(max(matrices[w, h, h], 1.0))
            for k in range(h):
                correlation = matrices[w, h, k] * inverse_norms[h] * inverse_norms[k]
                matrices[w, h, k] = matrices[w, k, h] = min(max(correlation, -1.0), 1.0)
            matrices[w, h, h] = 1.0
    return matrices, constant


@kernel
def _update_ranks(columns: Floats, ranks: Floats, origin: int, start: int, stop: int, change: float) -> None:
    """Update the ranks of origins start:stop as `origin` enters (`change` is 1) or leaves (-1), and rank it."""
    for h in range(len(columns)):
        pit, own_rank = columns[h, origin], 0.0
        for t in range(np.uint64(start), np.uint64(stop)):
            sign = (1.0 if columns[h, t] > pit else 0.0) - (1.0 if columns[h, t] < pit else 0.0)
            ranks[h, t] += change * sign
            own_rank -= sign
        ranks[h, origin] = own_rank
