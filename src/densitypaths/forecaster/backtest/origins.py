"""Which origins a backtest can score, and an account of the others."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.joining import Joining
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin


class Scorable(NamedTuple):
    origin: Origin
    spans: list[Span]  # those that can be forecast there
    outcomes: Floats  # one for each, and not all NaN


class Account:
    """What became of each origin. It is complete once `scorable` has run to its end."""

    def __init__(self) -> None:
        self.scored: list[str] = []  # the origins' labels
        self.left_out: Counter[str] = Counter()  # origins, by reason
        self.forecasts: Counter[str] = Counter()  # with an outcome, by distance ahead
        self.faults: list[InputError] = []  # one for each origin at which some target cannot be formed

    def scorable(self, aim: Target, joining: Joining) -> Iterator[Scorable]:
        for origin in map(aim.prepared, joining.timeline):
            if not joining.is_ready(origin):
                self.left_out["too few earlier outcomes to estimate the copula"] += 1
                continue
            spans = aim.spans(origin)
            try:
                aim.require(origin, spans)
            except InputError as fault:
                self.faults.append(fault.with_traceback(None))
                spans = [span for span in spans if span.is_complete]
            outcomes = np.array([aim.outcome(origin, span) for span in spans])
            if np.isnan(outcomes).all():
                self.left_out["no outcome to score" if spans else "no target within reach"] += 1
                continue
            self.scored.append(origin.label)
            self.forecasts.update(spans[at].ahead for at in np.flatnonzero(~np.isnan(outcomes)))
            yield Scorable(origin, spans, outcomes)

    def note(self) -> str:
        total = len(self.scored) + self.left_out.total()
        scored = f"Scored {len(self.scored)} of {total} origins, from {self.scored[0]} to {self.scored[-1]}"
        return (
            "; ".join([scored, *(f"{count} had {reason}" for reason, count in self.left_out.items())]) + "."
        )

    def warn_of_faults(self) -> None:
        if count := len(self.faults):
            origins = f"{count} origins" if count > 1 else "one origin"
            warn(f"At {origins} a target cannot be formed, and is not scored. The latest: {self.faults[-1]}")
