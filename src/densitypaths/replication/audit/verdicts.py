"""Judge the paper's claims, all by the one policy of docs/replication.md."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.tally import DIRECTION_ONLY, NOT_REPRODUCED, NOT_RUN, REPRODUCED

_STANDARD_ERRORS = 2 * np.sqrt(
    2
)  # two of a difference: the paper's run has as much Monte Carlo error as ours


class Judgement(NamedTuple):
    ours: str
    verdict: str
    note: str


def judge_all(claims: Sequence[Claim], tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The baseline's verdicts: id, section, claim, paper, ours, verdict, note and table."""
    return pd.DataFrame(
        {
            "id": claim.id,
            "section": claim.section,
            "claim": claim.claim,
            "paper": claim.stated,
            **judge(claim, tables[claim.table])._asdict(),
            "table": claim.table,
        }
        for claim in claims
    )


def judge(claim: Claim, table: pd.DataFrame) -> Judgement:
    values, errors = measure(claim, table)
    known = ~np.isnan(values)
    if not known.any():
        return Judgement("", NOT_RUN, "Not run: these settings or data do not give the number.")
    values, errors = values[known], errors[known]

    floor, ceiling = claim.right_side
    on_the_right_side = (values > floor) & (values < ceiling)
    if claim.paper:
        low, high = claim.accepted
        slack = _STANDARD_ERRORS * errors
        holds = (values >= low - slack) & (values <= high + slack)
        rule = f"within {low:.4g} to {high:.4g}" + (
            ", give or take Monte Carlo error" if errors.any() else ""
        )
    else:
        holds, rule = on_the_right_side, claim.side

    if holds.all():
        verdict = REPRODUCED
    elif claim.side and on_the_right_side.all():
        verdict = DIRECTION_ONLY
    else:
        verdict = NOT_REPRODUCED

    if len(holds) > 1:
        note = f"{holds.sum()} of {len(holds)} values are {rule}."
    else:
        note = f"The {'mean' if claim.mean else 'value'} must be {rule}."
    if not known.all():
        note += f" Cells with no number, left out: {np.sum(~known)}."
    return Judgement(value_range(values), verdict, note)


def value_range(values: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{value:.3g}" for value in (values.min(), values.max())))


def measure(claim: Claim, table: pd.DataFrame) -> tuple[Floats, Floats]:
    """Our values and their Monte Carlo errors; empty if the run lacks them."""

    def cells(rows: pd.DataFrame, expression: str) -> Floats:
        column = rows[expression] if expression in rows else rows.eval(expression, engine="python")
        found = column.to_numpy(dtype=float)
        return found.mean(keepdims=True) if claim.mean and len(found) else found

    selected = table.query(claim.where, engine="python")
    values = cells(selected, claim.column)
    if claim.minus:
        others = cells(table.query(claim.minus, engine="python"), claim.column)
        values = values - others if len(others) == len(values) else values[:0]
    if not claim.se:
        return values, np.zeros_like(values)
    # Cells of one design share their samples, so only the number of designs shrinks the error of a mean.
    designs = selected.filter(["errors", "theta"]).drop_duplicates()
    independent = len(designs) if claim.mean and designs.size else 1
    return values, cells(selected, claim.se) / np.sqrt(independent)
