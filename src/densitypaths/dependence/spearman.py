"""The paper's estimate of the copula matrix: the rank correlation of past PITs."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel
from densitypaths.errors import DependenceWarning, InputError, warn


def spearman(pits: ArrayLike) -> Floats:
    """The rank correlation matrix of complete PIT vectors (origin, horizon). Ties share their mean rank."""
    values = np.asarray(pits, dtype=float)
    return windowed_spearman(values, np.array([0]), np.array([len(values)]))[0]


def windowed_spearman(pits: Floats, starts: Ints, stops: Ints) -> Floats:
    """One matrix for each run of rows starts[w]:stops[w]."""
    if starts.min() < 0 or (stops - starts).min() < 3:
        raise InputError("A rank correlation needs three or more past PIT vectors, all inside the sample.")
    columns = np.ascontiguousarray(pits[: stops.max()].T)
    if np.isnan(columns[:, starts.min() :]).any():
        raise InputError("A PIT is missing from the vectors that the rank correlation needs.")
    matrices, constant = _rank_correlations(columns, np.argsort(columns, axis=1), starts, stops)
    if constant:
        message = f"The PITs of a horizon do not vary ({constant} times); its correlations are set to zero."
        warn(message, DependenceWarning)
    return matrices


@kernel
def _rank_correlations(columns: Floats, order: Ints, starts: Ints, stops: Ints) -> tuple[Floats, int]:
    horizons = len(columns)
    matrices, constant = np.empty((len(starts), horizons, horizons)), 0
    members = np.empty(order.shape[1] + 1, np.int64)
    for w in range(len(starts)):
        start, size = starts[w], stops[w] - starts[w]
        ranks = np.empty((horizons, size))
        for h in range(horizons):
            found = 0
            for i in range(order.shape[1]):  # one sort serves all windows
                members[found] = order[h, i]
                found += (order[h, i] >= start) & (order[h, i] < start + size)
            first, squares = 0, 0.0
            for i in range(1, size + 1):
                if i == size or columns[h, members[i]] != columns[h, members[first]]:
                    for tied in range(first, i):
                        ranks[h, members[tied] - start] = first + i - size
                    squares += (i - first) * (first + i - size) ** 2
                    first = i
            constant += squares == 0
            for i in range(size):
                ranks[h, i] *= 1 / np.sqrt(max(squares, 1.0))
            for k in range(h):
                total = 0.0
                for i in range(size):
                    total += ranks[h, i] * ranks[k, i]
                matrices[w, h, k] = matrices[w, k, h] = min(max(total, -1.0), 1.0)
            matrices[w, h, h] = 1.0
    return matrices, constant
