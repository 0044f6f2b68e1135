"""The paper's claims, as config/claims.yaml states them."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, Self

import yaml
from pydantic import Field, ValidationError, model_validator

from densitypaths.errors import InputError
from densitypaths.replication.settings import BASELINE, Section

_ABOUT = 0.2  # "about 10" is 8 to 12

Printed = Annotated[str, Field(pattern=r"^-?\d+(\.\d+)?$")]  # text, because "1.0" says more than "1"
Scale = Literal["gain", "rate", "ratio"]


class Plot(Section):
    """A claim's row in the report's figure of the paper's values beside ours."""

    scale: Scale
    label: str


class Claim(Section):
    """One statement of the paper, and where our numbers for it lie. docs/replication.md explains each key."""

    id: str
    section: str
    claim: str
    table: str
    where: str
    column: str
    minus: str | None = None
    se: str | None = None
    paper: Annotated[list[Printed], Field(max_length=2)] = Field(default=[])
    about: bool = False
    above: int | float | None = None
    below: int | float | None = None
    mean: bool = False
    imposed_by: list[str] = Field(default=[])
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
        return self

    @property
    def side(self) -> str:
        """Such as "above 0"; empty if the claim has no direction."""
        if self.above is not None:
            return f"above {self.above}"
        return "" if self.below is None else f"below {self.below}"

    @property
    def stated(self) -> str:
        """The paper's value, or else its direction."""
        return ("about " if self.about else "") + " to ".join(self.paper) if self.paper else self.side

    @property
    def accepted(self) -> tuple[float, float]:
        """The range that reproduces the claim, before any allowance for Monte Carlo error."""
        if self.paper:
            low, high = self.paper[0], self.paper[-1]
            return float(low) - self._margin(low), float(high) + self._margin(high)
        return self.right_side

    @property
    def right_side(self) -> tuple[float, float]:
        """The open range of values that have the claim's direction."""
        infinity = float("inf")
        return -infinity if self.above is None else self.above, infinity if self.below is None else self.below

    @property
    def variants(self) -> set[str]:
        """Those whose rows the claim reads: the baseline, and for a footnote of the paper one more."""
        return {BASELINE, *re.findall(r"""variant == ['"](\w+)['"]""", f"{self.where} {self.minus}")}

    def _margin(self, printed: str) -> float:
        half_the_last_digit = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
        return max(half_the_last_digit, _ABOUT * abs(float(printed)) if self.about else 0)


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
