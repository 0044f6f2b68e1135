"""The skew-t computed slowly from its definition. The tests compare the compiled versions with these functions."""

import numpy as np
from scipy import integrate, optimize
from scipy.special import gammaln, stdtr, stdtrit

from densitypaths.arrays import Floats


def density(x: float, slant: float, dof: float) -> float:
    """Return the density of the standard skew-t (Azzalini and Capitanio, 2003), for finite dof."""
    t_at_zero = np.exp(gammaln((dof + 1) / 2) - gammaln(dof / 2)) / np.sqrt(dof * np.pi)
    t_density = t_at_zero * (1 + x**2 / dof) ** (-(dof + 1) / 2)
    t_cdf = stdtr(dof + 1, slant * x * np.sqrt((dof + 1) / (dof + x**2)))
    return 2 * t_density * t_cdf


def cdf(x: float, slant: float, dof: float) -> float:
    """Return the cdf of the standard skew-t, by integrating its density from zero."""
    at_zero = 0.5 - np.arctan(slant) / np.pi
    return at_zero + integrate.quad(density, 0, x, args=(slant, dof))[0]


def quantile(level: float, slant: float, dof: float) -> float:
    """Return a quantile of the standard skew-t, by finding the root of its cdf minus the level."""
    # It lies between the quantiles of the two half-t distributions, which infinite slants give.
    bracket = stdtrit(dof, level / 2) - 1, stdtrit(dof, (1 + level) / 2) + 1
    return optimize.brentq(lambda x: cdf(x, slant, dof) - level, *bracket, xtol=1e-9)


def fit(levels: Floats, quantiles: Floats, slants: Floats, dofs: Floats) -> tuple[float, float, float, float]:
    """Return the location, scale, slant and dof that fit the quantiles best, on a grid of slants and dofs."""
    fits = []
    for slant in slants:
        for dof in dofs:
            standard = np.array([quantile(level, slant, dof) for level in levels])
            scale, location = np.polyfit(standard, quantiles, 1)
            distance = ((location + scale * standard - quantiles) ** 2).sum()
            fits.append((distance, (location, scale, slant, dof)))
    return min(fits)[1]
