"""Find the horizons that the labels of a matrix or of weights stand for."""

import re

import numpy as np
import pandas as pd

from densitypaths.arrays import Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import Frequency
from densitypaths.forecaster.time.periods import read_interval
from densitypaths.forecaster.time.timeline import Origin

_HORIZON = re.compile(
    r"(?:(?:h|horizon|step|lead|t)[ _=]?)?([+-]?\d{1,9})(?:\.0*)?", re.ASCII | re.IGNORECASE
)


def labels_of(axis: pd.Index) -> list[str] | None:
    """Return the labels of an axis as text, or None if they are the row numbers that pandas makes up."""
    is_made_up = isinstance(axis, pd.RangeIndex) and (axis.start, axis.step) == (0, 1)
    return None if is_made_up else list(map(str, axis))


def are_default_labels(labels: list[str]) -> bool:
    """Return whether these are the labels that pandas or R writes where there are none: 0, 1, ... or V1, V2, ..."""
    count = len(labels)
    return labels == [str(n) for n in range(count)] or any(
        labels == [f"{letter}{n + 1}" for n in range(count)] for letter in "VX"
    )


def horizons_named(labels: list[str], origin: Origin, owner: str) -> Ints | None:
    """Return the horizon of each label, such as 1, h1 or a period that is forecast, or None if they are other labels.

    `owner` is what an error calls the matrix or the weights.
    """
    calendar = origin.timeline.calendar
    intervals = [read_interval(label, calendar) for label in labels]
    numbers = [int(match[1]) for label in labels if (match := _HORIZON.fullmatch(label.strip()))]
    has_dates = calendar.kind != Frequency.INTEGER
    are_target_numbers = set(numbers) == set(origin.targets.tolist()) != set(origin.horizons.tolist())
    if has_dates and all(intervals):
        horizons = calendar.periods([interval[0] for interval in intervals if interval]) - origin.period
    elif len(numbers) < len(labels):
        return None
    elif are_target_numbers and not has_dates:
        horizons = np.array(numbers) - origin.period
    else:
        horizons = np.array(numbers)
    if len(set(horizons.tolist())) < len(horizons):
        raise InputError(f"{owner}: two labels stand for the same horizon.")
    return horizons
