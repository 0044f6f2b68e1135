"""The base of every section's settings, and the kinds of value that they share."""

from collections.abc import Sequence
from typing import Annotated, Literal, Protocol, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

Item = TypeVar("Item")
BASELINE = "baseline"
METHODS = ("copula", "benchmark")  # in the order of `copula_and_benchmark`
NOMINAL_SIZE = 0.05  # of the tests


class Section(BaseModel):
    """The values come from config/config.yaml. A key added after format 1 also needs a default here."""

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
    _distinct([entry.name for entry in entries])
    return entries


def with_baseline(variants: Sequence[Named | str]) -> Sequence[Named | str]:
    if BASELINE not in [variant if isinstance(variant, str) else variant.name for variant in variants]:
        raise ValueError(f"must include {BASELINE}")
    return variants


def require_order(section: Section, *keys: str) -> None:
    periods = [getattr(section, key) for key in keys]
    if periods != sorted(periods):  # "latest" sorts after any year
        raise ValueError(f"{', '.join(keys)} must come in this order")


def month_number(month: str) -> int:
    """January of year 0 is 1."""
    return 12 * int(month[:4]) + int(month[5:])


Distinct = Annotated[list[Item], Field(json_schema_extra={"uniqueItems": True}), AfterValidator(_distinct)]
Grid = Annotated[Distinct[Item], Field(min_length=1)]

Count = Annotated[int, Field(ge=1)]
Iterations = Annotated[int, Field(ge=2)]
Resamples = Annotated[int, Field(ge=10)]
DrawCount = Annotated[int, Field(ge=64)]
Window = Annotated[int, Field(ge=20)]  # T_is: the rows of a regression
PitCount = Annotated[int, Field(ge=3)]  # T_R: the PIT vectors behind a matrix
ForecastCount = Annotated[int, Field(ge=10)]  # T_oos: the forecasts that are scored
Positive = Annotated[float, Field(gt=0)]
Stable = Annotated[float, Field(gt=-1, lt=1)]
Probability = Annotated[float, Field(ge=0.001, le=0.999)]
Levels = Annotated[Distinct[Probability], Field(min_length=4)]
ErrorLaw = Literal["normal", "skew_normal", "skew_t"]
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
