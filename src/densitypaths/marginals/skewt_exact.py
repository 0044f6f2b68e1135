"""The standard skew-t of Azzalini and Capitanio (2003), by quadrature and root finding.

For m >= 0 its lower tail is one integral of elementary, positive terms, and so keeps its relative accuracy:

    F(-m) = (1 / pi) * integral from asinh(slant) to infinity of (1 + (m cosh s)^2 / dof)^(-dof / 2) / cosh s ds

The upper tail is the lower tail of the opposite slant. Infinite dof gives the skew-normal.
`skewt_plain` has the plain twins of these kernels.
"""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@kernel
def _integrate(m: float, start: float, stop: float, dof: float) -> tuple[float, float]:
    """The integral over 0 <= start < s < stop, and minus its derivative in m."""
    total = rate = 0.0
    s, stretch = start, 1.0
    while s < stop:
        square = (m * np.cosh(s)) ** 2
        decay = 1 + square / (1 + square / dof)
        # Panels are narrow where the integrand falls fast, and widen once they add little.
        half = 0.5 * min(stretch * min(1.0, 5 / (decay * np.tanh(s) + 2 * np.sqrt(decay))), stop - s)
        part = 0.0
        for i in range(len(_NODES)):
            growth = np.exp(s + half * (1 + _NODES[i]))
            cosh = 0.5 * (growth + 1 / growth)
            square = (m * cosh) ** 2
            term = np.exp(-0.5 * (square if np.isinf(dof) else dof * np.log1p(square / dof)))
            part += half * _WEIGHTS[i] * term / cosh
            rate += half * _WEIGHTS[i] * term * m * cosh / (1 + square / dof)
        if not part > 1e-10 * total:
            return total + (part if part > 0 else 0.0), rate
        total += part
        stretch = 1.0 if part > 1e-2 * total else (1.6 if part > 1e-4 * total else 2.5)
        s += 2 * half
    return total, rate


@kernel
def _lower_tail(m: float, slant: float, dof: float) -> tuple[float, float]:
    """F(-m), and nearly the density there: enough for Newton steps."""
    if m == 0:
        return np.arctan2(1.0, slant) / np.pi, 0.0
    edge = np.arcsinh(abs(slant))
    total, rate = _integrate(m, edge, np.inf, dof)
    if slant < 0:  # the integrand is even
        inner, inner_rate = _integrate(m, 0.0, edge, dof)
        total, rate = total + 2 * inner, rate + 2 * inner_rate
    return total / np.pi, rate / np.pi


@kernel
def _tail_distance(p: float, slant: float, dof: float, guess: float) -> float:
    """The m with F(-m) = p: Newton steps on log F against asinh m, inside a shrinking bracket."""
    if p <= 0:
        return np.inf
    low, high = 0.0, 340.0
    at = np.arcsinh(guess) if 0 < guess < 1e100 else 0.5
    for _ in range(200):
        tail, density = _lower_tail(np.sinh(at), slant, dof)
        if tail > p:
            low = at
        else:
            high = at
        step = np.log(tail / p) * tail / (density * np.cosh(at))
        if abs(step) < 1e-6 * at:
            return np.sinh(at + step)
        if high - low < 1e-14:
            break
        at = at + step if low < at + step < min(high, 2 * at + 2) else min(0.5 * (low + high), 2 * at + 2)
    return np.sinh(at)


@kernel
def exact_cdf(x: Floats, slant: Floats, dof: Floats) -> Floats:
    """The cdf, for flat arrays of equal length."""
    p = np.full(len(x), np.nan)
    for i in range(len(x)):
        if x[i] <= 0:
            p[i] = _lower_tail(-x[i], slant[i], dof[i])[0]
        elif x[i] > 0:
            p[i] = 1 - _lower_tail(x[i], -slant[i], dof[i])[0]
    return p


@kernel
def exact_quantiles(below: Floats, above: Floats, slant: Floats, dof: Floats) -> Floats:
    """Quantiles with probability `below` under them and `above` over them; the smaller keeps its digits."""
    x = np.full(len(below), np.nan)
    for i in range(len(x)):
        guess = x[i - 1] if i > 0 else 0.0  # neighbours tend to be close
        if below[i] < np.arctan2(1.0, slant[i]) / np.pi:
            x[i] = -_tail_distance(below[i], slant[i], dof[i], -guess)
        elif not np.isnan(below[i]):
            x[i] = _tail_distance(above[i], -slant[i], dof[i], guess)
    return x
