"""Section 6.1: the distribution of gains and test decisions over the systems."""

import numpy as np
import pandas as pd

from densitypaths.replication.iterations import generator
from densitypaths.replication.summaries import bootstrap_error

_KEYS = ["variant", "sample", "lags", "quarter", "score"]


def summarise(systems: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    rows = []
    for key, cell in systems.groupby(_KEYS, sort=False):
        gain, rejected = cell["gain"].to_numpy(), cell["p_value"].to_numpy() < 0.05
        rows.append(
            dict(zip(_KEYS, key, strict=True))
            | {
                "median_gain": np.median(gain),
                "rejection_rate": rejected.mean(),
                "systems": len(cell),
                "rejection_se": float(
                    bootstrap_error(rejected, resamples, generator(seed, "bootstrap", *key))
                ),
                "copula_better": (rejected & (gain > 0)).mean(),
                "benchmark_better": (rejected & (gain < 0)).mean(),
                "lower_quartile": np.quantile(gain, 0.25),
                "upper_quartile": np.quantile(gain, 0.75),
                "median_determinant": cell["determinant"].median(),
            }
        )
    return pd.DataFrame(rows)
