"""Section 6.3: which reading of the text gives the paper's correlation between adjacent quarters?"""

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.dependence.algorithm_1 import realised_pits
from densitypaths.dependence.spearman import spearman
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations


def correlation_readings(data: Observations, design: GrowthDesign, first_year: int) -> pd.DataFrame:
    """Adjacent rank correlations under each reading, from the origins known when each year is forecast."""
    quarterly, average = growth_densities(data, design, "baseline"), growth_densities(data, design, "average")
    pits = realised_pits(quarterly.marginals, quarterly.outcomes)
    average_pits = realised_pits(average.marginals, average.outcomes)
    readings = {  # the values (origin, horizon), and the measure of their correlation
        "baseline": (pits, spearman),
        "average": (average_pits, spearman),
        "average_densities_at_quarterly_outcomes": (average.marginals.pit(quarterly.outcomes), spearman),
        "aligned_by_target_date": (_by_target_date(pits), spearman),
        "growth_itself": (quarterly.outcomes, spearman),
        "quarterly_densities_at_average_outcomes": (quarterly.marginals.pit(average.outcomes), spearman),
        "average_aligned_by_target_date": (_by_target_date(average_pits), spearman),
        "forecast_medians": (quarterly.marginals.ppf(0.5), spearman),
        "baseline_kendall": (pits, kendall),
        "average_kendall": (average_pits, kendall),
    }
    rows = []
    for reading, (values, correlation) in readings.items():
        for year in range(first_year, quarterly.origins[-1].year + 2):
            known = values[quarterly.origins.year <= year - 2]
            adjacent = np.diagonal(correlation(known[~np.isnan(known).any(axis=1)]), 1)
            rows.append((reading, year, adjacent.min(), adjacent.max()))
    return pd.DataFrame(rows, columns=["reading", "year", "lowest", "highest"])


def kendall(values: Floats) -> Floats:
    """Kendall's tau-b between the columns. Importing scipy's would take longer than this whole table."""
    signs = np.sign(values[:, None] - values).reshape(-1, values.shape[1])  # (pair of rows, column)
    return np.corrcoef(signs, rowvar=False)


def _by_target_date(pits: Floats) -> Floats:
    """Each row holds the PITs of forecasts that end in one quarter, in place of those that start in one."""
    return np.column_stack([pd.Series(column).shift(lag) for lag, column in enumerate(pits.T)])
