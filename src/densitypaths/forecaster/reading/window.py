"""The origins that `since` and `until` leave in."""

from dataclasses import dataclass

import numpy as np

from densitypaths.errors import InputError
from densitypaths.files.dates import read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.time_columns import vintage_column
from densitypaths.forecaster.time.periods import read_range, read_stretch
from densitypaths.forecaster.time.rounds import Rounds


@dataclass(frozen=True)
class Window:
    since: str | None = None
    until: str | None = None

    def holds(self, rounds: Rounds, table: Table) -> np.ndarray:
        """Which of the rounds. A date stands for the whole period in which it lies."""
        first, last, example = rounds.numbers[0], rounds.numbers[-1], rounds.label(-1)
        if self.since is not None:
            first = read_range(self.since, rounds.calendar, "first origin", example)[0]
        if self.until is not None:
            last = read_range(self.until, rounds.calendar, "last origin", example)[1]
        if not (inside := (first <= rounds.numbers) & (rounds.numbers <= last)).any():
            raise table.error(
                f"no origin lies between {' and '.join(rounds.calendar.labels([first, last]))}."
            )
        return inside

    def rows(self, table: Table, date_order: str | None) -> Table:
        """Without the rows whose origin plainly lies outside, whatever else they hold. All, if that leaves none."""
        column = table.find(*columns.ORIGIN) or vintage_column(table)
        if column is None or self == Window():
            return table
        codes, texts = table.labels(column)
        if date_order or None in map(_stretch, texts):  # the column as a whole may show what 01/02/2030 is
            try:
                if (dates := read_dates(table, column, date_order)).unit == "D":
                    texts = list(map(str, dates.moments.astype("datetime64[D]")))
            except InputError:
                pass
        inside = np.array([self._may_hold(text) for text in texts])
        return table.take(inside[codes]) if inside.any() else table

    def _may_hold(self, text: str) -> bool:
        own, since, until = map(_stretch, (text, self.since, self.until))
        return not own or not ((since and own[1] < since[0]) or (until and own[0] > until[1]))


def _stretch(text: object) -> tuple[np.datetime64, np.datetime64] | None:
    """A whole number that is no date counts periods."""
    if (stretch := read_stretch(text)) or not (str(text).isdecimal() and len(str(text)) < 10):
        return stretch
    return (np.datetime64(int(str(text)), "s"),) * 2
