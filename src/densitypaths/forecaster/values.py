"""Convert the arguments of the public functions to plain numbers, or say what is wrong with them."""

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed


def as_number(value: Any, name: str) -> float:
    """Return the value as a float. `name` is the argument that the error names if it is not a finite number."""
    if not _is_finite_number(value):
        raise InputError(f"{argument(name)} must be a finite number, not {listed([repr(value)])}.")
    return float(value)


def as_whole_number(value: Any, name: str) -> int:
    """Return the value as an int. A float such as 12.0 or 1e4 is accepted."""
    if not _is_finite_number(value) or value != int(value):
        raise InputError(f"{argument(name)} must be a whole number, not {listed([repr(value)])}.")
    return int(value)


def as_numbers(values: Any, name: str) -> tuple[float, ...]:
    """Return one number or a collection of numbers as a tuple of floats. None gives an empty tuple."""
    if values is None:
        return ()
    if isinstance(values, np.ndarray):
        values = values.ravel().tolist()
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        values = [values]
    return tuple(as_number(value, name) for value in values)


def _is_finite_number(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, Decimal):
        return value.is_finite()
    return isinstance(value, numbers.Integral) or (isinstance(value, numbers.Real) and math.isfinite(value))
