"""The sentences under a forecast's table, which say what it covers and how sure its width is."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import DEFAULT
from densitypaths.dependence.uncertainty import width_range
from densitypaths.forecaster.joining import Joining
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import ABSENT, Origin

_MOST_SPANS = 3  # that are described one by one
_LONG_HISTORY = 100  # paths that could be laid end to end in the outcomes; with more, the width is known well
_WORTH_SAYING = 1.05  # times the width


def coverage(origin: Origin, spans: list[Span]) -> list[str]:
    shown = spans if len(spans) <= _MOST_SPANS else [spans[0], spans[-1]]
    sentences = [_covers(origin, span) for span in shown]
    if len(origin.timeline.actuals.dates):
        sentences.append(
            f"The actuals are as released by {origin.timeline.actuals.release_label(origin.release)}."
        )
    return sentences


def sureness(joining: Joining, origin: Origin, spans: list[Span], paths: Floats, values: Floats) -> list[str]:
    """How far the width of the least certain target may be off, if the dependence rests on a short history."""
    if joining.is_given or len(origin.horizons) == 1:
        return []
    record = origin.record(joining.window)
    if len(np.unique(record.targets[record.observed])) > _LONG_HISTORY * len(origin.horizons):
        return []
    ranges = width_range(record, joining.dependence or DEFAULT, joining.half_life, paths, values)
    least_sure = int(ranges[:, 1].argmax())
    low, high = ranges[least_sure]
    if high < _WORTH_SAYING:
        return []
    return [
        f"The history is short, so the true spread of target {spans[least_sure].name} may be roughly "
        f"{low:.2f} to {high:.2f} times as wide."
    ]


def _covers(origin: Origin, span: Span) -> str:
    def stretch(horizons: np.ndarray) -> str:
        labels = origin.timeline.calendar.labels(origin.period + horizons[[0, -1]])
        if len(horizons) > 2 and (np.diff(horizons) > 1).any():
            return f"{len(horizons)} {origin.timeline.calendar.unit}s from {labels[0]} to {labels[1]}"
        return (" to " if (np.diff(horizons) == 1).all() else " and ").join(dict.fromkeys(labels))

    observed, forecast = span.horizons[span.rows == ABSENT], span.horizons[span.rows != ABSENT]
    parts = [f"the actuals for {stretch(observed)}"] if len(observed) else []
    parts.append(
        f"the forecast{'s' * (len(forecast) > 1)} for {stretch(forecast)} ({horizon_list(forecast)})"
    )
    return f"Target {span.name} covers {', and '.join(parts)}."
