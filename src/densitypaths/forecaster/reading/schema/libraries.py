"""Rewrite the tables of forecasting libraries with the usual names, and with rows for each model or component."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from densitypaths.files.dates import read_dates
from densitypaths.files.table import Table, stack_tables
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.layouts import draws, has_densities, intervals, quantiles
from densitypaths.forecaster.reading.schema.layouts.levels import around_the_median, quantile_levels

Prefixes = dict[str, dict[str, str]]  # for each series, its columns and their names without the series' name


def with_usual_names(table: Table) -> Table:
    """Rewrite a table of forecasts from Nixtla, darts or scoringutils. Any other is returned as it is."""
    if table.find("unique_id", "ds", "cutoff") and not table.find(names.OBSERVED):
        table = table.renamed({"y": names.OBSERVED})  # in Nixtla's cross-validation, y is the outcome
    table = _from_scoringutils(table)
    if has_densities(table):
        return table
    return (
        stack_series(table, _nixtla_models(table), "model")
        or stack_series(table, _darts_components(table), "component")
        or table
    )


def with_horizons_from_folds(table: Table, options: Options) -> Table:
    """Number the horizons of skforecast's backtests, which name no origin. A fold's first date is horizon 1."""
    date = table.find(*names.DATE, "column 1")  # the index has no name
    if not (date and table.find("fold")) or table.find(*names.ORIGIN, *names.HORIZON):
        return table
    table.require(~table.missing("fold"), "fold is missing.")
    dates = read_dates(table, date, options.date_order, options.frequency)
    periods = pd.Series(dates.in_calendar(options.frequency)[1])
    horizons = periods - periods.groupby(table.labels("fold")[0]).transform("min") + 1
    distinct, codes = np.unique(horizons, return_inverse=True)
    dated = table.renamed({date: names.TARGET_DATE[0], "fold": names.HORIZON[0]})
    return dated.with_column(names.HORIZON[0], codes, [str(horizon) for horizon in distinct])


def usual_value_column(actuals: Table) -> str | None:
    """Return the column of outcomes, if its name says so. In Nixtla's training frames it is `y`."""
    return actuals.find(*names.VALUE) or (actuals.find("y") if actuals.find("ds") else None)


def stack_series(table: Table, prefixes: Prefixes, label: str) -> Table | None:
    """Put series that stand side by side below each other, and label their rows. Return None if there are none."""
    if not prefixes:
        return None
    label = "prefix" if table.find(label) else label
    common = table.without([*prefixes, *(name for columns in prefixes.values() for name in columns)]).names
    parts = []
    for prefix, columns in prefixes.items():
        point = [prefix] if table.find(prefix) else []
        # A plain `median` is a point forecast that the user has renamed, so it belongs to the series that has none.
        has_own_point = point and len(prefixes) > 1
        shared = [name for name in common if not (has_own_point and name == table.find("median"))]
        parts.append(table.only([*shared, *point, *columns]).renamed(columns).with_label(label, prefix))
    return parts[0] if len(parts) == 1 else stack_tables(parts, table.source)


def _from_scoringutils(table: Table) -> Table:
    """R's scoringutils has `predicted` beside `quantile_level` or `sample_id`, and the outcome in `observed`."""
    predicted = table.find("predicted", "prediction")  # the second, and true_value, are its older names
    key = table.find(*quantiles.LEVEL, *draws.DRAW)
    if not (predicted and key) or table.find("value"):
        return table
    # Its tables keep a row for each outcome that nobody forecast.
    no_forecast = table.missing(predicted) & table.missing(key)
    if not no_forecast.all():
        table = table.take(~no_forecast)
    observed = table.find(names.OBSERVED) or "true_value"
    return table.renamed({predicted: "value", observed: names.OBSERVED})


def _nixtla_models(table: Table) -> Prefixes:
    """Find columns such as `ETS-lo-80,ETS-hi-80`. A model without intervals has no density, and is passed over."""
    found = _find_prefixes(table, f"{intervals.END}|median")
    return {
        model: columns for model, columns in found.items() if any(map(intervals.end_of, columns.values()))
    }


def _darts_components(table: Table) -> Prefixes:
    """Find quantiles such as `sales_q0.050`, or else draws such as `sales_s0`."""
    with_quantiles = {
        component: columns
        for component, columns in _find_prefixes(table, r"(?:q|p|quantile)[ _]?\d*[.,]?\d+%?|median").items()
        if around_the_median(quantile_levels(list(columns.values())))  # gdp_q1 to gdp_q4 are quarters
    }
    return with_quantiles or {
        component: {name: f"draw{ending[1:]}" for name, ending in columns.items()}
        for component, columns in _find_prefixes(table, r"s\d+").items()
        if "s0" in columns.values()  # gdp_s1 and gdp_s2 are half-years
    }


def _find_prefixes(table: Table, ending: str) -> Prefixes:
    """Group the columns whose names consist of a prefix, a separator and a match for the pattern `ending`."""
    found: Prefixes = defaultdict(dict)
    pattern = re.compile(rf"(.+?)[-_ .]({ending})", re.IGNORECASE)
    for name in table.names:
        if match := pattern.fullmatch(name):
            found[match[1]][name] = match[2]
    return dict(found)
