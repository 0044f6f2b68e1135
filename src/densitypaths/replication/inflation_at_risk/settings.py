"""The settings of section 6.2."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from densitypaths.replication.at_risk.settings import ANNUAL_TABLES
from densitypaths.replication.settings import (
    Count,
    DrawCount,
    Grid,
    Month,
    MonthOrLatest,
    Name,
    PitCount,
    Positive,
    Probability,
    Resamples,
    Section,
    Window,
    Year,
    distinct_names,
    month_number,
    require_order,
    with_baseline,
)

INFLATION_TABLES = (*ANNUAL_TABLES, "usage")

PriceIndex = Literal["CPIAUCSL", "USACPIALLMINMEI"]
PenaltyQuantile = Literal["maximum", "median"]
PenaltyRule = Literal["theory", "l1qr"]


class InflationVariant(Section):
    """A variant of the design. A key that it leaves out keeps the value that the section gives it."""

    name: Name
    price_index: PriceIndex | None = None
    lags: Count | None = None
    centred: bool | None = None
    c: Positive | None = None
    penalty_quantile: PenaltyQuantile | None = None
    inside_window: bool | None = None
    penalty_rule: PenaltyRule | None = None


class InflationDesign(Section):
    """The settings that the monthly densities depend on."""

    first_origin: Month
    last_origin: MonthOrLatest
    window: Window
    inside_window: bool = False
    price_index: PriceIndex
    lags: Count
    penalty_rule: PenaltyRule = "theory"
    centred: bool
    c: Positive
    penalty_quantile: PenaltyQuantile
    penalty_confidence: Probability
    penalty_simulations: Resamples


class InflationSettings(InflationDesign):
    start: Month
    end: MonthOrLatest
    first_year: Year
    t_r: PitCount
    draws: DrawCount
    chunk: Count = 565
    resamples: Resamples
    figure_years: Grid[Year]
    variants: Annotated[list[InflationVariant], AfterValidator(distinct_names), AfterValidator(with_baseline)]

    @property
    def origins(self) -> int | None:
        """The number of monthly origins, or None if `last_origin` is "latest", so that it depends on the data."""
        if self.last_origin == "latest":
            return None
        return month_number(self.last_origin) - month_number(self.first_origin) + 1

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        require_order(self, "start", "first_origin", "last_origin", "end")
        # The first year is forecast in the December before, when the origins up to a year earlier are complete.
        last_complete_origin = month_number(f"{self.first_year - 2}-12")
        if self.t_r > last_complete_origin - month_number(self.first_origin) + 1:
            raise ValueError("t_r: exceeds the origins whose outcomes are known before first_year")
        return self
