"""How hard lasso quantile regression, equation (20), should penalise: by simulating its score at the truth.

At the true coefficients, row i lies below quantile tau when a uniform U_i does. So the score of regressor j,
sum_i x_ij (tau - 1{U_i <= tau}), has a known distribution, and the penalty is set just above its largest value.

The scores are summed in single precision, which is ample for a simulated level and twice as quick. But a fit jumps
as its penalty crosses a threshold, so a change in the last bit can move a forecast. The sums therefore have one fixed
order and one way of rounding, which every processor follows.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numba.extending import intrinsic

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import strict_kernel

_SIDE_BY_SIDE = 32  # designs in one pass of the compiled loop, which fill its vector registers


def penalty_loadings(x: Floats, centred: bool) -> Floats:
    """The root mean square of each regressor, about its mean or about zero."""
    return x.std(axis=0) if centred else np.sqrt((x**2).mean(axis=0))


def penalty_levels(
    designs: Sequence[Floats], centred: bool, taus: Floats, uniforms: Floats, confidence: float
) -> Floats:
    """Belloni and Chernozhukov's (2011) lambda for each design (row, regressor). No regressor may be constant.

    It is the `confidence` quantile of the largest standardised score, over the regressors and `taus`.
    `uniforms` is (simulation, row), and a design of n rows takes its first n columns.
    """
    standard = [(x - x.mean(axis=0) if centred else x) / penalty_loadings(x, centred) for x in designs]
    inverse_sd = (1 / np.sqrt(taus * (1 - taus))).astype(np.float32)
    levels = np.empty(len(designs))
    for members, scores in _simulated_scores(standard, taus, uniforms):
        scores *= inverse_sd[:, None, None]
        levels[members] = np.quantile(scores.max(axis=0).astype(float), confidence, axis=0)
    return levels


def penalty_level(x: Floats, centred: bool, taus: Floats, uniforms: Floats, confidence: float) -> float:
    """`penalty_levels` for one design."""
    return float(penalty_levels([x], centred, taus, uniforms, confidence)[0])


def l1qr_levels(designs: Sequence[Floats], taus: Floats, uniforms: Floats, confidence: float) -> Floats:
    """The lambda (design, tau) of Belloni's MATLAB routine l1qr. Each design includes its constant.

    It divides a score by the regressor's Euclidean norm, where the theory has its root mean square, so it is
    smaller by the root of the number of rows. Each tau has its own level.
    """
    unit_length = [x / np.linalg.norm(x, axis=0) for x in designs]
    levels = np.empty((len(designs), len(taus)))
    # np.quantile's rule, after a sort, which is several times quicker here than its selection.
    position = confidence * (len(uniforms) - 1)
    lower = int(position)
    for members, scores in _simulated_scores(unit_length, taus, uniforms):
        for tau, of_tau in enumerate(scores):
            ordered = of_tau.T.copy()
            ordered.sort()
            below, above = ordered[:, lower : lower + 2].T.astype(float)
            levels[members, tau] = below + (position - lower) * (above - below)
    return levels


def _simulated_scores(
    designs: Sequence[Floats], taus: Floats, uniforms: Floats
) -> Iterator[tuple[Ints, np.ndarray]]:
    """Batches of designs with equally many rows: their numbers, and their largest scores (tau, simulation, design)."""
    row_counts = np.array([len(x) for x in designs])
    scores = np.empty((len(taus), len(uniforms), _SIDE_BY_SIDE), np.float32)
    for rows in np.unique(row_counts):
        first_tau = np.searchsorted(taus, uniforms[:, :rows]).astype(np.int16)
        order = np.argsort(first_tau, axis=1, kind="stable")
        alike = np.flatnonzero(row_counts == rows)
        for members in np.split(alike, range(_SIDE_BY_SIDE, len(alike), _SIDE_BY_SIDE)):
            # A column of zeros has no score.
            columns = max(designs[member].shape[1] for member in members)
            batch = np.zeros((rows, columns, _SIDE_BY_SIDE), np.float32)
            for place, member in enumerate(members):
                batch[:, : designs[member].shape[1], place] = designs[member]
            totals = batch.cumsum(axis=0)[-1]  # in the order of the rows, which `sum` does not promise
            _largest_scores(batch, totals, taus.astype(np.float32), first_tau, order, scores)
            yield members, scores[..., : len(members)]


def plain_largest_scores(x: Floats, taus: Floats, uniforms: Floats) -> Floats:
    """What `_largest_scores` computes, for one design: max_j |sum_i x_ij (tau - 1{U_i <= tau})| (tau, simulation)."""
    return np.array([np.abs((tau - (uniforms[:, : len(x)] <= tau)) @ x).max(axis=1) for tau in taus])


def _fused_instruction(_: Any, a: Any, b: Any, c: Any) -> Any:
    """For three arguments of these types, the call's signature and its code."""
    return a(a, b, c), lambda context, builder, signature, values: builder.fma(*values)


# a * b + c in a kernel, rounded once, as `math.fma` does. A processor without that instruction emulates it.
_multiply_add: Any = intrinsic(_fused_instruction)


@strict_kernel
def _largest_scores(
    x: np.ndarray,
    totals: np.ndarray,
    taus: np.ndarray,
    first_tau: np.ndarray,
    order: Ints,
    largest: np.ndarray,
) -> None:
    """Fill `largest` (tau, simulation, design), for x (row, regressor, design) and its sums over the rows.

    In simulation s, row i lies below the quantile from taus[first_tau[s, i]] on, and order[s] sorts the rows by that.
    So each tau adds a few rows to a running sum.
    """
    rows, regressors, designs = x.shape
    running, joining = np.empty((regressors, designs), np.float32), np.empty(regressors * designs, np.float32)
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
                joining[:] = 0
                for i in range(start, stop):
                    row = flat_x[order[s, i]]
                    for k in range(len(row)):
                        joining[k] += row[k]
                for k in range(len(joining)):
                    flat_running[k] += joining[k]
            peak = largest[t, s]
            peak[:] = 0
            for j in range(regressors):
                for d in range(designs):
                    score = _multiply_add(tau, totals[j, d], -running[j, d])
                    peak[d] = np.fmax(peak[d], abs(score))  # vectorises, where max makes a slow store
