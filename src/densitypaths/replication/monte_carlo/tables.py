"""The summary tables of the simulated experiments."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import pandas as pd

from densitypaths.evaluation.calibration import STATISTICS
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.monte_carlo.axes import INFORMATION, TARGETS, YEARS
from densitypaths.replication.running.iterations import Arrays, generator
from densitypaths.replication.settings import METHODS
from densitypaths.replication.summaries import labelled, mean_table

# The paper tests its two methods. We add the true forecast, whose rejection rate is the test's actual size.
_CALIBRATION_AXES: dict[str, Sequence] = {
    "statistic": STATISTICS,
    "method": (*METHODS, "optimal"),
    "target": TARGETS,
}
# For each array that an iteration returns: the column that holds its mean, and its axes before the year.
LAYOUTS: dict[str, tuple[str, dict[str, Sequence]]] = {
    "ratio": ("ratio", {"score": SCORES, "target": TARGETS}),
    "accuracy": (
        "rejection_rate",
        {"method": METHODS, "optimal": INFORMATION, "score": SCORES, "target": TARGETS},
    ),
    "calibration": ("rejection_rate", _CALIBRATION_AXES),
    "calibration_on_r": ("rejection_rate", _CALIBRATION_AXES),
    "direct_ratio": ("ratio", {"score": SCORES}),
    "direct_calibration": ("rejection_rate", {"statistic": STATISTICS}),
    "direct_calibration_on_r": ("rejection_rate", {"statistic": STATISTICS}),
    "gain": ("gain", {"score": SCORES}),
}


def summarise(designs: Iterable[tuple[dict, Arrays]], resamples: int, seed: int) -> dict[str, pd.DataFrame]:
    """Return a table for each named array, with its means over the iterations and their bootstrap standard errors.

    Each design is a pair: the labels that become the first columns of its rows, and its arrays.
    """
    parts = defaultdict(list)
    for labels, arrays in designs:
        for name, values in arrays.items():
            column, axes = LAYOUTS[name]
            rng = generator(seed, "bootstrap", name, *labels.values())
            table = mean_table(values, column, {**axes, "year": YEARS}, resamples, rng)
            keys = sorted([*axes, "year"], key=lambda axis: axis == "score")  # the score comes last
            parts[name].append(labelled(table[[*keys, column, "se", "iterations"]], **labels))
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}
