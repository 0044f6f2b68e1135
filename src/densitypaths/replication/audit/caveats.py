"""What a verdict hangs on. Every number in a caveat is computed from the run, or from the reference's seeds."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from densitypaths.replication.audit.claims import ABOUT, Claim
from densitypaths.replication.audit.measuring import Measured, Tables, measure, value_range
from densitypaths.replication.audit.tally import REPRODUCED, VERDICTS, span
from densitypaths.replication.audit.verdicts import holds, interval_has_no_effect, verdict_on

_STANDARD_ERRORS = 2


def caveat(claim: Claim, tables: Tables, variants: pd.DataFrame, seeds: Sequence[str]) -> str:
    """`variants` has the claim's rows of claims_by_variant.csv that ran, and `seeds` its verdict under each seed."""
    ours = measure(claim, tables).known
    if not len(ours.values):
        return ""
    verdict = verdict_on(claim, ours)
    sentences = [
        *_wording(claim, ours, verdict),
        *_remarks(claim, tables),
        *_cells_of_a_mean(claim, tables, verdict),
        *_sampling_error(claim, ours),
        *_variants(claim, variants, verdict),
        *_seeds(seeds),
    ]
    return " ".join(sentences)


def interval_of(ours: Measured) -> str:
    """From the lowest end of the cells' intervals to the highest; empty if there are none."""
    return value_range(np.concatenate([ours.low, ours.high]))


def _wording(claim: Claim, ours: Measured, verdict: str) -> Iterator[str]:
    if claim.wording == "hedged":
        yield "The paper hedges this sentence."
    if claim.wording == "sizeable":
        size = _sides(ours) if claim.minus else value_range(ours.values)
        yield f"The paper's words imply a sizeable effect, but only its sign can be tested: ours is {size}."
    if claim.about and (stricter := verdict_on(claim, ours, ABOUT / 2)) != verdict:
        yield f"With half our allowance for “about”, the verdict would be “{stricter}”."


def _sides(ours: Measured) -> str:
    return f"{value_range(ours.values + ours.subtracted)} against {value_range(ours.subtracted)}"


def _remarks(claim: Claim, tables: Tables) -> Iterator[str]:
    for remark in claim.remarks:
        check = claim.as_in(remark)
        found = measure(check, tables).known
        if cells := len(found.values):
            held = holds(check, found).sum()
            yield remark.says.format(
                ours=value_range(found.values), sides=_sides(found), held=held, cells=cells
            )


def _cells_of_a_mean(claim: Claim, tables: Tables, verdict: str) -> Iterator[str]:
    if claim.mean and verdict == REPRODUCED:
        held = holds(claim, measure(claim.model_copy(update={"mean": False}), tables).known)
        if not held.all():
            yield f"It holds on average, and in {held.sum()} of {len(held)} cells."


def _sampling_error(claim: Claim, ours: Measured) -> Iterator[str]:
    if claim.interval and (interval := interval_of(ours)):
        low, high = claim.ends
        includes = ((ours.low <= high) & (ours.high >= low)).all()
        yield f"Our 95% interval, {interval}, {'includes' if includes else 'excludes'} the paper's value."
        if interval_has_no_effect(claim, ours).any():
            yield "The sign is within its sampling error."
    if claim.side and ours.errors.any():
        floor, ceiling = claim.right_side
        from_the_bound = np.minimum(np.abs(ours.values - floor), np.abs(ours.values - ceiling))
        if unsure := np.sum(from_the_bound < _STANDARD_ERRORS * ours.errors):
            share = f" in {unsure} of {len(ours.values)} values" if len(ours.values) > 1 else ""
            yield f"The sign is within two Monte Carlo errors{share}."


def _variants(claim: Claim, variants: pd.DataFrame, verdict: str) -> Iterator[str]:
    worse = variants[variants["verdict"].map(VERDICTS.index) > VERDICTS.index(verdict)]
    if len(worse):
        share = f"{len(worse)} of the {len(variants)} variants" if len(variants) > 1 else "the variant"
        yield f"The verdict is worse under {share} ({', '.join(worse['variant'])})."
    if claim.paper and len(variants) > 1:
        yield f"The variants give {value_range(np.array([span(ours) for ours in variants['ours']]))}."


def _seeds(verdicts: Sequence[str]) -> Iterator[str]:
    if len(set(verdicts)) > 1:
        counts = ", ".join(
            f"{verdict} under {verdicts.count(verdict)}" for verdict in dict.fromkeys(verdicts)
        )
        yield f"The verdict moves with the seed: of the reference's {len(verdicts)} seeds, {counts}."
