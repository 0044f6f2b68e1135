"""Judge the paper's claims. One policy holds for all of them, and docs/replication.md states it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.replication.audit.claims import ABOUT, Claim
from densitypaths.replication.audit.measuring import Measured, Tables, extremes, format_range, measure
from densitypaths.replication.audit.tally import DIRECTION_ONLY, NOT_REPRODUCED, NOT_RUN, REPRODUCED

# Two standard errors of a difference, since the paper's run has as much Monte Carlo error as ours.
_STANDARD_ERRORS = 2 * np.sqrt(2)


class Judgement(NamedTuple):
    """A verdict with our number, first in words and then as numbers."""

    ours: str
    verdict: str
    note: str
    ours_min: float | None = None
    ours_max: float | None = None


def judge_all(claims: Sequence[Claim], tables: Tables) -> pd.DataFrame:
    """Return the baseline's verdicts, in the first eight columns of claims.csv."""
    rows = []
    for claim in claims:
        ours, verdict, note, *_ = judge(claim, tables)
        rows.append((claim.id, claim.section, claim.claim, claim.stated, ours, verdict, note, claim.table))
    return pd.DataFrame(rows, columns=["id", "section", "claim", "paper", "ours", "verdict", "note", "table"])


def judge(claim: Claim, tables: Tables) -> Judgement:
    """Measure one claim in these tables, and return its verdict with the rule that gave it."""
    measured = measure(claim, tables)
    ours = measured.known
    if not len(ours.values):
        return Judgement("", NOT_RUN, "Not run: these settings or data do not give the number.")
    note = _describe_rule(claim, ours)
    if left_out := len(measured.values) - len(ours.values):
        note += f" Cells with no number, left out: {left_out}."
    return Judgement(format_range(ours.values), verdict_on(claim, ours), note, *extremes(ours.values))


def verdict_on(claim: Claim, ours: Measured, about: float = ABOUT) -> str:
    """Return the verdict on our numbers. `about` is the relative allowance for the word "about"."""
    if holds(claim, ours, about).all() and _reaches_both_ends(claim, ours, about):
        return REPRODUCED
    if (
        claim.side
        and has_direction(claim, ours).all()
        and not _interval_favours_no_effect(claim, ours, about)
    ):
        return DIRECTION_ONLY
    return NOT_REPRODUCED


def holds(claim: Claim, ours: Measured, about: float = ABOUT) -> np.ndarray:
    """Return whether each value lies in the paper's widened range, or has its direction if it gives no value."""
    if not claim.paper:
        return has_direction(claim, ours)
    low, high = claim.ends
    allowance = _allowance(claim, ours, about)
    return (ours.values >= low - allowance) & (ours.values <= high + allowance)


def has_direction(claim: Claim, ours: Measured) -> np.ndarray:
    """Return whether each value is on the side that the paper states."""
    floor, ceiling = claim.side_bounds
    return (ours.values > floor) & (ours.values < ceiling)


def interval_allows_no_effect(claim: Claim, ours: Measured) -> np.ndarray:
    """Return whether each value's 95% interval reaches the side opposite to the paper's."""
    floor, ceiling = claim.side_bounds
    return (ours.low <= floor) | (ours.high >= ceiling)


def interval_excludes_paper(claim: Claim, ours: Measured, margin: float) -> np.ndarray:
    """Return whether each value's 95% interval lies outside the paper's range, widened by `margin`."""
    low, high = claim.ends
    return (ours.high < low - margin) | (ours.low > high + margin)


def _allowance(claim: Claim, ours: Measured, about: float) -> np.ndarray:
    """Return how far each value may lie outside the paper's range, allowing for Monte Carlo error."""
    return claim.margin(about) + _STANDARD_ERRORS * ours.errors


def _compares_two_ranges(claim: Claim, ours: Measured) -> bool:
    return len(claim.paper) == 2 and len(ours.values) > 1 and not claim.mean


def _reaches_both_ends(claim: Claim, ours: Measured, about: float) -> bool:
    """Check that our values span the paper's range. Values that fill only a part of it do not reproduce it."""
    if not _compares_two_ranges(claim, ours):
        return True
    low, high = claim.ends
    allowance = _allowance(claim, ours, about)
    return bool((ours.values <= low + allowance).any() and (ours.values >= high - allowance).any())


def _interval_favours_no_effect(claim: Claim, ours: Measured, about: float) -> bool:
    """Check whether an interval allows no effect and rules out the paper's. Our sign then does not count."""
    if not claim.interval:
        return False
    excludes_paper = interval_excludes_paper(claim, ours, claim.margin(about))
    return bool((interval_allows_no_effect(claim, ours) & excludes_paper).any())


def _describe_rule(claim: Claim, ours: Measured) -> str:
    """Say in words which rule gave the verdict."""
    rule = claim.side
    if claim.paper:
        low, high = claim.ends
        rule = f"within {low - claim.margin():.4g} to {high + claim.margin():.4g}"
        if ours.errors.any():
            rule += ", give or take Monte Carlo error"
    if len(ours.values) > 1:
        what = "means, one for each score," if claim.mean else "values"
        note = f"{holds(claim, ours).sum()} of {len(ours.values)} {what} are {rule}."
    else:
        note = f"The {'mean' if claim.mean else 'value'} must be {rule}."
    if _compares_two_ranges(claim, ours):
        note += f" Ours must also come within {claim.margin():.4g} of each of the paper's ends."
    if _interval_favours_no_effect(claim, ours, ABOUT):
        note += " The sign does not count, since our interval allows no effect and rules out the paper's."
    return note
