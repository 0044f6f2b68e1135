"""Warn of signs that the forecasts and the actuals are not measured alike. No warning here changes a result."""

from itertools import groupby

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.mismatch import evidence_of_other_units, sides_missed
from densitypaths.errors import warn
from densitypaths.files.calendars import MONTHLY_OR_QUARTERLY, MONTHS_PER_PERIOD
from densitypaths.forecaster.time.releases import Actuals, Aggregated, Growth, Published
from densitypaths.forecaster.time.timeline import ABSENT, Origin, Timeline

ONE_SD_QUANTILES = (0.1587, 0.5, 0.8413)  # of a Normal: its mean, and one standard deviation to each side
_QUESTION = "Are forecasts and actuals on another base, or in different units?"
_NEARLY_ALL = 0.95
_SUSPECT_RUN = 8  # origins in a row whose outcomes all lie to one side of the 98% intervals
_RECENT_PERIODS = 24  # the actuals that show how far the series usually moves
# A jump from the last actual to the first forecast is suspect if it exceeds both of these multiples.
_JUMP_IN_SDS, _JUMP_IN_USUAL_MOVES = 6, 3
# The forecasts' size relative to the actuals' is suspect beyond these ratios. Per cent against fractions gives 100.
_TIMES_USUAL_ACTUAL, _TIMES_LARGEST_ACTUAL, _TIMES_FORECAST = 40, 3, 20
_SEASONS_COMPARED = 3
_MIN_RATES_COMPARED = 3


def warn_if_units_differ(timeline: Timeline) -> None:
    """Warn if the PITs of all origins suggest that the forecasts and the actuals are in different units."""
    if not len(timeline.actuals):
        return
    record = timeline.record
    if evidence := evidence_of_other_units(record, [f"horizon {horizon}" for horizon in timeline.columns]):
        message = f"{evidence} {_QUESTION}"
        are_unconverted = isinstance(timeline.actuals, Published | Aggregated)
        if are_unconverted and np.mean(record.pits[record.observed] > 0.99) > _NEARLY_ALL:
            message += f" {argument('actuals_are_levels', True)} turns levels into rates."
        warn(message, code="units-differ")
    elif len(run := _longest_run_of_misses(timeline)) >= _SUSPECT_RUN:
        warn(
            f"From origin {timeline[run[0]].label} to {timeline[run[-1]].label}, every outcome lies to one side of "
            f"its forecast's 98% interval. {_QUESTION} Give the actuals with their vintages, or leave out those "
            f"origins with {argument('since')} or {argument('until')}.",
            code="run-of-misses",
        )


def warn_if_forecasts_do_not_continue_actuals(origin: Origin) -> None:
    """Warn if the first forecast jumps away from the latest actuals, or is of quite another size.

    This needs no past forecasts. It matters for a target that combines actuals with forecasts.
    """
    periods, actuals = _recent_actuals(origin)
    if not len(actuals):
        return
    lows, medians, highs = origin.marginals.quantiles(ONE_SD_QUANTILES).T
    median, sd = medians[0], (highs[0] - lows[0]) / 2
    jump = np.abs(median - actuals[-1] - _expected_moves(origin, periods[-1])).min()
    is_surprising = jump > _JUMP_IN_SDS * sd > 0

    # The usual move is a quartile, so that one crisis does not set the standard. The latest move counts too, since it
    # may be reversed at once, and so do the steps of the forecasts, since a steep path starts far from the last actual.
    past_moves = np.abs(np.diff(actuals)) / np.diff(periods)
    plausible_moves = list(np.abs(np.diff(medians)) / np.diff(origin.horizons))
    if len(past_moves):
        plausible_moves += [np.quantile(past_moves, 0.75), past_moves[-1]]
    largest_plausible_jump = (origin.targets[0] - periods[-1]) * max(plausible_moves, default=np.inf)
    jumps = is_surprising and jump > _JUMP_IN_USUAL_MOVES * largest_plausible_jump

    size = abs(median) + sd
    small, large, largest = np.quantile(np.abs(actuals), [0.25, 0.75, 1])
    is_far_larger = (
        len(actuals) > 2 and size > _TIMES_USUAL_ACTUAL * large > 0 and size > _TIMES_LARGEST_ACTUAL * largest
    )
    is_far_smaller = is_surprising and small > _TIMES_FORECAST * size
    if jumps or is_far_larger or is_far_smaller:
        label = origin.timeline.calendar.label
        warn(
            f"The forecast for {label(origin.targets[0])} is {median:.6g}, with a standard deviation of {sd:.2g}, but "
            f"{origin.timeline.actuals.name} has {actuals[-1]:.6g} for {label(periods[-1])}. {_QUESTION}",
            code="forecast-jumps-from-actuals",
        )


