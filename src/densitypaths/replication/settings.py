"""The base class of every section's settings, and the types and checks that the sections share."""

from collections.abc import Sequence
from typing import Annotated, Literal, Protocol, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

Item = TypeVar("Item")
BASELINE = "baseline"
METHODS = ("copula", "benchmark")  # in the order of `copula_and_benchmark`
NOMINAL_SIZE = 0.05  # of the tests


class Section(BaseModel):
    """A section of config/config.yaml. A key added after release 0.1 needs a default, so that older files load."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, defer_build=True)


class Named(Protocol):
    @property
    def name(self) -> str: ...


def _distinct(items: list[Item]) -> list[Item]:
    for position, item in enumerate(items):
        if item in items[:position]:
            raise ValueError(f"{item!r} appears twice")
    return items


def distinct_names(entries: Sequence[Named]) -> Sequence[Named]:
    """Check that no two entries have the same name, and return them."""
    _distinct([entry.name for entry in entries])
    return entries


def with_baseline(variants: Sequence[Named | str]) -> Sequence[Named | str]:
    """Check that the baseline is among the variants, and return them."""
    names = [variant if isinstance(variant, str) else variant.name for variant in variants]
    if BASELINE not in names:
        raise ValueError(f"must include {BASELINE}")
    return variants


def require_order(section: Section, *keys: str) -> None:
    """Check that the periods under these keys of the section are in chronological order."""
    periods = [getattr(section, key) for key in keys]
    if periods != sorted(periods):  # "latest" sorts after any year
        raise ValueError(f"{', '.join(keys)} must come in this order")


def month_number(month: str) -> int:
    """Return the number of a month such as "1985-12", counting January of year 0 as 1."""
    return 12 * int(month[:4]) + int(month[5:])


Distinct = Annotated[list[Item], Field(json_schema_extra={"uniqueItems": True}), AfterValidator(_distinct)]
Grid = Annotated[Distinct[Item], Field(min_length=1)]

Count = Annotated[int, Field(ge=1)]
Iterations = Annotated[int, Field(ge=2)]
Resamples = Annotated[int, Field(ge=10)]
DrawCount = Annotated[int, Field(ge=64)]
Window = Annotated[int, Field(ge=20)]  # T_is: the number of observations in a regression
PitCount = Annotated[int, Field(ge=3)]  # T_R: the number of PIT vectors from which R is estimated
ForecastCount = Annotated[int, Field(ge=10)]  # T_oos: the number of forecasts that are scored
Positive = Annotated[float, Field(gt=0)]
Stable = Annotated[float, Field(gt=-1, lt=1)]  # an autoregressive coefficient of a stationary process
Probability = Annotated[float, Field(ge=0.001, le=0.999)]
Levels = Annotated[Distinct[Probability], Field(min_length=4)]
ErrorDistribution = Literal["normal", "skew_normal", "skew_t"]
Name = Annotated[str, Field(pattern=r"^[a-z0-9_]+$")]
Year = Annotated[int, Field(ge=1900)]
Month = Annotated[str, Field(pattern=r"^\d{4}-(0[1-9]|1[0-2])$")]
MonthOrLatest = Annotated[str, Field(pattern=r"^(\d{4}-(0[1-9]|1[0-2])|latest)$")]
Quarter = Annotated[str, Field(pattern=r"^\d{4}Q[1-4]$")]
QuarterOrLatest = Annotated[str, Field(pattern=r"^(\d{4}Q[1-4]|latest)$")]


class Chunked(Section):
    """A simulation that runs `chunk` iterations in each job."""

    iterations: Iterations
    chunk: Count
