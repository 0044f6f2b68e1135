"""The origins of one series: when each round of forecasts was made."""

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
    """The distinct origins of a series, in order.

    Origins are labelled in the calendar of the targets, or in a finer one if several share a target period. So
    quarterly rounds of annual forecasts have quarters as their `numbers`, and years as their `periods`.
    """

    calendar: Calendar  # the one in which the origins are labelled
    numbers: Ints  # each origin's period in that calendar
    periods: Ints  # each origin's period in the calendar of the targets
    made: Moments  # the last second at which each may have been made
    are_periods: bool  # whether they stand for whole periods, such as 2030Q4, and not for days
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

    def reach_end_of_period(self, calendar: Calendar) -> np.ndarray:
        """Return whether each origin lasts until the end of its period in `calendar`, which is the targets'."""
        return self.made >= calendar.ends(self.periods)

    def find(self, origin: object) -> int:
        """Return the position of the origin that the user named."""
        if self.in_decimal_years:
            number, _ = read_range(origin, self.calendar, "origin", example=self.label(-1))
        else:
            number = read_period(origin, self.calendar, "origin", example=self.label(-1))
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
