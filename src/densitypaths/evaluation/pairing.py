"""Pair outcomes with their forecasts, where numpy's broadcasting alone would pair the wrong ones."""

from typing import Any

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError, warn


def numbers(values: Any, name: str) -> Floats:
    """Return the argument called `name` as a float array, or raise InputError."""
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{argument(name)} must hold numbers only, in rows of one length.") from None


def paired_with_draws(outcome: Any, draws: Any) -> tuple[Floats, Floats]:
    """Return the outcomes (...) and the samples (..., draw) as arrays, with one sample for each outcome."""
    outcomes, samples = numbers(outcome, "outcome"), np.atleast_1d(numbers(draws, "draws"))
    if samples.shape[-1] == 0 or np.isinf(samples).any():
        raise InputError("A sample needs one or more draws, none of them infinite.")
    index = _labels(draws, "index")
    if index is not None and "method" in index.names and len(index.unique("method")) > 1:
        raise InputError("These draws mix several methods. Pick one, as in draws.loc['copula'].")
    if _is_frame(outcome) and 1 in outcomes.shape and samples.ndim <= 2:
        outcome = outcome.squeeze(axis=1 if outcomes.shape[1] == 1 else 0)
        outcomes = outcomes.ravel()
    if _is_frame(draws):
        by_column = _samples_are_columns(draws, outcomes.size)
        samples = samples.T if by_column else samples
        samples = samples[_order(_labels(draws, "columns") if by_column else index, outcome)]
        if by_column and outcomes.ndim == 0 and len(samples) == 1:
            samples = samples[0]
    elif outcomes.size == 1 and samples.shape[-1] == 1 < samples.size:
        warn(
            f"Draws run along the last axis, so these are {samples.size} samples of one draw each.",
            code="samples-of-one-draw",
        )
    _check_shapes(outcome=outcomes.shape, draws=samples.shape[:-1])
    return outcomes, samples


def paired_with_quantiles(outcome: Any, quantile: Any, levels: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Return outcomes and quantiles as arrays that broadcast with each other, and with levels of this shape."""
    outcomes, quantiles = numbers(outcome, "outcome"), numbers(quantile, "quantile")
    if (index := _labels(quantile, "index")) is not None:
        quantiles = quantiles[_order(index, outcome)]
    if outcomes.shape[:1] == quantiles.shape[:1]:  # each outcome has a row of quantiles
        if _is_frame(quantile) and outcomes.ndim == 1:
            if quantiles.shape[1] == 1:
                quantiles = quantiles[:, 0]
            else:
                outcomes = outcomes[:, None]
        elif _is_frame(outcome) and outcomes.shape[1] == 1 and quantiles.ndim == 1 and not levels:
            outcomes = outcomes[:, 0]
    _check_shapes(outcome=outcomes.shape, quantile=quantiles.shape, level=levels)
    return outcomes, quantiles


def _is_frame(values: Any) -> bool:
    return hasattr(values, "columns")


def _labels(values: Any, axis: str) -> Any:
    """Return the pandas index of this axis, or None. It does not import pandas, which most jobs never need."""
    labels = getattr(values, axis, None)
    return labels if hasattr(labels, "get_indexer") else None


def _samples_are_columns(frame: Any, outcomes: int) -> bool:
    """Return whether a data frame of draws holds a sample in each column, and not in each row."""
    rows, columns = frame.shape
    index = _labels(frame, "index")
    if index is not None and "draw" in index.names:
        return True
    if outcomes not in (rows, columns) and min(rows, columns) > 1:
        raise InputError(
            f"The draws have {rows} rows and {columns} columns, so give {rows} or {columns} outcomes, not {outcomes}."
        )
    return outcomes != rows and rows > 1


def _order(labels: Any, outcome: Any) -> Any:
    """Return the index that puts the forecasts in the outcomes' order. If their labels differ, it changes nothing."""
    wanted = _labels(outcome, "index")
    if labels is None or wanted is None or not labels.is_unique or set(labels) != set(wanted):
        return slice(None)
    return labels.get_indexer(wanted)


def _check_shapes(**shapes: tuple[int, ...]) -> None:
    """Refuse shapes that do not broadcast, and warn if a row and a column would broadcast to a matrix."""
    described = ", ".join(f"{argument(name)} {shape}" for name, shape in shapes.items())
    try:
        np.broadcast_shapes(*shapes.values())
    except ValueError:
        raise InputError(
            f"Give one outcome for each forecast. Their shapes do not match: {described}."
        ) from None
    outcomes, forecasts, *levels = shapes.values()
    row, column = sorted((outcomes, forecasts), key=len)
    if len(row) == 1 and row[0] > 1 and column == (*row, 1) and row not in levels:
        warn(
            f"Every outcome is scored against every forecast, since one is a column and the other a row: {described}.",
            code="row-against-column",
        )
