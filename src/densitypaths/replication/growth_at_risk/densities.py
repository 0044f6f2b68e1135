"""Section 6.3: annual-average GDP growth from the quarterly densities of Adrian, Boyarchenko and Giannone."""

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.marginals.skewt_fit import fit_skewt
from densitypaths.models.quantile import direct_quantiles
from densitypaths.replication.at_risk.annual import AnnualDensities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign, GrowthVariant
from densitypaths.replication.observations import Observations
from densitypaths.targets import LinearTargets, average_growth_weights, shifted

_QUARTERS_AHEAD = np.arange(1, 5)
# Next year's average growth. The weights are divided by four because the quarterly rates are annualised.
_ANNUAL_AVERAGE = LinearTargets.ending_at([(average_growth_weights(4) / 4, 4)], 4)
_STATED_CORRELATION = 0.5  # of adjacent quarters: the lower end of the paper's "50% to 60%"


def growth_densities(data: Observations, design: GrowthDesign, variant: GrowthVariant) -> AnnualDensities:
    """Return skew-t densities of growth one to four quarters ahead, under one of these variants.

    baseline            forecasts growth in quarter t + h
    average             forecasts average growth over the h quarters, and turns it back into quarterly rates
    average_as_qoq      forecasts that average, and treats it as the quarterly rate
    stated_correlation  a diagnostic, not an estimate: the baseline, with the paper's correlation imposed

    Notes
    -----
    As in [1]_, quantiles of future growth are regressed on a constant, the National Financial Conditions Index and
    current growth, over an expanding window. A skew-t distribution is then matched to the predicted quantiles.

    References
    ----------
    .. [1] Adrian, T., Boyarchenko, N. and Giannone, D. (2019). Vulnerable growth. American Economic Review, 109(4).
    """
    # The data may begin after the setting `start`, in which case their provenance says so.
    start = data.position(max(design.start, data.periods[0]), "start")
    growth, nfci = data.series["growth"][start:], data.series["nfci"][start:]
    first_origin = data.position(design.first_origin, "first_origin") - start
    origins = np.arange(first_origin, len(growth) - 1)

    future_growth = shifted(growth, _QUARTERS_AHEAD)  # (quarter, horizon)
    outcomes = future_growth
    if variant in ("average", "average_as_qoq"):
        outcomes = np.cumsum(future_growth, axis=1) / _QUARTERS_AHEAD
    regressors = np.column_stack([nfci, growth])
    quantiles = direct_quantiles(regressors, outcomes, _QUARTERS_AHEAD, origins, None, design.quantiles)

    weights = _ANNUAL_AVERAGE.future[0]
    observed = _ANNUAL_AVERAGE.observed(growth, origins)[:, 0]
    quarters_apart = np.abs(_QUARTERS_AHEAD[:, None] - _QUARTERS_AHEAD)
    return AnnualDensities(
        origins=pd.period_range(design.first_origin, periods=len(origins), freq="Q"),
        marginals=fit_skewt(design.quantiles, quantiles, design.max_dof, whole_dof=True),
        outcomes=outcomes[origins],
        weights=_weights_on_averages(weights) if variant == "average" else weights,
        observed=observed,
        realised=observed + future_growth[origins] @ weights,
        imposed=_STATED_CORRELATION**quarters_apart if variant == "stated_correlation" else None,
    )


def _weights_on_averages(weights: Floats) -> Floats:
    """Convert weights w on the quarterly rates into weights on their running averages a.

    Growth in quarter h is h a(h) - (h - 1) a(h - 1), so a(h) gets the weight h (w(h) - w(h + 1)).
    """
    next_weights = np.append(weights[1:], 0)
    return _QUARTERS_AHEAD * (weights - next_weights)
