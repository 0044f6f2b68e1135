"""Points of a distribution function. The bins between them make a histogram, with an open bin beyond each end."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.layouts.entries import Batch
from densitypaths.forecaster.reading.layouts.histogram import Bins

_ROUNDING = 1e-9


class Cdf(Bins):
    entries = "points"
    how_to_close = "Give the cdf at points further out."

    def edges_and_mass(self, batch: Batch) -> tuple[Floats, Floats]:
        edges = np.pad(batch.keys, ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
        mass = np.diff(batch.numbers[0], prepend=0, append=1)
        batch.require((mass >= -_ROUNDING).all(axis=1), "the cdf falls.")
        return edges, mass.clip(0)


def read_long(table: Table, column: str) -> Cdf:
    points, probabilities = table.numbers(column), table.numbers("value")
    table.require((probabilities >= 0) & (probabilities <= 1), "the value of a cdf must lie between 0 and 1.")
    return Cdf(points[:, None], [probabilities[:, None]], [column, "value"])
