"""The sentences under a forecast's table, which say what it covers and how time was read."""

import numpy as np

from densitypaths.files.calendars import DAYS
from densitypaths.forecaster.aggregation import Span
from densitypaths.forecaster.periods import horizon_list
from densitypaths.forecaster.timeline import ABSENT, Origin

_MOST_SPANS = 3  # that are described one by one


def coverage(origin: Origin, spans: list[Span]) -> list[str]:
    shown = spans if len(spans) <= _MOST_SPANS else [spans[0], spans[-1]]
    sentences = [_covers(origin, span) for span in shown]
    if len(origin.timeline.actuals.dates):
        date = DAYS.label(DAYS.periods(origin.timeline.actuals.dates[origin.release]))
        sentences.append(f"The actuals are as released by {date}.")
    return sentences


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
