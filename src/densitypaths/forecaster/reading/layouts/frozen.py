"""A data frame's column `distribution`, of frozen scipy distributions. The table holds their positions."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from densitypaths.files.table import Table
from densitypaths.forecaster.reading.densities import Forecasts, Layout, Shape
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.frozen import as_marginals


@dataclass(frozen=True)
class Objects(Layout):
    objects: np.ndarray | None = None

    def with_objects(self, objects: np.ndarray | None) -> Self:
        return replace(self, objects=objects)

    def build(self, forecasts: Forecasts, shape: Shape) -> Marginals:
        if self.objects is None:
            raise forecasts.table.error("only a pandas data frame can hold a column of distributions.")
        positions = self.numbers[0][forecasts.order[forecasts.starts], 0]
        return as_marginals(self.objects[positions.astype(int)])


def recognises(table: Table) -> bool:
    return bool(table.find("distribution")) and table.holds_numbers("distribution")


def read(table: Table) -> Objects | None:
    if not recognises(table):
        return None
    return Objects(np.zeros((len(table), 1)), [table.numbers("distribution")[:, None]], ["distribution"])
