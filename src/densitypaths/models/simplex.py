"""Exact quantile regression by simplex steps, started from the previous solution.

The problem is to minimise sum_i above_i * max(r_i, 0) + below_i * max(-r_i, 0), with r = y - X b. A solution
fits p rows exactly: the basis. A step frees one of them and moves on until the objective stops falling.

The first p rows of X are the identity, with y = 0, so they charge for the size of each coefficient: the lasso
penalty, or nothing. They are also the first basis. A constant or collinear column needs no special case, since
its row just stays in the basis. Callers centre and scale the columns, which the tolerances here assume.

`solve_plainly` states the same problem as a linear programme. The tests compare both compiled solvers with it.
An ordinary quantile regression at level tau has above_i = tau and below_i = 1 - tau.
"""

from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel

_OPTIMAL = 1e-11  # a slope this small, beside the size of its terms, is rounding
_SMALLEST_PIVOT = 1e-11  # a row that moves less along a direction of length 1 cannot enter the basis
_TIE = 1e-12  # a residual this small is zero
_WRONG_SIDE = 1e-9  # a residual this far beyond zero has changed sides
_REFRESH_EVERY = 64  # steps
_WILD_PIVOT = 1e4  # a pivot above this, or below its inverse, loses digits
_NEVER = np.int64(0x7FF0000000000000)  # the bits of +inf


def solve_plainly(rows: Floats, y: Floats, above: Floats, below: Floats) -> Floats:
    """Return the b that minimises above'u + below'v subject to X b + u - v = y and u, v >= 0, by HiGHS."""
    from scipy.optimize import linprog  # imported late: it is slow to load, and only the tests call this

    n, p = rows.shape
    solution = linprog(
        np.r_[np.zeros(p), above, below],
        A_eq=np.hstack([rows, np.eye(n), -np.eye(n)]),
        b_eq=y,
        bounds=[(None, None)] * p + [(0, None)] * (2 * n),
    )
    return solution.x[:p]


class _State(NamedTuple):
    """The data and the current solution, which the solver updates in place."""

    rows: Floats  # (n, p)
    columns: Floats  # the same, transposed
    y: Floats
    above: Floats  # the cost of a unit of positive residual, for each row
    below: Floats  # the cost of a unit of negative residual
    side: Floats  # the residual's sign, and 0 in the basis; stored, since a residual of zero has no sign
    residual: Floats
    basis: Ints  # the p rows that are fitted exactly
    directions: Floats  # row k moves the fit of basis row k by one, and that of no other basis row
    coefficients: Floats
    gradient: Floats  # sum of the other rows, each times the slope of its loss
    change: Floats  # scratch: how the fit of each row moves along a direction
    distance: Floats  # scratch: the step at which each residual changes sign
    keys: Ints  # `distance`, seen as integers
    since_refresh: Ints  # one number: the steps since rounding errors were last cleared


@kernel
def _start(rows: Floats, y: Floats) -> _State:
    """Return the state in which all coefficients are zero and no row has a cost yet."""
    n, p = rows.shape
    columns, side, directions = np.empty((p, n)), np.empty(n), np.zeros((p, p))
    for i in range(n):
        side[i] = 0.0 if i < p else (1.0 if y[i] >= 0 else -1.0)
        for j in range(p):
            columns[j, i] = rows[i, j]
    for j in range(p):
        directions[j, j] = 1.0
    distance = np.zeros(n)
    return _State(
        rows, columns, y, np.zeros(n), np.zeros(n), side, y.copy(), np.arange(p), directions,
        np.zeros(p), np.zeros(p), np.zeros(n), distance, distance.view(np.int64), np.zeros(1, np.int64),
    )  # fmt: skip


@kernel
def _sum_gradient(state: _State, low: int, high: int) -> None:
    """Recompute the gradient from rows low:high."""
    slope, columns = state.change, state.columns
    for i in range(np.uint64(low), np.uint64(high)):
        slope[i] = max(state.side[i], 0.0) * state.above[i] + min(state.side[i], 0.0) * state.below[i]
    for j in range(len(columns)):
        total = 0.0
        for i in range(np.uint64(low), np.uint64(high)):
            total += columns[j, i] * slope[i]
        state.gradient[j] = total


