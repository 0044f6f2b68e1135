"""Arrange rows of forecasts in a grid of origins and horizons, and refuse a grid with holes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.arrays import Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.dates import UNITS
from densitypaths.files.tables import Table
from densitypaths.forecaster.limits import MAX_HORIZONS
from densitypaths.forecaster.periods import label
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.actuals import duplicate_error
from densitypaths.forecaster.reading.layouts import Layout


@dataclass(frozen=True)
class Panel:
    """Forecast (origin, horizon) has the table's rows `order[start : start + size]`, sorted by their keys."""

    table: Table
    origins: pd.PeriodIndex
    horizons: Ints
    earliest: Ints  # each origin's first horizon in the table, used or not
    order: Ints
    starts: Ints
    sizes: Ints

    def error(self, forecast: int | np.integer, cause: str) -> InputError:
        """`forecast` counts through the grid row by row."""
        origin, horizon = divmod(forecast, len(self.horizons))
        place = f"origin {label(self.origins[origin])}, horizon {self.horizons[horizon]}"
        return self.table.error(f"{place}: {cause}", self.order[self.starts.flat[forecast]])


def arrange(
    table: Table, origins: pd.PeriodIndex, steps: Ints, layout: Layout, chosen: tuple[int, int] | None
) -> Panel:
    order = np.lexsort((layout.keys[:, 0], steps, origins.asi8))
    same_forecast = (np.diff(origins.asi8[order]) == 0) & (np.diff(steps[order]) == 0)
    keys = layout.keys[order, 0]
    if (repeated := same_forecast & (keys[1:] == keys[:-1])).any():
        at = repeated.argmax()
        raise _duplicate(table, order[at], order[at + 1], origins, steps, layout)
    starts = np.flatnonzero(np.r_[True, ~same_forecast])
    cells = pd.DataFrame(
        {"origin": origins[order[starts]], "horizon": steps[order[starts]], "start": starts}
    ).assign(size=np.diff(starts, append=len(order)), row=order[starts])
    cells["earliest"] = cells.groupby("origin")["horizon"].transform("min")
    cells = _rectangle(table, cells, chosen)
    horizons = cells["horizon"].unique()
    start, size, earliest = (
        cells[name].to_numpy().reshape(-1, len(horizons)) for name in ("start", "size", "earliest")
    )
    return Panel(
        table, pd.PeriodIndex(cells["origin"].unique()), horizons, earliest[:, 0], order, start, size
    )


def _rectangle(table: Table, cells: pd.DataFrame, chosen: tuple[int, int] | None) -> pd.DataFrame:
    def refuse(wrong: pd.Series, offset: int, advice: str = "") -> None:
        if wrong.any():
            origin, horizon, row = cells.loc[wrong.idxmax(), ["origin", "horizon", "row"]]
            raise table.error(f"origin {label(origin)}: horizon {horizon + offset} is missing{advice}.", row)

    if chosen:
        cells = cells[cells["horizon"].between(*chosen)]
    by_origin = cells.groupby("origin")["horizon"]
    first, last = by_origin.transform("min"), by_origin.transform("max")
    if (beyond := cells["horizon"] - first >= MAX_HORIZONS).any():
        raise table.error(f"beyond the limit of {MAX_HORIZONS} horizons.", cells.loc[beyond.idxmax(), "row"])
    refuse(by_origin.diff(-1) < -1, 1)
    if chosen:
        whole = (first == chosen[0]) & (last == chosen[1])
        if not whole.any():
            raise table.error(f"no origin has all the horizons from {chosen[0]} to {chosen[1]}.")
        if short := cells["origin"][~whole].nunique():
            warn(
                f"{short} origins lack some of the horizons from {chosen[0]} to {chosen[1]}, and are left out."
            )
        return cells[whole]
    advice = ", which other origins have. Add it, or choose a range with --horizons"
    refuse((cells["horizon"] == last) & (last < last.max()), 1, advice)
    refuse((cells["horizon"] == first) & (first > max(first.min(), 0)), -1, advice)
    if first.min() < first.max():  # a forecaster backcasts only while the outcome is unpublished
        warn(f"Horizons below {first.max()} are left out, because only some origins have them.")
    return cells[cells["horizon"] >= first.max()]


def _duplicate(
    table: Table, first: int, second: int, origins: pd.PeriodIndex, steps: Ints, layout: Layout
) -> Exception:
    column = table.find(*columns.ORIGIN)
    if column and len(written := table.take([first, second]).labels(column)[1]) > 1:
        unit = UNITS[origins.freqstr[0]]
        return table.error(
            f"duplicate origin: {written[0]} and {written[1]} lie in one {unit}, and horizons count {unit}s.",
            second,
        )
    what = f"origin {label(origins[second])}, horizon {steps[second]}"
    return duplicate_error(table, first, second, what, [*layout.read, *columns.DATE, "mean", "median"])
