"""Simulated series for comparing estimators: the paper's process, and some that are unkind to a Markov matrix."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_discrete_lyapunov, toeplitz

from densitypaths.arrays import Floats
from densitypaths.dependence.matrices import normalised
from densitypaths.replication.monte_carlo.axes import ANNUAL, HORIZONS, YEARS
from densitypaths.replication.monte_carlo.process import Process

_MEMORY = 300  # past shocks that still matter
_LAGS = np.arange(_MEMORY)
_PAPERS_ERRORS = {
    "paper": "normal",
    "paper_skew_normal": "skew_normal",
    "paper_skew_t": "skew_t",
    "biased": "normal",
}
_BIAS = 0.5  # of each forecast's standard deviation
_VOLATILITY_PERSISTENCE, _VOLATILITY_SD = 0.95, 0.5  # of the log standard deviation


@dataclass(frozen=True)
class Design:
    """`theta` is the coefficient that the design's name refers to."""

    name: str
    theta: float
    paper: Process

    @property
    def errors(self) -> str:
        return _PAPERS_ERRORS.get(self.name, "normal")

    @property
    def bias(self) -> float:
        return _BIAS if self.name == "biased" else 0.0

    @property
    def weights(self) -> Floats:
        """Of the horizons in the annual averages of years 1 to 3. For year-on-year rates, that is their mean."""
        return np.eye(len(YEARS)).repeat(4, axis=1) / 4 if self.name == "overlapping" else ANNUAL.future

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        if self.name in _PAPERS_ERRORS:
            return self._process.simulate(periods, rng)[:, 0]
        shocks = rng.standard_normal(periods + _MEMORY - 1)
        if self.name == "volatility":
            responses = _VOLATILITY_PERSISTENCE**_LAGS
            responses *= _VOLATILITY_SD / np.linalg.norm(responses)
            shocks *= np.exp(np.convolve(rng.standard_normal(len(shocks) + _MEMORY - 1), responses, "valid"))
        return np.convolve(shocks, self._responses, "valid")

    def population_matrix(self) -> Floats:
        """The correlations of the errors of linear forecasts from the latest value, with known coefficients."""
        lags = range(HORIZONS + 1)
        if self.name in _PAPERS_ERRORS:
            transition = self._process.transition
            state = solve_discrete_lyapunov(transition, np.diag([self.paper.sd_y**2, self.paper.sd_x**2]))
            covariances = np.array([(np.linalg.matrix_power(transition, lag) @ state)[0, 0] for lag in lags])
        else:
            covariances = np.array([self._responses[lag:] @ self._responses[: _MEMORY - lag] for lag in lags])
        return normalised(
            toeplitz(covariances[:-1]) - np.outer(covariances[1:], covariances[1:]) / covariances[0]
        )

    @property
    def _process(self) -> Process:
        return replace(self.paper, errors=self.errors, theta=self.theta)

    @property
    def _responses(self) -> np.ndarray:
        if self.name == "moving_average":
            return np.r_[1, self.theta, np.zeros(_MEMORY - 2)]
        if self.name == "seasonal":
            return np.where(_LAGS % 4 == 0, self.theta ** (_LAGS // 4), 0)
        if self.name == "overlapping":
            return np.convolve(self.theta**_LAGS, np.ones(4))[:_MEMORY]
        return self.theta**_LAGS
