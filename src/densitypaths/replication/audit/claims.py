"""Judge the paper's claims, all by the one policy of docs/replication.md."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats

Claim = Mapping[str, Any]
VERDICTS = REPRODUCED, DIRECTION_ONLY, NOT_REPRODUCED = ("reproduced", "direction only", "not reproduced")
_ABOUT = 0.2
_STANDARD_ERRORS = 2 * np.sqrt(2)  # the paper's run has as much Monte Carlo error as ours


def judge_all(claims: Sequence[Claim], tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.DataFrame([judge(claim, tables[claim["table"]]) for claim in claims])


def judge(claim: Claim, table: pd.DataFrame) -> dict[str, str]:
    side = next((word for word in ("above", "below") if word in claim), None)
    direction = f"{side} {claim[side]}" if side else ""
    stated = ("about " if claim.get("about") else "") + " to ".join(claim.get("paper", ()))
    row = {
        "id": claim["id"],
        "section": claim["section"],
        "claim": claim["claim"],
        "paper": stated or direction,
    }
    values, errors = _measure(claim, table)
    if not len(values):
        note = "Not run: these settings or data do not give the number."
        return row | {"ours": "", "verdict": NOT_REPRODUCED, "note": note, "table": claim["table"]}
    points_right = bool(side and (values > claim[side] if side == "above" else values < claim[side]).all())
    if stated:
        low, high = _bound(claim["paper"][0], claim, -1), _bound(claim["paper"][-1], claim, 1)
        slack = _STANDARD_ERRORS * errors
        holds, rule = (values >= low - slack) & (values <= high + slack), f"within {low:.4g} to {high:.4g}"
        verdict = REPRODUCED if holds.all() else DIRECTION_ONLY if points_right else NOT_REPRODUCED
        rule += ", give or take Monte Carlo error" if errors.any() else ""
    else:
        holds = values > claim[str(side)] if side == "above" else values < claim[str(side)]
        verdict, rule = REPRODUCED if points_right else NOT_REPRODUCED, direction
    subject = "The mean" if claim.get("mean") else "The value"
    note = (
        f"{holds.sum()} of {len(holds)} values are {rule}."
        if len(holds) > 1
        else f"{subject} must be {rule}."
    )
    ours = " to ".join(dict.fromkeys(f"{value:.3g}" for value in (values.min(), values.max())))
    return row | {"ours": ours, "verdict": verdict, "note": note, "table": claim["table"]}


def tally(verdicts: pd.DataFrame) -> str:
    counts = ", ".join(f"{(verdicts['verdict'] == verdict).sum()} {verdict}" for verdict in VERDICTS)
    return f"Of {len(verdicts)} claims: {counts}."


def _bound(printed: str, claim: Claim, sign: int) -> float:
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return float(printed) + sign * max(rounding, _ABOUT * abs(float(printed)) * claim.get("about", False))


def _measure(claim: Claim, table: pd.DataFrame) -> tuple[Floats, Floats]:
    """Our values and their Monte Carlo errors; empty if the run lacks them."""

    def cells(expression: str, where: str) -> Floats:
        found = table.query(where, engine="python").eval(expression, engine="python").to_numpy(dtype=float)
        return found.mean(keepdims=True) if claim.get("mean") and len(found) else found

    values = cells(claim["column"], claim["where"])
    if "minus" in claim:
        others = cells(claim["column"], claim["minus"])
        values = values - others if len(others) == len(values) else values[:0]
    if "se" not in claim:
        return values, np.zeros_like(values)
    # Cells of one design share their samples, so only the number of designs shrinks the error of a mean.
    designs = table.query(claim["where"], engine="python").filter(["errors", "theta"]).drop_duplicates()
    independent = len(designs) if claim.get("mean") and designs.size else 1
    return values, cells(claim["se"], claim["where"]) / np.sqrt(independent)
