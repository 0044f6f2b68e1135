"""Signs that a result is not the one that the forecaster wants. Each gives a warning, and changes nothing."""

import warnings
from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin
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
