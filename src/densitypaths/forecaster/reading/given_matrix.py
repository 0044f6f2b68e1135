"""A correlation matrix that the user supplies."""

import os
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import repaired
from densitypaths.errors import InputError
from densitypaths.files.tables import read_table

MatrixSource: TypeAlias = str | os.PathLike[str] | ArrayLike
_ROUNDING = 0.005  # of entries printed with two decimals


def read_matrix(source: MatrixSource, horizons: Ints) -> Floats:
    """From an array, or from a file of bare numbers or with horizons as its header and, if it likes, first column."""
    if isinstance(source, str | os.PathLike):
        name, matrix = os.fspath(source), _from_file(source, len(horizons))
    else:
        name, matrix = "The correlation matrix", np.array(source, dtype=float, ndmin=2)
    if matrix.shape != (len(horizons),) * 2:
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(
            f"{name}: is {shape}, but there are {len(horizons)} horizons, {horizons[0]} to {horizons[-1]}."
        )
    for wrong, cause in (
        (~(np.abs(matrix) <= 1 + 1e-9), "is not between -1 and 1"),
        (np.diag(np.abs(np.diagonal(matrix) - 1) > 1e-6), "is on the diagonal, and must be 1"),
        (np.abs(matrix - matrix.T) > 1e-6, "differs from its mirror image"),
    ):
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            raise InputError(
                f"{name}: the entry for horizons {horizons[row]} and {horizons[column]}, "
                f"{matrix[row, column]:g}, {cause}."
            )
    if (smallest := np.linalg.eigvalsh(matrix)[0]) < -_ROUNDING * np.sqrt(len(matrix)) * 2:
        raise InputError(
            f"{name}: these correlations contradict each other (an eigenvalue is {smallest:.3g})."
        )
    return repaired(matrix)


def _from_file(path: str | os.PathLike[str], size: int) -> Floats:
    table = read_table(path)
    corner = table.names[0].replace(",", ".")
    if len(table) == size - 1 and len(table.names) == size and corner.strip("0") in ("1", "1."):
        table = table.headless()
    return np.column_stack([table.numbers(name) for name in table.names[len(table.names) > len(table) :]])
