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
    Item,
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


def _in_order(limits: list[int]) -> list[int]:
    if limits[0] > limits[1]:
        raise ValueError("give the minimum first and then the maximum")
    return limits


_Limits = Annotated[list[Item], Field(min_length=2, max_length=2), AfterValidator(_in_order)]


class CoverageDesign(Section):
    """The ranges from which the numbers of horizons and of past origins are drawn."""

    horizons: _Limits[Annotated[int, Field(ge=3, le=400)]] = Field(default=[4, 72])
    origins: _Limits[Annotated[int, Field(ge=10)]] = Field(default=[30, 200])


class CoverageSettings(CoverageDesign):
    iterations: Iterations = 500  # each draws one process of every family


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
    coverage: CoverageSettings = CoverageSettings()

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        if self.path_draws > self.draws:
            raise ValueError("path_draws: must not exceed draws")
        return self


class ComparisonDesign(Section):
    """The settings of one iteration on a simulated design."""

    name: DesignName
    t_is: Window
    t_r: Grid[PitCount]
    t_oos: ForecastCount
    draws: DrawCount
    path_draws: DrawCount
    skewed_model: SkewedModelSettings


class ComparisonSizes(Section):
    """The settings of the comparison on an application, in addition to that application's own."""

    draws: DrawCount
    path_draws: DrawCount
    refit_every: Count
    resamples: Resamples
