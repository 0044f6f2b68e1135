"""Known limits of the default estimator and of the backtest's accuracy test: python -m benchmarks.limits

- Coverage: how often the 90% interval for the sum of 12 horizons holds, when the forecaster's model is wrong. Each
  horizon is given its true root mean square error, so any fault is the copula's.
- Size: how often the accuracy test rejects at 5%, when volatility changes for long spells and no forecast knows it.
  A forecast that is too narrow is compared with one that is too wide, and both have the same expected CRPS.
"""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import brentq
from scipy.signal import lfilter
from scipy.special import ndtri

import densitypaths as dp
from benchmarks.harness import publish
from benchmarks.size_and_power import COEFFICIENT, NARROW, crps
from densitypaths.arrays import Floats
from densitypaths.evaluation.score_ratios import LEVEL, ratio_test

HORIZONS, FITS, PERIODS_PER_FIT = 12, 200, 500
SAMPLES, BURN_IN = 2000, 200


def wrong_models(rng: np.random.Generator) -> dict[str, tuple[Floats, Floats]]:
    """Return three series, each with point forecasts (origin, horizon) that ignore a part of its process."""
    length = FITS * PERIODS_PER_FIT
    noise, level_shocks = rng.normal(size=(2, length))
    decay = 0.3 ** np.arange(1, HORIZONS + 1)
    over_differenced = lfilter([1, -0.9], [1], noise)
    drifting = lfilter([0.3], [1, -0.97], level_shocks) + noise
    ar1 = lfilter([1], [1, -0.3], noise)
    return {
        "over-differenced, forecast by its mean": (over_differenced, np.zeros((length, HORIZONS))),
        "slowly moving level, forecast by an AR(1)": (drifting, np.outer(drifting, decay)),
        "AR(1), forecast with a bias of 0.4": (ar1, np.outer(ar1, decay) + 0.4),
    }


def coverage(series: Floats, means: Floats, origins: int, estimator: str) -> float:
    """Fit the copula on many stretches of `origins`, and return the mean coverage over all the series' errors."""
    outcomes = sliding_window_view(series[1:], HORIZONS)
    errors = outcomes - means[: len(outcomes)]
    sds = np.sqrt((errors**2).mean(axis=0))
    sizes = np.abs(errors.sum(axis=1))
    shares = []
    for start in PERIODS_PER_FIT * np.arange(FITS) + BURN_IN:
        rows = slice(start, start + origins)
        matrix = dp.fit_copula(dp.Normal(means[rows], sds), outcomes[rows], estimator).correlation
        shares.append(np.mean(sizes <= ndtri(0.95) * np.sqrt(sds @ matrix @ sds)))
    return float(np.mean(shares))


def volatile_shocks(periods: int, rng: np.random.Generator) -> dict[str, Floats]:
    """Return shocks (sample, period) from a GARCH(1, 1), and from two regimes that last 100 periods on average."""
    normals = rng.normal(size=(SAMPLES, BURN_IN + periods))
    garch, variance = np.empty_like(normals), np.ones(SAMPLES)
    for t in range(normals.shape[1]):
        garch[:, t] = np.sqrt(variance) * normals[:, t]
        variance = 0.02 + 0.1 * garch[:, t] ** 2 + 0.88 * variance
    switches = (rng.random(normals.shape) < 0.01).cumsum(axis=1)
    regimes = np.where(switches % 2, 2, 1) * normals
    return {"GARCH": garch[:, BURN_IN:], "regimes": regimes[:, BURN_IN:]}


def size(shocks: Floats, overlap: int) -> float:
    """Return the share of samples in which the test rejects, for forecasts of the sum of `overlap` AR(1) values."""
    weights = np.cumsum(COEFFICIENT ** np.arange(overlap))[::-1]
    errors = sliding_window_view(shocks, overlap, axis=1) @ weights
    errors *= np.sqrt(2 / np.pi) / np.abs(errors).mean()  # the mean absolute value of a standard Normal
    narrow = crps(errors, NARROW)
    wide = brentq(lambda sd: crps(errors, sd).mean() - narrow.mean(), 0.7, 4, xtol=1e-3)
    return float(np.mean(ratio_test(crps(errors, wide), narrow, overlap).p_value < LEVEL))


def main() -> None:
    rng, rows = np.random.default_rng(0), []
    for name, (series, means) in wrong_models(rng).items():
        for origins in (50, 200):
            estimators = ("auto", "spearman", "normal-scores")
            shares = {estimator: coverage(series, means, origins, estimator) for estimator in estimators}
            rows.append({"process": name, "origins": origins, **shares})
    publish(pd.DataFrame(rows).round(3), "benchmarks_limits_coverage")

    rows = []
    for overlap, forecasts in ((1, 70), (4, 70), (4, 200), (12, 200)):
        shocks = volatile_shocks(forecasts + overlap - 1, rng)
        sizes = {name: size(values, overlap) for name, values in shocks.items()}
        rows.append({"overlap": overlap, "forecasts": forecasts, **sizes})
    publish(pd.DataFrame(rows).round(3), "benchmarks_limits_size")


if __name__ == "__main__":
    main()
