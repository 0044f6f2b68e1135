"""The paper's claims, as config/claims.yaml states them."""

import re
from decimal import Decimal
from pathlib import Path
from string import Formatter
from typing import Annotated, Literal, Self

import yaml
from pydantic import BeforeValidator, Field, ValidationError, model_validator

from densitypaths.errors import InputError
from densitypaths.replication.settings import BASELINE, Section

ABOUT = 0.2  # "about 10" is 8 to 12
KINDS = VALUE, DIRECTION, ANALYTIC = ("value", "direction", "analytic")
_BLANKS = ("ours", "sides", "held", "cells")

Printed = Annotated[str, Field(pattern=r"^-?\d+(\.\d+)?$")]  # text, because "1.0" says more than "1"
Scale = Literal["gain", "rate", "ratio"]


class Plot(Section):
    """A claim's row in figure R1."""

    scale: Scale
    label: str


class Remark(Section):
    """A written caveat. Its blanks are filled by measuring the claim again, with these keys in place of its own."""

    says: str
    table: str | None = None
    where: str | None = None
    minus: str | None = None
    column: str | list[str] | None = None
    by: list[str] | None = None
    mean: bool | None = None

    @model_validator(mode="after")
    def _has_known_blanks(self) -> Self:
        if unknown := {name for _, name, _, _ in Formatter().parse(self.says)} - {None, *_BLANKS}:
            raise ValueError(f"{{{unknown.pop()}}} is not one of the blanks {', '.join(_BLANKS)}")
        return self


def _as_remark(entry: object) -> object:
    return {"says": entry} if isinstance(entry, str) else entry


class Claim(Section):
    """One statement of the paper, and where our numbers for it lie. docs/replication.md explains each key."""

    id: str
    section: str
    location: str = ""
    claim: str
    analytic: bool = False
    wording: Literal["hedged", "sizeable"] | None = None
    table: str
    where: str
    column: str | list[str]
    by: list[str] = Field(default=[])
    minus: str | None = None
    minus_table: str | None = None
    se: str | None = None
    interval: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    paper: Annotated[list[Printed], Field(max_length=2)] = Field(default=[])
    about: bool = False
    above: int | float | None = None
    below: int | float | None = None
    mean: bool = False
    imposed_by: list[str] = Field(default=[])
    remarks: list[Annotated[Remark, BeforeValidator(_as_remark)]] = Field(default=[])
    figure: str | None = None
    plot: Plot | None = None

    @model_validator(mode="after")
    def _states_something(self) -> Self:
        if self.above is not None and self.below is not None:
            raise ValueError("give above or below, not both")
        if not (self.paper or self.side):
            raise ValueError("give the paper's value, or a side: above or below")
        if self.plot and not self.paper:
            raise ValueError("only a claim with a value can be plotted")
        if self.interval and (self.minus or self.mean or not self.paper):
            raise ValueError("an interval goes with the paper's value, and with neither minus nor mean")
        return self

    @property
    def kind(self) -> str:
        return ANALYTIC if self.analytic else VALUE if self.paper else DIRECTION

    @property
    def side(self) -> str:
        """Such as "above 0"; empty if the claim has no direction."""
        if self.above is not None:
            return f"above {self.above}"
        return "" if self.below is None else f"below {self.below}"

    @property
    def right_side(self) -> tuple[float, float]:
        """The open range of values that have the claim's direction."""
        infinity = float("inf")
        return -infinity if self.above is None else self.above, infinity if self.below is None else self.below

    @property
    def stated(self) -> str:
        """The paper's value, or else its direction."""
        return ("about " if self.about else "") + " to ".join(self.paper) if self.paper else self.side

    @property
    def ends(self) -> tuple[float, float]:
        """Of the paper's range. A single value is both."""
        return float(self.paper[0]), float(self.paper[-1])

    def margin(self, about: float = ABOUT) -> float:
        """How far ours may lie from each of the ends, before any allowance for Monte Carlo error."""
        last_digit = max(10.0 ** int(Decimal(printed).as_tuple().exponent) for printed in self.paper)
        midpoint = sum(self.ends) / 2
        return max(last_digit / 2, about * abs(midpoint) if self.about else 0)

    @property
    def judged_tables(self) -> list[str]:
        """Those on which the verdict rests."""
        return [self.table, *filter(None, [self.minus_table])]

    @property
    def tables(self) -> list[str]:
        """All that the claim and its remarks read."""
        return [*self.judged_tables, *(remark.table for remark in self.remarks if remark.table)]

    @property
    def variants(self) -> set[str]:
        """Those whose rows the claim reads: the baseline, and for a footnote of the paper one more."""
        return {BASELINE, *re.findall(r"""variant == ['"](\w+)['"]""", f"{self.where} {self.minus}")}

    def as_in(self, remark: Remark) -> Self:
        """The claim that a remark measures. It counts cells as they are, with no allowance for error."""
        keys = remark.model_dump(exclude_unset=True, exclude={"says"})
        return self.model_copy(update={**keys, "se": None, "interval": None})


def read_claims(path: str | Path) -> list[Claim]:
    """Refuse an entry with an unknown key, a missing one or a repeated id, by its id."""
    claims: dict[str, Claim] = {}
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # ten times quicker, where PyYAML has it
    for number, entry in enumerate(yaml.load(Path(path).read_text(encoding="utf-8"), loader), 1):
        try:
            claim = Claim.model_validate(entry)
        except ValidationError as error:
            name = entry.get("id", number) if isinstance(entry, dict) else number
            faults = [": ".join([*map(str, fault["loc"][:1]), fault["msg"]]) for fault in error.errors()]
            raise InputError(f"{path}, claim {name}: {'; '.join(faults)}") from None
        if claim.id in claims:
            raise InputError(f"{path}, claim {claim.id}: the id appears twice")
        claims[claim.id] = claim
    return list(claims.values())
