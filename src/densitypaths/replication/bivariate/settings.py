"""The settings of section 6.1."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from densitypaths.replication.settings import (
    BASELINE,
    Count,
    Month,
    MonthOrLatest,
    Name,
    Positive,
    Resamples,
    Section,
    distinct_names,
    month_number,
    require_order,
    with_baseline,
)

HORIZONS = 12  # months
QUARTERS = 4
GROUPS = 5  # of series
PAIRINGS = GROUPS * (GROUPS - 1) // 2
PAIR_TABLES = ("systems", "summary", "intervals")


class Samples(Section):
    """The first month of each sample."""

    full: Month
    great_moderation: Month


class Reading(Section):
    """The part of a variant that its regressions and matrices depend on."""

    origin_month: Literal["first", "last"]
    t_r: Annotated[int, Field(ge=24)]
    window: Annotated[int, Field(ge=24)] | None = None


class BivariateVariant(Reading):
    name: Name
    width: Positive = 1.0


class PairExercise(Section):
    """What all variants share."""

    pairs_per_pairing: Count
    samples: Samples
    first_origin: Month
    first_evaluation: Annotated[str, Field(pattern=r"^\d{4}-(03|06|09|12)$")]
    fixed_lags: Count
    max_lags: Count

    @property
    def months_before_evaluation(self) -> int:
        return month_number(self.first_evaluation) - month_number(self.first_origin)

    def allows_window(self, window: int | None) -> bool:
        """Whether a variant's window lies in the full sample, and has more rows than the largest model has terms."""
        if window is None:
            return True
        earliest_start = month_number(min(self.samples.full, self.samples.great_moderation))
        available = month_number(self.first_origin) - earliest_start + 1
        return 2 * self.max_lags + 1 < window - HORIZONS and window <= available


class PairDesign(PairExercise, Reading):
    """All that a variant's forecasts depend on, before its `width` scales them."""


class BivariateSettings(PairExercise):
    end: MonthOrLatest
    resamples: Resamples
    chunk: Count = 650
    variants: Annotated[list[BivariateVariant], AfterValidator(distinct_names), AfterValidator(with_baseline)]

    @property
    def first_month_needed(self) -> str:
        """Before a sample's first outcome come the horizons, the further lags and two differences."""
        first = (
            month_number(min(self.samples.full, self.samples.great_moderation)) - HORIZONS - self.max_lags - 1
        )
        year, month = divmod(first - 1, 12)
        return f"{year}-{month + 1:02}"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        require_order(self, "first_origin", "first_evaluation", "end")
        latest_start = month_number(max(self.samples.full, self.samples.great_moderation))
        if self.fixed_lags > self.max_lags:
            raise ValueError("fixed_lags: must not exceed max_lags")
        if month_number(self.first_origin) - latest_start <= 2 * self.max_lags:
            raise ValueError("samples: too few months before first_origin for max_lags")
        if max(variant.t_r for variant in self.variants) > self.months_before_evaluation:
            raise ValueError("variants: t_r exceeds the months from first_origin to first_evaluation")
        if not all(self.allows_window(v.window) for v in self.variants if v.name == BASELINE):
            raise ValueError(
                "variants: the baseline's window is too short for max_lags, or exceeds the sample"
            )
        return self
