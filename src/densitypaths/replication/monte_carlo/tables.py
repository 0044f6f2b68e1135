"""The summary tables of the simulated experiments."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from densitypaths.evaluation.calibration import STATISTICS
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.iterations import Arrays, generator
from densitypaths.replication.monte_carlo.optimal import INFORMATION
from densitypaths.replication.monte_carlo.process import TARGETS, YEARS
from densitypaths.replication.summaries import labelled, mean_table

_METHODS = ("copula", "benchmark")
# For each array that an iteration returns: what its mean is called, and its axes before the year.
_LAYOUTS: dict[str, tuple[str, dict[str, Sequence]]] = {
    "ratio": ("ratio", {"score": SCORES, "target": TARGETS}),
    "accuracy": (
        "rejection_rate",
        {"method": _METHODS, "optimal": INFORMATION, "score": SCORES, "target": TARGETS},
    ),
    "calibration": ("rejection_rate", {"statistic": STATISTICS, "method": _METHODS, "target": TARGETS}),
    "direct_ratio": ("ratio", {"score": SCORES}),
    "direct_calibration": ("rejection_rate", {"statistic": STATISTICS}),
    "gain": ("gain", {"score": SCORES}),
}


def summarise(designs: Iterable[tuple[dict, Arrays]], resamples: int, seed: int) -> dict[str, pd.DataFrame]:
    """One table of means and bootstrap errors for each named array, over designs given as (labels, arrays)."""
    parts = defaultdict(list)
    for labels, arrays in designs:
        for name, values in arrays.items():
            column, axes = _LAYOUTS[name]
            rng = generator(seed, "bootstrap", name, *labels.values())
            table = mean_table(values, column, {**axes, "year": YEARS}, resamples, rng)
            keys = [
                *(axis for axis in axes if axis != "score"),
                "year",
                *(["score"] if "score" in axes else []),
            ]
            parts[name].append(labelled(table[[*keys, column, "se", "iterations"]], **labels))
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def determinant_table(arrays: Arrays) -> pd.DataFrame:
    """Each iteration's determinant and gains."""
    numbers = range(len(arrays["gain"]))
    index = pd.MultiIndex.from_product([numbers, SCORES, YEARS], names=["iteration", "score", "year"])
    determinants = np.repeat(arrays["determinant"], len(SCORES) * len(YEARS))
    return pd.DataFrame({"determinant": determinants, "gain": arrays["gain"].ravel()}, index).reset_index()
