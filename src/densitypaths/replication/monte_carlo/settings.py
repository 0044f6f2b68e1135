"""The settings of section 4."""

from typing import Annotated, Literal

from pydantic import Field

from densitypaths.replication.settings import (
    Chunked,
    DrawCount,
    ErrorDistribution,
    ForecastCount,
    Grid,
    Levels,
    PitCount,
    Positive,
    Resamples,
    Section,
    Stable,
    Window,
)


class ProcessSettings(Section):
    """The parameters of equation (10), except theta_1 and the error distribution, which each design sets."""

    intercept: float
    loading: float
    gamma: Stable
    sd_y: Positive
    sd_x: Positive
    slant: float
    dof: Annotated[float, Field(gt=2)]


class SkewedModelSettings(Section):
    """The forecaster's model where the errors are skewed: equation (12), and a skew-t through its quantiles."""

    quantiles: Levels
    max_dof: Annotated[float, Field(ge=1)]
    draws: DrawCount


class SampleSizes(Section):
    t_is: Window
    t_r: PitCount
    t_oos: ForecastCount


class MonteCarloSettings(SampleSizes, Chunked):
    errors: Grid[ErrorDistribution]
    thetas: Grid[Stable]
    test_resamples: Resamples
    resamples: Resamples
    optimal: Literal["y_and_x", "y_only"]


class LargeSampleSettings(Chunked):
    t_is: Window
    t_r: PitCount


class ExerciseDesign(SampleSizes):
    """The settings of one simulated forecasting exercise. With Normal errors there is no `skewed_model`."""

    skewed_model: SkewedModelSettings | None = None


class MonteCarloDesign(ExerciseDesign):
    """The settings of one iteration of section 4."""

    test_resamples: Resamples
