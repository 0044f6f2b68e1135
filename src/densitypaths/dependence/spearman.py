"""The paper's estimate of the copula matrix: the rank correlation of past PITs."""

import numpy as np
from numpy.typing import ArrayLike

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.matrices import correlations_about_zero
from densitypaths.dependence.spearman_kernel import rank_correlations_in_windows
from densitypaths.errors import DependenceWarning, InputError, warn

_LONG_WINDOW = 1000  # for a single window with more origins, sorting is quicker than the compiled loop


def rank_correlation(pits: Floats) -> Floats:
    """Step 2 of Algorithm 1, which estimates equation (9): correlate the ranks of the PITs (origin, horizon).

    Tied PITs share their mean rank. Where some are missing, each pair of horizons uses the origins that have both.
    """
    below, at_or_below = rank_bounds(pits)
    centred_ranks = (below + at_or_below) / 2 - 0.5
    return correlations_about_zero(centred_ranks)


def rank_bounds(pits: Floats) -> tuple[Floats, Floats]:
    """Return the shares of its horizon's PITs that lie below each PIT, and at or below it. NaN stays NaN."""
    missing = np.isnan(pits)
    counts = np.empty((2, *pits.shape))
    for horizon, order in enumerate(np.argsort(pits.T)):
        in_order = pits[order, horizon]
        counts[0, order, horizon] = in_order.searchsorted(in_order, "left")
        counts[1, order, horizon] = in_order.searchsorted(in_order, "right")
    below, at_or_below = np.where(missing, np.nan, counts) / np.maximum((~missing).sum(axis=0), 1)
    return below, at_or_below


def spearman(pits: ArrayLike) -> Floats:
    r"""Estimate the copula matrix as the paper does, by the rank correlations of past PITs.

    Parameters
    ----------
    pits : array_like
        Three or more complete PIT vectors, of shape (origin, horizon). Ties share their mean rank. For missing
        outcomes, or for counts, use `fit_copula`.

    Returns
    -------
    ndarray
        The matrix, of shape (horizon, horizon).

    Notes
    -----
    Let :math:`a_{t,h}` be the rank of origin :math:`t`'s PIT among those at horizon :math:`h`, minus the mean rank.
    Then

    .. math:: R_{ij} = \frac{\sum_t a_{t,i} a_{t,j}}{\sqrt{\sum_t a_{t,i}^2 \sum_t a_{t,j}^2}} .

    References
    ----------
    Mogliani, M. and Odendahl, F. Density forecast transformations. Step 2 of Algorithm 1.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.spearman([[0.1, 0.3], [0.4, 0.2], [0.6, 0.7], [0.9, 0.8]]).round(2)
    array([[1. , 0.8],
           [0.8, 1. ]])
    """
    values = np.asarray(pits, dtype=float)
    if values.ndim != 2:
        raise InputError(f"Give the PITs as (origin, horizon), not with the shape {values.shape}.")
    _require_complete(values, 0, len(values))
    return rank_correlation(values)


def windowed_spearman(pits: Floats, starts: Ints, stops: Ints) -> Floats:
    """Return the rank correlations (window, horizon, horizon) of the PITs in rows starts[w]:stops[w]."""
    _require_complete(pits[: stops.max()], starts.min(), (stops - starts).min())
    if len(starts) == 1 and stops[0] - starts[0] > _LONG_WINDOW:
        return rank_correlation(pits[starts[0] : stops[0]])[None]
    columns = np.ascontiguousarray(pits[: stops.max()].T)
    matrices, constant = rank_correlations_in_windows(columns, starts, stops)
    if constant:
        message = f"The PITs of a horizon do not vary ({constant} times); its correlations are set to zero."
        warn(message, DependenceWarning, code="constant-pits")
    return matrices


def _require_complete(pits: Floats, start: int, shortest: int) -> None:
    if start < 0 or shortest < 3:
        raise InputError("A rank correlation needs three or more past PIT vectors, all inside the sample.")
    if np.isnan(pits[start:]).any():
        raise InputError("A PIT is missing from the vectors that the rank correlation needs.")
