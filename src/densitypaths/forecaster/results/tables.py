"""The tables of a transformation that are written only on request: its draws and its probabilities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from densitypaths.errors import listed, warn
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.events import (
    LONGEST_RUN,
    PATH,
    TARGETS,
    Event,
    describe_event,
    event_probability,
    observed_before,
    targets_are_single_periods,
)
from densitypaths.forecaster.projection import Transformation, simulation_of
from densitypaths.forecaster.simulation import Simulation


class Questions(NamedTuple):
    """The probabilities that the command was asked for. The first four fields are its options of those names."""

    below: Sequence[float]
    above: Sequence[float]
    consecutive: int
    count_observed: bool | None
    has_target: bool  # False if the user named no target, and so asks about the path


def draw_tables(result: Transformation) -> dict[str, pd.DataFrame]:
    """Return the files draws.csv and paths.csv."""
    draws = result.draws.reset_index().melt(["method", "draw"], var_name="target")
    draws.insert(0, "origin", simulation_of(result).origin.label)
    return {
        "draws.csv": draws[["origin", "target", "method", "draw", "value"]],
        "paths.csv": result.paths.reset_index(),
    }


def probability_tables(simulation: Simulation, questions: Questions) -> tuple[pd.DataFrame, str]:
    """Return the table for probabilities.csv, and the text that the summary prints of it."""
    rows, descriptions, printed = [], [], []
    for event, is_printed in _events(simulation, questions):
        description = describe_event(simulation, event)
        probabilities = event_probability(simulation, event)
        for method in METHODS:
            rows.append(
                (simulation.origin.label, event.over, _event_code(event), method, probabilities[method])
            )
            descriptions.append(description)
        if is_printed:
            printed.append(pd.Series(probabilities, name=description))
    table = pd.DataFrame(rows, columns=["origin", "target", "event", "method", "probability"])
    text = (
        pd.DataFrame(printed).rename_axis(columns="Probability that").to_string(float_format="{:.3f}".format)
    )
    return simulation.with_given_column(table).assign(description=descriptions), text


def _events(simulation: Simulation, questions: Questions) -> Iterator[tuple[Event, bool]]:
    """Yield the events in the order of the table, each with whether the summary prints it.

    The target's events come first. The event on the path is not printed if it only repeats them, or if it compares
    levels with a threshold that is meant for their growth.
    """
    length = questions.consecutive
    has_run_of_targets = _targets_can_form_a_run(simulation, questions)
    targets_answer = has_run_of_targets or length == 1
    compares_levels = simulation.target.is_growth_of_levels
    prints_path = not (targets_answer and (compares_levels or targets_are_single_periods(simulation)))
    if compares_levels and not targets_answer:
        warn(
            f"There are not {length} targets in a row, so the run that is reported is of the levels, and not of "
            "their growth. Choose a target for shorter periods, such as quarterly.",
            code="run-of-levels",
        )

    for side, thresholds in (("below", questions.below), ("above", questions.above)):
        for threshold in thresholds:
            run = Event(side, threshold, length, TARGETS, questions.count_observed)
            on_targets = [(replace(run, over=name, consecutive=1), True) for name in simulation.names]
            if has_run_of_targets:
                on_targets.insert(0 if length > 1 else len(on_targets), (run, True))
            # A row that is not printed should not warn that its run has already begun.
            count_observed = run.count_observed if prints_path else bool(run.count_observed)
            on_path = (replace(run, over=PATH, count_observed=count_observed), prints_path)
            yield from [*on_targets, on_path] if questions.has_target else [on_path, *on_targets]


def _targets_can_form_a_run(simulation: Simulation, questions: Questions) -> bool:
    """Return whether there are several targets, and enough of them follow each other without a gap."""
    length = questions.consecutive
    positions = set(simulation.target.positions(simulation.origin, simulation.spans).tolist())
    if questions.count_observed and length > 1:
        known = observed_before(simulation, TARGETS, min(length, LONGEST_RUN) - 1).count()
        positions.update(range(min(positions) - known, min(positions)))
    if len(positions) < max(length, 2):
        return False
    if any(positions.issuperset(range(first, first + length)) for first in positions):
        return True
    warn(
        f"No {length} of the targets {listed(simulation.names)} lie in a row, so no run of them is reported.",
        code="targets-not-in-a-row",
    )
    return False


def _event_code(event: Event) -> str:
    """Return the entry of the column `event`, which leaves the subject to the column `target`."""
    code = f"{event.side} {event.threshold:g}"
    if event.over not in (PATH, TARGETS):
        return code
    code += f" {event.consecutive} times in a row" if event.consecutive > 1 else " at least once"
    return f"{code}, with those observed" if event.count_observed else code
