"""Section 6.1: the tables of one variant."""

from itertools import product

import numpy as np
import pandas as pd

from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.bivariate.settings import QUARTERS
from densitypaths.replication.bivariate.variant import SAMPLES, VariantForecasts
from densitypaths.replication.running.iterations import generator
from densitypaths.replication.settings import NOMINAL_SIZE
from densitypaths.replication.summaries import block_counts, bootstrap_error


def variant_tables(forecasts: VariantForecasts, resamples: int, seed: int) -> dict[str, pd.DataFrame]:
    return {
        "systems": systems_table(forecasts),
        "summary": summary_table(forecasts, resamples, seed),
        "intervals": intervals_table(forecasts, resamples, seed),
    }


def systems_table(forecasts: VariantForecasts) -> pd.DataFrame:
    """A row for each system, quarter and score."""
    gains, p_values = forecasts.compared
    pair, sample, rule, member, quarter, score = np.indices(gains.shape).reshape(gains.ndim, -1)
    names = forecasts.pairs.astype(object)
    return pd.DataFrame(
        {
            "variant": forecasts.variant,
            "sample": np.array(SAMPLES, object)[sample],
            "lags": np.array(forecasts.lag_rules, object)[rule],
            "series": names[pair, member],
            "partner": names[pair, 1 - member],
            "quarter": quarter + 1,
            "score": np.array(SCORES, object)[score],
            "gain": gains.ravel(),
            "p_value": p_values.ravel(),
            "determinant": forecasts.determinants[pair, sample, rule, member],
        }
    )


def summary_table(forecasts: VariantForecasts, resamples: int, seed: int) -> pd.DataFrame:
    """The distribution of gains and test decisions over the systems."""
    axes = {
        "sample": SAMPLES,
        "lags": forecasts.lag_rules,
        "quarter": range(1, QUARTERS + 1),
        "score": SCORES,
    }
    gains, p_values = forecasts.compared
    rows = []
    for cell in product(*(enumerate(axis) for axis in axes.values())):
        (sample, rule, quarter, score), labels = zip(*cell, strict=True)
        gain, p_value = (values[:, sample, rule, :, quarter, score].ravel() for values in (gains, p_values))
        rejected = p_value < NOMINAL_SIZE
        rng = generator(seed, "bootstrap", forecasts.variant, *labels)
        rows.append(
            {
                "variant": forecasts.variant,
                **dict(zip(axes, labels, strict=True)),
                "median_gain": np.median(gain),
                "rejection_rate": rejected.mean(),
                "systems": len(gain),
                "rejection_se": float(bootstrap_error(rejected.astype(float), resamples, rng)),
                "copula_better": (rejected & (gain > 0)).mean(),
                "benchmark_better": (rejected & (gain < 0)).mean(),
                "lower_quartile": np.quantile(gain, 0.25),
                "upper_quartile": np.quantile(gain, 0.75),
                "median_determinant": np.median(forecasts.determinants[:, sample, rule]),
                "share_won": (gain > 0).mean(),
            }
        )
    return pd.DataFrame(rows)


def intervals_table(forecasts: VariantForecasts, resamples: int, seed: int) -> pd.DataFrame:
    """A 95% interval for the median QW-CRPS gain with fixed lags, from block resamples of the origins.

    All systems share the resamples, as they share their shocks.
    """
    origins = forecasts.records.errors.shape[-2]
    counts = np.vstack([np.ones(origins), block_counts(origins, resamples, generator(seed, "origins"))])
    rows = []
    for sample in SAMPLES:
        labels = forecasts.variant, sample, forecasts.fixed_lags
        (copula,), (benchmark,) = np.nan_to_num(forecasts.with_fixed_lags(sample).losses(["qwcrps"]))
        for quarter in range(QUARTERS):
            ratios = (counts @ copula[..., quarter].T) / (
                counts @ benchmark[..., quarter].T
            )  # (resample, system)
            own, *resampled = 100 * (1 - np.median(ratios, axis=1))
            rows.append((*labels, quarter + 1, own, *np.quantile(resampled, [0.025, 0.975])))
    return pd.DataFrame(rows, columns=["variant", "sample", "lags", "quarter", "median_gain", "low", "high"])
