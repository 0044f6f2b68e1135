"""Compute our numbers for a claim from the tables that it names.

A cell is one number that a claim covers, such as the gain for one design, horizon and scoring rule.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.replication.audit.claims import Claim

Tables = Mapping[str, pd.DataFrame]  # by their path within the results, without the suffix

# Cells that agree in these columns come from the same simulated samples, so their errors are not independent.
_DESIGN_COLUMNS = ["errors", "theta", "t_is", "t_r"]


class Measured(NamedTuple):
    """Our numbers for a claim: one entry for each cell, or for each scoring rule if the mean is judged.

    All the arrays are empty if the run does not give the number.
    """

    values: Floats
    errors: Floats  # Monte Carlo standard errors; zero where there are none
    low: Floats  # the 95% interval for sampling error in the data; NaN where there is none
    high: Floats
    subtracted: Floats  # the values of the claim's `minus` rows; zero if it has none

    @property
    def known(self) -> "Measured":
        """The same numbers without the cells that are NaN."""
        has_number = ~np.isnan(self.values)
        return Measured(*(cells[has_number] for cells in self))


def measure(claim: Claim, tables: Tables) -> Measured:
    """Compute our numbers for a claim, with their Monte Carlo errors and intervals."""
    rows = _select(claim, tables[claim.table], claim.where)
    values, errors = _values_and_errors(claim, rows)
    subtracted = np.zeros_like(values)
    if claim.minus:
        other_rows = _select(claim, tables[claim.minus_table or claim.table], claim.minus)
        subtracted, other_errors = _values_and_errors(claim, other_rows)
        if len(subtracted) != len(values):  # as when the run leaves out one of the two designs
            return Measured(*np.empty((len(Measured._fields), 0)))
        errors = np.hypot(errors, other_errors)
    low, high = (np.broadcast_to(end, values.shape) for end in _interval(claim, rows, tables))
    return Measured(values - subtracted, errors, low, high, subtracted)


def extremes(values: Floats) -> tuple[float, float] | tuple[None, None]:
    """Return the least and the greatest value, ignoring NaN."""
    known = values[~np.isnan(values)]
    return (float(known.min()), float(known.max())) if len(known) else (None, None)


def format_range(values: Floats) -> str:
    """Write the least and the greatest value as in "1.2 to 3". Equal ends are written once."""
    ends = [f"{end:.3g}" for end in extremes(values) if end is not None]
    return " to ".join(dict.fromkeys(ends))


def _select(claim: Claim, table: pd.DataFrame, query: str) -> pd.DataFrame:
    """Return the rows that the query selects. They must belong to the variants that the claim declares."""
    rows = table.query(query, engine="python")
    # The basis of a verdict, and the runs under other seeds, rely on the key `variant`.
    if undeclared := sorted(set(rows.get("variant", ())) - claim.variants):
        raise InputError(
            f"claims.yaml, claim {claim.id}: “{query}” selects rows of the variant {undeclared[0]}."
            f" Add the key `variant: {undeclared[0]}` to the claim, or select the baseline's rows only."
        )
    return rows


def _values_and_errors(claim: Claim, rows: pd.DataFrame) -> tuple[Floats, Floats]:
    """Return the value and the Monte Carlo standard error of each cell of these rows."""
    expressions = [claim.column] if isinstance(claim.column, str) else claim.column
    values = np.concatenate([_cells(claim, rows, expression) for expression in expressions])
    if not claim.se:
        return values, np.zeros_like(values)
    errors = np.tile(_cells(claim, rows, claim.se), len(expressions))
    designs = rows.filter(_DESIGN_COLUMNS).drop_duplicates()
    if claim.mean and designs.size:
        errors /= np.sqrt(len(designs))
    return values, errors


def _interval(claim: Claim, rows: pd.DataFrame, tables: Tables) -> tuple[Floats | float, Floats | float]:
    """Return the lower and upper end of each cell's 95% interval.

    Intervals from another table cannot be matched to the cells, so every cell gets the range that covers them all.
    """
    if not claim.interval:
        return np.nan, np.nan
    if claim.interval_rows:
        rows = _select(claim, tables[claim.interval_rows.table], claim.interval_rows.where)
    low, high = np.sort([_cells(claim, rows, end) for end in claim.interval], axis=0)
    if not claim.interval_rows:
        return low, high
    return (low.min(), high.max()) if len(rows) else (np.nan, np.nan)


def _cells(claim: Claim, rows: pd.DataFrame, expression: str) -> Floats:
    """Evaluate an expression for each cell, or for each scoring rule's mean if the claim is judged on the mean."""
    if rows.empty:
        return np.empty(0)
    groups = [group for _, group in rows.groupby(claim.by)] if claim.by else [rows]
    cells = pd.concat([_evaluate(group, expression) for group in groups])
    if not claim.mean:
        return cells.to_numpy()
    # Each scoring rule has its own mean, so that one cannot make up for another.
    by_score = [part for _, part in cells.groupby(rows["score"])] if "score" in rows else [cells]
    return np.array([part.mean(skipna=False) for part in by_score])


def _evaluate(rows: pd.DataFrame, expression: str) -> pd.Series:
    """Return a value for each row. An aggregate, such as a mean, is one value with the first row's label."""
    result = rows[expression] if expression in rows else rows.eval(expression, engine="python")
    if not isinstance(result, pd.Series):
        result = pd.Series(result, rows.index[:1])
    return result.astype(float)
