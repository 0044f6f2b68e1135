"""What is said about many series: once for all those of which it is true."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from densitypaths.errors import listed, warn
from densitypaths.forecaster.remarks import Remark, alike
from densitypaths.forecaster.time.timeline import Origin

_MOST_NAMED = 8


def merged_remarks(remarks: Sequence[Remark], total: int) -> list[tuple[str, type[Warning]]]:
    """One message for each kind of remark. `total` counts all series."""
    messages = []
    for group in alike(remarks):
        names, first = list(dict.fromkeys(remark.series for remark in group)), group[0]
        if len(names) == 1:
            messages += [(f"Series {first.series!r}: {remark.message}", first.category) for remark in group]
            continue
        who = (
            f"All {total} series"
            if len(names) == total
            else f"Series {listed(names, _MOST_NAMED, quoted=True)}"
        )
        if any(remark.message != first.message for remark in group):
            who += f", for example {first.series!r}"
        messages.append((f"{who}: {first.message}", first.category))
    return messages


class DatedOrigin(NamedTuple):
    """These sort in time."""

    time: Any  # when its period ends
    label: str

    @classmethod
    def of(cls, origin: Origin) -> Self:
        return cls(origin.timeline.calendar.ends(origin.period), origin.label)


def warn_of_older_origins(origins: Mapping[str, DatedOrigin]) -> None:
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
