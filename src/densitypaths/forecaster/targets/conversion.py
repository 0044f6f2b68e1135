"""Convert the actuals to the kind of number that is forecast, which only the target's options state."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import MONTH_BASED
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.rates import periods_per_year
from densitypaths.forecaster.time.releases import LATEST, Aggregated, AggregatedGrowth, Growth
from densitypaths.forecaster.time.timeline import Timeline
from densitypaths.forecaster.units import warn_if_units_differ

# For each method of aggregating growth rates, the level whose growth is the result.
_LEVEL_BY_METHOD = {"mean": "average level", "sum": "total level", "compound": "last level"}


def convert_actuals(target: Target, timeline: Timeline) -> tuple[Timeline, list[str]]:
    """Return the timeline with its actuals in the units of the forecasts, and sentences on what was done to them."""
    _check_options(target, timeline)
    units_are_unchecked = timeline.actuals_await_target
    notes: list[str] = []
    if isinstance(actuals := timeline.actuals, Aggregated):
        timeline, notes = _aggregate(target, timeline, actuals)
    if converts_levels_to_rates(target, timeline):
        timeline = replace(timeline, actuals=_growth_of_levels(target, timeline), actuals_are_levels=False)
        notes.append("The actuals are levels, and were turned into the rates that are forecast.")
    if len(timeline.bases.changes):
        notes.append(_describe_rebasing(timeline))
    if units_are_unchecked:
        warn_if_units_differ(timeline)
    return timeline, notes


def converts_levels_to_rates(target: Target, timeline: Timeline) -> bool:
    """Return whether the actuals are levels and the forecasts are rates."""
    return timeline.actuals_are_levels and target.input != "level"


def compounds_rates(target: Target, timeline: Timeline) -> bool:
    """Return whether the actuals are growth rates of shorter periods, which are compounded into longer ones."""
    are_rates = target.input == "growth" and not timeline.actuals_are_levels
    return are_rates and _aggregation_method(timeline) in _LEVEL_BY_METHOD


def aggregates_logs(target: Target, timeline: Timeline) -> bool:
    """Return whether the actuals are log levels of shorter periods, which are averaged or added up as levels."""
    are_levels = target.input == "level" or timeline.actuals_are_levels
    return bool(target.log_levels) and are_levels and _aggregation_method(timeline) in ("mean", "sum")


@dataclass(eq=False)
class _AggregatedLogs(Aggregated):
    """The log of each period's mean or total level, from the log levels of shorter periods."""

    multiple: float  # the values are this multiple of the natural log

    def at(self, periods: ArrayLike, release: ArrayLike = LATEST) -> Floats:
        parts, is_counted = self.parts(periods)
        logs = self.shorter.at(parts, np.asarray(release)[..., None]) / self.multiple
        log_total = logsumexp(np.where(is_counted, logs, -np.inf), axis=-1)
        log_count = np.log(is_counted.sum(axis=-1)) if self.how == "mean" else 0
        return self.multiple * (log_total - log_count)


def _check_options(target: Target, timeline: Timeline) -> None:
    if _aggregation_method(timeline) == "compound" and not compounds_rates(target, timeline):
        raise InputError(
            f"{_aggregating('compound')} needs {argument('input', 'growth')}, and actuals that are growth rates. "
            f"For levels, use {_aggregating('last')}."
        )
    if timeline.actuals_are_levels and target.input is None:
        raise InputError(
            f"With {argument('actuals_are_levels', True)}, state what the forecasts are with "
            f"{argument('input')}: growth or yoy."
        )
    if target.is_average_of_yoy and target.exact and not timeline.actuals_are_levels:
        raise InputError(
            f"{argument('exact', True)} needs last year's levels, which year-on-year rates do not show. "
            f"Give the actuals as levels, with {argument('actuals_are_levels', True)}."
        )


