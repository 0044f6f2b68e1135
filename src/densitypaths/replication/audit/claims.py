"""The paper's claims, as config/claims.yaml states them. docs/replication.md explains each key."""

from decimal import Decimal
from math import inf
from pathlib import Path
from string import Formatter
from typing import Annotated, Literal, Self

import yaml
from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from densitypaths.errors import InputError
from densitypaths.replication.audit.causes import CAUSES
from densitypaths.replication.settings import BASELINE, Section

ABOUT = 0.2  # the relative allowance for the word "about": "about 10" is 8 to 12
KINDS = VALUE, DIRECTION, ANALYTIC = ("value", "direction", "analytic")
# A remark can read a table of the reference run, under this prefix, if a default run does not make that table.
IN_REFERENCE = "reference/"

# A number as the paper prints it. It is text because "1.0" is more precise than "1".
PrintedNumber = Annotated[str, Field(pattern=r"^-?\d+(\.\d+)?$")]
Scale = Literal["gain", "rate", "ratio"]
# The words with which the paper allows for exceptions. A claim whose sentence has one is judged on the mean.
Qualifier = Literal["on average", "overall", "tends", "hovers", "often", "seems", "appears"]


def _allow_placeholders(*allowed: str) -> AfterValidator:
    """Return a validator that refuses a sentence with any other placeholder in braces."""

    def check(sentence: str) -> str:
        for _, name, _, _ in Formatter().parse(sentence):
            if name is not None and name not in allowed:
                raise ValueError(f"{{{name}}} is not one of the placeholders {', '.join(allowed)}")
        return sentence

    return AfterValidator(check)


class Plot(Section):
    """A claim's row in figure R1. `scale` says what the claim's numbers are; a ratio is drawn as a gain."""

    scale: Scale
    label: str


class Selection(Section):
    """The rows of a table that a pandas query selects."""

    table: str
    where: str


class Remark(Section):
    """A written caveat.

    Its placeholders are filled by measuring the claim again, with the remark's keys in place of the claim's.
    """

    says: Annotated[str, _allow_placeholders("ours", "sides", "held", "cells")]
    if_sign_changes: bool = False
    table: str | None = None
    where: str | None = None
    minus: str | None = None
    column: str | list[str] | None = None
    by: list[str] | None = None
    mean: bool | None = None


def _sentence_as_remark(entry: object) -> object:
    return {"says": entry} if isinstance(entry, str) else entry


