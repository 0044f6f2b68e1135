"""What `transform` returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.joining import METHODS
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import Origin

_SHOWN = {0.05: "5%", 0.5: "50%", 0.95: "95%"}
_LONGEST_RUN = 1000  # that may begin among the actuals


@dataclass(frozen=True, eq=False)
class Projection:
    """What stands behind a `Transformation`, for the package's own tables and figures."""

    origin: Origin
    target: Target
    spans: list[Span]
    given: Mapping[int, float]
    paths: dict[str, Floats]  # by method: (horizon, draw)
    values: dict[str, Floats]  # by method: (target, draw)
    notes: list[str]  # sentences on what it covers, and how sure it is

    @property
    def names(self) -> list[str]:
        return [span.name for span in self.spans]

    @property
    def conditions(self) -> str:
        """The given values in words, or "" for none."""
        label, period = self.origin.timeline.calendar.label, self.origin.period
        return "; ".join(
            f"horizon {horizon} ({label(period + horizon)}) = {value:.10g}"
            for horizon, value in sorted(self.given.items())
        )

    def naming_given(self, table: pd.DataFrame) -> pd.DataFrame:
        """So that a conditional forecast cannot pass for a plain one."""
        return table.assign(given=self.conditions) if self.given else table

    def observed_before(self, over: str, count: int) -> pd.Series:
        """By name, the values that lead up to the path or to the targets, oldest first. NaN where none is known."""
        if over == "targets":
            return self.target.observed_before(self.origin, self.spans[0], count)
        periods = self.origin.targets[0] - np.arange(count, 0, -1)
        return pd.Series(self.origin.known(periods), self.origin.timeline.calendar.labels(periods), float)


