"""R's scoringutils: `predicted` beside `quantile_level` or `sample_id`, with the outcome in `observed`."""

from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.layouts import draws, quantiles


def renamed(table: Table) -> Table:
    predicted = table.find("predicted", "prediction")  # the second, and true_value, are its older names
    key = table.find(*quantiles.LEVEL, *draws.DRAW)
    if not (predicted and key) or table.find("value"):
        return table
    # Its tables keep a row for each outcome that nobody forecast.
    no_forecast = table.missing(predicted) & table.missing(key)
    if not no_forecast.all():
        table = table.take(~no_forecast)
    observed = table.find(columns.OBSERVED) or "true_value"
    return table.renamed({predicted: "value", observed: columns.OBSERVED})
