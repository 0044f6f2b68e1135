"""The probability that the forecast periods or the targets cross a threshold, once or several times in a row."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, listed, warn
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.simulation import Simulation
from densitypaths.forecaster.targets.wording import capitalised, forecast_noun, target_noun
from densitypaths.forecaster.time.periods import horizon_list

PATH, TARGETS = "path", "targets"
LONGEST_RUN = 1000  # if a run may begin among the actuals, the number of horizons does not limit its length


@dataclass(frozen=True)
class Event:
    """The arguments of `Transformation.probability`."""

    side: str  # "below" or "above"
    threshold: float
    consecutive: int
    over: str  # PATH, TARGETS or the name of one target
    count_observed: bool | None

    @property
    def condition(self) -> str:
        return f"{self.side} {self.threshold:.10g}"

    def holds_for(self, values: Floats) -> np.ndarray:
        return values < self.threshold if self.side == "below" else values > self.threshold


def event_probability(simulation: Simulation, event: Event) -> dict[str, float]:
    """Return the share of each method's draws in which the event happens."""
    if event.over not in (PATH, TARGETS, *simulation.names):
        raise InputError(
            f"{argument('over')} must be path, targets or one of {', '.join(simulation.names)}, not {event.over!r}."
        )
    length, positions = event.consecutive, _positions(simulation, event.over)
    may_begin_earlier = event.count_observed and event.over in (PATH, TARGETS)
    longest = LONGEST_RUN if may_begin_earlier else len(positions)
    if not 1 <= length <= longest:
        raise InputError(f"The number of periods in a row must lie between 1 and {longest}, not {length}.")

    observed = _observed_run(simulation, event)
    positions = np.r_[positions[0] - np.arange(observed, 0, -1), positions]
    if len(positions) < length:
        return dict.fromkeys(METHODS, 0.0)
    has_no_gap = np.ptp(sliding_window_view(positions, length), axis=1) == length - 1
    if not has_no_gap.any():
        if event.over == TARGETS and simulation.target.is_per_long_period:
            raise InputError(f"No {length} of the targets {listed(simulation.names)} lie in a row.")
        raise InputError(f"No {length} of the {horizon_list(positions)} lie in a row.")

    probabilities = {}
    for method in METHODS:
        holds = event.holds_for(_draws(simulation, event.over, method))  # (period, draw)
        holds = np.pad(holds, ((observed, 0), (0, 0)), constant_values=True)
        completes_run = sliding_window_view(holds, length, axis=0)[has_no_gap].all(axis=-1)  # (window, draw)
        probabilities[method] = float(completes_run.any(axis=0).mean())
    return probabilities


def describe_event(simulation: Simulation, event: Event) -> str:
    """Return the event in words, such as "Annual growth is below 0 in 2025"."""
    target, calendar = simulation.target, simulation.origin.timeline.calendar
    subject = forecast_noun(target, calendar) if event.over == PATH else target_noun(target)
    statement = f"{capitalised(subject)} is {event.condition}"
    is_over_long_periods = event.over != PATH and target.is_per_long_period
    unit = target.long_calendar.unit if is_over_long_periods else calendar.unit
    if event.over != PATH and simulation.names == [target.name]:
        return statement
    if event.over not in (PATH, TARGETS):
        return f"{statement} in {'the week to ' if unit == 'week' else ''}{event.over}"
    if event.consecutive == 1:
        return f"{statement} in at least one {unit}"
    statement += f" for {event.consecutive} {unit}s in a row"
    return f"{statement}, counting those observed" if event.count_observed else statement


def targets_are_single_periods(simulation: Simulation) -> bool:
    """Return whether the targets are just the forecast periods, as year-on-year rates are if they are forecast."""
    paths, values = simulation.paths["copula"], simulation.values["copula"]
    return paths.shape == values.shape and np.allclose(paths, values, rtol=1e-9, atol=0)


def warn_if_target_may_be_meant(simulation: Simulation, event: Event) -> None:
    """Warn that an event on the path, which is the default, is about single periods and not about the target."""
    target, names = simulation.target, simulation.names
    # A single number has no runs, and the minimum is below a threshold exactly when some period is.
    is_same_event = (target.name, event.side) in (("min", "below"), ("max", "above"))
    if names == [target.name] and (event.consecutive > 1 or is_same_event):
        return
    if targets_are_single_periods(simulation):
        return
    unit = simulation.origin.timeline.calendar.unit
    about_target = argument("over", TARGETS if event.consecutive > 1 else names[0])
    if event.consecutive > len(names):
        advice = f"Give {argument('over', PATH)} if that is meant."
    else:
        advice = (
            f"Give {about_target} to ask about the target, or {argument('over', PATH)} if {unit}s are meant."
        )
    warn(
        f'This is the probability of "{describe_event(simulation, event)}". '
        f"It is about single {unit}s, and not about {target_noun(target)}. {advice}",
        code="probability-of-single-periods",
    )


def observed_before(simulation: Simulation, over: str, count: int) -> pd.Series:
    """Return the `count` observed values that precede the path or the targets, by name, with NaN if unknown."""
    origin = simulation.origin
    if over == TARGETS:
        return simulation.target.observed_before(origin, simulation.spans[0], count)
    periods = origin.targets[0] - np.arange(count, 0, -1)
    return pd.Series(origin.known(periods), origin.timeline.calendar.labels(periods), float)


def _observed_run(simulation: Simulation, event: Event) -> int:
    """Return how many of the latest observed values count toward a run, and warn of any that are left out."""
    if event.consecutive == 1 or event.count_observed is False:
        return 0
    observed = observed_before(simulation, event.over, event.consecutive - 1)
    length = int(np.cumprod(event.holds_for(observed.to_numpy())[::-1]).sum())
    if not event.count_observed:
        if length:
            warn(
                f"{observed.index[-1]} was already {event.condition}, at {observed.iloc[-1]:.4g}, but only forecast "
                f"periods count toward the run. {argument('count_observed', True)} counts those observed too, and "
                f"{argument('count_observed', False)} keeps the default without this warning.",
                code="run-already-begun",
            )
        return 0
    if length < len(observed) and np.isnan(observed.iloc[-1 - length]):
        warn(
            f"The actuals give no value for {observed.index[-1 - length]}, so it cannot count toward the run.",
            code="run-lacks-actual",
        )
    return length


def _draws(simulation: Simulation, over: str, method: str) -> Floats:
    """Return the draws (period, draw) that are compared with the threshold."""
    if over == PATH:
        return simulation.paths[method]
    values = simulation.values[method]
    return values if over == TARGETS else values[[simulation.names.index(over)]]


def _positions(simulation: Simulation, over: str) -> Ints:
    """Number the rows of `_draws` in time, so that a gap between two of them shows."""
    if over == PATH:
        return simulation.origin.horizons
    if over == TARGETS:
        return simulation.target.positions(simulation.origin, simulation.spans)
    return np.zeros(1, np.int64)
