"""What is said about many series: once for all those of which it is true."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from densitypaths.errors import warn

_MOST_NAMED = 8
# What like messages differ in: quoted labels, and whatever holds a digit, such as a count, a date or a file's name.
_PARTICULARS = re.compile(r"(?<!\w)'[^']*'|\S*\d\S*")


class Remark(NamedTuple):
    series: str
    message: str
    category: type[Warning]


def merged_remarks(remarks: Sequence[Remark], total: int) -> list[tuple[str, type[Warning]]]:
    """One message for each kind of remark, in the order of their first appearance. `total` counts all series."""
    kinds: dict[tuple[str, type[Warning]], list[Remark]] = {}
    for remark in remarks:
        kinds.setdefault((_PARTICULARS.sub("#", remark.message), remark.category), []).append(remark)
    messages = []
    for (_, category), alike in kinds.items():
        names, first = list(dict.fromkeys(remark.series for remark in alike)), alike[0]
        if len(names) == 1:
            messages += [(f"Series {first.series!r}: {remark.message}", category) for remark in alike]
            continue
        who = f"All {total} series" if len(names) == total else f"Series {named(names)}"
        is_same = all(remark.message == first.message for remark in alike)
        messages.append(
            (f"{who}{'' if is_same else f', for example {first.series!r}'}: {first.message}", category)
        )
    return messages


def named(names: Sequence[str]) -> str:
    shown, more = ", ".join(map(repr, names[:_MOST_NAMED])), len(names) - _MOST_NAMED
    return f"{shown} and {more} more" if more > 0 else shown


class LastOrigin(NamedTuple):
    """These sort in time."""

    time: Any  # when its period ends
    label: str


def warn_of_older_origins(origins: Mapping[str, LastOrigin]) -> None:
    """Name every series whose forecasts stop before the others', since its target covers other periods."""
    latest = max(origins.values())
    older: dict[str, list[str]] = {}
    for series, origin in origins.items():
        if origin.time < latest.time:
            older.setdefault(origin.label, []).append(repr(series))
    if older:
        ends = "; ".join(f"{', '.join(names)} at {label}" for label, names in older.items())
        warn(
            f"The latest origin is {latest.label}, but some series stop earlier, and are forecast from there: {ends}."
        )
