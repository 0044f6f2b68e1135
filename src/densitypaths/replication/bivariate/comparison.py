"""Section 6.1: the copula against the benchmark, for many Normal forecasts at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import SCORES, forecast_scores
from densitypaths.marginals.normal import Normal


class PairForecasts(NamedTuple):
    """All that a score needs, each as (..., origin, quarter). The errors are NaN where not yet known."""

    errors: Floats
    copula_sd: Floats
    benchmark_sd: Floats

    def losses(self, scores: Sequence[str]) -> tuple[Floats, Floats]:
        """The copula's and the benchmark's, as (score, ..., origin, quarter)."""
        wanted = [SCORES.index(score) for score in scores]
        copula, benchmark = (
            forecast_scores(self.errors, Normal(0, sd))[wanted] for sd in (self.copula_sd, self.benchmark_sd)
        )
        return copula, benchmark

    def widened(self, factor: float) -> "PairForecasts":
        """As if every marginal's standard deviation were multiplied by the factor.

        Nothing needs refitting: a common factor leaves the ranks of the PITs, and so the matrix, as they are.
        """
        return PairForecasts(self.errors, factor * self.copula_sd, factor * self.benchmark_sd)

    def spread(self) -> Floats:
        """The mean absolute error (..., quarter) over what the copula forecast expects: above one if too narrow."""
        return np.nanmean(np.abs(self.errors) / self.copula_sd, axis=-2) / np.sqrt(2 / np.pi)


def gains_and_p_values(copula: Floats, benchmark: Floats, hac: bool = True) -> tuple[Floats, Floats]:
    """The gain in per cent and the test of equal accuracy (..., quarter), from losses (..., origin, quarter).

    All the systems know the outcomes of the same origins.
    """
    *systems, origins, quarters = copula.shape
    known = ~np.isnan(copula.reshape(-1, origins, quarters)[0])
    gains, p_values = np.empty((2, *systems, quarters))
    for quarter in range(quarters):
        ours, theirs = (
            losses[..., quarter].compress(known[:, quarter], axis=-1) for losses in (copula, benchmark)
        )
        gains[..., quarter] = 100 * (1 - ours.sum(axis=-1) / theirs.sum(axis=-1))
        p_values[..., quarter] = equal_accuracy(ours - theirs, quarter if hac else 0)
    return gains, p_values
