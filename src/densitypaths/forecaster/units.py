"""Signs that forecasts and actuals are not measured alike. Each gives a warning, and changes nothing."""

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.forecaster.time.releases import Growth
from densitypaths.forecaster.time.timeline import Origin, Timeline

_QUESTION = "Are forecasts and actuals on another base, or in different units?"
ONE_SD = (0.1587, 0.5, 0.8413)  # the quantiles of a Normal at its mean, and one sd to each side
_RECENT = 24  # actuals that show how far the series usually moves
_JUMP_IN_SDS, _JUMP_IN_MOVES = 6, 3
_OTHER_MAGNITUDE = 20  # a ratio of sizes; fractions against per cent give 100
_FEWEST_PITS, _NEARLY_ALL = 10, 0.95
_MOST_OUTSIDE = 0.35  # the share of outcomes beyond the 98% intervals that poor forecasts can explain
_NARROWEST_PITS = 0.4  # the range of the middle 90% of the PITs, which is 0.9 for calibrated forecasts


def doubt_the_units(line: Timeline) -> None:
    """By the PITs of all origins."""
    if not len(line.actuals) or len(pits := line.record.pits[line.record.observed]) < _FEWEST_PITS:
        return
    outside = np.mean(np.abs(pits - 0.5) > 0.49)
    are_point_masses = np.mean(pits == 0.5) >= 0.5  # which were hit exactly
    if outside > _MOST_OUTSIDE:
        look_like_levels = np.mean(pits > 0.99) > _NEARLY_ALL and not isinstance(line.actuals, Growth)
        hint = f" {argument('actuals_are_levels', True)} turns levels into rates." if look_like_levels else ""
        warn(f"{outside:.0%} of the actuals lie outside the forecasts' 98% intervals. {_QUESTION}{hint}")
    elif np.ptp(np.quantile(pits, [0.05, 0.95])) < _NARROWEST_PITS and not are_point_masses:
        warn(f"The actuals vary far less than the forecasts allow. {_QUESTION}")


def doubt_the_base(origin: Origin) -> None:
    """A target that joins actuals to forecasts is wrong if they are measured differently, and one origin shows it."""
    periods = origin.period + origin.last_known - np.arange(_RECENT)[::-1]
    recent = origin.known(periods)
    periods, recent = periods[~np.isnan(recent)], recent[~np.isnan(recent)]
    if not len(recent):
        return
    nearest = origin.marginals[:2].quantiles(ONE_SD)
    low, median, high = nearest[0]
    sd, distance = (high - low) / 2, origin.targets[0] - periods[-1]
    usual_move = np.quantile(np.abs(np.diff(recent)), 0.95) if len(recent) > 1 else 0
    if len(nearest) > 1:  # a steep path starts far from the last actual too
        usual_move = max(usual_move, abs(nearest[1, 1] - median) / (origin.horizons[1] - origin.horizons[0]))
    jump = abs(median - recent[-1])
    jumps = jump > _JUMP_IN_SDS * sd > 0 and jump > _JUMP_IN_MOVES * usual_move * distance
    size, past_size = abs(median) + sd, np.quantile(np.abs(recent), 0.25)
    dwarfs = size > _OTHER_MAGNITUDE * np.abs(recent).max() > 0 and len(recent) > 2
    is_dwarfed = past_size > _OTHER_MAGNITUDE * size > 0 and jump > _JUMP_IN_SDS * sd
    if jumps or dwarfs or is_dwarfed:
        label = origin.timeline.calendar.label
        warn(
            f"The forecast for {label(origin.targets[0])} is {median:.6g}, give or take {sd:.2g}, but "
            f"{origin.timeline.actuals.name} has {recent[-1]:.6g} for {label(periods[-1])}. {_QUESTION}"
        )
