"""The result of `transform`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.forecaster import events
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.printing import Notes, summary_text
from densitypaths.forecaster.signatures import hide_private_fields
from densitypaths.forecaster.simulation import Simulation
from densitypaths.forecaster.values import as_number, as_whole_number

_PRINTED_QUANTILES = {0.05: "5%", 0.5: "50%", 0.95: "95%"}


class _DefaultValue(str):
    """A string that can be told apart from an equal one that the caller passed."""


_PATH_BY_DEFAULT = _DefaultValue(events.PATH)


class _Probabilities(pd.Series):
    """A Series that prints the event above its values, and keeps the name "probability" for use as a column.

    Rounding keeps the printed event. Any other operation gives a plain Series, since `1 - p` is for another event.
    """

    def round(self, *args: Any, **kwargs: Any) -> "_Probabilities":
        rounded = _Probabilities(super().round(*args, **kwargs))
        rounded.attrs = self.attrs
        return rounded

    def __repr__(self) -> str:
        values = super().__repr__()
        return f"{self.attrs['event']}\n{values}" if "event" in self.attrs else values


@hide_private_fields
@dataclass(frozen=True, eq=False, repr=False)
class Transformation:
    """One origin's forecast of a target, as `transform` returns it. Print it for a summary.

    Each table has both methods: ``copula``, and ``independent`` for draws that ignore the dependence.

    Attributes
    ----------
    quantiles : pandas.DataFrame
        The columns are origin, target, method, quantile and value, followed by first_period and last_period, the
        first and last period that the target depends on. If values were given, a last column, given, names them.
    correlation : pandas.DataFrame
        The copula's matrix, labelled by horizon.
    dependence : str
        Where the copula came from.

    Examples
    --------
    >>> import pandas as pd
    >>> import densitypaths as dp
    >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.0, "sd": [1.0, 1.4]})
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
    _simulation: Simulation
    _notes: Notes

    @property
    def draws(self) -> pd.DataFrame:
        """The simulated targets, with a column for each target and a row for each method and draw."""
        return _table_of_draws(self._simulation.values, self._simulation.names)

    @property
    def paths(self) -> pd.DataFrame:
        """The simulated paths, with a column for each forecast period and a row for each method and draw."""
        return _table_of_draws(self._simulation.paths, self._simulation.origin.target_labels)

    def probability(
        self,
        *,
        below: float | None = None,
        above: float | None = None,
        consecutive: int = 1,
        over: str | int | pd.Period = _PATH_BY_DEFAULT,
        count_observed: bool | None = None,
    ) -> pd.Series:
        """Return the probability of being strictly below or above a threshold, once or several times in a row.

        Parameters
        ----------
        below, above : float, optional
            The threshold. Give one of the two.
        consecutive : int, default 1
            The number of periods in a row. A gap between the periods ends a run.
        over : str, int or period, default "path"
            What is compared with the threshold: one target, by its name, such as ``"sum"`` or ``2025``;
            ``"targets"`` for the targets in their order; or ``"path"`` for the single forecast periods. If it is left
            out where the target could be meant, there is a warning.
        count_observed : bool, optional
            Whether a run may begin among the actuals. It must still reach a forecast period. By default it may not,
            and there is a warning if the last actual is already beyond the threshold.

        Returns
        -------
        pandas.Series
            The probability by method. It prints the event in words, which is also in its ``attrs["event"]``.

        Examples
        --------
        >>> import pandas as pd
        >>> import densitypaths as dp
        >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.0, "sd": 1.0})
        >>> result = dp.transform(dp.read_history(frame), "sum", correlation=[[1, 0.5], [0.5, 1]])
        >>> result.probability(below=-1, over="sum").round(2)
        The sum is below -1
        method
        copula         0.28
        independent    0.24
        Name: probability, dtype: float64
        >>> result.probability(below=0, consecutive=2, over="path").round(2).to_dict()
        {'copula': 0.33, 'independent': 0.25}
        """
        if (below is None) == (above is None):
            raise InputError("Give one finite threshold: below or above.")
        side, threshold = ("below", below) if above is None else ("above", above)
        simulation = self._simulation
        event = events.Event(
            side,
            as_number(threshold, side),
            as_whole_number(consecutive, "consecutive"),
            str(over),  # a year may be given as a number, and a quarter as a pandas Period
            count_observed,
        )
        probabilities = _Probabilities(events.event_probability(simulation, event), name="probability")
        if over is _PATH_BY_DEFAULT:
            events.warn_if_target_may_be_meant(simulation, event)
        description = events.describe_event(simulation, event)
        probabilities.index.name = "method"
        probabilities.attrs["event"] = (
            f"{description}, given {simulation.conditions}" if simulation.given else description
        )
        return probabilities

    def __repr__(self) -> str:
        return summarise(self)


def simulation_of(result: Transformation) -> Simulation:
    """Return the simulation behind a result, for the package's own tables and figures."""
    return result._simulation


def summarise(result: Transformation, more_tables: Sequence[str] = ()) -> str:
    """Return the text that a result prints. Any further tables go directly below its quantiles."""
    simulation = result._simulation
    heading = f"Target {simulation.target.title}, from origin {simulation.origin.label}."
    if simulation.given:
        heading += f"\nGiven: {simulation.conditions}."

    is_printed = result.quantiles["quantile"].isin(list(_PRINTED_QUANTILES))
    values = result.quantiles.loc[is_printed, "value"].to_numpy().reshape(-1, len(_PRINTED_QUANTILES))
    index = pd.MultiIndex.from_product([simulation.names, METHODS], names=["target", "method"])
    # Show about three significant digits of the range that the quantiles cover.
    decimals = int(np.clip(2 - np.floor(np.log10(np.ptp(values) or 1)), 0, 10))
    table = pd.DataFrame(values, index, list(_PRINTED_QUANTILES.values()))
    quantiles = table.to_string(float_format=f"{{:z.{decimals}f}}".format)
    return summary_text(heading, [quantiles, *more_tables], result._notes)


def _table_of_draws(values: dict[str, Floats], names: list[str]) -> pd.DataFrame:
    tables = {method: pd.DataFrame(values[method].T, columns=names) for method in METHODS}
    return pd.concat(tables, names=["method", "draw"])
