"""The tables of a transformation that are written only on request."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from densitypaths.forecaster.projection import Transformation, projection_of


class Events(NamedTuple):
    """The arguments of `Transformation.probability`, with any number of thresholds."""

    below: Sequence[float]
    above: Sequence[float]
    consecutive: int
    count_observed: bool | None


def draw_tables(result: Transformation) -> dict[str, pd.DataFrame]:
    long = result.draws.reset_index().melt(["method", "draw"], var_name="target")
    long.insert(0, "origin", projection_of(result).origin.label)
    return {
        "draws.csv": long[["origin", "target", "method", "draw", "value"]],
        "paths.csv": result.paths.reset_index(),
    }


def probabilities(result: Transformation, events: Events) -> pd.DataFrame:
    """Each event along the path; along the targets, if there are enough; and for each target alone."""
    projection, length, rows = projection_of(result), events.consecutive, []
    count = len(projection.names)
    if events.count_observed:
        count += projection.observed_before("targets", length - 1).count()
    runs = ["path", "targets"] if count >= max(length, 2) else ["path"]
    how_often = f" {length} times in a row" if length > 1 else " at least once"
    how_often += ", with those observed" if events.count_observed else ""
    subjects = [(over, length, how_often) for over in runs] + [(name, 1, "") for name in projection.names]
    for side, thresholds in (("below", events.below), ("above", events.above)):
        for threshold in thresholds:
            for over, run, wording in subjects:
                chances = result.probability(
                    **{side: threshold}, consecutive=run, over=over, count_observed=events.count_observed
                )
                event = f"{side} {threshold:g}{wording}"
                rows += [(projection.origin.label, over, event, *cell) for cell in chances.items()]
    return projection.naming_given(
        pd.DataFrame(rows, columns=["origin", "target", "event", "method", "probability"])
    )
