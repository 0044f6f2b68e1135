"""The settings of section 6.3."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from densitypaths.replication.settings import (
    Count,
    DrawCount,
    Grid,
    Levels,
    Quarter,
    QuarterOrLatest,
    Resamples,
    Section,
    Year,
    require_order,
    with_baseline,
)

GrowthVariant = Literal["baseline", "average", "average_as_qoq", "stated_correlation"]


class GrowthDesign(Section):
    """The settings that the quarterly densities depend on."""

    start: Quarter
    first_origin: Quarter
    quantiles: Levels
    max_dof: Count


class GrowthSettings(GrowthDesign):
    end: QuarterOrLatest
    first_year: Year
    draws: DrawCount
    resamples: Resamples
    figure_years: Grid[Year]
    variants: Annotated[Grid[GrowthVariant], AfterValidator(with_baseline)]

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        require_order(self, "start", "first_origin", "end")
        return self
