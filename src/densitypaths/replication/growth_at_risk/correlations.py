"""Section 6.3: which interpretation of the text gives the paper's correlation between adjacent quarters?"""

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.dependence.algorithm_1 import realised_pits
from densitypaths.dependence.spearman import spearman
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations


def adjacent_correlations(data: Observations, design: GrowthDesign, first_year: int) -> pd.DataFrame:
    """Tabulate the lowest and the highest rank correlation of adjacent horizons, under each interpretation.

    There is a row for each year that is forecast. The column `reading` names the interpretation.
    """
    quarterly = growth_densities(data, design, "baseline")
    average = growth_densities(data, design, "average")
    pits = realised_pits(quarterly.marginals, quarterly.outcomes)
    average_pits = realised_pits(average.marginals, average.outcomes)
    interpretations = {  # the values (origin, horizon), and the measure of their correlation
        "baseline": (pits, spearman),
        "average": (average_pits, spearman),
        "average_densities_at_quarterly_outcomes": (average.marginals.pit(quarterly.outcomes), spearman),
        "aligned_by_target_date": (_align_by_target_date(pits), spearman),
        "growth_itself": (quarterly.outcomes, spearman),
        "quarterly_densities_at_average_outcomes": (quarterly.marginals.pit(average.outcomes), spearman),
        "average_aligned_by_target_date": (_align_by_target_date(average_pits), spearman),
        "forecast_medians": (quarterly.marginals.ppf(0.5), spearman),
        "baseline_kendall": (pits, kendall),
        "average_kendall": (average_pits, kendall),
    }
    last_year = quarterly.origins[-1].year + 1
    rows = []
    for name, (values, correlation) in interpretations.items():
        for year in range(first_year, last_year + 1):
            # A year is forecast at the end of the year before. The origins of the year before that are then complete.
            known = values[quarterly.origins.year <= year - 2]
            complete = known[~np.isnan(known).any(axis=1)]
            adjacent = np.diagonal(correlation(complete), offset=1)
            rows.append((name, year, adjacent.min(), adjacent.max()))
    return pd.DataFrame(rows, columns=["reading", "year", "lowest", "highest"])


def kendall(values: Floats) -> Floats:
    """Return Kendall's tau-b between the columns, which is the correlation of the signs of the rows' differences."""
    signs = np.sign(values[:, None] - values).reshape(-1, values.shape[1])  # (pair of rows, column)
    return np.corrcoef(signs, rowvar=False)


def _align_by_target_date(pits: Floats) -> Floats:
    """Shift the PITs (origin, horizon) so that a row holds the forecasts for one quarter, not those from one origin."""
    return np.column_stack([pd.Series(column).shift(lag) for lag, column in enumerate(pits.T)])
