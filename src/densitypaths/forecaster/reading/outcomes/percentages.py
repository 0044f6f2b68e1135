"""Decide whether a cell that shows 3.0% stands for 3.0, as it usually does, or for the fraction 0.03."""

from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import unless_faulty
from densitypaths.forecaster.reading.schema.actuals import ActualsSchema
from densitypaths.forecaster.reading.schema.layouts import Layout

_RATIO_OF_UNITS = 20  # sizes that differ by more than this factor are taken to differ by 100


def with_percentages_settled(
    layout: Layout, timing: Timing, actuals: ActualsSchema | None, options: Options
) -> tuple[Timing, ActualsSchema | None]:
    """Read percentages as fractions if an upper bound of 1, or plain numbers in the other table, call for that."""
    columns = [(timing.table, name) for name in layout.value_columns[:2]]
    if actuals and actuals.chosen and not options.actuals_are_levels:
        columns.append((actuals.table, actuals.chosen))
    in_per_cent = [(table, name) for table, name in columns if unless_faulty(_has_percentages, table, name)]
    if not in_per_cent:
        return timing, actuals
    source = in_per_cent[0][0]
    plain = [(table, name) for table, name in columns if all(table is not other for other, _ in in_per_cent)]
    as_shown = 100 * _typical_size(in_per_cent)
    if options.upper_bound == 1 and as_shown > 1:
        reason = f"they would otherwise exceed {argument('upper_bound', 1)}"
    elif 0 < _typical_size(plain) < min(1, as_shown / _RATIO_OF_UNITS):
        reason = f"the numbers in {plain[0][0].source} look like fractions"
    else:
        return timing, actuals
    warn(
        f"{source.source}: 3.0% is read as 0.03, since {reason}. Targets that compound growth rates need them in "
        "per cent, as plain numbers such as 3.0.",
        code="percentages-as-fractions",
    )
    forecasts = replace(timing, table=_as_fractions(timing.table))
    return forecasts, actuals and replace(actuals, table=_as_fractions(actuals.table))


def _has_percentages(table: Table, column: str) -> bool:
    return bool(table.percentages(column).any())


def _as_fractions(table: Table) -> Table:
    return replace(table, percentages_are_fractions=True)


def _typical_size(columns: list[tuple[Table, str]]) -> float:
    """Return the largest of the columns' median absolute values, with percentages as fractions."""
    parsed = (unless_faulty(_as_fractions(table).numbers, name, missing=True) for table, name in columns)
    present = (values[~np.isnan(values)] for values in parsed if values is not None)
    return max((float(np.median(np.abs(values))) for values in present if len(values)), default=0)
