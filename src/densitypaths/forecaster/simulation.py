"""Simulate paths at an origin, with the copula and with independent horizons, and compute the target on each."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.dependence.families import Copula, independence
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.series.randomness import series_draw_order, series_seed
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin

_LARGEST_DRAW = 1e100


def draw_paths(
    origin: Origin, copula: Copula, draws: int, seed: int, given: Mapping[int, float] | None = None
) -> dict[str, Floats]:
    """Return paths (horizon, draw) for each of METHODS, from the same random numbers.

    `given` maps positions among the origin's horizons to the values that they take.
    """
    timeline = origin.timeline
    if timeline.releases_seen[origin.position] < 0:
        warn(
            f"Origin {origin.label} comes before the first release in {timeline.actuals.name}, of "
            f"{timeline.actuals.release_label(0)}, so it sees that release, with revisions that were not yet known.",
            code="origin-before-first-release",
        )
    copulas = {"copula": copula, "independent": independence(len(origin.horizons))}
    paths = {method: copulas[method].paths(origin.marginals, draws, seed, given) for method in METHODS}
    if not all(np.abs(values).max() < _LARGEST_DRAW for values in paths.values()):
        raise origin.error("this origin's draws are too large to compute with.")
    return paths


class _Draws(NamedTuple):
    paths: dict[str, Floats]
    values: dict[str, Floats]


@dataclass(eq=False)
class Simulation:
    """The draws behind a `Transformation`, and all that is needed to repeat them.

    The draws of one series take about 10 MB, so only those of the simulation that was used last stay in memory. Any
    other simulation draws them again from its seed when they are asked for, and gets the same numbers.
    """

    origin: Origin
    target: Target
    spans: list[Span]
    given: Mapping[int, float]  # by horizon
    copula: Copula
    draws: int
    seed: int
    # A user's function may be slow, or give other answers later, so its values are never computed twice.
    _function_values: dict[str, Floats] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self._run()  # now, so that `transform` raises any error and gives any warning

    @property
    def paths(self) -> dict[str, Floats]:
        """The paths by method, as arrays (horizon, draw)."""
        return self._draws().paths

    @property
    def values(self) -> dict[str, Floats]:
        """The targets' values by method, as arrays (target, draw)."""
        return self._draws().values

    @property
    def names(self) -> list[str]:
        return [span.name for span in self.spans]

    @property
    def conditions(self) -> str:
        """The given values in words, or "" if there are none."""
        label, period = self.origin.timeline.calendar.label, self.origin.period
        return "; ".join(
            f"horizon {horizon} ({label(period + horizon)}) = {value:.10g}"
            for horizon, value in sorted(self.given.items())
        )

    def with_given_column(self, table: pd.DataFrame) -> pd.DataFrame:
        """Add a column that names any given values, so that a conditional forecast is not taken for a plain one."""
        return table.assign(given=self.conditions) if self.given else table

    def _draws(self) -> _Draws:
        if (draws := _in_memory.get(self)) is not None:
            return draws
        with warnings.catch_warnings(action="ignore"):  # the first run gave them
            return self._run()

    def _run(self) -> _Draws:
        _in_memory.clear()
        origin, series = self.origin, self.origin.timeline.stream
        horizons = origin.horizons.tolist()
        given_by_position = {horizons.index(horizon): value for horizon, value in self.given.items()}
        paths = draw_paths(origin, self.copula, self.draws, series_seed(self.seed, series), given_by_position)
        order = series_draw_order(self.draws, self.seed, series)
        paths = {method: paths[method][:, order] for method in METHODS}

        values = self._function_values or {
            method: self.target.all_values(origin, self.spans, paths[method]) for method in METHODS
        }
        if not all(np.isfinite(sample).all() for sample in values.values()):
            raise InputError("The target overflows. Are the forecasts really growth rates in per cent?")
        if callable(self.target.choice):
            self._function_values = values
        draws = _in_memory[self] = _Draws(paths, values)
        return draws


# It holds at most one entry, which goes when its simulation is deleted.
_in_memory: WeakKeyDictionary[Simulation, _Draws] = WeakKeyDictionary()
