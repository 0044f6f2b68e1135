"""When each row of forecasts was made, and how far ahead it looks."""

import numpy as np
import pandas as pd

from densitypaths.arrays import Ints
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import UNITS, read_periods
from densitypaths.files.tables import Table
from densitypaths.forecaster.periods import is_longer
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.sources import Format


def read_timing(table: Table, form: Format, actuals: pd.Series | None) -> tuple[pd.PeriodIndex, Ints]:
    """Each row's origin and horizon, at the frequency of the actuals if there are any."""
    origin, horizon = table.find(*columns.ORIGIN), table.find(*columns.HORIZON)
    # Beside a horizon, a bare `date` could be either end.
    date = table.find(*(columns.TARGET_DATE if horizon else columns.DATE))
    if not date and not (origin and horizon):
        raise table.error(
            f"needs the column origin, and horizon or target_date; the columns are {', '.join(table.names)[:300]}."
        )
    frequency = form.frequency if actuals is None else actuals.index.freqstr
    for column in filter(None, (date, origin)):
        written = read_date(table.take([0]).labels(column)[1][0])
        if actuals is not None and written and is_longer(written.unit, actuals.index.freqstr):
            unit = UNITS[actuals.index.freqstr[0]]
            raise table.error(
                f"{column} is a {UNITS[written.unit]}, but {actuals.name} has a value a {unit}.", 0
            )
    steps = _steps(table, horizon) if horizon else None
    if not date:
        assert origin and steps is not None
        return read_periods(table, origin, frequency=frequency, order=form.date_order), steps
    targets = read_periods(table, date, frequency=frequency, order=form.date_order)
    if origin:
        origins = read_periods(table, origin, frequency=targets.freqstr, order=form.date_order)
    else:  # without horizons too, it is one forecast, made in the period before its first date
        ordinals = np.full(len(table), targets.asi8.min() - 1) if steps is None else targets.asi8 - steps
        origins = pd.PeriodIndex.from_ordinals(ordinals, freq=targets.freq)
    ahead = targets.asi8 - origins.asi8
    if steps is not None:
        table.require(
            ahead == steps, f"{date} is not the origin plus the horizon. Mend or drop one of the two."
        )
    return origins, ahead


def _steps(table: Table, column: str) -> Ints:
    steps = table.numbers(column)
    table.require(
        (steps == steps.round()) & (abs(steps) <= 10_000),
        f"{column} must be a whole number of periods, up to 10,000.",
    )
    return steps.astype(np.int64)
