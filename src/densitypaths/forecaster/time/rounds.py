"""When the forecasts were made."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import Calendar, Moments
from densitypaths.forecaster.time.periods import read_period, read_range


@dataclass(frozen=True, eq=False)
class Rounds:
    """Distinct origins in order. Quarterly rounds with annual targets go by their quarters, and lie in years."""

    calendar: Calendar  # the one that they go by: the targets', or a finer one if some share a period
    numbers: Ints  # in that calendar
    periods: Ints  # in the targets' calendar
    made: Moments  # the last second at which each may have been made
    name_periods: bool  # whether they stand for whole periods, such as 2030Q4, and not for days
    is_inferred: bool = False  # the table names no origin, and is taken for one forecast
    in_decimal_years: bool = False  # so that 2030 is the first period of that year

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, positions: Ints) -> Self:
        return replace(
            self, numbers=self.numbers[positions], periods=self.periods[positions], made=self.made[positions]
        )

    def label(self, position: int | np.integer) -> str:
        return self.calendar.label(self.numbers[position])

    @cached_property
    def index(self) -> pd.Index:
        return self.calendar.index(self.numbers)

    def fill(self, calendar: Calendar) -> np.ndarray:
        """Whether each runs to the end of its period in the targets' calendar."""
        return self.made >= calendar.ends(self.periods)

    def find(self, origin: object) -> int:
        asked = origin, self.calendar, "origin", self.label(-1)
        number = read_range(*asked)[0] if self.in_decimal_years else read_period(*asked)
        if not len(found := np.flatnonzero(self.numbers == number)):
            if self.is_inferred:
                raise InputError(
                    f"The forecasts name no origin, which was taken to be {self.label(0)}. "
                    f"State another with {argument('last_observed', self.calendar.label(number))}."
                )
            raise InputError(
                f"No forecast has the origin {origin}; origins run from {self.label(0)} to {self.label(-1)}."
            )
        return int(found[0])
