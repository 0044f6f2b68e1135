"""The sentences under a forecast's table: which periods it covers, and how often its interval would have held."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.families import Copula
from densitypaths.dependence.overlap import Overlap, error_persistence
from densitypaths.dependence.past_errors import calibrated_normal_scores, past_normal_scores, replayed_paths
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.uncertainty import CONFIDENCE, COVERAGE, IntervalCount, WidthRatio
from densitypaths.errors import DensityPathsWarning, DependenceWarning, warn
from densitypaths.forecaster.copula_source import CopulaSource
from densitypaths.forecaster.limits import FEWEST_ORIGINS
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import ABSENT, Origin

_MAX_TARGETS_LISTED = 3
_MAIN_CAUSE = 2 / 3  # a cause is named alone if it explains this much of the gap in coverage
_ONE_SIDED_SHARE = 0.6  # of the outcomes on one side of their medians, from which a warning mentions it
_FEW_EFFECTIVE_ORIGINS = 4  # with fewer, one run of shocks looks the same as a bias
_UNRESTRICTED_ESTIMATOR = "normal-scores"  # it assumes no pattern in the matrix
# The target is ours or the user's own function, and may be undefined on a path that repeats a large error.
_UNDEFINED_TARGET = (ValueError, ArithmeticError)


def describe_periods(origin: Origin, spans: list[Span]) -> list[str]:
    """Return sentences that say which actuals and forecasts each target covers."""
    shown = spans if len(spans) <= _MAX_TARGETS_LISTED else [spans[0], spans[-1]]
    sentences = [_describe_periods(origin, span) for span in shown]
    if len(origin.timeline.actuals.dates):
        sentences.append(
            f"The actuals are as released by {origin.timeline.actuals.release_label(origin.release)}."
        )
    return sentences


def _describe_periods(origin: Origin, span: Span) -> str:
    observed, forecast = span.horizons[span.rows == ABSENT], span.horizons[span.rows != ABSENT]
    parts = [f"the actuals for {_name_periods(origin, observed)}"] if len(observed) else []
    noun = "forecasts" if len(forecast) > 1 else "forecast"
    parts.append(f"the {noun} for {_name_periods(origin, forecast)} ({horizon_list(forecast)})")
    return f"Target {span.name} covers {', and '.join(parts)}."


def _name_periods(origin: Origin, horizons: Ints) -> str:
    """Name the periods at these horizons, as in "2025Q1 to 2025Q4"."""
    calendar = origin.timeline.calendar
    first, last = calendar.labels(origin.period + horizons[[0, -1]])
    if first == last:
        return first
    if (np.diff(horizons) == 1).all():
        return f"{first} to {last}"
    if len(horizons) == 2:
        return f"{first} and {last}"
    return f"{len(horizons)} {calendar.unit}s from {first} to {last}"


def check_against_past_errors(
    copula_source: CopulaSource,
    copula: Copula,
    origin: Origin,
    target: Target,
    spans: list[Span],
    values: Floats,
) -> list[str]:
    """Return sentences on how many past errors fall inside each target's interval, and warn if that is clearly off.

    `values` (span, draw) holds the draws of the targets under the copula. A target that rests on a single horizon is
    not checked, since the copula plays no part in it.
    """
    candidates = [
        (span, drawn)
        for span, drawn in zip(spans, values, strict=True)
        if len(_forecast_rows(span)) > 1 and np.ptp(drawn) > 0
    ]
    if not candidates or not len(origin.timeline.actuals):
        return []
    record = origin.record(copula_source.window)
    candidates = [(span, drawn) for span, drawn in candidates if _has_enough_origins(record, span)]
    if not candidates:
        reason = f"fewer than {FEWEST_ORIGINS} past origins have all the target's outcomes"
        return [] if copula_source.is_given else [f"The interval was not checked: {reason}."]

    replay = _Replay(origin, target, record, past_normal_scores(record, copula.correlation))
    try:
        checks = replay.check(candidates)
        failed = [check for check in checks if check.count.is_clearly_off(len(checks))]
        if failed:
            _warn_of_wrong_coverage(copula_source, replay, min(failed, key=lambda check: check.count.p_value))
    except _UNDEFINED_TARGET:
        return ["The interval was not checked: the target has no value for some of the past errors."]
    return _describe_checks(checks)


@dataclass(frozen=True)
class _Check:
    """One target's draws, and how they compare with its past errors."""

    span: Span
    drawn: Floats
    overlap: Overlap
    count: IntervalCount
    width: WidthRatio


