"""Section 6.1: quarterly forecasts from monthly regressions, for a pair of FRED-MD series.

Each member of a pair is forecast from the lags of both, with a fixed lag order and with one chosen by BIC.
"""

from typing import NamedTuple, cast

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import copula_and_benchmark, rank_correlations, realised_pits
from densitypaths.marginals.normal import Normal
from densitypaths.models.ols import direct_ols
from densitypaths.replication.bivariate.pairs import Catalogue, Pair, SeriesFacts
from densitypaths.replication.bivariate.settings import HORIZONS, QUARTERS, PairDesign
from densitypaths.replication.observations import Observations
from densitypaths.targets import shifted

_LEADS = np.arange(1, HORIZONS + 1)


class QuarterlyForecasts(NamedTuple):
    """Both methods have the same mean, so they differ in their standard deviations alone."""

    copula: Normal  # (lag rule, member, origin, quarter)
    benchmark: Normal
    realised: Floats  # (member, origin, quarter), NaN if not yet known
    matrices: Floats  # (lag rule, member, origin, horizon, horizon)


def monthly_forecasts(
    data: Observations,
    series: Catalogue,
    pair: Pair,
    sample_start: str,
    design: PairDesign,
    with_bic: bool = True,
) -> tuple[Normal, Floats]:
    """Equation (18), at each month from the first origin.

    Returns densities (lag rule, member, origin, horizon), fixed lags first, and outcomes (member, origin, horizon).
    """
    changes, growth = zip(
        *(_change_and_growth(data.series[name], series[name]) for name in pair), strict=True
    )
    # The two series alternate, so that the first 2 p columns are the model with p lags.
    lagged = np.stack([shifted(change, -np.arange(design.max_lags)) for change in changes], axis=-1)
    regressors, outcomes = lagged.reshape(len(lagged), -1), np.stack(growth)
    first = data.position(design.first_origin, "first_origin")
    origins = np.arange(first, len(regressors) - 1)
    if design.window is None:
        rows_for = [(_LEADS, first - data.position(sample_start, "samples") + 1)]
    else:  # the outcomes must lie in the window too, which costs horizon h that many rows
        rows_for = [(np.array([lead]), design.window - lead) for lead in _LEADS.tolist()]

    fixed = 2 * design.fixed_lags
    sizes = range(2, 2 * design.max_lags + 1, 2) if with_bic else [fixed]
    mean, sd = np.empty((2, 1 + with_bic, len(pair), len(origins), HORIZONS))
    for leads, rows in rows_for:
        side_by_side = np.hstack(list(outcomes[..., leads - 1]))
        fits = direct_ols(regressors, side_by_side, np.tile(leads, len(pair)), origins, rows, sizes)
        for rule, fit in enumerate([fits.model(fixed), *([fits.best_by_bic(sizes)] if with_bic else [])]):
            for whole, part in ((mean, fit.mean), (sd, fit.sd)):
                whole[rule][..., leads - 1] = part.reshape(len(origins), len(pair), -1).swapaxes(0, 1)
    return Normal(mean, sd), outcomes[:, origins]


def _change_and_growth(values: Floats, facts: SeriesFacts) -> tuple[Floats, Floats]:
    """The stationary one-month change, and the cumulative growth (month, horizon) of equation (19)."""
    level = np.log(values) if facts.logged else values
    change = np.diff(level, prepend=np.nan)
    growth = shifted(level, _LEADS) - level[:, None]
    if facts.twice_integrated:
        return np.diff(change, prepend=np.nan), growth - _LEADS * change[:, None]
    return change, growth


def quarterly_design(design: PairDesign, stop: int) -> tuple[Ints, Floats, int]:
    """The scored origins among the first `stop`, the weights (quarter, horizon), and the PIT vectors in a matrix."""
    observed_months = int(design.origin_month == "first")  # of the first quarter that is forecast
    quarter_of_lead = (_LEADS + observed_months - 1) // 3
    weights = (quarter_of_lead == np.arange(QUARTERS)[:, None]) / 3
    origins = np.arange(design.months_before_evaluation + observed_months, stop, 3)
    return origins, weights, design.t_r - HORIZONS + 1


def quarterly_forecasts(densities: Normal, outcomes: Floats, design: PairDesign) -> QuarterlyForecasts:
    """Algorithm 1 on the result of `monthly_forecasts`.

    The paper's target is the quarter's mean cumulative growth plus terms known at the origin, which no score sees.
    """
    *systems, months, _ = densities.shape
    origins, weights, t_r = quarterly_design(design, months)
    pits = realised_pits(densities, outcomes)
    matrices = np.array([rank_correlations(pits[system], origins, t_r) for system in np.ndindex(*systems)])
    matrices = matrices.reshape(*systems, len(origins), HORIZONS, HORIZONS)
    at_origins = Normal(densities.mean[..., origins, :], densities.sd[..., origins, :])
    copula, benchmark = copula_and_benchmark(at_origins, matrices, weights, np.zeros(QUARTERS), None)
    # A quarter is known once its own months are, whatever is missing after them.
    realised = np.where(weights > 0, outcomes[:, origins, None, :] * weights, 0).sum(axis=-1)
    return QuarterlyForecasts(cast(Normal, copula), cast(Normal, benchmark), realised, matrices)
