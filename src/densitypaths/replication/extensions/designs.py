"""Simulated series for comparing estimators: the paper's process, and some that are unkind to a Markov matrix."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_discrete_lyapunov, toeplitz
from scipy.special import ndtr, pdtr

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import normalised
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal
from densitypaths.replication.extensions.settings import ComparisonDesign
from densitypaths.replication.monte_carlo.axes import ANNUAL, HORIZONS, QUARTERS, YEARS
from densitypaths.replication.monte_carlo.exercise import Schedule, direct_densities
from densitypaths.replication.monte_carlo.process import Process

_LEADS = np.arange(1, HORIZONS + 1)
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
_MEAN_COUNT = 0.3
_COUNT_CDF = pdtr(np.arange(20), _MEAN_COUNT)
_COUNT_LEVELS = (np.arange(4000) + 0.5) / 4000


class Forecasts(NamedTuple):
    marginals: Marginals
    outcomes: Floats  # (origin, horizon)


@dataclass(frozen=True)
class Design:
    """A series that is forecast by direct regressions. `theta` is the coefficient that the design's name refers to."""

    name: str
    theta: float
    paper: Process

    @property
    def errors(self) -> str:
        return _PAPERS_ERRORS.get(self.name, "normal")

    @property
    def weights(self) -> Floats:
        """Of the horizons in the annual averages of years 1 to 3. For year-on-year rates, that is their mean."""
        if self.name == "overlapping":
            return np.eye(len(YEARS)).repeat(QUARTERS, axis=1) / QUARTERS
        return ANNUAL.future

    def forecasts(
        self, schedule: Schedule, settings: ComparisonDesign, rng: np.random.Generator
    ) -> tuple[Forecasts, Forecasts]:
        """Those whose PITs give the copulas, and those that are scored."""
        series, origins = self.simulate(schedule.periods, rng), np.r_[schedule.training, schedule.evaluation]
        marginals, outcomes = (
            self._marginals(series, origins, settings, rng),
            series[origins[:, None] + _LEADS],
        )
        past, ahead = (
            Forecasts(marginals[rows] if len(marginals.shape) > 1 else marginals, outcomes[rows])
            for rows in (slice(len(schedule.training)), slice(len(schedule.training), None))
        )
        return past, ahead

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        skewed_model = None if self.errors == "normal" else settings.skewed_model
        fitted = direct_densities(series, _LEADS, origins, settings.t_is, skewed_model)
        if self.name == "biased" and isinstance(fitted, Normal):
            return Normal(fitted.mean + _BIAS * fitted.sd, fitted.sd)
        return fitted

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
        """The series' response to a shock, at each of _LAGS."""
        if self.name == "moving_average":
            return np.r_[1, self.theta, np.zeros(_MEMORY - 2)]
        if self.name == "seasonal":
            return np.where(_LAGS % QUARTERS == 0, self.theta ** (_LAGS // QUARTERS), 0)
        if self.name == "overlapping":
            return np.convolve(self.theta**_LAGS, np.ones(QUARTERS))[:_MEMORY]
        return self.theta**_LAGS


class CommonFactor(Design):
    """White noise, whose forecasts are all off by one amount at each origin. That has the standard deviation theta."""

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        return rng.standard_normal(periods)

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        shifts = self.theta * rng.standard_normal((len(origins), 1))
        return Normal(shifts, np.full(HORIZONS, np.hypot(1, self.theta)))

    def population_matrix(self) -> Floats:
        return normalised(np.eye(HORIZONS) + self.theta**2)


class SparseCounts(Design):
    """Poisson counts, mostly zero, whose Normal scores are an AR(1). Every forecast is that Poisson distribution."""

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        normals = super().simulate(periods, rng) * np.sqrt(1 - self.theta**2)
        return np.searchsorted(_COUNT_CDF, ndtr(normals)).astype(float)

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        return Draws(np.tile(np.searchsorted(_COUNT_CDF, _COUNT_LEVELS), (HORIZONS, 1)))

    def population_matrix(self) -> Floats:
        return toeplitz(self.theta ** np.arange(HORIZONS))


def design_named(name: str, process: Process) -> Design:
    kind = {"common_factor": CommonFactor, "sparse_counts": SparseCounts}.get(name, Design)
    return kind(name, process.theta, process)
