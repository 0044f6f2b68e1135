"""Section 6.1: one variant's forecasts, gathered from its chunks.

A system is one member of a pair, forecast with the help of the other. So 650 pairs make 1300 systems.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.bivariate.comparison import PairForecasts, gains_and_p_values
from densitypaths.replication.bivariate.settings import FIXED_LAGS, QUARTERS, Samples
from densitypaths.replication.running.iterations import Arrays

SAMPLES = tuple(Samples.model_fields)
_PAIRS_AT_ONCE = 16  # few enough that their losses fit into the processor's cache


@dataclass(frozen=True)
class VariantForecasts:
    """One variant's forecasts for all the pairs, with the axes that `forecast_pairs` describes."""

    variant: str
    fixed_lags: int
    pairs: np.ndarray
    quarterly: PairForecasts
    determinants: Floats

    @classmethod
    def from_arrays(cls, arrays: Arrays, variant: str, fixed_lags: int, width: float) -> Self:
        """Take the arrays of `forecast_pairs`, and multiply their standard deviations by `width`."""
        quarterly = PairForecasts(arrays["errors"], arrays["copula_sd"], arrays["benchmark_sd"])
        if width != 1:  # a needless copy would take 20 MB for each variant
            quarterly = quarterly.widened(width)
        return cls(variant, fixed_lags, arrays["pairs"], quarterly, arrays["determinant"])

    @property
    def lag_rules(self) -> tuple[str, str]:
        """The labels of the two lag rules in the tables, such as "4" and "bic"."""
        return str(self.fixed_lags), "bic"

    def with_fixed_lags(self, sample: str) -> PairForecasts:
        """Return one sample's forecasts with the fixed lag order, as (system, origin, quarter)."""

        def by_system(values: Floats) -> Floats:
            selected = values[:, SAMPLES.index(sample), FIXED_LAGS]  # (pair, member, origin, quarter)
            return selected.reshape(-1, *selected.shape[2:])

        return PairForecasts(*map(by_system, self.quarterly))

    @cached_property
    def gains_and_p_values(self) -> tuple[Floats, Floats]:
        """The copula's gains and their p-values, each of shape (pair, sample, lag rule, member, quarter, score)."""
        gains, p_values = np.empty((2, *self.determinants.shape, QUARTERS, len(SCORES)))
        for first in range(0, len(self.pairs), _PAIRS_AT_ONCE):
            batch = slice(first, first + _PAIRS_AT_ONCE)
            forecasts = PairForecasts(*(values[batch] for values in self.quarterly))
            batch_gains, batch_p_values = gains_and_p_values(*forecasts.losses(SCORES))
            gains[batch] = np.moveaxis(batch_gains, 0, -1)  # the score's axis goes last
            p_values[batch] = np.moveaxis(batch_p_values, 0, -1)
        return gains, p_values
