"""Section 6.1: quarterly forecasts from monthly regressions, for a pair of FRED-MD series.

Each member of a pair is forecast from the lags of both members. There are two lag rules: a fixed lag order, and
an order chosen by BIC. `regression_forecasts` runs the regressions, `apply_sd_rule` sets their standard deviations,
and `quarterly_forecasts` applies Algorithm 1.
"""

from typing import NamedTuple, cast

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.algorithm_1 import copula_and_benchmark, rank_correlations, realised_pits
from densitypaths.marginals.normal import Normal
from densitypaths.models.ols import direct_ols
from densitypaths.replication.bivariate.pairs import Catalogue, Pair, SeriesFacts
from densitypaths.replication.bivariate.settings import (
    BIC_LAGS,
    FIXED_LAGS,
    HORIZONS,
    QUARTERS,
    PairDesign,
    SdRule,
)
from densitypaths.replication.observations import Observations
from densitypaths.targets import shifted

_MONTHS_AHEAD = np.arange(1, HORIZONS + 1)
_MEMBERS = 2  # of a pair


class QuarterlyForecasts(NamedTuple):
    """The quarterly densities of both methods, which have the same mean and differ in their standard deviation."""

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
    """Return the results of `regression_forecasts`, with the standard deviations that the design asks for."""
    densities, outcomes = regression_forecasts(data, series, pair, sample_start, design, with_bic)
    return apply_sd_rule(densities, design.sd_rule), outcomes


def regression_forecasts(
    data: Observations,
    series: Catalogue,
    pair: Pair,
    sample_start: str,
    design: PairDesign,
    with_bic: bool = True,
) -> tuple[Normal, Floats]:
    """Forecast both members of a pair 1 to 12 months ahead by equation (18), at each month from the first origin.

    Returns
    -------
    densities : Normal
        The predictive densities, of shape (lag rule, member, origin, horizon).
    outcomes : ndarray
        The cumulative growth that followed, of shape (member, origin, horizon).

    Notes
    -----
    For each horizon h, the cumulative growth of a member from t to t + h is regressed by least squares on a
    constant and on p lags of the monthly change of both members, over a rolling window. The density is Normal, with
    the fitted value as its mean and the regression's residual standard deviation. The paper does not say which
    standard deviation it uses; `apply_sd_rule` has an alternative.
    """
    changes = [_monthly_change(data.series[name], series[name]) for name in pair]
    growth = np.stack([_cumulative_growth(data.series[name], series[name]) for name in pair])
    regressors = _interleaved_lags(changes, design.max_lags)
    first_origin = data.position(design.first_origin, "first_origin")
    origins = np.arange(first_origin, len(data.periods) - 1)
    sample_rows = first_origin - data.position(sample_start, "samples") + 1

    # A model's size is its number of regressors besides the constant.
    fixed_size = _MEMBERS * design.fixed_lags
    sizes = [_MEMBERS * lags for lags in range(1, design.max_lags + 1)] if with_bic else [fixed_size]

    shape = (2 if with_bic else 1, _MEMBERS, len(origins), HORIZONS)
    mean, sd = np.empty(shape), np.empty(shape)
    for horizons, rows in _horizons_by_window(design.window, sample_rows):
        # One call fits all these horizons for both members: the first member's columns, and then the second's.
        dependent = np.hstack([growth[member][:, horizons - 1] for member in range(_MEMBERS)])
        fits = direct_ols(regressors, dependent, np.tile(horizons, _MEMBERS), origins, rows, sizes)

        by_lag_rule = {FIXED_LAGS: fits.model(fixed_size)}
        if with_bic:
            by_lag_rule[BIC_LAGS] = fits.best_by_bic(sizes)
        for lag_rule, densities in by_lag_rule.items():
            mean[lag_rule][:, :, horizons - 1] = _split_by_member(densities.mean)
            sd[lag_rule][:, :, horizons - 1] = _split_by_member(densities.sd)
    return Normal(mean, sd), growth[:, origins]


def apply_sd_rule(densities: Normal, sd_rule: SdRule) -> Normal:
    """Return the monthly densities (..., horizon) with the standard deviations of this rule.

    Under "residuals", each horizon keeps the residual standard deviation of its own regression. Under "sqrt_h",
    horizon h takes that of the one-month regression times the square root of h, as for a random walk. The paper
    states neither rule, and we found the second by searching for one that comes close to its results.
    """
    if sd_rule == "residuals":
        return densities
    one_month_sd = densities.sd[..., :1]
    return Normal(densities.mean, one_month_sd * np.sqrt(_MONTHS_AHEAD))


