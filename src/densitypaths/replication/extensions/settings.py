"""The settings of the comparison of estimators."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from densitypaths.replication.monte_carlo.settings import SkewedModelSettings
from densitypaths.replication.settings import (
    Count,
    Distinct,
    DrawCount,
    ForecastCount,
    Grid,
    Iterations,
    PitCount,
    Resamples,
    Section,
    Stable,
    Window,
    distinct_names,
)

DesignName = Literal[
    "paper",
    "paper_skew_normal",
    "paper_skew_t",
    "moving_average",
    "negative",
    "seasonal",
    "overlapping",
    "volatility",
    "biased",
    "common_factor",
    "sparse_counts",
]


class DesignSettings(Section):
    name: DesignName
    thetas: Grid[Stable]
    iterations: Iterations


class ExtensionSettings(Section):
    designs: Annotated[list[DesignSettings], Field(min_length=1), AfterValidator(distinct_names)]
    applications: Distinct[Literal["fred_md", "inflation_at_risk", "growth_at_risk"]]
    chunk: Count
    t_is: Window
    t_r: Grid[PitCount]
    t_oos: ForecastCount
    draws: DrawCount
    path_draws: DrawCount
    refit_every: Count
    resamples: Resamples

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.path_draws > self.draws:
            raise ValueError("path_draws: must not exceed draws")
        return self


class ContestDesign(Section):
    """What one iteration on a simulated design needs to know."""

    name: DesignName
    t_is: Window
    t_r: Grid[PitCount]
    t_oos: ForecastCount
    draws: DrawCount
    path_draws: DrawCount
    skewed_model: SkewedModelSettings


class ContestSizes(Section):
    """What the contest on an application needs, beside that application's own settings."""

    draws: DrawCount
    path_draws: DrawCount
    refit_every: Count
    resamples: Resamples
