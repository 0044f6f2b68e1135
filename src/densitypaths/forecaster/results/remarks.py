"""The files that say, series by series, what a run of many left out and warned of."""

from typing import Any

import pandas as pd

from densitypaths.forecaster.results.output import Files, as_cell
from densitypaths.forecaster.series.by_series import BySeries


def remark_files(done: BySeries[Any]) -> Files:
    """Each is written only if it has rows."""
    tables = {
        "skipped.csv": pd.DataFrame(done.skipped.items(), columns=["series", "reason"]),
        "warnings.csv": done.warnings,
    }
    return {name: table.map(as_cell) for name, table in tables.items() if len(table)}
