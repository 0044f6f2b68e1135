"""Record the warnings of work that is repeated for each origin or series, so that similar ones are shown once."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from densitypaths.errors import DensityPathsWarning


class Remark(NamedTuple):
    """A recorded warning, in a form that can be sent from one process to another."""

    series: str  # empty if there is only one
    message: str
    category: type[Warning]
    code: str | None = None  # see `errors.warn`


@contextmanager
def caught_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Record warnings instead of showing them. This package's are all recorded, whatever the caller's filters."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DensityPathsWarning)
        yield caught


def as_remarks(caught: Iterable[warnings.WarningMessage], series: str = "") -> list[Remark]:
    """Convert the warnings that `caught_warnings` recorded for one series."""
    return [
        Remark(series, str(warning.message), warning.category, getattr(warning.message, "code", None))
        for warning in caught
    ]


def group_remarks(remarks: Iterable[Remark]) -> list[list[Remark]]:
    """Group the warnings by their code, or by their exact text if they have none, in order of first appearance."""
    groups: dict[tuple[str, type[Warning]], list[Remark]] = {}
    for remark in remarks:
        groups.setdefault((remark.code or remark.message, remark.category), []).append(remark)
    return list(groups.values())