def warn_if_only_one_side_is_annualised(origin: Origin) -> None:
    """Warn if forecasts of growth are about 4 or 12 times the size of the recent actuals, or the other way round.

    Such a ratio arises if only one of the two is at an annual rate. It is too small for the other checks to notice.
    """
    timeline = origin.timeline
    periods, actuals = _recent_actuals(origin)
    if timeline.calendar.kind not in MONTHLY_OR_QUARTERLY or len(actuals) < _MIN_RATES_COMPARED:
        return
    per_year = 12 // MONTHS_PER_PERIOD[timeline.calendar.kind]
    # Earlier forecasts of the same periods count too. They show if growth really was that different at the time.
    cells = timeline.cells[: origin.position + 1]
    is_recent = timeline.rounds.periods[: origin.position + 1, None] + timeline.columns >= periods[0]
    forecasts = timeline.forecasts[cells[is_recent & (cells != ABSENT)]].quantiles(
        np.linspace(0.05, 0.95, 10)
    )
    if np.median(forecasts) * np.median(actuals) <= 0:
        return

    forecast_size = np.median(np.abs(forecasts))
    small, actual_size, large = np.quantile(np.abs(actuals), [0.25, 0.5, 0.75])
    # Most actuals must lie beyond the halfway point between the two conventions, on a log scale.
    if np.sqrt(per_year) * large < forecast_size < 2 * per_year * actual_size:
        annualised = "forecasts"
    elif actual_size / (2 * per_year) < forecast_size < small / np.sqrt(per_year):
        annualised = "actuals"
    else:
        return
    advice = f"State {argument('annualised', True)} if, and only if, the forecasts are at an annual rate."
    if not isinstance(timeline.actuals, Growth):  # rates computed from levels already follow that option
        advice += (
            " Convert the actuals to the same convention, or give them as levels with "
            f"{argument('actuals_are_levels', True)}."
        )
    warn(
        f"The forecasts are typically {forecast_size:.2g} in size, and the recent actuals {actual_size:.2g}. "
        f"Are only the {annualised} at an annual rate? {advice}",
        code="one-side-annualised",
    )


def warn_if_appended_actuals_jump(actuals: Actuals, source: str, periods: Ints, values: Floats) -> None:
    """Warn if values from `source`, which are about to extend the actuals, jump away from the latest actual.

    Once they are appended, they would hide a change of base from `warn_if_forecasts_do_not_continue_actuals`.
    """
    recent = actuals.periods[-_RECENT_PERIODS:]
    if len(recent) < 2 or not (later := np.flatnonzero(periods > recent[-1])).size:
        return
    first, known, label = later[periods[later].argmin()], actuals.at(recent), actuals.calendar.label
    usual_move = np.quantile(np.abs(np.diff(known)) / np.diff(recent), 0.75)
    if abs(values[first] - known[-1]) > _JUMP_IN_USUAL_MOVES * usual_move * (periods[first] - recent[-1]):
        warn(
            f"{source} has {values[first]:.6g} for {label(periods[first])}, but {actuals.name} has "
            f"{known[-1]:.6g} for {label(recent[-1])}. {_QUESTION}",
            code="appended-actuals-jump",
        )


def _recent_actuals(origin: Origin) -> tuple[Ints, Floats]:
    """Return the latest periods whose actuals were known at the origin, and those actuals, oldest first."""
    periods = origin.period + origin.last_known - np.arange(_RECENT_PERIODS)[::-1]
    actuals = origin.known(periods)
    is_known = ~np.isnan(actuals)
    return periods[is_known], actuals[is_known]


def _longest_run_of_misses(timeline: Timeline) -> list[int]:
    """Return the positions of the longest run of origins that miss at every horizon, all to the same side.

    Origins in the same period count once.
    """
    record = timeline.record
    # 1 or -1 for an origin whose outcomes all lie to that side, and 0 for any other.
    sides = np.trunc(sides_missed(record).sum(axis=1) / record.observed.sum(axis=1).clip(1))
    positions = np.unique(record.periods, return_index=True)[1].tolist()
    runs = [list(run) for side, run in groupby(positions, lambda position: sides[position]) if side]
    return max(runs, key=len, default=[])


def _expected_moves(origin: Origin, last_period: int) -> Floats:
    """Return the moves from the last actual to the first forecast that need no explanation.

    They are no move at all, and the usual move between those two points of a season.
    """
    moves = [0.0]
    for season in origin.timeline.calendar.seasons:
        lags = season * np.arange(1, _SEASONS_COMPARED + 1)
        earlier_moves = origin.known(origin.targets[0] - lags) - origin.known(last_period - lags)
        if not np.isnan(earlier_moves).all():
            moves.append(float(np.nanmedian(earlier_moves)))
    return np.array(moves)
