"""The penalty level of lasso quantile regression, equation (20), chosen by simulation.

Notes
-----
At the true coefficients, observation i lies below its quantile tau exactly when a uniform U_i lies below tau. The
gradient of the check loss with respect to coefficient j is therefore, up to its sign,

    sum_i x_ij (tau - 1{U_i <= tau}),

whose distribution can be simulated. The penalty is a high quantile of the largest absolute gradient.

The gradients are summed in single precision, which is ample for a simulated level and twice as quick. But a fit jumps
as its penalty crosses a threshold, so a change in the last bit can move a forecast. The sums therefore have one fixed
order and one way of rounding, which every processor follows.

References
----------
Belloni, A. and Chernozhukov, V. (2011). L1-penalized quantile regression in high-dimensional sparse models.
The Annals of Statistics, 39(1), 82-130.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numba.extending import intrinsic

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import strict_kernel

_BATCH_SIZE = 32  # designs in one pass of the compiled loop, which fill its vector registers


def penalty_loadings(x: Floats, centred: bool) -> Floats:
    """Return the root mean square of each regressor, about its mean or about zero."""
    return x.std(axis=0) if centred else np.sqrt((x**2).mean(axis=0))


def penalty_levels(
    designs: Sequence[Floats], centred: bool, taus: Floats, uniforms: Floats, confidence: float
) -> Floats:
    """Return Belloni and Chernozhukov's lambda for each design matrix (row, regressor).

    It is the `confidence` quantile of the largest standardised gradient, over the regressors and `taus`.
    No regressor may be constant.
    `uniforms` is (simulation, row), and a design of n rows takes its first n columns.
    """
    standard = [(x - x.mean(axis=0) if centred else x) / penalty_loadings(x, centred) for x in designs]
    inverse_sd = (1 / np.sqrt(taus * (1 - taus))).astype(np.float32)
    levels = np.empty(len(designs))
    for members, gradients in _simulated_gradients(standard, taus, uniforms):
        gradients *= inverse_sd[:, None, None]
        levels[members] = np.quantile(gradients.max(axis=0).astype(float), confidence, axis=0)
    return levels


def penalty_level(x: Floats, centred: bool, taus: Floats, uniforms: Floats, confidence: float) -> float:
    """Return Belloni and Chernozhukov's lambda for a single design matrix, as `penalty_levels` does for many."""
    return float(penalty_levels([x], centred, taus, uniforms, confidence)[0])


def l1qr_levels(designs: Sequence[Floats], taus: Floats, uniforms: Floats, confidence: float) -> Floats:
    """Return the lambda (design, tau) of Belloni's MATLAB routine l1qr. Each design matrix includes its constant.

    It divides a gradient by the regressor's Euclidean norm, where the theory has its root mean square, so it is
    smaller by the square root of the number of rows. Each tau has its own level.
    """
    unit_length = [x / np.linalg.norm(x, axis=0) for x in designs]
    levels = np.empty((len(designs), len(taus)))
    # This interpolates as np.quantile does, but after a full sort, which is several times quicker here.
    position = confidence * (len(uniforms) - 1)
    lower = int(position)
    for members, gradients in _simulated_gradients(unit_length, taus, uniforms):
        for tau, of_tau in enumerate(gradients):
            ordered = of_tau.T.copy()
            ordered.sort()
            below, above = ordered[:, lower : lower + 2].T.astype(float)
            levels[members, tau] = below + (position - lower) * (above - below)
    return levels


def _simulated_gradients(
    designs: Sequence[Floats], taus: Floats, uniforms: Floats
) -> Iterator[tuple[Ints, np.ndarray]]:
    """Simulate the largest gradients, in batches of design matrices that have equally many rows.

    Each batch yields its positions in `designs`, and its gradients (tau, simulation, design).
    """
    row_counts = np.array([len(x) for x in designs])
    gradients = np.empty((len(taus), len(uniforms), _BATCH_SIZE), np.float32)
    for rows in np.unique(row_counts):
        first_tau = np.searchsorted(taus, uniforms[:, :rows]).astype(np.int16)
        order = np.argsort(first_tau, axis=1, kind="stable")
        same_size = np.flatnonzero(row_counts == rows)
        for members in np.split(same_size, range(_BATCH_SIZE, len(same_size), _BATCH_SIZE)):
            # Narrower designs are padded with columns of zeros, whose gradient is zero.
            columns = max(designs[member].shape[1] for member in members)
            batch = np.zeros((rows, columns, _BATCH_SIZE), np.float32)
            for place, member in enumerate(members):
                batch[:, : designs[member].shape[1], place] = designs[member]
            totals = batch.cumsum(axis=0)[-1]  # in the order of the rows, which `sum` does not promise
            _largest_gradients(batch, totals, taus.astype(np.float32), first_tau, order, gradients)
            yield members, gradients[..., : len(members)]


def plain_largest_gradients(x: Floats, taus: Floats, uniforms: Floats) -> Floats:
    """Return max_j |sum_i x_ij (tau - 1{U_i <= tau})| as (tau, simulation), to test the compiled loop against."""
    return np.array([np.abs((tau - (uniforms[:, : len(x)] <= tau)) @ x).max(axis=1) for tau in taus])


def _fused_instruction(_: Any, a: Any, b: Any, c: Any) -> Any:
    """Give numba the signature and the code of a fused multiply-add on three arguments of these types."""
    return a(a, b, c), lambda context, builder, signature, values: builder.fma(*values)


# a * b + c in a kernel, rounded once, as `math.fma` does. A processor without that instruction emulates it.
_multiply_add: Any = intrinsic(_fused_instruction)


@strict_kernel
def _largest_gradients(
    x: np.ndarray,
    totals: np.ndarray,
    taus: np.ndarray,
    first_tau: np.ndarray,
    order: Ints,
    largest: np.ndarray,
) -> None:
    """Write the largest absolute gradient over the regressors to `largest` (tau, simulation, design).

    x is (row, regressor, design), and `totals` holds its sums over the rows.
    In simulation s, row i lies below the quantile from taus[first_tau[s, i]] on, and order[s] sorts the rows by that.
    So each tau adds a few rows to a running sum.
    """
    rows, regressors, designs = x.shape
    running, added = np.empty((regressors, designs), np.float32), np.empty(regressors * designs, np.float32)
    flat_x, flat_running = x.reshape(rows, -1), running.reshape(-1)
    for s in range(len(order)):
        flat_running[:] = 0
        stop = 0
        for t, tau in enumerate(taus):
            start = stop
            while stop < rows and first_tau[s, order[s, stop]] == t:
                stop += 1
            if stop > start:
                # The new rows are summed among themselves first, which loses fewer digits.
                added[:] = 0
                for i in range(start, stop):
                    row = flat_x[order[s, i]]
                    for k in range(len(row)):
                        added[k] += row[k]
                for k in range(len(added)):
                    flat_running[k] += added[k]
            peak = largest[t, s]
            peak[:] = 0
            for j in range(regressors):
                for d in range(designs):
                    gradient = _multiply_add(tau, totals[j, d], -running[j, d])
                    peak[d] = np.fmax(peak[d], abs(gradient))  # fmax vectorises, and max does not
