"""The rows of estimators.csv, and how far `auto` meets its goals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import ESTIMATORS
from densitypaths.replication.extensions.applications import Outcome
from densitypaths.replication.extensions.contest import ALL_SCORES
from densitypaths.replication.running.iterations import Arrays, generator
from densitypaths.replication.summaries import block_counts, labelled

_SPEARMAN = list(ESTIMATORS).index("spearman")
_CELL = ["design", "theta", "t_r"]


def simulated_rows(design: str, theta: float, t_rs: Sequence[int], arrays: Arrays) -> pd.DataFrame:
    """From the arrays of `simulated.iteration`, with a first axis over the iterations."""
    tables, count = [], len(arrays["ratio"])
    for position, t_r in enumerate(t_rs):
        ratios = arrays["ratio"][:, position]
        rows = _rows(
            ratios.mean(axis=0), ratios / np.sqrt(count), arrays["repaired"][:, position].mean(axis=0)
        )
        coverage = arrays["covered"][:, position].mean(axis=0).repeat(len(ALL_SCORES))
        tables.append(
            labelled(rows.assign(samples=count, sum_coverage=coverage), design=design, theta=theta, t_r=t_r)
        )
    return pd.concat(tables)


def application_rows(
    design: str, t_r: int | None, outcomes: Sequence[Outcome], resamples: int, seed: int
) -> pd.DataFrame:
    """Ratios are means over series and targets. All series share each block resample of the origins."""
    origins = outcomes[0].losses.shape[2]
    counts = np.vstack([np.ones(origins), block_counts(origins, resamples, generator(seed, "origins"))])
    ratios = np.zeros((len(counts), len(ESTIMATORS), len(ALL_SCORES)))
    for outcome in outcomes:
        totals = np.tensordot(counts, outcome.losses, (1, 2))
        ratios += (totals[:, 1:] / totals[:, :1]).mean(axis=-1) / len(outcomes)
    rows = _rows(ratios[0], ratios[1:], np.mean([outcome.repaired for outcome in outcomes], axis=0))
    return labelled(rows.assign(samples=origins), design=design, theta=None, t_r=t_r)


def _rows(ratio: Floats, replicates: Floats, repaired: Floats) -> pd.DataFrame:
    """`replicates` vary over their first axis as `ratio` (estimator, score) would from run to run."""
    names = [*ESTIMATORS, "population"][: len(ratio)]
    columns = {
        "ratio": ratio,
        "se": replicates.std(axis=0, ddof=1),
        "minus_spearman": ratio - ratio[_SPEARMAN],
        "minus_spearman_se": (replicates - replicates[:, [_SPEARMAN]]).std(axis=0, ddof=1),
        "repaired": repaired.repeat(len(ALL_SCORES)),
    }
    index = pd.MultiIndex.from_product([names, ALL_SCORES], names=["estimator", "score"])
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()


def goals(table: pd.DataFrame) -> pd.DataFrame:
    """For each design and score: the share of the gap from `spearman` to `population` that `auto` closes."""
    keys = [*_CELL, "score"]
    population = table.loc[table["estimator"] == "population", [*keys, "minus_spearman"]]
    auto = table[table["estimator"] == "auto"].merge(population, "left", keys, suffixes=("", "_population"))
    gap = auto["minus_spearman_population"]
    return auto[[*keys, "ratio", "minus_spearman"]].assign(
        gap_closed=(auto["minus_spearman"] / gap).where(gap < 0),
        loses_to_benchmark=auto["ratio"] > 1,
        worse_than_spearman=auto["minus_spearman"] > 2 * auto["minus_spearman_se"],
    )
