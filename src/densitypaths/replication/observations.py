"""A prepared dataset, as section 6 uses it. It holds plain arrays, which are cheap to send to a worker."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError


@dataclass(frozen=True)
class Observations:
    """Series over consecutive periods, which are labelled like `1985-12` or `1993Q1`. A missing value is NaN."""

    periods: list[str]
    series: dict[str, Floats]

    @classmethod
    def read(cls, path: str | Path) -> Self:
        """Read a table under results/data, whose first column holds the periods."""
        with Path(path).open(encoding="utf-8", newline="") as file:
            period_column, *columns = zip(*csv.reader(file), strict=True)
        series = {name: np.array([float(cell or "nan") for cell in cells]) for name, *cells in columns}
        return cls(list(period_column[1:]), series)

    def position(self, period: str, setting: str) -> int:
        """Return the row of a period. `setting` names the key that gave the period, for the error if it is absent."""
        if period not in self.periods:
            raise InputError(
                f"The setting {setting} is {period}, but the data run from {self.periods[0]} to {self.periods[-1]}."
            )
        return self.periods.index(period)
