"""A correlation matrix that the user supplies. Its labels, if it has any, say which horizon each row is for."""

import os
import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import repaired
from densitypaths.errors import InputError, warn
from densitypaths.files.opening import read_table
from densitypaths.forecaster.horizon_labels import are_default_labels, horizons_named, labels_of
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import Origin

MatrixSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame | ArrayLike
_ROUNDING = 0.005  # the largest error of an entry that is printed with two decimals
_ONE = re.compile(r"0*1([.,]0*)?")


@dataclass(frozen=True, eq=False)
class GivenMatrix:
    """A correlation matrix as the user gave it, before it is matched to the horizons of an origin."""

    name: str
    values: Floats
    rows: list[str] | None  # the labels, or None where there are none
    columns: list[str] | None

    def at(self, origin: Origin) -> Floats:
        """Return the rows and columns of this origin's horizons, as a valid correlation matrix."""
        rows, columns = self._horizons(origin)
        for horizons in (rows, columns):
            if len(lacking := np.setdiff1d(origin.horizons, horizons)):
                raise InputError(
                    f"{self.name}: is for {horizon_list(np.sort(horizons))}, but origin {origin.label} has "
                    f"{horizon_list(lacking)} too. Label its rows and columns with the forecasts' horizons."
                )
        picked = (pd.Index(horizons).get_indexer(origin.horizons) for horizons in (rows, columns))
        return self._checked(self.values[np.ix_(*picked)], origin.horizons)

    def _horizons(self, origin: Origin) -> tuple[Ints, Ints]:
        """Return the horizons of the rows and of the columns. A side without labels follows the other."""
        sides = [labels for labels in (self.rows, self.columns) if labels]
        square = self.values.shape == (len(self.values),) * 2
        named = [horizons_named(labels, origin, self.name) for labels in sides]
        if square and (found := [horizons for horizons in named if horizons is not None]):
            return found[0], found[-1]
        if square and sides:
            if sides[0] != sides[-1]:
                raise InputError(
                    f"{self.name}: its rows and columns have different labels, and they do not name horizons."
                )
            warn(
                f"{self.name}: labels such as {sides[0][0][:40]!r} name no horizon, so its order is used.",
                code="matrix-labels-ignored",
            )
        for horizons in (origin.horizons, origin.timeline.horizons):
            if self.values.shape == (len(horizons),) * 2:
                return horizons, horizons
        raise InputError(
            f"{self.name}: is {' by '.join(map(str, self.values.shape))}, but there are {len(origin.horizons)} "
            f"horizons, {origin.horizons[0]} to {origin.horizons[-1]}."
        )

    def _checked(self, matrix: Floats, horizons: Ints) -> Floats:
        """Refuse a matrix that is not a correlation matrix, and repair one whose faults rounding explains."""
        for wrong, cause in (
            (~(np.abs(matrix) <= 1 + 1e-9), "is not between -1 and 1"),
            (np.diag(np.abs(np.diagonal(matrix) - 1) > 1e-6), "is on the diagonal, and must be 1"),
            (np.abs(matrix - matrix.T) > 1e-6, "differs from the entry across the diagonal"),
        ):
            if wrong.any():
                row, column = np.argwhere(wrong)[0]
                raise InputError(
                    f"{self.name}: the entry for horizons {horizons[row]} and {horizons[column]}, "
                    f"{matrix[row, column]:g}, {cause}."
                )
        explained_by_rounding = 2 * _ROUNDING * np.sqrt(len(matrix))
        if (smallest := np.linalg.eigvalsh(matrix)[0]) < -explained_by_rounding:
            raise InputError(
                f"{self.name}: these correlations contradict each other (an eigenvalue is {smallest:.3g})."
            )
        return repaired(matrix)


def read_matrix(source: MatrixSource) -> GivenMatrix:
    """Read an array, a data frame, or a file that may have labels in its header and its first column."""
    if isinstance(source, str | os.PathLike):
        return _from_file(source)
    name, rows, columns = "The correlation matrix", None, None
    if isinstance(source, pd.DataFrame):
        if source.shape[1] == len(source) + 1:  # correlation.csv, as pandas reads it
            source = source.set_index(source.columns[0])
        rows, columns = map(labels_of, source.axes)
    try:
        return GivenMatrix(name, np.array(source, dtype=float, ndmin=2), rows, columns)
    except (TypeError, ValueError):
        raise InputError(f"{name}: must be a square array of numbers, or the path of a file.") from None


def _from_file(path: str | os.PathLike[str]) -> GivenMatrix:
    table = read_table(path)
    header_is_first_row = len(table.names) == len(table) + 1 and _ONE.fullmatch(table.names[0])
    if header_is_first_row:
        table = table.headless()
    has_row_labels = len(table.names) > len(table)
    names = table.names[1:] if has_row_labels else table.names
    values = np.column_stack([table.numbers(name) for name in names])
    rows = list(table.text(table.names[0])) if has_row_labels else None
    columns = None if header_is_first_row else names
    if not table.find("horizon"):  # correlation.csv has this column; pandas and R only number the rows
        counted_by_r = (
            columns and are_default_labels(columns) and rows == [str(n + 1) for n in range(len(table))]
        )
        rows = None if not rows or are_default_labels(rows) or counted_by_r else rows
        columns = None if not columns or are_default_labels(columns) else columns
    return GivenMatrix(os.fspath(path), values, rows, columns)
