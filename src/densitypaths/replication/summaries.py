"""Bootstrap standard errors, and the tables of means that the studies share."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints

_RESAMPLES_AT_ONCE = 50  # this limits the memory used


def bootstrap_error(values: Floats, resamples: int, rng: np.random.Generator) -> Floats:
    """Return the bootstrap standard error of the mean over the first axis."""
    count = len(values)
    flat = values.reshape(count, -1).astype(float)
    sums = []
    for done in range(0, resamples, _RESAMPLES_AT_ONCE):
        picks = rng.integers(count, size=(min(_RESAMPLES_AT_ONCE, resamples - done), count))
        sums.append(_times_picked(picks) @ flat)
    return np.std(np.vstack(sums), axis=0, ddof=1).reshape(values.shape[1:]) / count


def mean_table(
    values: Floats, name: str, axes: dict[str, Sequence], resamples: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Tabulate the means over the first axis, in the column `name`, with their bootstrap standard errors.

    `axes` gives the name and the labels of each further axis, and the table has a row for each combination of labels.
    """
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    columns = {name: values.mean(axis=0).ravel(), "se": bootstrap_error(values, resamples, rng).ravel()}
    return pd.DataFrame(columns, index=index).reset_index().assign(iterations=len(values))


def labelled(table: pd.DataFrame, **labels: object) -> pd.DataFrame:
    """Return the table with a constant column in front for each label."""
    return table.assign(**labels)[[*labels, *table.columns]]


def block_counts(periods: int, resamples: int, rng: np.random.Generator) -> Floats:
    """Return how often each period enters each resample of a circular block bootstrap, as (resample, period).

    The length of a block is the cube root of the number of periods, rounded up.
    """
    length = math.ceil(np.cbrt(periods))
    starts = rng.integers(periods, size=(resamples, math.ceil(periods / length), 1))
    blocks = (starts + np.arange(length)) % periods
    return _times_picked(blocks.reshape(resamples, -1)[:, :periods]).astype(float)


def _times_picked(picks: Ints) -> Ints:
    """Count how often each of 0, ..., n - 1 occurs in each row of `picks` (resample, n)."""
    resamples, count = picks.shape
    # Each row gets its own bins, so that one call counts all the rows.
    offsets = count * np.arange(resamples)[:, None]
    return np.bincount((picks + offsets).ravel(), minlength=picks.size).reshape(picks.shape)
