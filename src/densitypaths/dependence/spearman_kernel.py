"""The compiled twin of `spearman.rank_correlation`, for many windows of complete PIT vectors at once."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel


@kernel
def rank_correlations_in_windows(
    columns: Floats, order: Ints, starts: Ints, stops: Ints
) -> tuple[Floats, int]:
    """The matrices (window, horizon, horizon), and how often a horizon's PITs were all equal.

    `columns` holds the PITs as (horizon, origin), and `order` sorts each horizon's: one sort serves all windows.
    """
    horizons = len(columns)
    matrices, constant = np.empty((len(starts), horizons, horizons)), 0
    members = np.empty(order.shape[1] + 1, np.int64)
    for w in range(len(starts)):
        start, size = starts[w], stops[w] - starts[w]
        ranks = np.empty((horizons, size))
        for h in range(horizons):
            # The window's origins, from the lowest PIT to the highest. Any other origin is overwritten by the next.
            found = 0
            for i in range(order.shape[1]):
                members[found] = order[h, i]
                found += (order[h, i] >= start) & (order[h, i] < start + size)
            # A run of equal PITs, from `first` up to `i`, shares its mean rank: here doubled, and centred on zero.
            first, squares = 0, 0.0
            for i in range(1, size + 1):
                if i == size or columns[h, members[i]] != columns[h, members[first]]:
                    centred_rank = first + i - size
                    for tied in range(first, i):
                        ranks[h, members[tied] - start] = centred_rank
                    squares += (i - first) * centred_rank**2
                    first = i
            constant += squares == 0
            # Scaled to length one, the ranks' inner products are their correlations.
            for i in range(size):
                ranks[h, i] *= 1 / np.sqrt(max(squares, 1.0))
            for k in range(h):
                total = 0.0
                for i in range(size):
                    total += ranks[h, i] * ranks[k, i]
                matrices[w, h, k] = matrices[w, k, h] = min(max(total, -1.0), 1.0)
            matrices[w, h, h] = 1.0
    return matrices, constant
