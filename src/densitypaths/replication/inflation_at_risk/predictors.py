"""Table A1: the predictors of section 6.2."""

import pandas as pd


def predictor_table(predictors: pd.DataFrame, provenance: pd.DataFrame, usage: pd.DataFrame) -> pd.DataFrame:
    """Each predictor, where it came from, and at how many origins it enters the baseline."""
    return (
        predictors[["description", "code", "series"]]
        .merge(provenance[["series", "status", "source", "file", "first", "last"]], how="left")
        .merge(usage[["series", "origins"]], how="left")
    )
