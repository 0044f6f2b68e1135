"""What `transform` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.forecaster.joining import METHODS
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import Origin

_SHOWN = {0.05: "5%", 0.5: "50%", 0.95: "95%"}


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


@dataclass(frozen=True, eq=False, repr=False)
class Transformation:
    """One origin's forecast of a target, as `transform` returns it. Print it for a summary.

    Each table has both methods: ``copula``, and ``independent`` for draws that ignore the dependence.

    Attributes
    ----------
    quantiles : pandas.DataFrame
        The columns origin, target, method, quantile and value, and then first_period and last_period, between which
        lie the periods that the target draws on.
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
    ) -> pd.Series:
        """The chance of being strictly below or above a threshold, some number of times in a row.

        Parameters
        ----------
        below, above : float, optional
            The threshold. Give one of the two.
        consecutive : int, default 1
            How many in a row. Only forecast periods count, not those already observed. A gap in the horizons
            ends a run.
        over : str, default "path"
            ``"path"`` for the forecast horizons, ``"targets"`` for the targets in their order, or one target's name.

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
        chances = {}
        for method in METHODS:
            rows = self._projection.paths[method] if over == "path" else self._projection.values[method]
            rows = rows if over in ("path", "targets") else rows[[names.index(over)]]
            if not 1 <= consecutive <= len(rows):
                raise InputError(
                    f"The number in a row must lie between 1 and {len(rows)}, not {consecutive}."
                )
            crossed = np.lib.stride_tricks.sliding_window_view(
                rows < threshold if above is None else rows > threshold, consecutive, axis=0
            )
            chances[method] = crossed[self._unbroken(over, consecutive)].all(axis=-1).any(axis=0).mean()
        return pd.Series(chances, name="probability").rename_axis("method")

    def _unbroken(self, over: str, length: int) -> np.ndarray | slice:
        """Which runs of this length to count: across a gap in the horizons, periods are not in a row."""
        projection = self._projection
        if over != "path" and not (over == "targets" and projection.target.name in ("yoy", "cumsum")):
            return slice(None)
        horizons = projection.origin.horizons if over == "path" else [span.last for span in projection.spans]
        unbroken = np.ptp(np.lib.stride_tricks.sliding_window_view(horizons, length), axis=1) == length - 1
        if not unbroken.any():
            raise InputError(f"No {length} of the {horizon_list(np.asarray(horizons))} lie in a row.")
        return unbroken

    def __repr__(self) -> str:
        projection = self._projection
        index = pd.MultiIndex.from_product([projection.names, METHODS], names=["target", "method"])
        shown = self.quantiles.loc[self.quantiles["quantile"].isin(list(_SHOWN)), "value"].to_numpy()
        table = pd.DataFrame(shown.reshape(-1, len(_SHOWN)), index, list(_SHOWN.values()))
        digits = int(np.clip(2 - np.floor(np.log10(np.ptp(shown) or 1)), 0, 10))
        heading = f"Target {projection.target.title}, from origin {projection.origin.label}."
        heading += f" Dependence: {self.dependence}."
        return "\n".join(
            [heading, table.to_string(float_format=f"{{:.{digits}f}}".format), *projection.notes]
        )


def projection_of(result: Transformation) -> Projection:
    return result._projection


def _by_draw(values: dict[str, Floats], names: list[str]) -> pd.DataFrame:
    return pd.concat(
        {method: pd.DataFrame(values[method].T, columns=names) for method in METHODS},
        names=["method", "draw"],
    )
