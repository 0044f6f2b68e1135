"""From arrays over iterations to tidy tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats

_RESAMPLES_AT_ONCE = 50


def bootstrap_error(values: Floats, resamples: int, rng: np.random.Generator) -> Floats:
    """The bootstrap standard error of the mean over the first axis."""
    count = len(values)
    flat = values.reshape(count, -1).astype(float)
    sums = []
    for done in range(0, resamples, _RESAMPLES_AT_ONCE):
        picks = rng.integers(count, size=(min(_RESAMPLES_AT_ONCE, resamples - done), count))
        picks += count * np.arange(len(picks))[:, None]  # so that one count serves all the resamples
        sums.append(np.bincount(picks.ravel(), minlength=picks.size).reshape(picks.shape) @ flat)
    return np.std(np.vstack(sums), axis=0, ddof=1).reshape(values.shape[1:]) / count


def mean_table(
    values: Floats, name: str, axes: dict[str, Sequence], resamples: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The mean over iterations (first axis) and its error, with a row for each cell of the named other axes."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    columns = {name: values.mean(axis=0).ravel(), "se": bootstrap_error(values, resamples, rng).ravel()}
    return pd.DataFrame(columns, index=index).reset_index().assign(iterations=len(values))


def labelled(table: pd.DataFrame, **labels: object) -> pd.DataFrame:
    """The table with these constant columns in front."""
    return table.assign(**labels)[[*labels, *table.columns]]


def block_counts(periods: int, resamples: int, rng: np.random.Generator) -> Floats:
    """How often each period enters each circular block resample. Blocks are periods^(1/3) long, rounded up."""
    length = int(np.ceil(np.cbrt(periods)))
    starts = rng.integers(periods, size=(resamples, -(-periods // length), 1))
    picks = ((starts + np.arange(length)) % periods).reshape(resamples, -1)[:, :periods]
    return (picks[..., None] == np.arange(periods)).sum(axis=1).astype(float)
