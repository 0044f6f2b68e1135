"""Write the caveats that say what a verdict depends on. Every number in them is computed from a table."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from densitypaths.replication.audit.claims import ABOUT, Claim
from densitypaths.replication.audit.measuring import Measured, Tables, format_range, measure
from densitypaths.replication.audit.tally import REPRODUCED, VERDICTS
from densitypaths.replication.audit.verdicts import (
    has_direction,
    holds,
    interval_allows_no_effect,
    interval_excludes_paper,
    verdict_on,
)


def caveats(claim: Claim, tables: Tables, by_variant: pd.DataFrame, by_seed: Sequence[str]) -> list[str]:
    """Return the caveats on one claim.

    `by_variant` has the claim's rows of claims_by_variant.csv that ran, and `by_seed` its verdict under each of the
    reference's seeds.
    """
    ours = measure(claim, tables).known
    if not len(ours.values):
        return []
    verdict = verdict_on(claim, ours)
    return [
        *_on_wording(claim, ours, verdict),
        *_from_remarks(claim, ours, tables),
        *_on_the_mean(claim, tables, verdict),
        *_on_the_interval(claim, ours),
        *_on_monte_carlo_error(claim, ours),
        *_on_variants(claim, by_variant, verdict),
        *_on_seeds(by_seed),
    ]


def _on_wording(claim: Claim, ours: Measured, verdict: str) -> Iterator[str]:
    if claim.wording == "hedged":
        yield "The paper hedges this sentence."
    if claim.wording == "sizeable":
        yield "The paper's words imply a sizeable effect, but only its sign can be tested."
        if claim.minus:
            yield f"The two sides of the difference are {_both_sides(ours)}."
    if claim.about and (stricter := verdict_on(claim, ours, ABOUT / 2)) != verdict:
        yield f"With half our allowance for “about”, the verdict would be “{stricter}”."


def _both_sides(ours: Measured) -> str:
    """Write the two terms of a difference, as in "9 against 6.1"."""
    return f"{format_range(ours.values + ours.subtracted)} against {format_range(ours.subtracted)}"


def _from_remarks(claim: Claim, ours: Measured, tables: Tables) -> Iterator[str]:
    for remark in claim.remarks:
        check = claim.for_remark(remark)
        if check.table not in tables:  # a table that the reference lacks
            continue
        found = measure(check, tables).known
        if not len(found.values):
            continue
        if remark.if_sign_changes and has_direction(claim, found).all() == has_direction(claim, ours).all():
            continue
        yield remark.says.format(
            ours=format_range(found.values),
            sides=_both_sides(found),
            held=holds(check, found).sum(),
            cells=len(found.values),
        )


def _on_the_mean(claim: Claim, tables: Tables, verdict: str) -> Iterator[str]:
    if claim.mean and verdict == REPRODUCED:
        each_cell = claim.model_copy(update={"mean": False})
        held = holds(each_cell, measure(each_cell, tables).known)
        if not held.all():
            yield f"It holds on average, and in {held.sum()} of {len(held)} cells."


def _on_the_interval(claim: Claim, ours: Measured) -> Iterator[str]:
    interval = format_range(np.concatenate([ours.low, ours.high]))
    if not interval:
        return
    if not interval_excludes_paper(claim, ours, margin=0).any():
        relation = "includes"
    elif not interval_excludes_paper(claim, ours, claim.margin()).any():
        relation = "comes within our allowance of"
    else:
        relation = "excludes"
    yield f"Our 95% interval, {interval}, {relation} the paper's value."
    if interval_allows_no_effect(claim, ours).any():
        yield "The sign is within its sampling error."


def _on_monte_carlo_error(claim: Claim, ours: Measured) -> Iterator[str]:
    if not claim.side:
        return
    floor, ceiling = claim.side_bounds
    distance_to_bound = np.minimum(np.abs(ours.values - floor), np.abs(ours.values - ceiling))
    if uncertain := np.sum(distance_to_bound < 2 * ours.errors):
        share = f" in {uncertain} of {len(ours.values)} values" if len(ours.values) > 1 else ""
        yield f"The sign is within two Monte Carlo errors{share}."


def _on_variants(claim: Claim, by_variant: pd.DataFrame, verdict: str) -> Iterator[str]:
    worse_verdicts = VERDICTS[VERDICTS.index(verdict) + 1 :]
    worse = by_variant.loc[by_variant["verdict"].isin(worse_verdicts), "variant"]
    if len(worse):
        share = f"{len(worse)} of the {len(by_variant)} variants" if len(by_variant) > 1 else "the variant"
        yield f"The verdict is worse under {share} ({', '.join(worse)})."
    if claim.paper and len(by_variant) > 1:
        yield f"The variants give {format_range(by_variant[['ours_min', 'ours_max']].to_numpy(float))}."


def _on_seeds(verdicts: Sequence[str]) -> Iterator[str]:
    if len(set(verdicts)) > 1:
        counts = [f"{verdict} under {verdicts.count(verdict)}" for verdict in dict.fromkeys(verdicts)]
        yield f"The verdict moves with the seed: of the reference's {len(verdicts)} seeds, {', '.join(counts)}."
