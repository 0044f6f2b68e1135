"""Group and rank the claims that the baseline does not reproduce, and find the variants that come closer."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from densitypaths.replication.audit.causes import CAUSES, UNEXPLAINED, Cause
from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.descriptions import is_diagnostic
from densitypaths.replication.audit.tally import GAP_VERDICTS, NOT_RUN, REPRODUCED, Row


class VariantResult(NamedTuple):
    """A variant, and its number for one claim."""

    variant: str
    ours: str


class Gap(NamedTuple):
    """A claim that is not fully reproduced. Diagnostics are left out, since they can close no gap."""

    row: Row
    variants_tried: int
    closed_by: list[VariantResult]
    # If no variant closes the gap, this is the one nearest to the paper, provided that it is nearer than the baseline.
    nearest: VariantResult | None


class VariantEffect(NamedTuple):
    """The claims whose verdict would change if a variant were the baseline."""

    variant: str
    claims_judged: int
    gained: list[Row]  # reproduced under the variant, and not under the baseline
    lost: list[Row]  # the reverse


def ranked_gaps(
    claims: Mapping[str, Claim], rows: Sequence[Row], by_variant: pd.DataFrame
) -> dict[Cause, list[Gap]]:
    """Group the gaps by cause, in the order of `CAUSES`. Claims that ran on other data or settings are left out."""
    groups: dict[Cause, list[Gap]] = {cause: [] for cause in (*CAUSES.values(), UNEXPLAINED)}
    for row in rows:
        if row.verdict in GAP_VERDICTS and row.basis == REFERENCE:
            groups[CAUSES.get(row.cause, UNEXPLAINED)].append(_gap(claims[row.id], row, by_variant))
    return {cause: gaps for cause, gaps in groups.items() if gaps}


def variant_effects(rows: Sequence[Row], by_variant: pd.DataFrame) -> list[VariantEffect]:
    """Return, for each variant that ran, the claims that it gains and loses relative to the baseline."""
    effects = []
    for variant, judged in by_variant[by_variant["verdict"] != NOT_RUN].groupby("variant", sort=False):
        verdicts = dict(zip(judged["id"], judged["verdict"], strict=True))
        gained = [row for row in rows if row.verdict in GAP_VERDICTS and verdicts.get(row.id) == REPRODUCED]
        lost = [row for row in rows if row.verdict == REPRODUCED and verdicts.get(row.id) in GAP_VERDICTS]
        effects.append(VariantEffect(str(variant), len(judged), gained, lost))
    return effects


def _gap(claim: Claim, row: Row, by_variant: pd.DataFrame) -> Gap:
    """Find the variants that reproduce one claim or, if none does, the variant that comes nearest."""
    tried = [
        result
        for result in by_variant[by_variant["id"] == row.id].to_dict("records")
        if result["verdict"] != NOT_RUN and not is_diagnostic(result["variant"])
    ]
    closed_by = [
        VariantResult(result["variant"], result["ours"])
        for result in tried
        if result["verdict"] == REPRODUCED
    ]
    nearest = None
    if not closed_by and row.ours_min is not None and row.ours_max is not None:
        least_distance = _distance_from_paper(claim, row.ours_min, row.ours_max)
        for result in tried:
            distance = _distance_from_paper(claim, result["ours_min"], result["ours_max"])
            if distance < least_distance:
                nearest, least_distance = VariantResult(result["variant"], result["ours"]), distance
    return Gap(row, len(tried), closed_by, nearest)


def _distance_from_paper(claim: Claim, least: float, greatest: float) -> float:
    """Return how far our range's ends lie from the paper's, or how far our worst value lies on the wrong side."""
    if claim.paper:
        low, high = claim.ends
        return max(abs(least - low), abs(greatest - high))
    floor, ceiling = claim.side_bounds
    return max(floor - least, greatest - ceiling, 0)
