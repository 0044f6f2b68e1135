"""Catch the warnings of work that is repeated, for each origin or series, so that like ones are said once."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from densitypaths.errors import DensityPathsWarning

# What like messages differ in: quoted labels, and whatever holds a digit, such as a count, a date or a file's name.
_PARTICULARS = re.compile(r"(?<!\w)'[^']*'|\S*\d\S*")


class Remark(NamedTuple):
    series: str
    message: str
    category: type[Warning]


@contextmanager
def caught_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Ours are all caught, however often they recur and whatever the caller's filters say."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DensityPathsWarning)
        yield caught


def as_remarks(caught: Iterable[warnings.WarningMessage], series: str = "") -> list[Remark]:
    return [Remark(series, str(warning.message), warning.category) for warning in caught]


def alike(remarks: Iterable[Remark]) -> list[list[Remark]]:
    """Those that differ only in their particulars, in the order of their first appearance."""
    kinds: dict[tuple[str, type[Warning]], list[Remark]] = {}
    for remark in remarks:
        kinds.setdefault((_PARTICULARS.sub("#", remark.message), remark.category), []).append(remark)
    return list(kinds.values())
