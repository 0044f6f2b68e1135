"""Section 6.1, beyond the paper: how sure the median gain is, and why gains and rejections fall short.

All for the QW-CRPS with fixed lags.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import LEVELS, SCORES, grid_scores
from densitypaths.replication.bivariate.systems import TWICE_INTEGRATED, each_system
from densitypaths.replication.iterations import Settings, generator
from densitypaths.replication.periods import position
from densitypaths.replication.summaries import block_counts, labelled

Resampled = dict[tuple[str, str, str], list[Floats]]


def diagnose_pair(
    levels: pd.DataFrame,
    series: pd.DataFrame,
    settings: Settings,
    seed: int,
    counts: Floats,
    pair: tuple[str, str],
) -> tuple[list[dict], Resampled]:
    """Diagnostic rows for the baseline, and each variant's gains (resample, quarter), the sample's own first."""
    rows, resampled = [], Resampled()
    for system, forecasts, realised, _ in each_system(levels, series["code"], settings, pair, with_bic=False):
        variant, sample, _, name, _ = system
        centre, spreads = forecasts[0].mean, np.stack([forecast.quantiles(LEVELS) for forecast in forecasts])
        spreads -= centre[..., None]
        errors = realised - centre
        totals = counts[:, : len(errors)] @ np.nan_to_num(_losses(errors, spreads))
        resampled.setdefault(system[:3], []).append((100 * (1 - totals[0] / totals[1])).astype(np.float32))
        if variant != "baseline":
            continue
        # One for a calibrated Normal forecast, and below one for a forecast that is too wide.
        spread = np.nanmean(np.abs(errors) / forecasts[0].sd, axis=0) / np.sqrt(2 / np.pi)
        ideal = forecasts[0].sd * generator(seed, "ideal", *system).standard_normal(errors.shape)
        cases = {
            "actual": errors,
            "rescaled": errors / spread,
            "ideal": np.where(np.isnan(errors), np.nan, ideal),
        }
        for case, values in cases.items():
            losses = _losses(values, spreads)
            for quarter in range(4):
                copula, benchmark = losses[:, ~np.isnan(errors[:, quarter]), quarter]
                rows.append(
                    {
                        "sample": sample,
                        "case": case,
                        "quarter": quarter + 1,
                        "group": f"group {int(series.loc[name, 'group'])}",
                        "order": "I(2)" if series.loc[name, "code"] in TWICE_INTEGRATED else "I(1)",
                        "spread": spread[quarter],
                        "gain": 100 * (1 - copula.sum() / benchmark.sum()),
                        "rejected": equal_accuracy(copula - benchmark, quarter) < 0.05,
                        "rejected_without_hac": equal_accuracy(copula - benchmark, 0) < 0.05,
                    }
                )
    return rows, resampled


def origin_counts(levels: pd.DataFrame, settings: Settings, resamples: int, seed: int) -> Floats:
    """The sample itself, then block resamples of its origins. All systems share them, as they share their shocks."""
    origins = len(range(position(levels, settings, "first_evaluation"), len(levels) - 1, 3))
    return np.vstack([np.ones(origins), block_counts(origins, resamples, generator(seed, "origins"))])


def diagnosis_tables(results: Sequence[tuple[list[dict], Resampled]]) -> dict[str, pd.DataFrame]:
    rows = pd.DataFrame([row for found, _ in results for row in found])
    rows["all"] = "all"
    rows["width"] = pd.cut(
        rows["spread"], [0, 0.8, 1.25, np.inf], labels=["too wide", "about right", "too narrow"]
    )
    diagnosis = pd.concat(
        rows.rename(columns={split: "subset"})
        .groupby(["subset", "sample", "case", "quarter"], observed=True)
        .agg(
            systems=("gain", "size"),
            median_spread=("spread", "median"),
            median_gain=("gain", "median"),
            rejection_rate=("rejected", "mean"),
            rejection_rate_without_hac=("rejected_without_hac", "mean"),
        )
        .reset_index()
        for split in ("all", "width", "order", "group")
    )
    intervals = []
    for key in results[0][1]:
        medians = np.median([gains for _, resampled in results for gains in resampled[key]], axis=0)
        low, high = np.quantile(medians[1:], [0.025, 0.975], axis=0)
        table = pd.DataFrame({"quarter": [1, 2, 3, 4], "median_gain": medians[0], "low": low, "high": high})
        intervals.append(labelled(table, variant=key[0], sample=key[1], lags=key[2]))
    return {"diagnosis": diagnosis, "intervals": pd.concat(intervals)}


def _losses(errors: Floats, quantiles: Floats) -> Floats:
    return grid_scores(errors, quantiles)[SCORES.index("qwcrps")]
