"""Section 6.1: the tables of one variant."""

from collections.abc import Mapping
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.bivariate.settings import QUARTERS
from densitypaths.replication.bivariate.variant import SAMPLES, VariantForecasts
from densitypaths.replication.running.iterations import generator, map_in_workers
from densitypaths.replication.settings import NOMINAL_SIZE
from densitypaths.replication.summaries import block_counts, bootstrap_error

_HALF_WIDTH_90 = ndtri(0.95)  # of a Normal density's central 90% interval, in standard deviations


def tables_by_variant(
    variants: Mapping[str, VariantForecasts], resamples: int, seed: int, threads: int = 1
) -> dict[str, dict[str, pd.DataFrame]]:
    """Return the `variant_tables` of several variants."""
    tabulate = partial(variant_tables, resamples=resamples, seed=seed)
    tables = map_in_workers(tabulate, list(variants.values()), threads, "FRED-MD variants")
    return dict(zip(variants, tables, strict=True))


def variant_tables(forecasts: VariantForecasts, resamples: int, seed: int) -> dict[str, pd.DataFrame]:
    """Return all the tables of one variant, by name."""
    return {
        "systems": systems_table(forecasts),
        "summary": summary_table(forecasts, resamples, seed),
        "intervals": intervals_table(forecasts, resamples, seed),
        "coverage": coverage_table(forecasts),
    }


def systems_table(forecasts: VariantForecasts) -> pd.DataFrame:
    """Tabulate the gain and the test of equal accuracy for each system, quarter and score."""
    gains, p_values = forecasts.gains_and_p_values
    # For each row of the table, its position on each axis of the gains.
    pair, sample, lag_rule, member, quarter, score = np.indices(gains.shape).reshape(gains.ndim, -1)
    names = forecasts.pairs.astype(object)
    return pd.DataFrame(
        {
            "variant": forecasts.variant,
            "sample": np.array(SAMPLES, object)[sample],
            "lags": np.array(forecasts.lag_rules, object)[lag_rule],
            "series": names[pair, member],
            "partner": names[pair, 1 - member],
            "quarter": quarter + 1,
            "score": np.array(SCORES, object)[score],
            "gain": gains.ravel(),
            "p_value": p_values.ravel(),
            "determinant": forecasts.determinants[pair, sample, lag_rule, member],
        }
    )


def summary_table(forecasts: VariantForecasts, resamples: int, seed: int) -> pd.DataFrame:
    """Summarise the gains and the tests' decisions over the systems."""
    gains, p_values = forecasts.gains_and_p_values
    rows = []
    for sample, lags, quarter, score in product(SAMPLES, forecasts.lag_rules, range(1, QUARTERS + 1), SCORES):
        sample_index, lag_index = SAMPLES.index(sample), forecasts.lag_rules.index(lags)
        all_systems = np.s_[:, sample_index, lag_index, :, quarter - 1, SCORES.index(score)]
        gain = gains[all_systems].ravel()
        rejected = p_values[all_systems].ravel() < NOMINAL_SIZE
        rng = generator(seed, "bootstrap", forecasts.variant, sample, lags, quarter, score)
        rows.append(
            {
                "variant": forecasts.variant,
                "sample": sample,
                "lags": lags,
                "quarter": quarter,
                "score": score,
                "median_gain": np.median(gain),
                "rejection_rate": rejected.mean(),
                "systems": len(gain),
                "rejection_se": float(bootstrap_error(rejected.astype(float), resamples, rng)),
                "copula_better": (rejected & (gain > 0)).mean(),
                "benchmark_better": (rejected & (gain < 0)).mean(),
                "lower_quartile": np.quantile(gain, 0.25),
                "upper_quartile": np.quantile(gain, 0.75),
                "median_determinant": np.median(forecasts.determinants[:, sample_index, lag_index]),
                "share_won": (gain > 0).mean(),
            }
        )
    return pd.DataFrame(rows)


def intervals_table(forecasts: VariantForecasts, resamples: int, seed: int) -> pd.DataFrame:
    """Give the median QW-CRPS gain with fixed lags a 95% interval, by a block bootstrap of the origins.

    All systems use the same resamples, because they are hit by the same shocks.
    """
    origins = forecasts.quarterly.errors.shape[-2]
    # How often each origin counts: once in the sample itself, which comes first, and then in each resample.
    counts = np.vstack([np.ones(origins), block_counts(origins, resamples, generator(seed, "origins"))])
    rows = []
    for sample in SAMPLES:
        losses = forecasts.with_fixed_lags(sample).losses(["qwcrps"])
        [copula], [benchmark] = np.nan_to_num(losses)  # an unknown outcome adds nothing to a sum
        for quarter in range(QUARTERS):
            copula_sums = counts @ copula[..., quarter].T  # (resample, system)
            benchmark_sums = counts @ benchmark[..., quarter].T
            median_gains = 100 * (1 - np.median(copula_sums / benchmark_sums, axis=1))
            low, high = np.quantile(median_gains[1:], [0.025, 0.975])
            rows.append(
                (forecasts.variant, sample, forecasts.fixed_lags, quarter + 1, median_gains[0], low, high)
            )
    return pd.DataFrame(rows, columns=["variant", "sample", "lags", "quarter", "median_gain", "low", "high"])


def coverage_table(forecasts: VariantForecasts) -> pd.DataFrame:
    """Count the outcomes inside each method's central 90% interval, over all systems and origins."""
    errors, copula_sd, benchmark_sd = forecasts.quarterly
    pooled_axes = (0, 3, 4)  # pair, member and origin, which leaves (sample, lag rule, quarter)
    known = (~np.isnan(errors)).sum(axis=pooled_axes)
    covered = {
        method: (np.abs(errors) <= _HALF_WIDTH_90 * sd).sum(axis=pooled_axes)
        for method, sd in (("copula", copula_sd), ("benchmark", benchmark_sd))
    }
    rows = []
    for cell in np.ndindex(known.shape):
        sample, lag_rule, quarter = cell
        labels = (forecasts.variant, SAMPLES[sample], forecasts.lag_rules[lag_rule], quarter + 1)
        rows += [(*labels, method, counts[cell], known[cell]) for method, counts in covered.items()]
    table = pd.DataFrame(
        rows, columns=["variant", "sample", "lags", "quarter", "method", "covered", "forecasts"]
    )
    return table.assign(coverage=table["covered"] / table["forecasts"])
