"""Warnings about many series, each given once for all the series that it concerns."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self

from densitypaths.errors import listed, warn
from densitypaths.forecaster.remarks import Remark, alike
from densitypaths.forecaster.time.timeline import Origin

_MAX_SERIES_NAMED = 8


def warn_for_all_series(remarks: Sequence[Remark], total: int) -> None:
    """Give one warning for each group of similar remarks, with their code. `total` is the number of series."""
    for message, example in _merged(remarks, total):
        warn(message, example.category, code=example.code)


def merged_remarks(remarks: Sequence[Remark], total: int) -> list[tuple[str, type[Warning]]]:
    """Return the message and category of each warning that `warn_for_all_series` gives."""
    return [(message, example.category) for message, example in _merged(remarks, total)]


def _merged(remarks: Sequence[Remark], total: int) -> Iterator[tuple[str, Remark]]:
    """Yield each merged message, with the remark that it quotes."""
    for group in alike(remarks):
        names = list(dict.fromkeys(remark.series for remark in group))
        if len(names) == 1:
            yield from ((f"Series {remark.series!r}: {remark.message}", remark) for remark in group)
            continue
        first = group[0]
        if len(names) == total:
            subject = f"All {total} series"
        else:
            subject = f"Series {listed(names, _MAX_SERIES_NAMED, quoted=True)}"
        if any(remark.message != first.message for remark in group):
            subject += f", for example {first.series!r}"
        yield f"{subject}: {first.message}", first


class DatedOrigin(NamedTuple):
    """An origin's label with its date, so that origins of different calendars sort in time."""

    time: Any  # the end of the origin's period
    label: str

    @classmethod
    def of(cls, origin: Origin) -> Self:
        return cls(origin.timeline.calendar.ends(origin.period), origin.label)


def warn_of_older_origins(origins: Mapping[str, DatedOrigin]) -> None:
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
