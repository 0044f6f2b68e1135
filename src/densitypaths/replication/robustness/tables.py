"""The table behind figure 6."""

import numpy as np
import pandas as pd

from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.monte_carlo.axes import YEARS
from densitypaths.replication.running.iterations import Arrays


def determinant_table(arrays: Arrays) -> pd.DataFrame:
    """Return a row for each iteration, score and year, with the gain and the iteration's det(R)."""
    numbers = range(len(arrays["gain"]))
    index = pd.MultiIndex.from_product([numbers, SCORES, YEARS], names=["iteration", "score", "year"])
    determinants = np.repeat(arrays["determinant"], len(SCORES) * len(YEARS))
    return pd.DataFrame({"determinant": determinants, "gain": arrays["gain"].ravel()}, index).reset_index()
