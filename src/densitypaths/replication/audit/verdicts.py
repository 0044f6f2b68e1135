"""Judge the paper's claims, all by the one policy of docs/replication.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.replication.audit.claims import ABOUT, Claim
from densitypaths.replication.audit.measuring import Measured, Tables, measure, value_range
from densitypaths.replication.audit.tally import DIRECTION_ONLY, NOT_REPRODUCED, NOT_RUN, REPRODUCED

# Two standard errors of a difference: the paper's run has as much Monte Carlo error as ours.
_STANDARD_ERRORS = 2 * np.sqrt(2)


class Judgement(NamedTuple):
    ours: str
    verdict: str
    note: str


def judge_all(claims: Sequence[Claim], tables: Tables) -> pd.DataFrame:
    """The baseline's verdicts: id, section, claim, paper, ours, verdict, note and table."""
    return pd.DataFrame(
        {
            "id": claim.id,
            "section": claim.section,
            "claim": claim.claim,
            "paper": claim.stated,
            **judge(claim, tables)._asdict(),
            "table": claim.table,
        }
        for claim in claims
    )


def judge(claim: Claim, tables: Tables) -> Judgement:
    measured = measure(claim, tables)
    ours = measured.known
    if not len(ours.values):
        return Judgement("", NOT_RUN, "Not run: these settings or data do not give the number.")
    note = _note(claim, ours)
    if left_out := len(measured.values) - len(ours.values):
        note += f" Cells with no number, left out: {left_out}."
    return Judgement(value_range(ours.values), verdict_on(claim, ours), note)


def verdict_on(claim: Claim, ours: Measured, about: float = ABOUT) -> str:
    if holds(claim, ours, about).all() and _reaches_both_ends(claim, ours, about):
        return REPRODUCED
    if claim.side and _on_the_right_side(claim, ours).all() and not _speaks_for_no_effect(claim, ours, about):
        return DIRECTION_ONLY
    return NOT_REPRODUCED


def holds(claim: Claim, ours: Measured, about: float = ABOUT) -> np.ndarray:
    """For each value, whether it lies in the paper's range, or on its side if it states no value."""
    if not claim.paper:
        return _on_the_right_side(claim, ours)
    (low, high), allowance = claim.ends, _allowance(claim, ours, about)
    return (ours.values >= low - allowance) & (ours.values <= high + allowance)


def interval_has_no_effect(claim: Claim, ours: Measured) -> np.ndarray:
    """For each value, whether its interval reaches the wrong side."""
    floor, ceiling = claim.right_side
    return (ours.low <= floor) | (ours.high >= ceiling)


def _on_the_right_side(claim: Claim, ours: Measured) -> np.ndarray:
    floor, ceiling = claim.right_side
    return (ours.values > floor) & (ours.values < ceiling)


def _allowance(claim: Claim, ours: Measured, about: float) -> np.ndarray:
    return claim.margin(about) + _STANDARD_ERRORS * ours.errors


def _has_two_ends(claim: Claim, ours: Measured) -> bool:
    return len(claim.paper) == 2 and len(ours.values) > 1 and not claim.mean


def _reaches_both_ends(claim: Claim, ours: Measured, about: float) -> bool:
    """Values that fill only a part of the paper's range do not reproduce it."""
    if not _has_two_ends(claim, ours):
        return True
    (low, high), allowance = claim.ends, _allowance(claim, ours, about)
    return bool((ours.values <= low + allowance).any() and (ours.values >= high - allowance).any())


def _speaks_for_no_effect(claim: Claim, ours: Measured, about: float) -> bool:
    """An interval that allows no effect at all, and rules out the paper's, does not support its direction."""
    if not claim.interval:
        return False
    (low, high), margin = claim.ends, claim.margin(about)
    rules_out_the_paper = (ours.high < low - margin) | (ours.low > high + margin)
    return bool((interval_has_no_effect(claim, ours) & rules_out_the_paper).any())


def _note(claim: Claim, ours: Measured) -> str:
    """The rule that gave the verdict."""
    rule = claim.side
    if claim.paper:
        (low, high), margin = claim.ends, claim.margin()
        rule = f"within {low - margin:.4g} to {high + margin:.4g}"
        rule += ", give or take Monte Carlo error" if ours.errors.any() else ""
    if len(ours.values) > 1:
        what = "means, one for each score," if claim.mean else "values"
        note = f"{holds(claim, ours).sum()} of {len(ours.values)} {what} are {rule}."
    else:
        note = f"The {'mean' if claim.mean else 'value'} must be {rule}."
    if _has_two_ends(claim, ours):
        note += f" Ours must also come within {claim.margin():.4g} of each of the paper's ends."
    if _speaks_for_no_effect(claim, ours, ABOUT):
        note += " The sign does not count, since our interval allows no effect and rules out the paper's."
    return note
