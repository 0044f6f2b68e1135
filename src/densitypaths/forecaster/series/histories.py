"""Read the histories of all the series that a table holds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypedDict, Unpack

import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.history import History, timeline_of
from densitypaths.forecaster.reading.loading.sources import Source
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.reader import Reader
from densitypaths.forecaster.reading.schema.actuals import would_share_actuals
from densitypaths.forecaster.reading.schema.forecasts import dates_with_spread
from densitypaths.forecaster.series.by_series import BySeries, RunOptions, run_each
from densitypaths.forecaster.series.messages import DatedOrigin, warn_if_origins_differ
from densitypaths.forecaster.series.workers import Workers


class _Reading(TypedDict, total=False):
    """The keywords of `read_history`, for type checkers. A test keeps the two the same."""

    select: Mapping[str, str] | None
    horizons: tuple[int, int] | None
    since: str | None
    until: str | None
    fit: str
    tails: str
    lower_bound: float | None
    upper_bound: float | None
    whole_numbers: bool | None
    frequency: str | None
    date_order: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    actuals_sheet: str | None
    actuals_column: str | None
    columns: Mapping[str, str] | None
    aggregate_actuals: str | None
    actuals_are_levels: bool
    release: int | str | None
    week_ends: str | None
    nowcast_horizon: int | None
    last_observed: str | None


def read_histories(
    forecasts: Source,
    actuals: Source | pd.Series | None = None,
    *,
    by: str | Sequence[str],
    skip_failing: bool = False,
    cores: int = 1,
    **reading: Unpack[_Reading],
) -> BySeries[History]:
    """Read forecasts of several series, such as a hub's locations, into a history for each.

    Each history draws its own random numbers, which depend on the seed and on the series' name alone. So draws of
    different series are independent, and a series' results do not change when others are added.

    Parameters
    ----------
    forecasts : path or data frame
        A file, a folder of files or a data frame, as for `read_history`.
    actuals : path, data frame or Series, optional
        The outcomes. Each series takes the rows, or the column, that carry its label.
    by : str or sequence of str
        The column or columns that label the series.
    skip_failing : bool, default False
        Leave out a series that raises `InputError`, here or in a later `BySeries.apply`, and list it in `skipped`.
    cores : int, default 1
        How many processes `BySeries.apply` uses. The results do not depend on it.
    **reading
        Any other argument of `read_history`.

    Returns
    -------
    BySeries
        The histories by name, in the order of the labels.

    Examples
    --------
    >>> import pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame({"area": ["a", "b"], "origin": "2024Q4", "horizon": 1, "mean": [3, 7], "sd": 1})
    >>> results = dp.read_histories(forecasts, by="area").apply(dp.transform, "sum", ar1=0.5)
    >>> results.table("quantiles").query("quantile == 0.5 and method == 'copula'")[["series", "value"]].round(2)
       series  value
    4       a    3.0
    22      b    7.0
    """
    run_options = RunOptions(skip_failing, Workers(cores))
    readings = series_readings(Reader.of(**reading), forecasts, actuals, by)
    histories = run_each(readings, run_options, here=True)
    warn_if_origins_differ(
        {name: DatedOrigin.of(timeline_of(history)[-1]) for name, history in histories.items()}
    )
    return histories


def series_readings(
    reader: Reader, forecasts: Source, actuals: Source | pd.Series | None, by: str | Sequence[str]
) -> dict[str, Callable[[], History]]:
    """Load the files, and return for each series a function that builds its history."""
    if not by or not isinstance(by, Iterable):
        raise InputError(f"{argument('by')} needs the name of a column.")
    options = replace(reader.options, by=(by,) if isinstance(by, str) else tuple(map(str, by)))
    reader = Reader(options)
    inputs = reader.load(forecasts, actuals)
    tables = series_tables(inputs.forecasts, options.by)
    if inputs.actuals is not None:
        _warn_if_actuals_are_shared(inputs.forecasts, inputs.actuals, options)
    inputs = replace(inputs, dates_with_spread=dates_with_spread(inputs.forecasts, options.by))
    return {
        name: partial(reader.history, replace(inputs, forecasts=rows), name) for name, rows in tables.items()
    }


def series_tables(table: Table, by: Sequence[str]) -> dict[str, Table]:
    """Return the rows of each combination of labels in these columns, in the order of the labels."""
    tables: dict[str, Table] = {}
    spellings: dict[str, str] = {}
    for labels, rows in table.groups(by):
        if (name := " / ".join(labels)) in tables:
            raise rows.error(f"two combinations of {' and '.join(by)} are both written {name!r}.", 0)
        tables[name] = rows
        if (other := spellings.setdefault(name.casefold(), name)) != name:
            warn(
                f"{rows.place(0)}: {name!r} and {other!r} differ only in case, and are taken for two series. "
                "If they are one, spell them alike.",
                code="labels-differ-in-case",
            )
    return tables


def _warn_if_actuals_are_shared(table: Table, actuals: Table, options: Options) -> None:
    for column in options.by:
        labels = table.labels(column)[1]
        if would_share_actuals(actuals, column, labels, options):
            warn(
                f"{actuals.source}: has no column {column}, so the same outcomes serve {listed(labels, quoted=True)}. "
                "Unless these all forecast one thing, add that column, or give each a column of its own.",
                code="shared-actuals",
            )
