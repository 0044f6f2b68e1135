"""Section 6.3: annual-average GDP growth from the quarterly densities of Adrian, Boyarchenko and Giannone."""

import numpy as np
import pandas as pd

from densitypaths.marginals.skewt_fit import fit_skewt
from densitypaths.models.quantile import direct_quantiles
from densitypaths.replication.at_risk.annual import AnnualDensities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign, GrowthVariant
from densitypaths.replication.observations import Observations
from densitypaths.targets import LinearTargets, average_growth_weights, shifted

_LEADS = np.arange(1, 5)
_TARGET = LinearTargets.ending_at([(average_growth_weights(4) / 4, 4)], 4)  # growth is annualised
_STATED_CORRELATION = 0.5  # of adjacent quarters: the lower end of the paper's "50% to 60%"


def growth_densities(data: Observations, design: GrowthDesign, variant: GrowthVariant) -> AnnualDensities:
    """Skew-t densities for one to four quarters ahead, from an expanding window.

    baseline            forecasts growth in quarter t + h
    average             forecasts average growth over the h quarters, and turns it back into quarterly rates
    average_as_qoq      forecasts that average, and treats it as the quarterly rate
    stated_correlation  a diagnostic, not an estimate: the baseline, with the paper's correlation imposed
    """
    # The data may begin later than the setting, which their provenance reports.
    start = data.position(max(design.start, data.periods[0]), "start")
    growth, nfci = (data.series[name][start:] for name in ("growth", "nfci"))
    origins = np.arange(data.position(design.first_origin, "first_origin") - start, len(growth) - 1)
    quarterly = shifted(growth, _LEADS)
    outcomes = (
        np.cumsum(quarterly, axis=1) / _LEADS if variant in ("average", "average_as_qoq") else quarterly
    )
    regressors = np.column_stack([nfci, growth])
    quantiles = direct_quantiles(regressors, outcomes, _LEADS, origins, None, design.quantiles)

    weights = _TARGET.future[0]
    if variant == "average":  # quarter h grew by h a_h - (h - 1) a_(h-1), for running averages a
        weights = _LEADS * (weights - np.append(weights[1:], 0))
    observed = _TARGET.observed(growth, origins)[:, 0]
    distance = np.abs(_LEADS[:, None] - _LEADS)
    return AnnualDensities(
        origins=pd.period_range(design.first_origin, periods=len(origins), freq="Q"),
        marginals=fit_skewt(design.quantiles, quantiles, design.max_dof, whole_dof=True),
        outcomes=outcomes[origins],
        weights=weights,
        observed=observed,
        realised=observed + quarterly[origins] @ _TARGET.future[0],
        imposed=_STATED_CORRELATION**distance if variant == "stated_correlation" else None,
    )
