"""Our numbers for a claim, from the tables that it names."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.replication.audit.claims import Claim

Tables = Mapping[str, pd.DataFrame]  # by their path within the results, without the suffix

# Cells that agree in these columns share their simulated samples.
_DESIGN = ["errors", "theta", "t_is", "t_r"]


class Measured(NamedTuple):
    """One entry for each cell, or for each score's mean. All are empty if the run lacks the number."""

    values: Floats
    errors: Floats  # Monte Carlo standard errors; zero where there are none
    low: Floats  # the 95% interval over the data's periods; NaN where there is none
    high: Floats
    subtracted: Floats  # what `minus` took away; zero without it

    @property
    def known(self) -> "Measured":
        """Without the cells that have no number."""
        return Measured(*(cells[~np.isnan(self.values)] for cells in self))


def measure(claim: Claim, tables: Tables) -> Measured:
    rows = tables[claim.table].query(claim.where, engine="python")
    values, errors = _values_and_errors(claim, rows)
    subtracted = np.zeros_like(values)
    if claim.minus:
        other_rows = tables[claim.minus_table or claim.table].query(claim.minus, engine="python")
        subtracted, other_errors = _values_and_errors(claim, other_rows)
        if len(subtracted) != len(values):
            return Measured(*np.empty((len(Measured._fields), 0)))
        errors = np.hypot(errors, other_errors)
    low = high = np.full_like(values, np.nan)
    if claim.interval:
        low, high = np.sort([_cells(claim, rows, end) for end in claim.interval], axis=0)
    return Measured(values - subtracted, errors, low, high, subtracted)


def value_range(values: Floats) -> str:
    """The least and the greatest, such as "1.2 to 3"; empty if there are none."""
    known = values[~np.isnan(values)]
    ends = (known.min(), known.max()) if len(known) else ()
    return " to ".join(dict.fromkeys(f"{value:.3g}" for value in ends))


def _values_and_errors(claim: Claim, rows: pd.DataFrame) -> tuple[Floats, Floats]:
    expressions = [claim.column] if isinstance(claim.column, str) else claim.column
    values = np.concatenate([_cells(claim, rows, expression) for expression in expressions])
    if not claim.se:
        return values, np.zeros_like(values)
    designs = rows.filter(_DESIGN).drop_duplicates()
    independent = len(designs) if claim.mean and designs.size else 1
    return values, np.tile(_cells(claim, rows, claim.se), len(expressions)) / np.sqrt(independent)


def _cells(claim: Claim, rows: pd.DataFrame, expression: str) -> Floats:
    if rows.empty:
        return np.empty(0)
    groups = [group for _, group in rows.groupby(claim.by)] if claim.by else [rows]
    cells = pd.concat([_evaluated(group, expression) for group in groups])
    if not claim.mean:
        return cells.to_numpy()
    # Each score has a mean of its own, so that one score cannot make up for another.
    by_score = [part for _, part in cells.groupby(rows["score"])] if "score" in rows else [cells]
    return np.array([part.mean(skipna=False) for part in by_score])


def _evaluated(rows: pd.DataFrame, expression: str) -> pd.Series:
    """A value for each row; or one, under the first row's label, if the expression sums the rows up."""
    found = rows[expression] if expression in rows else rows.eval(expression, engine="python")
    return (found if isinstance(found, pd.Series) else pd.Series(found, rows.index[:1])).astype(float)