@dataclass(frozen=True, eq=False, repr=False)
class Transformation:
    """One origin's forecast of a target, as `transform` returns it. Print it for a summary.

    Each table has both methods: ``copula``, and ``independent`` for draws that ignore the dependence.

    Attributes
    ----------
    quantiles : pandas.DataFrame
        The columns origin, target, method, quantile and value, and then first_period and last_period, between which
        lie the periods that the target draws on. If values were given, a last column, given, names them.
    correlation : pandas.DataFrame
        The copula's matrix, labelled by horizon.
    dependence : str
        Where the copula came from.

    Examples
    --------
    >>> import pandas as pd
    >>> import densitypaths as dp
    >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.0, "sd": 1.0})
    >>> result = dp.transform(dp.read_history(frame), "sum", ar1=1)
    >>> result.correlation.round(2)
                1     2
    horizon
    1        1.00  0.71
    2        0.71  1.00
    >>> list(result.paths.columns)
    ['2025Q1', '2025Q2']
    """

    quantiles: pd.DataFrame
    correlation: pd.DataFrame
    dependence: str
    _projection: Projection

    @property
    def draws(self) -> pd.DataFrame:
        """A column for each target, and a row for each method and draw."""
        return _by_draw(self._projection.values, self._projection.names)

    @property
    def paths(self) -> pd.DataFrame:
        """A column for each forecast period, and a row for each method and draw."""
        return _by_draw(self._projection.paths, self._projection.origin.target_labels)

    def probability(
        self,
        *,
        below: float | None = None,
        above: float | None = None,
        consecutive: int = 1,
        over: str = "path",
        count_observed: bool | None = None,
    ) -> pd.Series:
        """The chance of being strictly below or above a threshold, some number of times in a row.

        Parameters
        ----------
        below, above : float, optional
            The threshold. Give one of the two.
        consecutive : int, default 1
            How many in a row. A gap in the horizons ends a run.
        over : str, default "path"
            ``"path"`` for the forecast horizons, ``"targets"`` for the targets in their order, or one target's name.
        count_observed : bool, optional
            Whether a run may begin among the actuals. It must still reach a forecast period. By default it may not,
            and there is a warning if the last actual is already beyond the threshold.

        Returns
        -------
        pandas.Series
            The probability by method.

        Examples
        --------
        >>> import pandas as pd
        >>> import densitypaths as dp
        >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.0, "sd": 1.0})
        >>> result = dp.transform(dp.read_history(frame), "min", correlation=[[1, 0.5], [0.5, 1]])
        >>> result.probability(below=0, consecutive=2).round(2).to_dict()
        {'copula': 0.33, 'independent': 0.25}
        """
        names = self._projection.names
        threshold = below if above is None else above
        if threshold is None or None not in (below, above) or not np.isfinite(threshold):
            raise InputError("Give one finite threshold: below or above.")
        if over not in ("path", "targets", *names):
            raise InputError(
                f"{argument('over')} must be path, targets or one of {', '.join(names)}, not {over!r}."
            )
        side = "below" if above is None else "above"
        is_beyond = partial(np.greater if above is None else np.less, threshold)
        count = len(self._rows(over, METHODS[0]))
        longest = _LONGEST_RUN if count_observed and over in ("path", "targets") else count
        if not 1 <= consecutive <= longest:
            raise InputError(f"The number in a row must lie between 1 and {longest}, not {consecutive}.")

        begun = 0
        if consecutive > 1 and count_observed is not False:
            observed = self._projection.observed_before(over, consecutive - 1)
            begun = _run_so_far(observed, is_beyond, f"{side} {threshold:g}", bool(count_observed))
        positions = self._positions(over, count)
        positions = np.r_[positions[0] - np.arange(begun, 0, -1), positions]
        if len(positions) < consecutive:
            return pd.Series(0.0, pd.Index(METHODS, name="method"), name="probability")
        unbroken = np.ptp(sliding_window_view(positions, consecutive), axis=1) == consecutive - 1
        if not unbroken.any():
            raise InputError(f"No {consecutive} of the {horizon_list(positions)} lie in a row.")
        chances = {}
        for method in METHODS:
            crossed = np.pad(is_beyond(self._rows(over, method)), ((begun, 0), (0, 0)), constant_values=True)
            runs = sliding_window_view(crossed, consecutive, axis=0)[unbroken].all(axis=-1)
            chances[method] = runs.any(axis=0).mean()
        return pd.Series(chances, name="probability").rename_axis("method")

    def _rows(self, over: str, method: str) -> Floats:
        projection = self._projection
        if over == "path":
            return projection.paths[method]
        values = projection.values[method]
        return values if over == "targets" else values[[projection.names.index(over)]]

    def _positions(self, over: str, count: int) -> Ints:
        """Of the rows in time: across a gap in the horizons, periods are not in a row."""
        projection = self._projection
        if over == "path":
            return projection.origin.horizons
        if over == "targets" and projection.target.name in ("yoy", "cumsum"):
            return np.array([span.last for span in projection.spans])
        return np.arange(count)

    def __repr__(self) -> str:
        projection = self._projection
        index = pd.MultiIndex.from_product([projection.names, METHODS], names=["target", "method"])
        shown = self.quantiles.loc[self.quantiles["quantile"].isin(list(_SHOWN)), "value"].to_numpy()
        table = pd.DataFrame(shown.reshape(-1, len(_SHOWN)), index, list(_SHOWN.values()))
        digits = int(np.clip(2 - np.floor(np.log10(np.ptp(shown) or 1)), 0, 10))
        heading = f"Target {projection.target.title}, from origin {projection.origin.label}."
        heading += f" Dependence: {self.dependence}."
        if projection.given:
            heading += f"\nGiven: {projection.conditions}."
        return "\n".join(
            [heading, table.to_string(float_format=f"{{:.{digits}f}}".format), *projection.notes]
        )


def projection_of(result: Transformation) -> Projection:
    return result._projection


def _run_so_far(
    observed: pd.Series, is_beyond: Callable[[Floats], np.ndarray], event: str, counts: bool
) -> int:
    """How many of the latest observed values count toward a run. Whatever is left out is said."""
    length = int(np.cumprod(is_beyond(observed.to_numpy())[::-1]).sum())
    if not counts:
        if length:
            warn(
                f"{observed.index[-1]} was already {event}, at {observed.iloc[-1]:.4g}, but only forecast periods "
                f"count toward the run. {argument('count_observed', True)} counts those observed too, and "
                f"{argument('count_observed', False)} says that this is meant."
            )
        return 0
    if length < len(observed) and np.isnan(observed.iloc[-1 - length]):
        warn(
            f"The actuals give no value for {observed.index[-1 - length]}, so it cannot count toward the run."
        )
    return length


def _by_draw(values: dict[str, Floats], names: list[str]) -> pd.DataFrame:
    return pd.concat(
        {method: pd.DataFrame(values[method].T, columns=names) for method in METHODS},
        names=["method", "draw"],
    )
