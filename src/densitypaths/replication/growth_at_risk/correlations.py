"""Section 6.3: which reading of the text gives the paper's correlation between adjacent quarters?"""

import numpy as np
import pandas as pd

from densitypaths.dependence.spearman import spearman
from densitypaths.replication.growth_at_risk.densities import growth_history
from densitypaths.replication.iterations import Settings


def correlation_readings(data: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Adjacent rank correlations under each reading, from the origins known when each year is forecast."""
    quarterly, average = (growth_history(data, settings, variant) for variant in ("baseline", "average"))
    pits = quarterly.marginals.pit(quarterly.outcomes)
    readings = {
        "baseline": pits,
        "average": average.marginals.pit(average.outcomes),
        "average_densities_at_quarterly_outcomes": average.marginals.pit(quarterly.outcomes),
        "aligned_by_target_date": np.column_stack([pd.Series(pits[:, h]).shift(h) for h in range(4)]),
        "growth_itself": quarterly.outcomes,
    }
    rows = []
    for reading, values in readings.items():
        for year in range(settings["first_year"], quarterly.origins[-1].year + 2):
            known = values[quarterly.origins.year <= year - 2]
            adjacent = np.diagonal(spearman(known[~np.isnan(known).any(axis=1)]), 1)
            rows.append((reading, year, adjacent.min(), adjacent.max()))
    return pd.DataFrame(rows, columns=["reading", "year", "lowest", "highest"])
