"""Read a forecaster's files into histories, one for each series."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from densitypaths.files.tables import Table
from densitypaths.forecaster.history import History
from densitypaths.forecaster.periods import read_period
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.actuals import read_actuals
from densitypaths.forecaster.reading.densities import FITS, TAILS, Shape, distributions
from densitypaths.forecaster.reading.layouts import one_output_type, read_layout
from densitypaths.forecaster.reading.panel import arrange
from densitypaths.forecaster.reading.sources import (
    Format,
    Source,
    actuals_table,
    forecast_table,
    how_to_choose,
    listed,
    selected,
)
from densitypaths.forecaster.reading.timing import read_timing


def read_history(
    forecasts: Source,
    actuals: Source | pd.Series | None = None,
    *,
    select: Mapping[str, str] | None = None,
    horizons: tuple[int, int] | None = None,
    since: str | None = None,
    until: str | None = None,
    fit: str = FITS[0],
    tails: str = TAILS[0],
    lower_bound: float | None = None,
    frequency: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    actuals_sheet: str | None = None,
    actuals_column: str | None = None,
) -> History:
    """Read forecasts (a file, folder or data frame) and their outcomes, for `transform` and `evaluate`.

    `select` maps columns to the labels of one series. `horizons` is the first and last to use, and `since` and
    `until` the first and last origin. `fit` and `tails` turn quantiles into distributions. The rest settle what
    the files leave open.
    """
    reader = Reader(
        Format(frequency, date_order, decimal, encoding),
        Shape(fit, tails, lower_bound),
        {column: str(text) for column, text in (select or {}).items()},
        horizons, since, until, sheet, actuals_sheet, actuals_column,
    )  # fmt: skip
    return reader.history(*reader.tables(forecasts, actuals))


@dataclass
class Reader:
    form: Format
    shape: Shape
    select: Mapping[str, str]
    horizons: tuple[int, int] | None
    since: str | None
    until: str | None
    sheet: str | None
    actuals_sheet: str | None
    actuals_column: str | None
    frozen: np.ndarray | None = field(default=None, init=False)

    def tables(self, forecasts: Source, actuals: Source | pd.Series | None) -> tuple[Table, Table | None]:
        if isinstance(forecasts, pd.DataFrame) and "distribution" in forecasts:
            self.frozen = forecasts["distribution"].to_numpy()
            forecasts = forecasts.assign(distribution=np.arange(len(forecasts)))
        table = forecast_table(forecasts, self.select, self.form, self.sheet, actuals)
        outcomes = None if actuals is None else actuals_table(actuals, self.form, self.actuals_sheet)
        for column in self.select:
            if not (table.find(column) or (outcomes and outcomes.find(column))):
                raise table.error(
                    f"no column {column!r} to select by; the columns are {', '.join(table.names)[:300]}."
                )
        return one_output_type(table), outcomes

    def history(self, table: Table, outcomes: Table | None, series: str = "") -> History:
        # A hub's samples are numbered apart in each series, so no duplicate row would give a mixture away.
        for name in columns.HUB_LABELS if table.find("output_type") else ():
            if table.find(name) and len(texts := table.labels(name)[1]) > 1:
                raise table.error(f"holds more than one {name} ({listed(texts)}). {how_to_choose(name)}")
        actuals = None
        if outcomes is not None:
            # A label that the forecasts have is matched by `read_actuals`, which copes if the actuals lack it.
            own = {column: text for column, text in self.select.items() if not table.find(column)}
            if not len(chosen := selected(outcomes, own)):
                raise outcomes.error(f"no row has the labels {own}.")
            actuals = read_actuals(chosen, table, self.form, self.actuals_column)
        origins, steps = read_timing(table, self.form, actuals)
        if self.since or self.until:
            first = read_period(self.since, origins, "first origin") if self.since else origins.min()
            last = read_period(self.until, origins, "last origin") if self.until else origins.max()
            if not (inside := (origins >= first) & (origins <= last)).any():
                raise table.error(f"no origin lies between {first} and {last}.")
            table, origins, steps = table.take(inside), origins[inside], steps[inside]
        layout = read_layout(table)
        panel = arrange(table, origins, steps, layout, self.horizons)
        history = History(
            panel.origins,
            panel.horizons,
            distributions(panel, layout, self.shape, self.frozen),
            pd.Series(np.nan, origins[:0]) if actuals is None else actuals,
            series or _name_of(table, self.select),
            np.minimum(panel.earliest - 1, 0),
            panel.error,
        )
        history._warn_of_doubts(unit_is_stated=bool(self.form.frequency or table.find(*columns.DATE)))
        return history


def each_series(table: Table, by: Sequence[str]) -> Iterator[tuple[str, Table]]:
    """The rows of each combination of labels in these columns, in the order of the labels."""
    labels = pd.DataFrame({n: table.text(column) for n, column in enumerate(by)})
    for key, rows in labels.groupby(list(labels)):
        yield " / ".join(key), table.take(rows.index)


def _name_of(table: Table, select: Mapping[str, str]) -> str:
    own = table.labels("series")[1] if table.find("series") else []
    return " / ".join(select.values()) or (own[0] if len(own) == 1 else "")
