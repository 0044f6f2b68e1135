"""Section 6.3: annual-average GDP growth from the quarterly densities of Adrian, Boyarchenko and Giannone."""

import numpy as np
import pandas as pd

from densitypaths.marginals.skewt_fit import fit_skewt
from densitypaths.models.quantile import direct_quantiles
from densitypaths.replication.at_risk.annual import History
from densitypaths.replication.iterations import Settings
from densitypaths.replication.periods import position
from densitypaths.targets import LinearTargets, average_growth_weights, shifted

_LEADS = np.arange(1, 5)
_TARGET = LinearTargets.ending_at([(average_growth_weights(4) / 4, 4)], 4)  # growth is annualised


def growth_history(data: pd.DataFrame, settings: Settings, variant: str) -> History:
    """`baseline` forecasts growth in quarter t + h; the other two its average over the h quarters."""
    sample = data.loc[settings["start"] :]
    growth = sample["growth"].to_numpy()
    origins = np.arange(position(sample, settings, "first_origin"), len(sample) - 1)
    quarterly = shifted(growth, _LEADS)
    outcomes = quarterly if variant == "baseline" else np.cumsum(quarterly, axis=1) / _LEADS
    levels = settings["quantiles"]
    quantiles = direct_quantiles(
        sample[["nfci", "growth"]].to_numpy(), outcomes, _LEADS, origins, None, levels
    )
    marginals = fit_skewt(levels, quantiles, settings["max_dof"], whole_dof=True)
    weights = _TARGET.future[0]
    if variant == "average":  # quarter h grew by h a_h - (h - 1) a_(h-1), for running averages a
        weights = _LEADS * (weights - np.append(weights[1:], 0))
    observed = _TARGET.observed(growth, origins)[:, 0]
    realised = observed + quarterly[origins] @ _TARGET.future[0]
    return History(sample.index[origins], marginals, outcomes[origins], weights, observed, realised)
