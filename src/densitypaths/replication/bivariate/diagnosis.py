"""Section 6.1, beyond the paper: why gains and rejections fall short. All from the baseline's saved forecasts."""

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.replication.bivariate.comparison import gains_and_p_values
from densitypaths.replication.bivariate.pairs import Catalogue
from densitypaths.replication.bivariate.settings import QUARTERS
from densitypaths.replication.bivariate.variant import SAMPLES, VariantForecasts
from densitypaths.replication.running.iterations import generator
from densitypaths.replication.settings import NOMINAL_SIZE

WIDTHS = (0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1.0, 1.1, 1.25)
_SPREAD_EDGES, _SPREAD_NAMES = [0, 0.8, 1.25, np.inf], ["too wide", "about right", "too narrow"]
_WIDTH_SCORES = ("qwcrps", "crps")


def widths_table(forecasts: VariantForecasts) -> pd.DataFrame:
    """Gains and rejections with every standard deviation multiplied by each of WIDTHS."""
    rows = []
    for sample in SAMPLES:
        records = forecasts.with_fixed_lags(sample)
        spread = np.median(records.spread(), axis=0)
        for width in WIDTHS:
            scaled = records.widened(width)
            gains, p_values = gains_and_p_values(*scaled.losses(_WIDTH_SCORES))  # (score, system, quarter)
            medians, rates = np.median(gains, axis=1), (p_values < NOMINAL_SIZE).mean(axis=1)
            rows += [
                (
                    sample,
                    forecasts.fixed_lags,
                    width,
                    q + 1,
                    score,
                    medians[s, q],
                    rates[s, q],
                    spread[q] / width,
                )
                for q in range(QUARTERS)
                for s, score in enumerate(_WIDTH_SCORES)
            ]
    columns = [
        "sample",
        "lags",
        "width",
        "quarter",
        "score",
        "median_gain",
        "rejection_rate",
        "median_spread",
    ]
    return pd.DataFrame(rows, columns=columns)


def diagnosis_table(forecasts: VariantForecasts, series: Catalogue, seed: int) -> pd.DataFrame:
    """The QW-CRPS results by subset of the systems, with the actual errors and with two kinds of better ones."""
    systems = pd.concat([_cases(forecasts, series, sample, seed) for sample in SAMPLES])
    systems["all"] = "all"
    systems["width"] = pd.cut(systems["spread"], _SPREAD_EDGES, labels=_SPREAD_NAMES)
    return pd.concat(
        systems.rename(columns={split: "subset"})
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


def _cases(forecasts: VariantForecasts, series: Catalogue, sample: str, seed: int) -> pd.DataFrame:
    """A row for each case, system and quarter."""
    records = forecasts.with_fixed_lags(sample)
    errors, spread = records.errors, records.spread()
    systems = [system for a, b in forecasts.pairs.tolist() for system in ((a, b), (b, a))]
    streams = (
        generator(seed, "ideal", forecasts.variant, sample, forecasts.fixed_lags, *system)
        for system in systems
    )
    shocks = np.array([rng.standard_normal(errors.shape[1:]) for rng in streams])
    cases: dict[str, Floats] = {
        "actual": errors,
        "rescaled": errors / spread[:, None],  # in hindsight, to the size that the copula forecast expects
        "ideal": np.where(np.isnan(errors), np.nan, records.copula_sd * shocks),  # drawn from that forecast
    }
    facts = [series[name] for name, _ in systems for _ in range(QUARTERS)]
    shared = {
        "sample": sample,
        "quarter": np.tile(np.arange(1, QUARTERS + 1), len(systems)),
        "group": [f"group {fact.group}" for fact in facts],
        "order": ["I(2)" if fact.twice_integrated else "I(1)" for fact in facts],
        "spread": spread.ravel(),
    }
    tables = []
    for case, values in cases.items():
        losses = records._replace(errors=values).losses(["qwcrps"])
        gains, p_values = gains_and_p_values(*losses)
        _, without_hac = gains_and_p_values(*losses, hac=False)
        found = {
            "case": case,
            "gain": gains.ravel(),
            "rejected": p_values.ravel() < NOMINAL_SIZE,
            "rejected_without_hac": without_hac.ravel() < NOMINAL_SIZE,
        }
        tables.append(pd.DataFrame(shared | found))
    return pd.concat(tables, ignore_index=True)
