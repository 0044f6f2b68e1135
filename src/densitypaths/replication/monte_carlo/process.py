"""The VAR(1) that generates the simulated quarterly growth rates."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel

_BURN_IN = 300


@dataclass(frozen=True)
class Process:
    """Equation (10): Y' = intercept + theta Y + loading X + e1, and X' = gamma X + e2. Only e1 may be skewed."""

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

    def error_law(self) -> tuple[float, float, float, float]:
        """Location, scale, slant and dof of the skew-t that gives e1 mean zero and standard deviation sd_y."""
        slant = 0.0 if self.errors == "normal" else self.slant
        dof, mean_absolute, mean_square = np.inf, np.sqrt(2 / np.pi), 1.0
        if self.errors == "skew_t":
            dof, mean_square = self.dof, self.dof / (self.dof - 2)
            mean_absolute = np.sqrt(dof / np.pi) * np.exp(gammaln((dof - 1) / 2) - gammaln(dof / 2))
        mean = mean_absolute * slant / np.hypot(1, slant)
        scale = self.sd_y / np.sqrt(mean_square - mean**2)
        return -scale * mean, scale, slant, dof

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        """A stationary sample (period, [Y, X])."""
        location, scale, slant, dof = self.error_law()
        folded, free, other = rng.standard_normal((3, periods + _BURN_IN))
        standard = (slant * np.abs(folded) + free) / np.hypot(1, slant)
        if np.isfinite(dof):
            standard /= np.sqrt(rng.chisquare(dof, len(standard)) / dof)
        shocks = np.column_stack([self.intercept + location + scale * standard, self.sd_x * other])
        return _propagate(self.transition, shocks)[_BURN_IN:]


@kernel
def _propagate(transition: Floats, shocks: Floats) -> Floats:
    """states[t] = transition @ states[t - 1] + shocks[t], written out since the matrix is so small."""
    states = shocks.copy()
    for t in range(1, len(states)):
        for i in range(2):
            states[t, i] += transition[i, 0] * states[t - 1, 0] + transition[i, 1] * states[t - 1, 1]
    return states
