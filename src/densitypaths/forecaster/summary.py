"""The sentences under a forecast's table, which say what it covers and how sure its width is."""

import warnings
from typing import NamedTuple

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.uncertainty import CONFIDENCE, Width, error_ratio, past_scores
from densitypaths.errors import DependenceWarning, warn
from densitypaths.forecaster.joining import Joining
from densitypaths.forecaster.limits import FEWEST_ORIGINS
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import ABSENT, Origin

_MOST_SPANS = 3  # that are described one by one
_SAMPLE = 16384  # draws, enough to find the size of error that a forecast expects
_NOTABLE = 1.2  # times too wide or too narrow, for the forecasts of single horizons
_FOLLOWS_ERRORS = "normal-scores"  # the estimator that assumes nothing about the matrix


class _Check(NamedTuple):
    """What the past errors say of one target."""

    name: str
    width: Width
    of_horizons: float  # the mean `error_ratio` of its horizons


def coverage(origin: Origin, spans: list[Span]) -> list[str]:
    shown = spans if len(spans) <= _MOST_SPANS else [spans[0], spans[-1]]
    sentences = [_covers(origin, span) for span in shown]
    if len(origin.timeline.actuals.dates):
        sentences.append(
            f"The actuals are as released by {origin.timeline.actuals.release_label(origin.release)}."
        )
    return sentences


def sureness(
    joining: Joining,
    origin: Origin,
    spans: list[Span],
    paths: Floats,
    values: Floats,
    target: Target,
) -> list[str]:
    """How far the width of the least certain target may be off. It warns if past errors contradict the copula.

    `values` (span, draw) are the targets of the copula's `paths` (horizon, draw).
    """
    paths, values = paths[:, :_SAMPLE], values[:, :_SAMPLE]
    joins_horizons = [np.count_nonzero(span.rows != ABSENT) > 1 for span in spans] & (
        np.ptp(values, axis=1) > 0
    )
    if not joins_horizons.any() or not len(origin.timeline.actuals):
        return []
    record = origin.record(joining.window)
    spans, values = [spans[position] for position in np.flatnonzero(joins_horizons)], values[joins_horizons]
    try:
        checks = _checks(target, origin, record, spans, paths, values)
    except (ValueError, ArithmeticError):  # ours, or those of the user's own function
        return ["The width was not checked: the target has no value for some of the past errors."]
    if not checks:
        lack = f"The width was not checked: fewer than {FEWEST_ORIGINS} past origins have all the target's outcomes."
        return [] if joining.is_given else [lack]
    _warn_of_contradiction(joining, checks)
    return _range_sentences(max(checks, key=lambda check: _furthest_factor(*check.width.range())))


def _checks(
    target: Target, origin: Origin, record: TrackRecord, spans: list[Span], paths: Floats, values: Floats
) -> list[_Check]:
    """Repeat each past origin's errors on this origin's marginals, and compare the targets with those drawn."""
    if not len(record):
        return []
    past_paths = origin.marginals.from_scores(past_scores(record))
    with warnings.catch_warnings(action="ignore"):  # they would speak of draws that the user never sees
        past_values = target.all_values(origin, spans, past_paths)
    if not np.isfinite(past_values).all():
        raise OverflowError
    of_horizons = np.array(
        [
            error_ratio(past[seen], drawn) if seen.any() and np.ptp(drawn) > 0 else 1.0
            for past, seen, drawn in zip(past_paths, record.observed.T, paths, strict=True)
        ]
    )
    checks = []
    for span, past, drawn in zip(spans, past_values, values, strict=True):
        rows = span.rows[span.rows != ABSENT]
        complete = record.observed[:, rows].all(axis=1)
        if len(np.unique(record.periods[complete])) >= FEWEST_ORIGINS:
            width = Width.of(past[complete], drawn, record.periods[complete], int(record.steps[rows].max()))
            checks.append(_Check(span.name, width, float(of_horizons[rows].mean())))
    return checks


def _range_sentences(check: _Check) -> list[str]:
    low, high = check.width.range()
    sentences = [
        f"Judged by the errors of {check.width.origins} past origins, the true spread of target {check.name} is "
        f"roughly {low:.2f} to {high:.2f} times as wide as shown (a {CONFIDENCE:.0%} range)."
    ]
    if (low > 1 and check.of_horizons > _NOTABLE) or (high < 1 and check.of_horizons < 1 / _NOTABLE):
        sentences.append(
            f"The forecasts of single horizons are too {'narrow' if low > 1 else 'wide'} themselves: their errors "
            f"were {check.of_horizons:.2f} times as large as they expected."
        )
    return sentences


def _warn_of_contradiction(joining: Joining, checks: list[_Check]) -> None:
    against = [check for check in checks if check.width.contradicts_matrix(check.of_horizons, len(checks))]
    if not against:
        return
    name, width, _ = max(against, key=lambda check: _furthest_factor(check.width.ratio))
    message = (
        f"Past errors contradict the dependence: those of target {name} were {width.ratio:.2f} times as large as it "
        f"implies, so its intervals are probably too {'narrow' if width.ratio > 1 else 'wide'}."
    )
    if joining.dependence != _FOLLOWS_ERRORS:
        instead = "Instead, " if joining.is_given or joining.half_life else ""
        message += f" {instead}{argument('dependence', _FOLLOWS_ERRORS)} follows those errors more closely."
    warn(message, DependenceWarning)


def _furthest_factor(*ratios: float) -> float:
    """From 1, up or down."""
    return max(max(ratio, 1 / ratio) if ratio else np.inf for ratio in ratios)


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
