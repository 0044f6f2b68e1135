"""Select the origins that a backtest can score, and record why the others are left out."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.copula_source import CopulaSource
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin


class ScorableOrigin(NamedTuple):
    origin: Origin
    spans: list[Span]  # the targets that can be forecast there
    outcomes: Floats  # one for each target, and at least one is not NaN


class OriginSelection:
    """A tally of the origins that were scored or left out. It is complete once `scorable_origins` is exhausted."""

    def __init__(self) -> None:
        self.scored_labels: list[str] = []
        self.left_out_by_reason: Counter[str] = Counter()
        self.forecasts_by_distance: Counter[str] = Counter()
        self.errors: list[InputError] = []  # one for each origin at which some target cannot be formed

    def scorable_origins(self, target: Target, copula_source: CopulaSource) -> Iterator[ScorableOrigin]:
        """Yield each origin that has a copula and a target with an outcome, oldest first."""
        for origin in map(target.with_needed_backcasts, copula_source.timeline):
            if not copula_source.has_copula_at(origin):
                self.left_out_by_reason["too few earlier outcomes to estimate the copula"] += 1
                continue
            spans = target.spans(origin)
            try:
                target.require_complete(origin, spans)
            except InputError as error:
                self.errors.append(error.with_traceback(None))
                spans = [span for span in spans if span.is_complete]
            outcomes = np.array([target.outcome(origin, span) for span in spans])
            has_outcome = ~np.isnan(outcomes)
            if not has_outcome.any():
                self.left_out_by_reason[
                    "no outcome to score" if spans else "no target that ends within the horizons"
                ] += 1
                continue
            self.scored_labels.append(origin.label)
            self.forecasts_by_distance.update(spans[index].ahead for index in np.flatnonzero(has_outcome))
            yield ScorableOrigin(origin, spans, outcomes)

    def describe(self) -> str:
        """Return a sentence that accounts for every origin."""
        labels = self.scored_labels
        total = len(labels) + self.left_out_by_reason.total()
        clauses = [f"Scored {len(labels)} of {total} origins, from {labels[0]} to {labels[-1]}"]
        clauses += [f"{count} had {reason}" for reason, count in self.left_out_by_reason.items()]
        return "; ".join(clauses) + "."

    def warn_if_targets_were_left_out(self) -> None:
        if count := len(self.errors):
            origins = f"{count} origins" if count > 1 else "one origin"
            warn(
                f"At {origins} a target cannot be formed, and is not scored. The latest: {self.errors[-1]}",
                code="targets-not-scored",
            )
