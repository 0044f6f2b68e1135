"""Nixtla's libraries: `unique_id,ds,cutoff,y`, then `Model,Model-lo-80,Model-hi-80` for each model."""

from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.layouts import intervals
from densitypaths.forecaster.reading.layouts.prefixes import find_prefixes, one_below_another

_KEYS = ("unique_id", "ds", "cutoff")


def with_observed(table: Table) -> Table:
    """In a cross-validation, `y` is the outcome."""
    if table.find(*_KEYS) and not table.find(columns.OBSERVED):
        return table.renamed({"y": columns.OBSERVED})
    return table


def by_model(table: Table) -> Table | None:
    """A model without intervals has no density, and is passed over."""
    models = {
        model: names
        for model, names in find_prefixes(table, f"{intervals.END}|median").items()
        if any(map(intervals.end_of, names.values()))
    }
    return one_below_another(table, models, "model")


def actuals_with_value(table: Table) -> Table:
    """Among the numbers of a training frame, `y` is the series. It stays, for a user who names it."""
    if table.find("ds") and table.find("y") and not table.find(*columns.VALUE):
        return table.with_column("value", *table.labels("y"))
    return table