class Claim(Section):
    """One statement of the paper, and where to find our numbers for it."""

    id: str
    section: str
    location: str = ""
    claim: str
    analytic: bool = False
    wording: Literal["hedged", "sizeable"] | None = None
    qualifier: Qualifier | None = None
    mean: bool = False  # follows from `qualifier`; files of release 0.3 and earlier set it directly
    table: str
    variant: str = BASELINE
    where: str
    column: str | list[str]
    by: list[str] = Field(default=[])
    minus: str | None = None
    minus_table: str | None = None
    se: str | None = None
    interval: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    interval_rows: Selection | None = None
    paper: Annotated[list[PrintedNumber], Field(max_length=2)] = Field(default=[])
    about: bool = False
    above: int | float | None = None
    below: int | float | None = None
    imposed_by: list[str] = Field(default=[])
    remarks: list[Annotated[Remark, BeforeValidator(_sentence_as_remark)]] = Field(default=[])
    cause: str | None = None
    headline: Annotated[str, _allow_placeholders("ours", "paper", "held", "cells")] = ""
    figure: str | None = None
    plot: Plot | None = None

    @model_validator(mode="before")
    @classmethod
    def _take_the_mean_if_qualified(cls, entry: object) -> object:
        if isinstance(entry, dict) and entry.get("qualifier"):
            return entry | {"mean": True}
        return entry

    @model_validator(mode="after")
    def _check_combination_of_keys(self) -> Self:
        if self.above is not None and self.below is not None:
            raise ValueError("give above or below, not both")
        if not (self.paper or self.side):
            raise ValueError("give the paper's value, or a side: above or below")
        if self.plot and not self.paper:
            raise ValueError("only a claim with a value can be plotted")
        if self.interval and (self.minus or self.mean or not self.paper):
            raise ValueError("an interval goes with the paper's value, and with neither minus nor a mean")
        if self.interval_rows and not self.interval:
            raise ValueError("interval_rows needs interval")
        if self.cause and self.cause not in CAUSES:
            raise ValueError(f"the cause must be one of {', '.join(CAUSES)}")
        return self

    @property
    def kind(self) -> str:
        if self.analytic:
            return ANALYTIC
        return VALUE if self.paper else DIRECTION

    @property
    def side(self) -> str:
        """The claim's direction in words, such as "above 0", or an empty string if it has none."""
        if self.above is not None:
            return f"above {self.above}"
        return "" if self.below is None else f"below {self.below}"

    @property
    def side_bounds(self) -> tuple[float, float]:
        """The bounds of the open interval of values that have the claim's direction."""
        floor = -inf if self.above is None else self.above
        ceiling = inf if self.below is None else self.below
        return floor, ceiling

    @property
    def stated(self) -> str:
        """The paper's value in words, or its direction if it gives no value."""
        if not self.paper:
            return self.side
        printed = " to ".join(self.paper)
        return f"about {printed}" if self.about else printed

    @property
    def ends(self) -> tuple[float, float]:
        """The lower and upper end of the paper's range. They are equal if it gives a single value."""
        return float(self.paper[0]), float(self.paper[-1])

    def margin(self, about: float = ABOUT) -> float:
        """Return how far our number may lie from the paper's, before any allowance for Monte Carlo error."""
        last_digit = max(10.0 ** int(Decimal(printed).as_tuple().exponent) for printed in self.paper)
        midpoint = sum(self.ends) / 2
        return max(last_digit / 2, about * abs(midpoint) if self.about else 0)

    @property
    def judged_tables(self) -> list[str]:
        """The tables on which the verdict rests."""
        names = [self.table, self.minus_table, self.interval_rows.table if self.interval_rows else None]
        return [name for name in names if name]

    @property
    def tables(self) -> list[str]:
        """The tables of this run that the claim and its remarks read."""
        named = [remark.table for remark in self.remarks if remark.table]
        return self.judged_tables + [name for name in named if not name.startswith(IN_REFERENCE)]

    @property
    def reference_tables(self) -> list[str]:
        """The tables of the reference run that the remarks read, with their prefix."""
        named = [remark.table for remark in self.remarks if remark.table]
        return [name for name in named if name.startswith(IN_REFERENCE)]

    @property
    def variants(self) -> set[str]:
        """The variants whose rows the claim reads: the baseline, and one more for a footnote of the paper."""
        return {BASELINE, self.variant}

    def for_remark(self, remark: Remark) -> Self:
        """Return the claim that a remark measures. It makes no allowance for sampling error."""
        keys = remark.model_dump(exclude_unset=True, exclude={"says", "if_sign_changes"})
        return self.model_copy(update={**keys, "se": None, "interval": None})


# Before release 0.4, the two claims on the paper's footnotes named their variants only inside `where`.
_RELEASED_VARIANTS = {"inflation_six_lags": "six_lags", "inflation_unadjusted": "unadjusted_cpi"}


def read_claims(path: str | Path) -> list[Claim]:
    """Read claims.yaml. An entry with an unknown key, a missing key or a repeated id is refused by its id."""
    claims: dict[str, Claim] = {}
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # ten times quicker, where PyYAML has it
    entries = yaml.load(Path(path).read_text(encoding="utf-8"), loader)
    for number, entry in enumerate(entries, 1):
        try:
            claim = Claim.model_validate(entry)
        except ValidationError as error:
            name = entry.get("id", number) if isinstance(entry, dict) else number
            faults = [": ".join([*map(str, fault["loc"][:1]), fault["msg"]]) for fault in error.errors()]
            raise InputError(f"{path}, claim {name}: {'; '.join(faults)}") from None
        if "variant" not in entry and claim.id in _RELEASED_VARIANTS:
            claim = claim.model_copy(update={"variant": _RELEASED_VARIANTS[claim.id]})
        if claim.id in claims:
            raise InputError(f"{path}, claim {claim.id}: the id appears twice")
        claims[claim.id] = claim
    return list(claims.values())
