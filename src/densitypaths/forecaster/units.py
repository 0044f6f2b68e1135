"""Signs that forecasts and actuals are not measured alike. Each gives a warning, and changes nothing."""

from itertools import groupby

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.mismatch import sides_missed, sign_of_other_units
from densitypaths.errors import warn
from densitypaths.forecaster.time.releases import Actuals, Aggregated, Published
from densitypaths.forecaster.time.timeline import Origin, Timeline

_QUESTION = "Are forecasts and actuals on another base, or in different units?"
ONE_SD = (0.1587, 0.5, 0.8413)  # the quantiles of a Normal at its mean, and one sd to each side
_NEARLY_ALL = 0.95
_LONGEST_MISS = 8  # origins in a row with every outcome to one side of the 98% intervals
_RECENT = 24  # actuals that show how far the series usually moves
_JUMP_IN_SDS, _JUMP_IN_MOVES = 6, 3
# Ratios of sizes. Fractions against per cent give 100.
_OVER_USUAL, _OVER_LARGEST, _UNDER_USUAL = 40, 3, 20
# The periods after which a series may repeat itself: a year, a week, or for hours a day and a week.
_SEASONS = {"Q": (4,), "M": (12,), "W": (52,), "D": (7,), "B": (5,)}
_DAY_AND_WEEK = (86_400, 7 * 86_400)  # in seconds
_SEASONS_COMPARED = 3


def doubt_the_units(line: Timeline) -> None:
    """By the PITs of all origins."""
    if not len(line.actuals):
        return
    record = line.record
    if sign := sign_of_other_units(record, [f"horizon {horizon}" for horizon in line.columns]):
        are_as_read = isinstance(line.actuals, Published | Aggregated)
        look_like_levels = are_as_read and np.mean(record.pits[record.observed] > 0.99) > _NEARLY_ALL
        hint = f" {argument('actuals_are_levels', True)} turns levels into rates." if look_like_levels else ""
        warn(f"{sign} {_QUESTION}{hint}")
    elif len(missed := _longest_miss(line)) >= _LONGEST_MISS:
        warn(
            f"From origin {line[missed[0]].label} to {line[missed[-1]].label}, every outcome lies to one side of its "
            f"forecast's 98% interval. {_QUESTION} Give the actuals with their vintages, or leave out those origins "
            f"with {argument('since')} or {argument('until')}."
        )


def _longest_miss(line: Timeline) -> list[int]:
    """The longest run of origins that miss at every horizon, all to one side. Rounds in one period count once."""
    record = line.record
    sides = np.trunc(sides_missed(record).sum(axis=1) / record.observed.sum(axis=1).clip(1))
    positions = np.unique(record.periods, return_index=True)[1].tolist()
    return max(
        (list(run) for side, run in groupby(positions, sides.__getitem__) if side), key=len, default=[]
    )


def doubt_the_base(origin: Origin) -> None:
    """A target that joins actuals to forecasts is wrong if they are measured differently, and one origin shows it."""
    periods = origin.period + origin.last_known - np.arange(_RECENT)[::-1]
    recent = origin.known(periods)
    periods, recent = periods[~np.isnan(recent)], recent[~np.isnan(recent)]
    if not len(recent):
        return
    lows, medians, highs = origin.marginals.quantiles(ONE_SD).T
    median, sd = medians[0], (highs[0] - lows[0]) / 2
    jump = np.abs(median - recent[-1] - _expected_moves(origin, periods[-1])).min()
    is_surprise = jump > _JUMP_IN_SDS * sd > 0

    # A quartile, so that one crisis does not set the standard. But a large move may be undone at once,
    # and a steep path starts far from the last actual too.
    moves = np.abs(np.diff(recent)) / np.diff(periods)
    steps = np.abs(np.diff(medians)) / np.diff(origin.horizons)
    plausible = [*steps, *([np.quantile(moves, 0.75), moves[-1]] if len(moves) else [])]
    distance = origin.targets[0] - periods[-1]
    jumps = is_surprise and jump > _JUMP_IN_MOVES * distance * max(plausible, default=np.inf)

    size = abs(median) + sd
    small, large, largest = np.quantile(np.abs(recent), [0.25, 0.75, 1])
    dwarfs = size > _OVER_USUAL * large > 0 and size > _OVER_LARGEST * largest and len(recent) > 2
    is_dwarfed = is_surprise and small > _UNDER_USUAL * size
    if jumps or dwarfs or is_dwarfed:
        label = origin.timeline.calendar.label
        warn(
            f"The forecast for {label(origin.targets[0])} is {median:.6g}, give or take {sd:.2g}, but "
            f"{origin.timeline.actuals.name} has {recent[-1]:.6g} for {label(periods[-1])}. {_QUESTION}"
        )


def doubt_the_sequel(actuals: Actuals, source: str, periods: Ints, values: Floats) -> None:
    """These values are to continue the actuals. They would hide another base from `doubt_the_base`."""
    recent = actuals.periods[-_RECENT:]
    if len(recent) < 2 or not (later := np.flatnonzero(periods > recent[-1])).size:
        return
    first, known, label = later[periods[later].argmin()], actuals.at(recent), actuals.calendar.label
    usual_move = np.quantile(np.abs(np.diff(known)) / np.diff(recent), 0.75)
    if abs(values[first] - known[-1]) > _JUMP_IN_MOVES * usual_move * (periods[first] - recent[-1]):
        warn(
            f"{source} has {values[first]:.6g} for {label(periods[first])}, but {actuals.name} has "
            f"{known[-1]:.6g} for {label(recent[-1])}. {_QUESTION}"
        )


def _expected_moves(origin: Origin, last: int) -> Floats:
    """From the last actual to the first forecast: none, or the usual one between those points of a season."""
    calendar, moves = origin.timeline.calendar, [0.0]
    in_a_day_and_week = (
        [seconds // calendar.seconds for seconds in _DAY_AND_WEEK] if calendar.kind == "T" else ()
    )
    for season in _SEASONS.get(calendar.kind, in_a_day_and_week):
        lags = season * np.arange(1, _SEASONS_COMPARED + 1)
        earlier = origin.known(origin.targets[0] - lags) - origin.known(last - lags)
        if not np.isnan(earlier).all():
            moves.append(float(np.nanmedian(earlier)))
    return np.array(moves)