@dataclass(frozen=True)
class _Replay:
    """The errors of the past origins, ready to be repeated on the forecasts of one origin."""

    origin: Origin
    target: Target
    record: TrackRecord
    normal_scores: Floats  # (horizon, past origin)

    def check(self, candidates: list[tuple[Span, Floats]]) -> list[_Check]:
        """Compare each span's draws with the values that its past errors give."""
        paths = replayed_paths(self.origin.marginals, self.normal_scores, self.record)
        past_values = self._target_values([span for span, _ in candidates], paths)
        persistence = error_persistence(self.record, self.normal_scores)
        checks = []
        for (span, drawn), past in zip(candidates, past_values, strict=True):
            periods = self.record.periods[_is_complete(self.record, span)]
            overlap = Overlap.of(periods, int(self.record.steps[_forecast_rows(span)].max()), persistence)
            count, width = IntervalCount.of(past, drawn, overlap), WidthRatio.of(past, drawn, overlap)
            checks.append(_Check(span, drawn, overlap, count, width))
        return checks

    def gap_with_calibrated_horizons(self, check: _Check) -> float:
        """Return the gap in coverage that would remain if the forecast of each single horizon were calibrated."""
        paths = self.origin.marginals.from_scores(calibrated_normal_scores(self.normal_scores, self.record))
        (past,) = self._target_values([check.span], paths)
        return IntervalCount.of(past, check.drawn, check.overlap).gap

    def describe_horizons(self, span: Span) -> str:
        """Say how many outcomes at the span's horizons fell inside their own intervals, and name any clear bias."""
        normal_scores = self.normal_scores[np.ix_(_forecast_rows(span), _is_complete(self.record, span))]
        inside = np.mean(np.abs(normal_scores) <= ndtri((1 + COVERAGE) / 2))
        text = f"own {COVERAGE:.0%} intervals held {inside:.0%} of the outcomes"
        for side, share in (("above", np.mean(normal_scores > 0)), ("below", np.mean(normal_scores < 0))):
            if share >= _ONE_SIDED_SHARE:
                text += f", with {share:.0%} {side} their medians"
        return text

    def _target_values(self, spans: list[Span], paths: Floats) -> list[Floats]:
        """Compute each span's target on the paths of the past origins that have all its outcomes."""
        with warnings.catch_warnings(action="ignore"):  # they would be about paths that the user never sees
            values = self.target.all_values(self.origin, spans, paths)
        if not np.isfinite(values).all():
            raise OverflowError
        return [row[_is_complete(self.record, span)] for span, row in zip(spans, values, strict=True)]


def _forecast_rows(span: Span) -> Ints:
    """Return the positions, among the origin's horizons, of those that the span's target uses."""
    return span.rows[span.rows != ABSENT]


def _is_complete(record: TrackRecord, span: Span) -> np.ndarray:
    """Return, for each past origin, whether it has an outcome at every horizon of the span."""
    return np.all(record.observed[:, _forecast_rows(span)], axis=1)


def _has_enough_origins(record: TrackRecord, span: Span) -> bool:
    return len(np.unique(record.periods[_is_complete(record, span)])) >= FEWEST_ORIGINS


def _describe_checks(checks: list[_Check]) -> list[str]:
    """Give the count of each target, or of the worst among many, and then the range for the worst one's width."""
    worst = min(checks, key=lambda check: check.count.p_value)
    sentences = []
    if len(checks) > _MAX_TARGETS_LISTED:
        sentences.append(f"Of {len(checks)} targets, {worst.span.name} agrees least with its past errors.")
        checks = [worst]
    sentences += [_describe_count(check) for check in checks]
    low, high = worst.width.range()
    sentences.append(
        f"The errors of target {worst.span.name} suggest an interval roughly {low:.2f} to {high:.2f} times as wide "
        f"(a {CONFIDENCE:.0%} range)."
    )
    return sentences


def _describe_count(check: _Check) -> str:
    count = check.count
    return (
        f"The {COVERAGE:.0%} interval of target {check.span.name} would hold {count.inside} of {count.origins} "
        f"past errors ({count.share:.0%}), with {count.below} below and {count.above} above."
    )


def _warn_of_wrong_coverage(copula_source: CopulaSource, replay: _Replay, check: _Check) -> None:
    """Warn that an interval holds too few or too many past errors, and name the cause.

    The part of the gap that would remain with calibrated single horizons is put down to the dependence.
    """
    count = check.count
    share_from_dependence = replay.gap_with_calibrated_horizons(check) / count.gap
    of_horizons = replay.describe_horizons(check.span)
    category: type[Warning] = DependenceWarning
    if share_from_dependence >= _MAIN_CAUSE:
        cause = "dependence"
        explanation = f"The main cause is the dependence: the single horizons' {of_horizons}."
    elif share_from_dependence > 1 - _MAIN_CAUSE:
        cause = "both"
        explanation = f"The causes are both the dependence and the single horizons, whose {of_horizons}."
    else:
        cause, category = "horizons", DensityPathsWarning
        explanation = (
            f"The main cause is the forecasts of the single horizons, whose {of_horizons}. "
            "The copula does not repair them."
        )
    if cause != "horizons" and copula_source.dependence != _UNRESTRICTED_ESTIMATOR:
        instead = "Instead, " if copula_source.is_given or copula_source.half_life else ""
        option = argument("dependence", _UNRESTRICTED_ESTIMATOR)
        explanation += f" {instead}{option} follows the past errors more closely."
    if (effective_origins := check.overlap.effective_origins_for_sizes()) < _FEW_EFFECTIVE_ORIGINS:
        explanation += (
            f" However, these origins overlap so much that they are worth only {effective_origins:.1f} independent "
            "ones, so the cause is uncertain and may be chance."
        )

    amount, fault = ("few", "too narrow or off centre") if count.gap < 0 else ("many", "too wide")
    warn(
        f"The {COVERAGE:.0%} interval of target {check.span.name} is probably {fault}: it would hold "
        f"{count.inside} of {count.origins} past errors ({count.share:.0%}). {explanation}",
        category,
        code=f"interval-holds-too-{amount}-{cause}",
    )
