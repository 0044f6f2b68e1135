"""A prepared dataset, as section 6 reads it. Plain arrays keep each worker of a job small."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError


@dataclass(frozen=True)
class Observations:
    """Series over consecutive periods, which read `1985-12` or `1993Q1`. A missing value is NaN."""

    periods: list[str]
    series: dict[str, Floats]

    @classmethod
    def read(cls, path: str | Path) -> Self:
        """From a table under results/data, whose first column holds the periods."""
        with Path(path).open(encoding="utf-8", newline="") as file:
            (_, *periods), *columns = zip(*csv.reader(file), strict=True)
        return cls(
            periods, {name: np.array([float(v or "nan") for v in values]) for name, *values in columns}
        )

    def position(self, period: str, setting: str) -> int:
        """The row of a period that the named setting gives."""
        if period not in self.periods:
            raise InputError(
                f"The setting {setting} is {period}, but the data run from {self.periods[0]} to {self.periods[-1]}."
            )
        return self.periods.index(period)
