"""One series' past forecasts and its outcomes, as the user sees them."""

from functools import cached_property

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.display.text import aligned
from densitypaths.errors import InputError
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import ABSENT, Timeline
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed


class History:
    """One series' forecasts and outcomes, as `read_history` returns them for `transform` and `evaluate`.

    Printing it shows how the input was read, and the option that overrides each inference.

    Attributes
    ----------
    origins : pandas.Index
        When the forecasts were made, oldest first: periods, or whole numbers if time has no calendar.
    horizons : numpy.ndarray
        Every horizon that any origin has. Horizon h is for the period h after the one in which the origin lies.
    marginals : Marginals
        The forecasts, of shape (origin, horizon). A horizon that an origin lacks gives NaN.
    actuals : pandas.Series
        The outcomes by period, at the frequency of the forecasts and from the latest release.

    Examples
    --------
    >>> import pandas as pd
    >>> import densitypaths as dp
    >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": [0.5, 0.6], "sd": 1.0})
    >>> history = dp.read_history(frame)
    >>> history
    <History: origin 2024Q4, horizons 1 to 2, 0 actuals>
    Columns      origin, horizon; parameters in mean, sd (inferred; change with `columns`)
    Densities    Normal
    Frequency    A horizon counts quarters (inferred; change with `frequency`)
    Origins      2024Q4, with horizons 1 to 2
    Values       Latest medians 0.5 to 0.6; no actuals
    >>> history.marginals.ppf(0.5)
    array([[0.5, 0.6]])
    """

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline

    @property
    def origins(self) -> pd.Index:
        return self._timeline.rounds.index

    @property
    def horizons(self) -> Ints:
        return self._timeline.horizons

    @cached_property
    def marginals(self) -> Marginals:
        timeline = self._timeline
        cells = timeline.cells[:, timeline.spare :]
        if not (absent := cells == ABSENT).any():
            return timeline.forecasts[cells]
        return Mixed([timeline.forecasts, _NoForecast()], absent.astype(np.int64), np.where(absent, 0, cells))

    @cached_property
    def actuals(self) -> pd.Series:
        actuals = self._timeline.actuals
        index = actuals.calendar.index(actuals.periods)
        return pd.Series(actuals.at(actuals.periods), index, name=actuals.name or None)

    def __repr__(self) -> str:
        timeline = self._timeline
        origins = f"{len(timeline)} origins from {timeline[0].label} to" if len(timeline) > 1 else "origin"
        actuals = "1 actual" if len(timeline.actuals) == 1 else f"{len(timeline.actuals)} actuals"
        heading = f"<History: {origins} {timeline[-1].label}, {horizon_list(self.horizons)}, {actuals}>"
        return "\n".join([heading, *aligned(reading_lines(timeline))])


def timeline_of(history: History) -> Timeline:
    """Return the timeline behind a history, which is what the package itself works with."""
    if not isinstance(history, History):
        raise InputError(f"Expected what read_history returns, not a {type(history).__name__}.")
    return history._timeline


def reading_lines(timeline: Timeline) -> list[tuple[str, str]]:
    """Return a label and a text for each line that says how the input was read."""
    lines, previous = [], None
    for finding in timeline.findings:
        lines.append(("" if finding.topic == previous else finding.topic, finding.statement))
        previous = finding.topic
    return lines


class _NoForecast(Marginals):
    """Stands in for a horizon that an origin lacks."""

    shape = (1,)
    _batched = ()

    def _cdf(self, x: Floats) -> Floats:
        return np.full((*self.shape, x.shape[-1]), np.nan)

    def _ppf(self, p: Floats) -> Floats:
        return self._cdf(p)
