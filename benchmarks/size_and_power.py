"""Size and power at 5% of the backtest's tests and of the paper's: python -m benchmarks.size_and_power

The target is the sum of the next 1, 4 or 12 values of an AR(1) with coefficient 0.6, forecast at consecutive origins.
The true forecast meets a rival that is too narrow, as independent draws are. With a single horizon those would be
correct, so the rival is 0.7 times as wide there.

- Calibration: size is the rate at which the true forecast is rejected, and power the rival's.
- Accuracy: power is the rate at which equal accuracy is rejected. For size, the expected difference is first removed.
  `covered` is how often the 95% interval holds the ratio of expected scores. A dash means that no verdict is given.
- Volatility: the log of the shocks' standard deviation is an AR(1) too, which no forecast knows. One forecast is too
  narrow, and the other so much too wide that their expected CRPS is the same. `size_volatile` is the rejection rate.
  The row "crps, overlap only" is the same test without its allowance for the memory of the differences.
"""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import brentq
from scipy.signal import lfilter
from scipy.special import ndtr, ndtri

from benchmarks.harness import publish
from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import CENTRINGS, STATISTICS, rejects_by_centring
from densitypaths.evaluation.score_ratios import (
    LEVEL,
    cosine_test,
    cosines_for_overlap,
    fewest_forecasts,
    ratio_test,
)
from densitypaths.evaluation.scores import SCORES, forecast_scores
from densitypaths.evaluation.uniformity import pit_tests
from densitypaths.marginals.normal import Normal

COEFFICIENT, SAMPLES, BOOTSTRAPPED_SAMPLES = 0.6, 10_000, 1000
HORIZONS, FORECASTS = (1, 4, 12), (20, 50, 70, 200)
PERSISTENCE, LOG_SD, BURN_IN = 0.95, 0.5, 100  # of the volatility
NARROW = 0.6  # the relative width of the narrow forecast under changing volatility


def simulate(horizons: int, forecasts: int, samples: int, log_sd: float = 0) -> tuple[Floats, float]:
    """Return the true forecast's standardised errors (sample, origin), and the rival's relative width."""
    steps = np.arange(horizons)
    responses = np.tril(COEFFICIENT ** np.abs(steps[:, None] - steps))  # (horizon, shock)
    weights = responses.sum(axis=0)
    rng, periods = np.random.default_rng([horizons, forecasts]), forecasts + horizons - 1
    shocks = rng.normal(size=(samples, periods))
    news = log_sd * np.sqrt(1 - PERSISTENCE**2) * rng.normal(size=(samples, BURN_IN + periods))
    shocks *= np.exp(lfilter([1], [1, -PERSISTENCE], news)[:, BURN_IN:] - log_sd**2)  # keeps a variance of 1
    errors = sliding_window_view(shocks, horizons, axis=1) @ weights / np.linalg.norm(weights)
    return errors, float(np.linalg.norm(responses) / np.linalg.norm(weights)) if horizons > 1 else 0.7


def calibration_rates(errors: Floats, width: float, horizons: int) -> dict[str, dict[str, float]]:
    rates: dict[str, dict[str, float]] = {"mean and spread": {}, "ks": {}, "cvm": {}}
    for name, pits in (("size", ndtr(errors)), ("power", ndtr(errors / width))):
        found = pit_tests(pits, horizons)
        for test, p_value in zip(rates, (found.p_value, found.ks_p_value, found.cvm_p_value), strict=True):
            rates[test][name] = (p_value < LEVEL).mean()
    return rates


def accuracy_rates(errors: Floats, width: float, horizons: int) -> dict[str, dict[str, float]]:
    evenly = ndtri((np.arange(100_000) + 0.5) / 100_000)
    true, rival = (forecast_scores(errors, Normal(0, sd)) for sd in (1, width))
    expected = np.transpose([forecast_scores(evenly, Normal(0, sd)).mean(axis=1) for sd in (1, width)])
    rates = {}
    for score, ours, theirs, (mean, rival_mean) in zip(SCORES, true, rival, expected, strict=True):
        levelled = ours - mean + rival_mean
        rates[score] = {"papers_size": (equal_accuracy(levelled - theirs, horizons - 1) < LEVEL).mean()}
        if errors.shape[1] >= fewest_forecasts(score, horizons):
            found = ratio_test(ours, theirs, horizons)
            rates[score] |= {
                "size": (ratio_test(levelled, theirs, horizons).p_value < LEVEL).mean(),
                "power": (found.p_value < LEVEL).mean(),
                "covered": ((found.low <= mean / rival_mean) & (mean / rival_mean <= found.high)).mean(),
            }
    return rates


def memory_rates(errors: Floats, width: float, horizons: int) -> dict[str, dict[str, float]]:
    """Measure the size under changing volatility, and the power without it, with and without the memory rule."""
    samples, forecasts = errors.shape
    if forecasts < fewest_forecasts("crps", horizons):
        return {}
    volatile = simulate(horizons, forecasts, samples, LOG_SD)[0]
    some = volatile[:, :: forecasts // 10]
    narrow_mean = crps(some, NARROW).mean()
    wide = brentq(lambda sd: crps(some, sd).mean() - narrow_mean, 1, 3, xtol=1e-3)
    ours, theirs = crps(volatile, wide), crps(volatile, NARROW)
    pairs = {
        "size_volatile": (ours - ours.mean() + theirs.mean(), theirs),
        "power": (crps(errors, 1), crps(errors, width)),
    }
    cosines = cosines_for_overlap(forecasts, horizons)
    return {
        "crps": {"size_volatile": (ratio_test(*pairs["size_volatile"], horizons).p_value < LEVEL).mean()},
        "crps, overlap only": {
            name: (cosine_test(*pair, cosines).p_value < LEVEL).mean() for name, pair in pairs.items()
        },
    }


def crps(errors: Floats, sd: float) -> Floats:
    return forecast_scores(errors, Normal(0, sd))[SCORES.index("crps")]


def main() -> None:
    rows = {}
    for horizons in HORIZONS:
        for forecasts in FORECASTS:
            errors, width = simulate(horizons, forecasts, SAMPLES)
            rates = calibration_rates(errors, width, horizons) | accuracy_rates(errors, width, horizons)
            for test, found in memory_rates(errors, width, horizons).items():
                rates[test] = rates.get(test, {}) | found
            rng, pits = np.random.default_rng(0), ndtr(errors[:BOOTSTRAPPED_SAMPLES])
            decisions = [rejects_by_centring(sample, horizons > 1, seed=rng) for sample in pits]
            papers = np.mean(decisions, axis=0)[CENTRINGS.index("ecdf")]
            for statistic, size in zip(STATISTICS, papers, strict=True):
                rates[statistic]["papers_size"] = size
            rows |= {(test, horizons, forecasts): found for test, found in rates.items()}
    per_cent = (100 * pd.DataFrame(rows).T).round(1).rename_axis(["test", "horizons", "forecasts"])
    table = per_cent.reset_index().sort_values("test", kind="stable")
    publish(table.astype(object).where(table.notna(), "-"), "benchmarks_size_and_power")


if __name__ == "__main__":
    main()
