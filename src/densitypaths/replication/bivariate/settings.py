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

HORIZONS = 12  # the months ahead that the regressions forecast
QUARTERS = 4  # the quarters ahead that are scored
GROUPS = 5  # the paper's groups of series
PAIRINGS = GROUPS * (GROUPS - 1) // 2  # the ways to choose two groups
FIXED_LAGS, BIC_LAGS = 0, 1  # the positions on the arrays' axis of lag rules
PAIR_TABLES = ("systems", "summary", "intervals", "coverage")

SdRule = Literal["residuals", "sqrt_h"]


class Samples(Section):
    """The first month of each sample."""

    full: Month
    great_moderation: Month


class VariantChoices(Section):
    """The settings of a variant that affect its regressions and its correlation matrices."""

    origin_month: Literal["first", "last"]
    t_r: Annotated[int, Field(ge=24)]
    window: Annotated[int, Field(ge=24)] | None = None
    sd_rule: SdRule = "residuals"


class BivariateVariant(VariantChoices):
    name: Name
    width: Positive = 1.0


class PairExercise(Section):
    """The settings that all variants share."""

    pairs_per_pairing: Count
    samples: Samples
    first_origin: Month
    first_evaluation: Annotated[str, Field(pattern=r"^\d{4}-(03|06|09|12)$")]
    fixed_lags: Count
    max_lags: Count

    @property
    def months_before_evaluation(self) -> int:
        return month_number(self.first_evaluation) - month_number(self.first_origin)

    @property
    def earliest_start(self) -> int:
        """The number of the month in which the longer sample starts."""
        return month_number(min(self.samples.full, self.samples.great_moderation))

    def allows_window(self, window: int | None) -> bool:
        """Return whether a variant's window fits into the sample, and leaves enough rows for the largest model."""
        if window is None:
            return True
        months_available = month_number(self.first_origin) - self.earliest_start + 1
        most_coefficients = 2 * self.max_lags + 1
        fewest_rows = window - HORIZONS
        return window <= months_available and fewest_rows > most_coefficients


class PairDesign(PairExercise, VariantChoices):
    """All the settings behind a variant's forecasts, apart from `width`, which only rescales them."""


class BivariateSettings(PairExercise):
    end: MonthOrLatest
    resamples: Resamples
    chunk: Count = 650
    variants: Annotated[list[BivariateVariant], AfterValidator(distinct_names), AfterValidator(with_baseline)]

    @property
    def first_month_needed(self) -> str:
        """The first month of data that a regression uses, allowing for its horizon, its lags and two differences."""
        first = self.earliest_start - HORIZONS - self.max_lags - 1
        year, month = divmod(first - 1, 12)
        return f"{year}-{month + 1:02}"

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        require_order(self, "first_origin", "first_evaluation", "end")
        latest_start = month_number(max(self.samples.full, self.samples.great_moderation))
        if self.fixed_lags > self.max_lags:
            raise ValueError("fixed_lags: must not exceed max_lags")
        if month_number(self.first_origin) - latest_start <= 2 * self.max_lags:
            raise ValueError("samples: too few months before first_origin for max_lags")
        if max(variant.t_r for variant in self.variants) > self.months_before_evaluation:
            raise ValueError("variants: t_r exceeds the months from first_origin to first_evaluation")
        baseline = next(variant for variant in self.variants if variant.name == BASELINE)
        if not self.allows_window(baseline.window):
            raise ValueError(
                "variants: the baseline's window is too short for max_lags, or exceeds the sample"
            )
        return self