def _aggregate(target: Target, timeline: Timeline, actuals: Aggregated) -> tuple[Timeline, list[str]]:
    """Aggregate the actuals of shorter periods in the way that suits the kind of number that they are."""
    unit = timeline.calendar.unit
    if compounds_rates(target, timeline):
        return _compound(target, timeline, actuals)
    if target.log_levels and aggregates_logs(target, timeline):
        logs = _AggregatedLogs(actuals.shorter, actuals.calendar, actuals.how, target.log_levels)
        note = f"Each {unit}'s actual is the log of its {_LEVEL_BY_METHOD[actuals.how]}."
        return replace(timeline, actuals=logs), [note]
    notes = [actuals.description]
    if target.input == "growth" and not timeline.actuals_are_levels:
        warn(
            f"Each {unit}'s last actual is taken to be its growth on the {unit} before. "
            f"Growth over shorter periods needs {_aggregating('mean')}, or from end to end {_aggregating('compound')}.",
            code="last-growth-rate",
        )
    elif target.input is None and timeline.calendar.kind in MONTH_BASED:
        notes.append(f"If they are growth rates, state {argument('input', 'growth')} to compound them.")
    return timeline, notes


def _compound(target: Target, timeline: Timeline, actuals: Aggregated) -> tuple[Timeline, list[str]]:
    """Aggregate growth rates through their levels: a quarter's growth is not the mean or sum of its months' growth."""
    short, long = actuals.shorter.calendar, timeline.calendar
    if actuals.how == "sum" and target.log and not target.annualised:
        warn(
            f"Added up, log changes give the growth from one {long.unit}'s last {short.unit} to the next's. "
            f"If you forecast that, say so with {_aggregating('compound')}. "
            f"For the growth of an average or a total, use {_aggregating('mean')}.",
            code="summed-log-changes",
        )
        return timeline, [actuals.description]
    if target.annualised and short.kind not in MONTH_BASED:
        raise InputError(
            f"{actuals.name}: growth by the {short.unit} has no annual rate. "
            f"Give levels, with {argument('actuals_are_levels', True)}."
        )
    scales = [periods_per_year(each, "An annual rate") if target.annualised else 1 for each in (short, long)]
    growth = AggregatedGrowth(actuals, target.log, *scales)
    if not len(growth):
        raise InputError(
            f"{growth.name}: gives no {long.unit}'s growth, which needs rates above -100% for its {short.unit}s "
            f"and those of the {long.unit} before. If these are levels, use {argument('actuals_are_levels', True)}."
        )
    convention = ", at an annual rate" if target.annualised else ""
    advice = f"For levels, use {argument('actuals_are_levels', True)}."
    if actuals.how != "compound":
        advice = f"For growth from end to end, use {_aggregating('compound')}. {advice}"
    note = (
        f"The actuals are taken as growth on the {short.unit} before{convention}, "
        f"and compounded into the growth of each {long.unit}'s {_LEVEL_BY_METHOD[actuals.how]}."
    )
    return replace(timeline, actuals=growth), [note, advice]


def _growth_of_levels(target: Target, timeline: Timeline) -> Growth:
    is_yoy = target.input == "yoy"
    per_year = periods_per_year(timeline.calendar, "A rate over a year") if is_yoy or target.annualised else 1
    lag = per_year if is_yoy else 1
    annualising_factor = per_year if target.annualised else 1
    growth = Growth(timeline.actuals, lag, annualising_factor, target.log, target.log_levels)
    # One year of levels gives no year-on-year rate, but is all that exact annual growth needs.
    if not len(growth) and not target.is_average_of_yoy:
        raise InputError(f"{growth.name}: gives no growth rate, which needs two levels above zero.")
    return growth


def _aggregation_method(timeline: Timeline) -> str | None:
    return timeline.actuals.how if isinstance(timeline.actuals, Aggregated) else None


def _aggregating(method: str) -> str:
    return argument("aggregate_actuals", method)


def _describe_rebasing(timeline: Timeline) -> str:
    dates = listed(map(timeline.actuals.release_label, timeline.bases.changes), 3)
    latest_base = "the latest base, from which the forecasts start"
    base = latest_base if timeline.is_on_latest_base else "each origin's own base"
    return f"The actuals move to a new base on {dates}, so they were put on {base}."