def quarterly_forecasts(densities: Normal, outcomes: Floats, design: PairDesign) -> QuarterlyForecasts:
    """Turn the monthly densities and outcomes into densities for the next four quarters, by Algorithm 1.

    The target is the mean of the cumulative growth over a quarter's three months. The paper's target adds terms
    that are known at the origin. They shift the forecast and the outcome alike, and so change no score.
    """
    lag_rules, members, months, _ = densities.shape
    origins, weights, pit_vectors = quarterly_design(design, months)

    pits = realised_pits(densities, outcomes)
    matrices = np.empty((lag_rules, members, len(origins), HORIZONS, HORIZONS))
    for lag_rule in range(lag_rules):
        for member in range(members):
            matrices[lag_rule, member] = rank_correlations(pits[lag_rule, member], origins, pit_vectors)

    at_origins = Normal(densities.mean[:, :, origins], densities.sd[:, :, origins])
    copula, benchmark = copula_and_benchmark(at_origins, matrices, weights, np.zeros(QUARTERS), None)

    # Months outside a quarter count as zero even if they are missing, so that only its own months need be known.
    weighted_outcomes = outcomes[:, origins, None, :] * weights  # (member, origin, quarter, horizon)
    realised = np.where(weights > 0, weighted_outcomes, 0).sum(axis=-1)
    return QuarterlyForecasts(cast(Normal, copula), cast(Normal, benchmark), realised, matrices)


def quarterly_design(design: PairDesign, stop: int) -> tuple[Ints, Floats, int]:
    """Lay out the quarterly forecasts that can be made from the first `stop` monthly origins.

    Returns
    -------
    origins : ndarray
        The positions, among the monthly origins, of those that are scored. There is one in each quarter.
    weights : ndarray
        The weights (quarter, horizon) that average the months of each quarter.
    pit_vectors : int
        The number of complete PIT vectors in `design.t_r` months, from which each matrix is estimated.
    """
    # An origin in the first month of a quarter has already observed one month of the first quarter that it forecasts.
    observed_months = 1 if design.origin_month == "first" else 0
    quarter_of_horizon = (_MONTHS_AHEAD + observed_months - 1) // 3
    weights = (quarter_of_horizon == np.arange(QUARTERS)[:, None]) / 3
    origins = np.arange(design.months_before_evaluation + observed_months, stop, 3)
    return origins, weights, design.t_r - HORIZONS + 1


def _level(values: Floats, facts: SeriesFacts) -> Floats:
    return np.log(values) if facts.logged else values


def _monthly_change(values: Floats, facts: SeriesFacts) -> Floats:
    """Return the stationary form of a series: its first difference, or its second if it is I(2)."""
    change = np.diff(_level(values, facts), prepend=np.nan)
    return np.diff(change, prepend=np.nan) if facts.twice_integrated else change


def _cumulative_growth(values: Floats, facts: SeriesFacts) -> Floats:
    """Return the dependent variable of equation (19), of shape (month, horizon).

    It is Y(t + h) - Y(t) for the level Y. For an I(2) series, h times the latest change is subtracted.
    """
    level = _level(values, facts)
    growth = shifted(level, _MONTHS_AHEAD) - level[:, None]
    if facts.twice_integrated:
        latest_change = np.diff(level, prepend=np.nan)
        growth -= _MONTHS_AHEAD * latest_change[:, None]
    return growth


def _interleaved_lags(changes: list[Floats], max_lags: int) -> Floats:
    """Return the regressors (month, regressor). The members alternate, so the first 2 p columns hold p lags of each."""
    lags_by_member = [shifted(change, -np.arange(max_lags)) for change in changes]
    lags = np.stack(lags_by_member, axis=-1)  # (month, lag, member)
    return lags.reshape(len(lags), -1)


def _horizons_by_window(window: int | None, sample_rows: int) -> list[tuple[Ints, int]]:
    """Return the groups of horizons whose regressions have equally many rows, each with that number of rows."""
    if window is None:
        return [(_MONTHS_AHEAD, sample_rows)]
    # A variant's own window must hold the outcomes too, which costs horizon h its last h rows.
    return [(np.array([horizon]), window - horizon) for horizon in range(1, HORIZONS + 1)]


def _split_by_member(columns: Floats) -> Floats:
    """Rearrange (origin, the first member's horizons and then the second's) into (member, origin, horizon)."""
    return columns.reshape(len(columns), _MEMBERS, -1).swapaxes(0, 1)
