"""Check the labels of pandas arguments, since the library matches forecasts, outcomes and matrices by position."""

import re
from typing import Any

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn

_NUMBER = re.compile(r"^-\d+|\d+")
_ADVICE = "Marginals have no labels to match them to: sort both from the earliest to the latest."


def matrix_by_horizon(matrix: Any) -> Floats:
    """Return a matrix as an array whose rows and columns run from the first horizon to the last.

    A data frame's rows are matched to its columns by label. Marginals have no labels, so labels that number or date
    the horizons must be in order: the caller's marginals might be in either order.
    """
    if hasattr(matrix, "index") and hasattr(matrix, "columns") and matrix.shape[0] == matrix.shape[1]:
        rows, columns = [str(label) for label in matrix.index], [str(label) for label in matrix.columns]
        _require_in_order(matrix.columns, "The matrix's columns")
        unlabelled = [str(position) for position in range(len(rows))]
        if sorted(rows) == sorted(columns) and len(set(rows)) == len(rows):
            matrix = matrix.iloc[[rows.index(label) for label in columns]]
        elif unlabelled in (rows, columns):
            _require_in_order(matrix.index, "The matrix's rows")
        else:
            raise InputError(
                f"The matrix's rows are labelled {listed(rows)}, but its columns {listed(columns)}."
            )
    return np.asarray(matrix, dtype=float)


def warn_if_out_of_order(outcomes: Any) -> None:
    """Warn if a data frame of outcomes has rows or columns whose labels are not in time order."""
    if not hasattr(outcomes, "columns"):
        return
    for labels, what in ((getattr(outcomes, "index", ()), "rows"), (outcomes.columns, "columns")):
        if not _in_order(labels):
            warn(
                f"The outcomes' {what} are labelled {listed(labels)}, but are taken by position. {_ADVICE}",
                code=f"outcome-{what}-out-of-order",
            )


def _require_in_order(labels: Any, what: str) -> None:
    if not _in_order(labels):
        raise InputError(f"{what} are labelled {listed(labels)}. {_ADVICE}")


def _in_order(labels: Any) -> bool:
    """Return whether numbers, dates, or names such as h1 and 2024Q3 increase. Other names count as in order."""
    keys = list(labels)
    if all(isinstance(key, str) for key in keys):
        patterns = {_NUMBER.sub("#", key) for key in keys}
        if len(patterns) > 1:
            return True
        keys = [[int(number) for number in _NUMBER.findall(key)] for key in keys]
        # Dates like 12/2023 do not start with the year, so sorting their numbers would not put them in time order.
        if any(len(key) > 1 and key[0] < 1000 for key in keys):
            return True
    try:
        return keys == sorted(keys)
    except TypeError:
        return True
