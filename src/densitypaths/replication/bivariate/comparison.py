"""Section 6.1: the copula against the benchmark, for many Normal forecasts at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import SCORES, forecast_scores
from densitypaths.marginals.normal import Normal

_MEAN_ABSOLUTE_NORMAL = np.sqrt(2 / np.pi)  # E|Z| for a standard Normal Z


class PairForecasts(NamedTuple):
    """The forecast errors and both methods' standard deviations, each of shape (..., origin, quarter).

    The methods have the same mean, and so the same errors. An error is NaN if the outcome is not yet known.
    """

    errors: Floats
    copula_sd: Floats
    benchmark_sd: Floats

    def losses(self, scores: Sequence[str]) -> tuple[Floats, Floats]:
        """Return the copula's and the benchmark's losses, each of shape (score, ..., origin, quarter)."""
        wanted = [SCORES.index(score) for score in scores]
        copula = forecast_scores(self.errors, Normal(0, self.copula_sd))
        benchmark = forecast_scores(self.errors, Normal(0, self.benchmark_sd))
        return copula[wanted], benchmark[wanted]

    def widened(self, factor: float) -> "PairForecasts":
        """Return the forecasts that result if every monthly standard deviation is multiplied by the factor.

        Nothing needs refitting: a common factor leaves the ranks of the PITs, and so the matrix, as they are.
        """
        return PairForecasts(self.errors, factor * self.copula_sd, factor * self.benchmark_sd)

    def spread(self) -> Floats:
        """Return the mean absolute error (..., quarter), relative to that which the copula's forecast implies.

        A value above one means that the forecasts are too narrow.
        """
        return np.nanmean(np.abs(self.errors) / self.copula_sd, axis=-2) / _MEAN_ABSOLUTE_NORMAL


def gains_and_p_values(copula: Floats, benchmark: Floats, hac: bool = True) -> tuple[Floats, Floats]:
    """Compare the methods' losses (..., origin, quarter), whose outcomes must be known at the same origins throughout.

    Returns
    -------
    gains : ndarray
        100 (1 - the copula's summed loss / the benchmark's), of shape (..., quarter).
    p_values : ndarray
        The p-values of the test of equal accuracy, of the same shape. With `hac`, the variance for h quarters ahead
        allows for h - 1 autocorrelations.
    """
    *leading_axes, origins, quarters = copula.shape
    first_system = copula.reshape(-1, origins, quarters)[0]
    gains, p_values = np.empty((2, *leading_axes, quarters))
    for quarter in range(quarters):
        known = ~np.isnan(first_system[:, quarter])
        copula_losses = copula[..., quarter].compress(known, axis=-1)
        benchmark_losses = benchmark[..., quarter].compress(known, axis=-1)
        gains[..., quarter] = 100 * (1 - copula_losses.sum(axis=-1) / benchmark_losses.sum(axis=-1))
        bandwidth = quarter if hac else 0
        p_values[..., quarter] = equal_accuracy(copula_losses - benchmark_losses, bandwidth)
    return gains, p_values
