"""Section 6.1: one variant's forecasts, gathered from its chunks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.bivariate.comparison import PairForecasts, gains_and_p_values
from densitypaths.replication.bivariate.settings import QUARTERS, Samples
from densitypaths.replication.running.iterations import Arrays

SAMPLES = tuple(Samples.model_fields)
_FIXED_LAGS = 0  # on the axis of lag rules
_PAIRS_AT_ONCE = 16  # so few that their losses fit the processor's cache


@dataclass(frozen=True)
class VariantForecasts:
    """One variant's forecasts for all the pairs, with the axes of `forecast_pairs`."""

    variant: str
    fixed_lags: int
    pairs: np.ndarray
    records: PairForecasts
    determinants: Floats

    @classmethod
    def of(cls, arrays: Arrays, variant: str, fixed_lags: int, width: float) -> Self:
        records = PairForecasts(*(arrays[name] for name in PairForecasts._fields)).widened(width)
        return cls(variant, fixed_lags, arrays["pairs"], records, arrays["determinant"])

    @property
    def lag_rules(self) -> tuple[str, str]:
        return str(self.fixed_lags), "bic"

    def with_fixed_lags(self, sample: str) -> PairForecasts:
        """One sample's records, as (system, origin, quarter). A system is a member of a pair."""
        by_pair = (values[:, SAMPLES.index(sample), _FIXED_LAGS] for values in self.records)
        return PairForecasts(*(values.reshape(-1, *values.shape[2:]) for values in by_pair))

    @cached_property
    def compared(self) -> tuple[Floats, Floats]:
        """Gains and p-values (pair, sample, lag rule, member, quarter, score)."""
        gains, p_values = np.empty((2, *self.determinants.shape, QUARTERS, len(SCORES)))
        for first in range(0, len(self.pairs), _PAIRS_AT_ONCE):
            some = slice(first, first + _PAIRS_AT_ONCE)
            losses = PairForecasts(*(values[some] for values in self.records)).losses(SCORES)
            gains[some], p_values[some] = (
                np.moveaxis(by_score, 0, -1) for by_score in gains_and_p_values(*losses)
            )
        return gains, p_values
