"""Section 6.1, beyond the paper: why our gains and rejections fall short of its own.

Both tables are computed from the baseline's saved forecasts with fixed lags.
"""

from itertools import product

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
_WIDTH_SCORES = ("qwcrps", "crps")
# The classes of `PairForecasts.spread`, the size of a system's errors relative to the size that it forecasts.
_SPREAD_EDGES = [0, 0.8, 1.25, np.inf]
_SPREAD_NAMES = ["too wide", "about right", "too narrow"]


def widths_table(forecasts: VariantForecasts) -> pd.DataFrame:
    """Tabulate the gains and rejections that result if every standard deviation is multiplied by each of WIDTHS."""
    rows = []
    for sample in SAMPLES:
        systems = forecasts.with_fixed_lags(sample)
        median_spread = np.median(systems.spread(), axis=0)
        for width in WIDTHS:
            losses = systems.widened(width).losses(_WIDTH_SCORES)
            gains, p_values = gains_and_p_values(*losses)  # (score, system, quarter)
            for quarter, score in product(range(QUARTERS), range(len(_WIDTH_SCORES))):
                rows.append(
                    {
                        "sample": sample,
                        "lags": forecasts.fixed_lags,
                        "width": width,
                        "quarter": quarter + 1,
                        "score": _WIDTH_SCORES[score],
                        "median_gain": np.median(gains[score, :, quarter]),
                        "rejection_rate": np.mean(p_values[score, :, quarter] < NOMINAL_SIZE),
                        "median_spread": median_spread[quarter] / width,
                    }
                )
    return pd.DataFrame(rows)


def diagnosis_table(forecasts: VariantForecasts, series: Catalogue, seed: int) -> pd.DataFrame:
    """Tabulate the QW-CRPS gains and rejections for subsets of the systems, in three cases.

    actual    the forecast errors as they were
    rescaled  each system's errors rescaled, in hindsight, to the size that its copula forecasts imply
    ideal     errors drawn from the copula forecasts, which are then exactly right

    The systems are split by whether their forecasts are too wide, by their order of integration, and by group.
    """
    systems = pd.concat([_results_by_system(forecasts, series, sample, seed) for sample in SAMPLES])
    systems["all"] = "all"
    systems["width"] = pd.cut(systems["spread"], _SPREAD_EDGES, labels=_SPREAD_NAMES)
    tables = []
    for split in ("all", "width", "order", "group"):
        subsets = systems.rename(columns={split: "subset"})
        summary = subsets.groupby(["subset", "sample", "case", "quarter"], observed=True).agg(
            systems=("gain", "size"),
            median_spread=("spread", "median"),
            median_gain=("gain", "median"),
            rejection_rate=("rejected", "mean"),
            rejection_rate_without_hac=("rejected_without_hac", "mean"),
        )
        tables.append(summary.reset_index())
    return pd.concat(tables)


def _results_by_system(
    forecasts: VariantForecasts, series: Catalogue, sample: str, seed: int
) -> pd.DataFrame:
    """Return the gain and the tests' decisions in one sample, with a row for each case, system and quarter."""
    actual = forecasts.with_fixed_lags(sample)
    spread = actual.spread()  # (system, quarter)
    systems = [system for a, b in forecasts.pairs.tolist() for system in ((a, b), (b, a))]

    shocks = np.empty_like(actual.errors)
    for index, system in enumerate(systems):
        rng = generator(seed, "ideal", forecasts.variant, sample, forecasts.fixed_lags, *system)
        shocks[index] = rng.standard_normal(shocks.shape[1:])
    errors_by_case: dict[str, Floats] = {
        "actual": actual.errors,
        "rescaled": actual.errors / spread[:, None],
        "ideal": np.where(np.isnan(actual.errors), np.nan, actual.copula_sd * shocks),
    }

    facts_by_row = [series[name] for name, _ in systems for _ in range(QUARTERS)]
    labels = {
        "sample": sample,
        "quarter": np.tile(np.arange(1, QUARTERS + 1), len(systems)),
        "group": [f"group {facts.group}" for facts in facts_by_row],
        "order": ["I(2)" if facts.twice_integrated else "I(1)" for facts in facts_by_row],
        "spread": spread.ravel(),
    }
    tables = []
    for case, errors in errors_by_case.items():
        losses = actual._replace(errors=errors).losses(["qwcrps"])
        gains, p_values = gains_and_p_values(*losses)
        _, p_values_without_hac = gains_and_p_values(*losses, hac=False)
        results = {
            "case": case,
            "gain": gains.ravel(),
            "rejected": p_values.ravel() < NOMINAL_SIZE,
            "rejected_without_hac": p_values_without_hac.ravel() < NOMINAL_SIZE,
        }
        tables.append(pd.DataFrame(labels | results))
    return pd.concat(tables, ignore_index=True)
