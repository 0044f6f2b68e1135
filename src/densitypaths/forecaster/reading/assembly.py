"""Assemble the timeline of one series from its panel and its actuals, and check the two against each other."""

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.calendars import MONTH_BASED, Frequency
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.placement import Placement
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.outcomes import vintages
from densitypaths.forecaster.reading.panel import Panel
from densitypaths.forecaster.reading.report import Findings
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.releases import Actuals
from densitypaths.forecaster.time.timeline import ABSENT, Timeline
from densitypaths.forecaster.units import warn_if_units_differ
from densitypaths.marginals.base import Marginals

_RECENT_ACTUALS = 12


def assemble_timeline(
    panel: Panel,
    marginals: Marginals,
    placement: Placement,
    actuals: Actuals,
    options: Options,
    findings: Findings,
) -> Timeline:
    """Return the timeline, which has no name yet, and record its origins, releases and values."""
    calendar, rounds = placement.calendar, panel.rounds
    columns, column_of = np.unique(panel.horizons, return_inverse=True)
    cells = np.full((len(rounds), len(columns)), ABSENT)
    cells[panel.forecasts.origin_of, column_of] = np.arange(len(column_of))
    # The origin's own period counts as known, unless it is forecast, or several rounds lie in the middle of it.
    if rounds.calendar == calendar:
        # This is horizon 0, unless a change of the clocks has moved the origin.
        own_period = np.minimum(rounds.numbers - rounds.periods, 0)
    else:
        own_period = np.where(rounds.reach_end_of_period(calendar), 0, -1)
    last_known = np.minimum(panel.earliest - 1, own_period)
    after_release = vintages.dated_after_own_release(rounds, last_known, actuals)
    timeline = Timeline(
        series="",
        calendar=calendar,
        rounds=after_release,
        columns=columns,
        cells=cells,
        spare=int(np.searchsorted(columns, panel.first_used)),
        forecasts=marginals,
        last_known=last_known,
        actuals=actuals,
        error=panel.forecasts.error,
        outcome_release=vintages.read_outcome_release(options.release, actuals),
        actuals_are_levels=bool(options.actuals_are_levels),
        renumbering=placement.renumbering,
        horizon_shift=placement.shift,
    )

    span = (
        f"{len(rounds)} from {rounds.label(0)} to {rounds.label(-1)}" if len(rounds) > 1 else rounds.label(0)
    )
    findings.add("Origins", f"{span}, with {horizon_list(timeline.horizons)}")
    if len(actuals.dates):
        vintages.record_releases(timeline.outcome_release, actuals, options, findings)
    if (after_release.made != rounds.made).any():
        text = "An origin sees the release named for its own period, if its forecasts build on that release"
        findings.add("Actuals", text, DecidedBy.CONVENTION)
    _record_values(timeline, options, findings)
    _warn_if_period_is_unfinished(timeline, placement)
    return timeline


def warn_if_actuals_do_not_fit(timeline: Timeline, options: Options) -> None:
    """Warn if the actuals seem to be in other units than the forecasts, or take values that the user has ruled out."""
    if timeline.actuals_await_target:
        return
    warn_if_units_differ(timeline)
    actuals, (lower, upper) = timeline.actuals, options.bounds
    values = actuals.at(actuals.periods)
    for code, cause, is_wrong in (
        ("actual-below-bound", f"lies below {argument('lower_bound', options.lower_bound)}", values < lower),
        ("actual-above-bound", f"lies above {argument('upper_bound', options.upper_bound)}", values > upper),
        (
            "actual-not-whole",
            f"is not whole, despite {argument('whole_numbers', True)}",
            (values % 1 != 0) & bool(options.whole_numbers),
        ),
    ):
        if is_wrong.any():
            period = actuals.calendar.label(actuals.periods[is_wrong][-1])
            warn(
                f"{actuals.name}: the actual {values[is_wrong][-1]:.10g} for {period} {cause}, so no forecast "
                f"allows for it. This holds for {is_wrong.sum()} of {len(values)} actuals.",
                code=code,
            )


def _record_values(timeline: Timeline, options: Options, findings: Findings) -> None:
    """Record the size of the latest forecasts and actuals, so that the user can see whether their units agree."""

    def extent(values: np.ndarray) -> str:
        low, high = (
            f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}" for value in (values.min(), values.max())
        )
        return low if low == high else f"{low} to {high}"

    actuals, text = timeline.actuals, f"Latest medians {extent(timeline[-1].marginals.ppf(0.5))}"
    if not len(actuals):
        findings.add("Values", f"{text}; no actuals")
        return
    text += f"; latest actuals {extent(actuals.at(actuals.periods[-_RECENT_ACTUALS:]))}"
    if options.aggregate_actuals and timeline.actuals_await_target:
        text += f" after {argument('aggregate_actuals', options.aggregate_actuals)}"
    if options.actuals_are_levels:
        findings.add("Values", f"{text}, which are levels", DecidedBy.USER)
    else:
        findings.add(
            "Values", f"{text}, in the same units", DecidedBy.CONVENTION, argument("actuals_are_levels", True)
        )


def _warn_if_period_is_unfinished(timeline: Timeline, placement: Placement) -> None:
    """Warn if an origin lies inside a period that it does not forecast, so that the period counts as known."""
    origins, calendar, actuals = placement.timing.origins, timeline.calendar, timeline.actuals
    if origins is None or calendar.kind not in MONTH_BASED or not len(actuals) or len(actuals.dates):
        return
    are_first_days = (origins.moments == calendar.starts(origins.periods(calendar))).all()
    if are_first_days and origins.unit not in (calendar.kind, Frequency.QUARTERLY):
        return  # the first day or month names the period
    is_open = (timeline.last_known == 0) & ~timeline.rounds.reach_end_of_period(calendar)
    if is_open.any():
        period = calendar.label(timeline.rounds.periods[is_open][-1])
        warn(
            f"An origin lies inside {period} and does not forecast it, so that {calendar.unit}'s actual is taken to "
            "be known there. If it was not, add its forecast, or give actuals with a column release_date.",
            code="open-period",
        )
