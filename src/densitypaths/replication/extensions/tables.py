"""The tables of the comparison of estimators: estimators.csv, and auto.csv for the default estimator."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.replication.extensions.applications import SeriesLosses
from densitypaths.replication.extensions.comparison import ALL_SCORES, COMPARED_ESTIMATORS
from densitypaths.replication.running.iterations import Arrays, generator
from densitypaths.replication.summaries import block_counts, labelled


def simulated_rows(design: str, theta: float, t_rs: Sequence[int], arrays: Arrays) -> pd.DataFrame:
    """Return the rows of one simulated design, from the arrays of `simulated.iteration` stacked over the iterations."""
    estimators = [*COMPARED_ESTIMATORS, "population"]
    iterations = len(arrays["ratio"])
    tables = []
    for position, t_r in enumerate(t_rs):
        ratios, repaired, covered = (arrays[name][:, position] for name in ("ratio", "repaired", "covered"))
        # Scaled in this way, the ratios of single iterations have the standard deviation of their mean.
        replicates = ratios / np.sqrt(iterations)
        rows = _rows(estimators, ratios.mean(axis=0), replicates, repaired.mean(axis=0))
        rows = rows.assign(samples=iterations, sum_coverage=covered.mean(axis=0).repeat(len(ALL_SCORES)))
        tables.append(labelled(rows, design=design, theta=theta, t_r=t_r))
    return pd.concat(tables)


def application_rows(
    design: str, t_r: int | None, all_series: Sequence[SeriesLosses], resamples: int, seed: int
) -> pd.DataFrame:
    """Return the rows of one application, whose score ratios are means over its series and targets.

    The standard errors come from a block bootstrap of the origins, in which all series share each resample.
    """
    origins = all_series[0].losses.shape[2]
    # The first row counts each origin once, and so gives the estimate itself.
    counts = np.vstack([np.ones(origins), block_counts(origins, resamples, generator(seed, "origins"))])
    ratios = np.zeros((len(counts), len(COMPARED_ESTIMATORS), len(ALL_SCORES)))
    for series in all_series:
        totals = np.tensordot(counts, series.losses, (1, 2))  # (resample, method, score, target)
        benchmark, estimators = totals[:, :1], totals[:, 1:]
        ratios += (estimators / benchmark).mean(axis=-1) / len(all_series)
    repaired = np.mean([series.repaired for series in all_series], axis=0)
    rows = _rows(COMPARED_ESTIMATORS, ratios[0], ratios[1:], repaired)
    return labelled(rows.assign(samples=origins), design=design, theta=None, t_r=t_r)


def _rows(estimators: Sequence[str], ratio: Floats, replicates: Floats, repaired: Floats) -> pd.DataFrame:
    """Tabulate `ratio` (estimator, score), with the standard deviations of its `replicates` as standard errors."""
    spearman = estimators.index("spearman")
    columns = {
        "ratio": ratio,
        "se": replicates.std(axis=0, ddof=1),
        "minus_spearman": ratio - ratio[spearman],
        "minus_spearman_se": (replicates - replicates[:, [spearman]]).std(axis=0, ddof=1),
        "repaired": repaired.repeat(len(ALL_SCORES)),
    }
    index = pd.MultiIndex.from_product([estimators, ALL_SCORES], names=["estimator", "score"])
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()


def auto_table(table: pd.DataFrame) -> pd.DataFrame:
    """Compare the default estimator, `auto`, with the paper's and with the benchmark, for each design and score.

    `gap_closed` is the improvement of `auto` on `spearman`, as a share of the improvement that the population matrix
    makes. `worse_than_spearman` means worse by more than two standard errors.
    """
    keys = ["design", "theta", "t_r", "score"]
    population = table.loc[table["estimator"] == "population", [*keys, "minus_spearman"]]
    auto = table[table["estimator"] == "auto"]
    auto = auto.merge(population, how="left", on=keys, suffixes=("", "_population"))
    gap = auto["minus_spearman_population"]
    return auto[[*keys, "ratio", "minus_spearman"]].assign(
        gap_closed=(auto["minus_spearman"] / gap).where(gap < 0),
        loses_to_benchmark=auto["ratio"] > 1,
        worse_than_spearman=auto["minus_spearman"] > 2 * auto["minus_spearman_se"],
    )