@kernel
def _refresh(state: _State, low: int, high: int) -> None:
    """Clear rounding errors: refine the basis's inverse by a Newton step, and recompute the rest from it."""
    directions, coefficients, residual = state.directions, state.coefficients, state.residual
    p = len(directions)
    old = directions.copy()
    for k in range(p):
        for m in range(p):
            error = 1.0 if k == m else 0.0
            for j in range(p):
                error -= old[k, j] * state.rows[state.basis[m], j]
            for j in range(p):
                directions[k, j] += error * old[m, j]
    for j in range(p):
        coefficients[j] = 0.0
        for k in range(p):
            coefficients[j] += state.y[state.basis[k]] * directions[k, j]
    for i in range(low, high):
        value = state.y[i]
        for j in range(p):
            value -= state.rows[i, j] * coefficients[j]
        residual[i] = value
        if value * state.side[i] < -_WRONG_SIDE:
            state.side[i] = -state.side[i]
    _sum_gradient(state, low, high)
    state.since_refresh[0] = 0


@kernel
def _descend(state: _State, low: int, high: int) -> bool:
    """Take simplex steps to the optimum for rows low:high, and return whether it was reached.

    The other rows of data must have zero cost.
    """
    rows, columns, _, above, below, side, residual, basis, directions, coefficients, gradient = state[:11]
    change, distance, keys, since_refresh = state[11:]
    p = len(basis)
    span = range(np.uint64(low), np.uint64(high))
    index_bits = 1  # a mask with enough bits for any row's number
    while index_bits < len(side):
        index_bits = 2 * index_bits + 1
    stalls = 0
    for _ in range(1000 * (high - low + p)):
        # Ties can make steps of length zero cycle. Bland's rule prevents that, but is slow.
        bland = stalls > 2 * p + 20

        # 1. Choose the basis row to free, and which way: the edge along which the objective falls most steeply.
        freed, slope, sense, steepest, length = -1, 0.0, 0.0, 0.0, 0.0
        for k in range(p):
            dual, size, norm = 0.0, 0.0, 0.0
            for j in range(p):
                dual -= gradient[j] * directions[k, j]
                size += (1.0 + abs(gradient[j])) * abs(directions[k, j])
                norm += directions[k, j] ** 2
            raising, lowering = below[basis[k]] + dual, above[basis[k]] - dual
            descent = min(raising, lowering)
            if descent < -_OPTIMAL * size:
                merit = 1.0 / (1 + basis[k]) if bland else descent * descent / norm
                if merit > steepest:
                    freed, slope, steepest, length = k, descent, merit, np.sqrt(norm)
                    sense = 1.0 if raising < lowering else -1.0
        if freed < 0:
            return True

        # 2. Along that edge, find how fast each row's fit moves, and how far off its residual changes sign.
        for i in span:
            change[i] = sense * directions[freed, 0] * columns[0, i]
        for j in range(1, p):
            move = sense * directions[freed, j]
            if move != 0.0:
                for i in span:
                    change[i] += move * columns[j, i]
        for i in span:
            gap, speed = residual[i] * side[i], change[i] * side[i]
            reached = (gap if gap > _TIE else 0.0) / speed
            distance[i] = abs(reached) if speed > _SMALLEST_PIVOT * length else np.inf

        # 3. Pass those kinks, nearest first. Each raises the slope, and the row that levels it enters the basis.
        entering, flat = -1, 1e-12 * slope
        while True:
            # Positive floats order like their bits. With the row in the last bits, one integer minimum
            # finds the nearest sign change, and the lowest row among ties.
            nearest = _NEVER
            for i in span:
                nearest = min(nearest, (keys[i] & ~index_bits) | np.int64(i))
            if nearest >= _NEVER:
                break
            if entering >= 0:
                for j in range(p):
                    gradient[j] -= side[entering] * (above[entering] + below[entering]) * rows[entering, j]
                side[entering] = -side[entering]
            entering = int(nearest & index_bits)
            distance[entering] = np.inf
            slope += (above[entering] + below[entering]) * abs(change[entering])
            if slope >= flat or bland:
                break
        if entering < 0:
            return False

        # 4. Move there, and swap the two rows in the basis and in the gradient.
        step = max(residual[entering] / change[entering], 0.0)
        stalls = stalls + 1 if abs(residual[entering]) <= _TIE else 0
        for i in span:
            residual[i] -= step * change[i]
        leaving = basis[freed]
        leaving_slope = -below[leaving] if sense > 0 else above[leaving]
        entering_slope = above[entering] if side[entering] > 0 else -below[entering]
        for j in range(p):
            coefficients[j] += step * sense * directions[freed, j]
            gradient[j] += leaving_slope * rows[leaving, j] - entering_slope * rows[entering, j]
        side[leaving], residual[leaving] = -sense, -sense * step
        side[entering], residual[entering] = 0.0, 0.0
        basis[freed] = entering

        # 5. Bring the directions, which are the inverse of the basis, up to date by one pivot.
        pivot = sense * change[entering]
        for j in range(p):
            directions[freed, j] /= pivot
        for k in range(p):
            if k != freed:
                overlap = 0.0
                for j in range(p):
                    overlap += rows[entering, j] * directions[k, j]
                for j in range(p):
                    directions[k, j] -= overlap * directions[freed, j]
        if entering < p:  # a coefficient has left the model: make its zeros exact
            coefficients[entering] = 0.0
            for k in range(p):
                directions[k, entering] = 1.0 if k == freed else 0.0

        since_refresh[0] += 1
        if since_refresh[0] >= _REFRESH_EVERY or not 1 / _WILD_PIVOT < abs(pivot) < _WILD_PIVOT:
            _refresh(state, low, high)
    return False


