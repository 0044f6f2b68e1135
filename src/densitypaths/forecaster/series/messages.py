"""Warnings about many series, each given once for all the series that it concerns."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from densitypaths.errors import listed, warn
from densitypaths.forecaster.remarks import Remark, group_remarks
from densitypaths.forecaster.time.timeline import Origin

_MAX_SERIES_NAMED = 8


def warn_for_all_series(remarks: Sequence[Remark], total: int) -> None:
    """Give one warning for each group of similar remarks, with their code. `total` is the number of series."""
    for group in group_remarks(remarks):
        names = list(dict.fromkeys(remark.series for remark in group))
        if len(names) == 1:
            for remark in group:
                warn(f"Series {remark.series!r}: {remark.message}", remark.category, code=remark.code)
            continue
        first = group[0]
        if len(names) == total:
            subject = f"All {total} series"
        else:
            subject = f"Series {listed(names, _MAX_SERIES_NAMED, quoted=True)}"
        if any(remark.message != first.message for remark in group):
            subject += f", for example {first.series!r}"
        warn(f"{subject}: {first.message}", first.category, code=first.code)


class DatedOrigin(NamedTuple):
    """An origin's label with its date, so that origins of different calendars sort in time."""

    time: Any  # the end of the origin's period
    label: str

    @classmethod
    def of(cls, origin: Origin) -> Self:
        return cls(origin.timeline.calendar.ends(origin.period), origin.label)


def warn_if_origins_differ(origins: Mapping[str, DatedOrigin]) -> None:
    """Name every series whose forecasts stop before the others', since its target covers other periods."""
    latest = max(origins.values())
    series_by_origin: dict[str, list[str]] = {}
    for series, origin in origins.items():
        if origin.time < latest.time:
            series_by_origin.setdefault(origin.label, []).append(repr(series))
    if series_by_origin:
        ends = "; ".join(f"{', '.join(names)} at {label}" for label, names in series_by_origin.items())
        warn(
            f"The latest origin is {latest.label}, but some series stop earlier, and are forecast from there: {ends}.",
            code="series-stop-earlier",
        )
