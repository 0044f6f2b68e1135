"""Signs that a result is not the one that the forecaster wants. Each gives a warning, and changes nothing."""

import warnings
from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.aggregation import Span, Target
from densitypaths.forecaster.periods import horizon_list
from densitypaths.forecaster.timeline import Origin
from densitypaths.forecaster.units import ONE_SD

_LINEAR_GAP, _LINEAR_GAP_IN_SDS = 0.25, 0.1  # the first in percentage points
_SAMPLE = 4096  # draws, enough to compare two medians of the same paths


def doubt_linear_weights(target: Target, origin: Origin, spans: list[Span], paths: Floats) -> None:
    """The paper's weights add up growth rates, which is close to compounding them only while they are small."""
    if not target.is_calendar or target.input != "growth" or target.exact:
        return
    compounding, sample, gaps = replace(target, exact=True), paths[:, :_SAMPLE], []
    for span in spans:
        low, linear, high = np.quantile(target.values(origin, span, sample), ONE_SD)
        try:
            with warnings.catch_warnings(action="ignore"):
                exact = np.median(compounding.values(origin, span, sample))
        except InputError:  # such rates cannot be compounded, so there is nothing to advise
            return
        if abs(exact - linear) > max(_LINEAR_GAP, _LINEAR_GAP_IN_SDS * (high - low) / 2):
            gaps.append((abs(exact - linear), span.name, linear, exact))
    if gaps:
        _, name, linear, exact = max(gaps)
        warn(
            f"The linear weights give {name} a median of {linear:.2f}, but exact compounding gives {exact:.2f}. "
            f"{argument('exact', True)} compounds."
        )


def doubt_the_horizons(target: Target, origin: Origin) -> None:
    """A sum means something else at an origin that lacks horizons which the one before it had, as if by mistake."""
    if target.is_calendar or target.per or not origin.position:
        return
    earlier = origin.timeline[origin.position - 1]
    lacking = np.setdiff1d(earlier.horizons, origin.horizons)
    has_the_same_end = earlier.targets[-1] == origin.targets[-1]
    if len(lacking) and not has_the_same_end:
        warn(
            f"Origin {origin.label} lacks {horizon_list(lacking)}, which {earlier.label} has, "
            f"so the target covers {horizon_list(origin.horizons)} only."
        )
