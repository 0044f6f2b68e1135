"""One origin's forecast of a target, with the copula and without."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.forecaster.aggregation import Target, TargetChoice
from densitypaths.forecaster.history import History
from densitypaths.forecaster.joining import METHODS, Joining
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.periods import label
from densitypaths.forecaster.reading.given_matrix import MatrixSource
from densitypaths.marginals.draws import Draws

DRAWS = 65536
QUANTILES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)


@dataclass(frozen=True, eq=False, repr=False)
class Transformation:
    """`quantiles` has the columns origin, target, method, quantile and value. `dependence` describes the copula."""

    quantiles: pd.DataFrame
    correlation: pd.DataFrame
    dependence: str
    _history: History
    _position: int
    _target: Target
    _given: Mapping[int, float]
    _paths: dict[str, Floats]  # by method: (horizon, draw)
    _names: list[str]
    _values: dict[str, Floats]  # by method: (target, draw)

    @property
    def _periods(self) -> pd.PeriodIndex:
        return pd.PeriodIndex.from_ordinals(
            self._history._targets[self._position], freq=self._history.origins.freq
        )

    @property
    def draws(self) -> pd.DataFrame:
        """A column for each target, and a row for each method and draw."""
        return _by_draw(self._values, self._names)

    @property
    def paths(self) -> pd.DataFrame:
        """A column for each forecast period, and a row for each method and draw."""
        return _by_draw(self._paths, list(map(label, self._periods)))

    def probability(
        self,
        *,
        below: float | None = None,
        above: float | None = None,
        consecutive: int = 1,
        over: str = "path",
    ) -> pd.Series:
        """By method, the chance of being strictly below or above a threshold, `consecutive` times in a row.

        `over` is "path" for the forecast horizons, "targets" for the targets in their order, or one target's name.
        """
        threshold = below if above is None else above
        if threshold is None or None not in (below, above) or not np.isfinite(threshold):
            raise InputError("Give one finite threshold: below or above.")
        if over not in ("path", "targets", *self._names):
            raise InputError(
                f"`over` must be path, targets or one of {', '.join(self._names)}, not {over!r}."
            )
        chances = {}
        for method in METHODS:
            rows = self._paths[method] if over == "path" else self._values[method]
            rows = rows if over in ("path", "targets") else rows[[self._names.index(over)]]
            if not 1 <= consecutive <= len(rows):
                raise InputError(
                    f"The number in a row must lie between 1 and {len(rows)}, not {consecutive}."
                )
            crossed = np.lib.stride_tricks.sliding_window_view(
                rows < threshold if above is None else rows > threshold, consecutive, axis=0
            )
            chances[method] = crossed.all(axis=-1).any(axis=0).mean()
        return pd.Series(chances, name="probability").rename_axis("method")

    def __repr__(self) -> str:
        index = pd.MultiIndex.from_product([self._names, METHODS], names=["target", "method"])
        shown = [Draws(self._values[method]).quantiles([0.05, 0.5, 0.95]) for method in METHODS]
        table = pd.DataFrame(np.stack(shown, axis=1).reshape(-1, 3), index, ["5%", "50%", "95%"])
        digits = int(np.clip(2 - np.floor(np.log10(np.ptp(table.to_numpy()) or 1)), 0, 10))
        origin = label(self._history.origins[self._position])
        return (
            f"Target {self._target.name}, from origin {origin}. Dependence: {self.dependence}.\n"
            + table.to_string(float_format=f"{{:.{digits}f}}".format)
        )


def transform(
    history: History,
    target: TargetChoice,
    *,
    input: str | None = None,
    annualised: bool = False,
    log: bool = False,
    exact: bool = False,
    as_growth: bool = False,
    origin: object = None,
    given: Mapping[int, float] | None = None,
    dependence: str | None = None,
    window: int | None = None,
    half_life: float | None = None,
    correlation: MatrixSource | None = None,
    ar1: float | None = None,
    quantiles: Sequence[float] = (),
    draws: int = DRAWS,
    seed: int = 0,
) -> Transformation:
    """The density of a target at one origin, by default the latest.

    `target` is a name, one weight for each horizon, or a function from a path to a number. `given` maps horizons to
    the values that they take. `quantiles` are reported beside the usual ones. The rest are the command's options.
    """
    aim, given = Target(target, input, annualised, log, exact, as_growth), dict(given or {})
    joining = Joining(history, dependence, window, half_life, correlation, ar1)
    horizons, position = history.horizons.tolist(), history._position(origin)
    check_sampling(draws, seed, len(horizons))
    levels = sorted({*QUANTILES, *quantiles})
    if not all(0 < level < 1 for level in levels):
        raise InputError("Quantiles must lie between 0 and 1.")
    if not set(given) <= set(horizons):
        raise InputError(f"A given value needs a horizon from {horizons[0]} to {horizons[-1]}.")
    spans = aim.spans(history, position)
    joining.require_history(position)
    aim.require_observed(history, position, spans)

    copula = joining.copula(position)
    paths = joining.paths(
        position, copula, draws, seed, {horizons.index(h): value for h, value in given.items()}
    )
    values = {
        method: np.array([aim.values(history, span, paths[method]) for span in spans]) for method in METHODS
    }
    if not all(np.isfinite(found).all() for found in values.values()):
        raise InputError("The target overflows. Are the forecasts really growth rates in per cent?")
    names = [span.name for span in spans]
    index = pd.MultiIndex.from_product(
        [[label(history.origins[position])], names, METHODS, levels],
        names=["origin", "target", "method", "quantile"],
    )
    found = np.stack([Draws(values[method]).quantiles(levels) for method in METHODS], axis=1)
    return Transformation(
        pd.DataFrame({"value": found.ravel()}, index).reset_index(),
        pd.DataFrame(copula.correlation, pd.Index(horizons, name="horizon"), horizons),
        copula.description + ("" if joining.fixed else f", on {joining.usable(position)} past origins"),
        history, position, aim, given, paths, names, values,
    )  # fmt: skip


def _by_draw(values: dict[str, Floats], names: list[str]) -> pd.DataFrame:
    return pd.concat(
        {method: pd.DataFrame(values[method].T, columns=names) for method in METHODS},
        names=["method", "draw"],
    )
