"""An AR(1) and its true Normal forecasts, whose sums are known in closed form."""

import numpy as np
import pandas as pd
from scipy import stats

RHO, MEAN, SD = 0.6, 0.5, 0.8


def simulate(count=80, horizons=range(1, 5), frequency="Q", end="2024-12-28", seed=0):
    """Forecasts (origin, horizon, mean, sd) and actuals (date, value). The first horizon is one step ahead."""
    dates = pd.period_range(end=end, periods=count + 30, freq=frequency)
    gaps, rng = np.zeros(len(dates)), np.random.default_rng(seed)
    for t in range(1, len(dates)):
        gaps[t] = RHO * gaps[t - 1] + SD * rng.normal()
    lag = horizons[0] - 1
    rows = [
        (
            str(dates[t]),
            h,
            MEAN + RHO ** (h - lag) * gaps[t + lag],
            SD * np.sqrt((1 - RHO ** (2 * (h - lag))) / (1 - RHO**2)),
        )
        for t in range(30, len(dates))
        for h in horizons
    ]
    actuals = pd.DataFrame({"date": dates.astype(str), "value": MEAN + gaps})
    return pd.DataFrame(rows, columns=["origin", "horizon", "mean", "sd"]), actuals


def as_quantiles(forecasts, levels=(0.05, 0.25, 0.5, 0.75, 0.95)):
    long = forecasts.merge(pd.DataFrame({"quantile": levels}), how="cross")
    return long.assign(value=stats.norm.ppf(long["quantile"], long["mean"], long["sd"])).drop(
        columns=["mean", "sd"]
    )


def true_quantiles(forecasts, weights, offset=0.0, origin=None, independent=False):
    """The 5%, 50% and 95% quantiles of offset + weights @ path."""
    rows = forecasts[forecasts["origin"] == (origin or forecasts["origin"].iloc[-1])]
    steps = np.arange(len(rows))
    loadings = np.diag(rows["sd"]) if independent else SD * np.tril(RHO ** np.abs(steps[:, None] - steps))
    return stats.norm.ppf(
        [0.05, 0.5, 0.95], offset + np.dot(weights, rows["mean"]), np.linalg.norm(weights @ loadings)
    )


def reported(quantiles, target=None, method="copula"):
    rows = quantiles[(quantiles["method"] == method) & quantiles["quantile"].isin([0.05, 0.5, 0.95])]
    return rows.loc[rows["target"].astype(str) == (target or str(rows["target"].iloc[0])), "value"].to_numpy()
