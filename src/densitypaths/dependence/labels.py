"""Labels on the pandas objects that callers pass where the library goes by position."""

import re
from typing import Any

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn

_NUMBER = re.compile(r"^-\d+|\d+")
_ADVICE = "Marginals have no labels to match them to: sort both from the earliest to the latest."


def matrix_by_horizon(matrix: Any) -> Floats:
    """A matrix as an array whose rows and columns run from the first horizon to the last.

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


def warn_of_disorder(outcomes: Any) -> None:
    """Outcomes go with marginals by position, and with time from the first row and column to the last."""
    for axis, what in (("index", "rows"), ("columns", "columns")):
        if hasattr(outcomes, "columns") and not _in_order(labels := getattr(outcomes, axis, ())):
            warn(f"The outcomes' {what} are labelled {listed(labels)}, but are taken by position. {_ADVICE}")


def _require_in_order(labels: Any, what: str) -> None:
    if not _in_order(labels):
        raise InputError(f"{what} are labelled {listed(labels)}. {_ADVICE}")


def _in_order(labels: Any) -> bool:
    """Whether numbers, dates, or names such as h1 and 2024Q3 increase. Other names say nothing of order."""
    keys = list(labels)
    if all(isinstance(key, str) for key in keys):
        if len({_NUMBER.sub("#", key) for key in keys}) > 1:
            return True
        keys = [[int(number) for number in _NUMBER.findall(key)] for key in keys]
        if any(len(key) > 1 and key[0] < 1000 for key in keys):  # 12/2023 does not sort as it reads
            return True
    try:
        return keys == sorted(keys)
    except TypeError:
        return True
