"""The settings of section 5."""

from typing import Annotated

from pydantic import Field

from densitypaths.replication.monte_carlo.settings import ExerciseDesign, SampleSizes
from densitypaths.replication.settings import (
    Chunked,
    ErrorDistribution,
    ForecastCount,
    Grid,
    PitCount,
    Positive,
    Resamples,
    Section,
    Stable,
    Window,
)


class RobustnessSettings(Chunked):
    errors: ErrorDistribution
    theta: Stable
    t_is: Grid[Window]
    t_r: Grid[PitCount]
    t_oos: ForecastCount
    resamples: Resamples


class ProcessRanges(Section):
    coefficient_range: Annotated[list[Stable], Field(min_length=2, max_length=2)]
    sd_x_range: Annotated[list[Positive], Field(min_length=2, max_length=2)]


class DeterminantSettings(SampleSizes, ProcessRanges, Chunked):
    pass


class DeterminantDesign(ExerciseDesign, ProcessRanges):
    """The settings of one iteration behind figure 6."""


class MsfeSettings(Section):
    rhos: Grid[Stable]
    periods: Annotated[int, Field(ge=100)]
