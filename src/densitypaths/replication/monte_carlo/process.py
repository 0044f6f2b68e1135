"""The VAR(1) that generates the simulated quarterly growth rates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solve_discrete_lyapunov
from scipy.special import gammaln

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel

_BURN_IN = 300


@dataclass(frozen=True)
class Process:
    """The data-generating process of equation (10)::

        Y[t] = intercept + theta Y[t - 1] + loading X[t - 1] + e1[t]
        X[t] = gamma X[t - 1] + e2[t]

    The shocks are independent, with mean zero and the standard deviations `sd_y` and `sd_x`. e2 is Normal. `errors`
    names the distribution of e1: "normal", "skew_normal" with this `slant`, or "skew_t" with `dof` degrees of freedom.
    """

    errors: str
    theta: float
    intercept: float
    loading: float
    gamma: float
    sd_y: float
    sd_x: float
    slant: float
    dof: float

    @property
    def transition(self) -> Floats:
        return np.array([[self.theta, self.loading], [0.0, self.gamma]])

    @cached_property
    def covariance(self) -> Floats:
        """The stationary covariance matrix of (Y, X)."""
        return solve_discrete_lyapunov(self.transition, np.diag([self.sd_y**2, self.sd_x**2]))

    def error_parameters(self) -> tuple[float, float, float, float]:
        r"""Return the location, scale, slant and degrees of freedom of e1, as a member of the skew-t family.

        Notes
        -----
        A standard skew-t variable with the slant :math:`\alpha` has the mean
        :math:`E|T| \, \alpha / \sqrt{1 + \alpha^2}` and the second moment :math:`E T^2`, where :math:`T` is Student's t
        with the same degrees of freedom. The location and scale give e1 mean zero and the standard deviation `sd_y`.
        """
        slant = 0.0 if self.errors == "normal" else self.slant
        if self.errors == "skew_t":
            dof, mean_square = self.dof, self.dof / (self.dof - 2)
            mean_absolute = np.sqrt(dof / np.pi) * np.exp(gammaln((dof - 1) / 2) - gammaln(dof / 2))
        else:
            dof, mean_square = np.inf, 1.0
            mean_absolute = np.sqrt(2 / np.pi)
        mean = mean_absolute * slant / np.hypot(1, slant)
        scale = self.sd_y / np.sqrt(mean_square - mean**2)
        return -scale * mean, scale, slant, dof

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        """Return a sample (period, [Y, X]) from the stationary distribution."""
        location, scale, slant, dof = self.error_parameters()
        u, v, standard_e2 = rng.standard_normal((3, periods + _BURN_IN))
        # This is a skew-normal variable. Dividing it by the root of a scaled chi-square makes it a skew-t.
        standard_e1 = (slant * np.abs(u) + v) / np.hypot(1, slant)
        if np.isfinite(dof):
            standard_e1 /= np.sqrt(rng.chisquare(dof, len(standard_e1)) / dof)
        shocks = np.column_stack([self.intercept + location + scale * standard_e1, self.sd_x * standard_e2])
        return _propagate(self.transition, shocks)[_BURN_IN:]


@kernel
def _propagate(transition: Floats, shocks: Floats) -> Floats:
    """Return the states of the recursion states[t] = transition @ states[t - 1] + shocks[t], from zero."""
    states = shocks.copy()
    for t in range(1, len(states)):
        for i in range(2):
            states[t, i] += transition[i, 0] * states[t - 1, 0] + transition[i, 1] * states[t - 1, 1]
    return states
