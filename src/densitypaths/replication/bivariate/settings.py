"""The settings of section 6.1."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from densitypaths.replication.settings import (
    Count,
    Month,
    MonthOrLatest,
    Name,
    Resamples,
    Section,
    distinct_names,
    month_number,
    require_order,
    with_baseline,
)


class Samples(Section):
    """The first month of each sample."""

    full: Month
    great_moderation: Month


class BivariateVariant(Section):
    name: Name
    origin_month: Literal["first", "last"]
    t_r: Annotated[int, Field(ge=24)]


class BivariateSettings(Section):
    pairs_per_pairing: Count
    samples: Samples
    first_origin: Month
    first_evaluation: Annotated[str, Field(pattern=r"^\d{4}-(03|06|09|12)$")]
    end: MonthOrLatest
    fixed_lags: Count
    max_lags: Count
    resamples: Resamples
    variants: Annotated[list[BivariateVariant], AfterValidator(distinct_names), AfterValidator(with_baseline)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        require_order(self, "first_origin", "first_evaluation", "end")
        first_origin = month_number(self.first_origin)
        latest_start = month_number(max(self.samples.full, self.samples.great_moderation))
        if self.fixed_lags > self.max_lags:
            raise ValueError("fixed_lags: must not exceed max_lags")
        if first_origin - latest_start <= 2 * self.max_lags:
            raise ValueError("samples: too few months before first_origin for max_lags")
        if max(variant.t_r for variant in self.variants) > month_number(self.first_evaluation) - first_origin:
            raise ValueError("variants: t_r exceeds the months from first_origin to first_evaluation")
        return self
