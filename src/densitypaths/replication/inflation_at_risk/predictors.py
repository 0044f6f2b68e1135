"""Section 6.2: the list of predictors, and table A1."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from densitypaths.replication.data.series_tables import Predictor, read_inflation_predictors
from densitypaths.replication.inflation_at_risk.series import OWN_SERIES, YEAR_ON_YEAR


def read_codes(path: str | Path) -> dict[str, int]:
    """Return each predictor's transformation code. Inflation itself comes first."""
    return {OWN_SERIES: YEAR_ON_YEAR} | {
        predictor.name: predictor.code for predictor in read_inflation_predictors(Path(path))
    }


def predictor_table(
    predictors: Sequence[Predictor], provenance: pd.DataFrame, usage: pd.DataFrame
) -> pd.DataFrame:
    """Return table A1, with each predictor's source and the number of origins at which it enters the baseline."""
    rows = [(predictor.description, predictor.code, predictor.name) for predictor in predictors]
    return (
        pd.DataFrame(rows, columns=["description", "code", "series"])
        .merge(provenance[["series", "status", "source", "file", "first", "last"]], how="left")
        .merge(usage[["series", "origins"]], how="left")
    )
