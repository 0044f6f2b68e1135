"""The simulated series on which the estimators are compared.

The first designs are the paper's Monte Carlo. The others are our own, and each breaks an assumption on which some
estimator relies. The meaning of `theta` depends on the design:

| Design | The series and its forecasts |
|---|---|
| paper, paper_skew_normal, paper_skew_t | equation (10), with theta_1 = theta |
| biased | as paper, but every forecast is too high by half its standard deviation |
| negative | an AR(1) with the coefficient theta |
| volatility | that AR(1), with stochastic volatility in its shocks |
| overlapping | sums of four quarters of that AR(1), as year-on-year rates are |
| moving_average | an MA(1) with the coefficient theta |
| seasonal | an autoregression with the coefficient theta at a lag of four quarters |
| common_factor | see `CommonFactor` |
| sparse_counts | see `SparseCounts` |
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import ndtr, pdtr

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import normalised
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.normal import Normal
from densitypaths.replication.extensions.settings import ComparisonDesign
from densitypaths.replication.monte_carlo.axes import ANNUAL, HORIZONS, LEADS, QUARTERS, YEARS
from densitypaths.replication.monte_carlo.exercise import Schedule, direct_densities
from densitypaths.replication.monte_carlo.process import Process

_PAST_SHOCKS = 300  # earlier ones have a negligible effect
_LAGS = np.arange(_PAST_SHOCKS)
# The designs that simulate equation (10), and the distribution of their errors.
_ERRORS_OF_PAPER_DESIGNS = {
    "paper": "normal",
    "paper_skew_normal": "skew_normal",
    "paper_skew_t": "skew_t",
    "biased": "normal",
}
_BIAS = 0.5  # in standard deviations of the forecast
# The log standard deviation of the shocks is an AR(1) with this coefficient and this standard deviation.
_VOLATILITY_PERSISTENCE, _VOLATILITY_SD = 0.95, 0.5
_MEAN_COUNT = 0.3
_COUNT_CDF = pdtr(np.arange(20), _MEAN_COUNT)
_COUNT_LEVELS = (np.arange(4000) + 0.5) / 4000  # the quantiles at these levels represent the Poisson forecast


class Forecasts(NamedTuple):
    """The densities of a simulated series at some origins, and their outcomes."""

    marginals: Marginals  # (origin, horizon), or (horizon,) if all origins have the same
    outcomes: Floats  # (origin, horizon)

    def at(self, origins: slice) -> "Forecasts":
        """Return the forecasts made at these origins."""
        same_at_all_origins = len(self.marginals.shape) == 1
        marginals = self.marginals if same_at_all_origins else self.marginals[origins]
        return Forecasts(marginals, self.outcomes[origins])


@dataclass(frozen=True)
class Design:
    """A simulated series that is forecast by direct regressions on its latest value, as in the paper."""

    name: str
    theta: float
    paper: Process

    @property
    def errors(self) -> str:
        return _ERRORS_OF_PAPER_DESIGNS.get(self.name, "normal")

    @property
    def weights(self) -> Floats:
        """The weights (year, horizon) of the annual averages of years 1 to 3."""
        if self.name == "overlapping":  # the annual average is the mean of four year-on-year rates
            return np.eye(len(YEARS)).repeat(QUARTERS, axis=1) / QUARTERS
        return ANNUAL.future

    def forecasts(
        self, schedule: Schedule, settings: ComparisonDesign, rng: np.random.Generator
    ) -> tuple[Forecasts, Forecasts]:
        """Simulate a series. Return the forecasts from whose PITs the copulas are estimated, and those to be scored."""
        series = self.simulate(schedule.periods, rng)
        origins = np.concatenate([schedule.training, schedule.evaluation])
        forecasts = Forecasts(
            self._marginals(series, origins, settings, rng), series[origins[:, None] + LEADS]
        )
        t_r = len(schedule.training)
        return forecasts.at(slice(t_r)), forecasts.at(slice(t_r, None))

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        """Return a sample of the series, from its stationary distribution."""
        if self.name in _ERRORS_OF_PAPER_DESIGNS:
            return self._process.simulate(periods, rng)[:, 0]
        shocks = rng.standard_normal(periods + _PAST_SHOCKS - 1)
        if self.name == "volatility":
            responses = _VOLATILITY_PERSISTENCE**_LAGS
            responses *= _VOLATILITY_SD / np.linalg.norm(responses)
            log_sd = np.convolve(rng.standard_normal(len(shocks) + _PAST_SHOCKS - 1), responses, "valid")
            shocks *= np.exp(log_sd)
        return np.convolve(shocks, self._impulse_responses, "valid")

    def population_matrix(self) -> Floats:
        r"""Return the correlations of the errors of the best linear forecasts from the latest value.

        Notes
        -----
        With the autocovariances :math:`\gamma_k`, the errors at the horizons :math:`i` and :math:`j` have the
        covariance :math:`\gamma_{|i-j|} - \gamma_i \gamma_j / \gamma_0`.
        """
        gamma = np.array([self._autocovariance(lag) for lag in range(HORIZONS + 1)])
        return normalised(toeplitz(gamma[:-1]) - np.outer(gamma[1:], gamma[1:]) / gamma[0])

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        skewed_model = None if self.errors == "normal" else settings.skewed_model
        fitted = direct_densities(series, LEADS, origins, settings.t_is, skewed_model)
        if self.name == "biased" and isinstance(fitted, Normal):
            return Normal(fitted.mean + _BIAS * fitted.sd, fitted.sd)
        return fitted

    def _autocovariance(self, lag: int) -> float:
        if self.name in _ERRORS_OF_PAPER_DESIGNS:
            process = self._process
            return (np.linalg.matrix_power(process.transition, lag) @ process.covariance)[0, 0]
        responses = self._impulse_responses
        return responses[lag:] @ responses[: _PAST_SHOCKS - lag]

    @cached_property
    def _process(self) -> Process:
        return replace(self.paper, errors=self.errors, theta=self.theta)

    @cached_property
    def _impulse_responses(self) -> np.ndarray:
        """The response of the series to a shock, at each of _LAGS."""
        if self.name == "moving_average":
            return np.concatenate([[1, self.theta], np.zeros(_PAST_SHOCKS - 2)])
        if self.name == "seasonal":
            return np.where(_LAGS % QUARTERS == 0, self.theta ** (_LAGS // QUARTERS), 0)
        if self.name == "overlapping":
            return np.convolve(self.theta**_LAGS, np.ones(QUARTERS))[:_PAST_SHOCKS]
        return self.theta**_LAGS


class CommonFactor(Design):
    """White noise, whose forecasts at one origin all share an error with the standard deviation theta."""

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        return rng.standard_normal(periods)

    def population_matrix(self) -> Floats:
        return normalised(np.eye(HORIZONS) + self.theta**2)

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        shifts = self.theta * rng.standard_normal((len(origins), 1))
        return Normal(shifts, np.full(HORIZONS, np.hypot(1, self.theta)))


class SparseCounts(Design):
    """Poisson counts, mostly zero, whose normal scores are an AR(1). Every forecast is that Poisson distribution."""

    def simulate(self, periods: int, rng: np.random.Generator) -> Floats:
        normal_scores = super().simulate(periods, rng) * np.sqrt(1 - self.theta**2)
        return np.searchsorted(_COUNT_CDF, ndtr(normal_scores)).astype(float)

    def population_matrix(self) -> Floats:
        return toeplitz(self.theta ** np.arange(HORIZONS))

    def _marginals(
        self, series: Floats, origins: Ints, settings: ComparisonDesign, rng: np.random.Generator
    ) -> Marginals:
        return Draws(np.tile(np.searchsorted(_COUNT_CDF, _COUNT_LEVELS), (HORIZONS, 1)))


def design_named(name: str, process: Process) -> Design:
    """Return the design of this name, with the theta of `process`."""
    design_class = {"common_factor": CommonFactor, "sparse_counts": SparseCounts}.get(name, Design)
    return design_class(name, process.theta, process)