@kernel
def solve_windows(rows: Floats, y: Floats, starts: Ints, stops: Ints, taus: Floats) -> Floats:
    """Return unpenalised coefficients (window, tau, p), or NaN on failure. The windows must only move forward."""
    p = rows.shape[1]
    fits = np.full((len(starts), len(taus), p), np.nan)
    for t, tau in enumerate(taus):
        state = _start(rows, y)
        above, below, side, gradient = state.above, state.below, state.side, state.gradient
        low = high = starts[0]
        for w in range(len(starts)):
            for i in range(low, min(starts[w], high)):  # rows that leave the window now cost nothing
                slope = max(side[i], 0.0) * tau + min(side[i], 0.0) * (1 - tau)
                above[i] = below[i] = 0.0
                for j in range(p):
                    gradient[j] -= slope * rows[i, j]
            for i in range(max(high, starts[w]), stops[w]):  # rows that join it
                value = y[i]
                for j in range(p):
                    value -= rows[i, j] * state.coefficients[j]
                above[i], below[i], state.residual[i] = tau, 1 - tau, value
                side[i] = 1.0 if value >= 0 else -1.0
                for j in range(p):
                    gradient[j] += (tau if value >= 0 else tau - 1) * rows[i, j]
            low, high = starts[w], stops[w]
            if _descend(state, low, high):
                for j in range(p):
                    fits[w, t, j] = state.coefficients[j]
    return fits


@kernel
def solve_quantiles(rows: Floats, y: Floats, taus: Floats, penalties: Floats) -> Floats:
    """Return coefficients (tau, p) from all rows, or NaN on failure. Coefficient j costs penalties[tau, j] a unit."""
    n, p = rows.shape
    fits = np.full((len(taus), p), np.nan)
    state = _start(rows, y)
    low = np.int64(0)  # a plain 0 would compile the callees once more, for the literal
    for t, tau in enumerate(taus):
        for j in range(p):
            state.above[j] = state.below[j] = penalties[t, j]
        for i in range(p, n):
            state.above[i], state.below[i] = tau, 1 - tau
        _sum_gradient(state, low, n)
        if _descend(state, low, n):
            for j in range(p):
                fits[t, j] = state.coefficients[j]
    return fits
