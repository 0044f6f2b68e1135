"""Proper scoring rules for density forecasts. Lower is better."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.evaluation.pairing import numbers, paired_with_draws, paired_with_quantiles
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.normal import Normal

LEVELS = np.arange(1, 100) / 100
# Each scoring rule is a weighted sum of the quantile scores at LEVELS.
_WEIGHTS = {
    "crps": np.full(len(LEVELS), 0.02),
    "qwcrps": 0.02 * (2 * LEVELS - 1) ** 2,
    "qs10": np.isclose(LEVELS, 0.1) * 1.0,
    "qs90": np.isclose(LEVELS, 0.9) * 1.0,
}
SCORES = tuple(_WEIGHTS)
TAIL_SCORES = ("qs10", "qs90")
PATH_SCORES = ("energy", "variogram")
_WEIGHT_MATRIX = np.column_stack(list(_WEIGHTS.values()))  # (level, score)
_WEIGHTS_TIMES_LEVEL = LEVELS[:, None] * _WEIGHT_MATRIX
_NORMAL_QUANTILES = ndtri(LEVELS)


def quantile_score(outcome: ArrayLike, quantile: ArrayLike, level: ArrayLike) -> Floats:
    r"""The quantile score, or check loss, :math:`(y - q)(\tau - 1\{y < q\})`. Lower is better.

    Parameters
    ----------
    outcome : array_like
        What happened, :math:`y`. A missing outcome gives NaN.
    quantile : array_like
        The forecast quantile :math:`q`. A data frame has a row for each outcome and a column for each level.
    level : array_like
        The quantile's probability :math:`\tau`, between 0 and 1.

    Returns
    -------
    numpy.ndarray
        The scores. Arrays broadcast as in numpy. pandas objects with the same labels are matched by label.

    References
    ----------
    Gneiting, T. and Ranjan, R. (2011). Comparing density forecasts using threshold- and quantile-weighted scoring
    rules. *Journal of Business & Economic Statistics*, 29(3), 411-422.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.quantile_score([1.0, 4.0], 3.0, 0.9)
    array([0.2, 0.9])
    """
    levels = numbers(level, "level")
    wrong = levels[~((levels >= 0) & (levels <= 1))]
    if wrong.size:
        instead = f" For {wrong[0]:g}%, give {wrong[0] / 100:g}." if 1 < wrong[0] < 100 else ""
        raise InputError(f"A quantile's level must lie between 0 and 1, not {wrong[0]:g}.{instead}")
    outcomes, quantiles = paired_with_quantiles(outcome, quantile, levels.shape)
    error = outcomes - quantiles
    return error * (levels - (error < 0))


def crps(outcome: ArrayLike, draws: ArrayLike) -> Floats:
    r"""The continuous ranked probability score of a sample, :math:`E|X - y| - E|X - X'| / 2`. Lower is better.

    It is exact for the draws' empirical distribution.

    Parameters
    ----------
    outcome : array_like
        What happened, :math:`y`: one number, or one for each sample. A missing outcome gives NaN.
    draws : array_like
        Samples along the last axis. A data frame holds one sample for each outcome, in its rows or else in its
        columns. They are its columns if its index is named ``draw``, as in `Transformation.draws`.

    Returns
    -------
    numpy.ndarray
        A score for each sample. pandas objects with the same labels are matched by label.

    Notes
    -----
    For the sorted draws :math:`x_1 \le \dots \le x_n`, the score is

    .. math:: \frac{1}{n} \sum_i |x_i - y| - \frac{1}{n^2} \sum_i (2i - n - 1) \, x_i .

    References
    ----------
    Gneiting, T., Balabdaoui, F. and Raftery, A. E. (2007). Probabilistic forecasts, calibration and sharpness.
    *Journal of the Royal Statistical Society B*, 69(2), 243-268.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.crps([1.0, 5.0], [[0.0, 2.0], [0.0, 2.0]])
    array([0.5, 3.5])
    """
    outcomes, samples = paired_with_draws(outcome, draws)
    error = np.sort(samples, axis=-1) - outcomes[..., None]
    count = error.shape[-1]
    # The i-th smallest draw exceeds i others and falls short of count - 1 - i.
    half_spread = error @ ((2 * np.arange(count) + 1 - count) / count**2)
    return np.abs(error, out=error).mean(axis=-1) - half_spread


def grid_scores(outcome: Floats, quantiles: Floats) -> Floats:
    """Return the four SCORES along a new first axis, from quantiles at LEVELS along the last.

    Notes
    -----
    The quantile score at level tau is QS(tau) = tau * error - min(error, 0), where error is the outcome minus the
    quantile. The CRPS is twice the integral of QS over tau, and the quantile-weighted CRPS of Gneiting and Ranjan
    (2011) weights that integral by (2 tau - 1)^2. Both integrals are taken as sums over tau = 0.01, ..., 0.99.
    """
    error = np.subtract(outcome[..., None], quantiles, order="C")
    rows = error.reshape(-1, len(LEVELS))
    scores = rows @ _WEIGHTS_TIMES_LEVEL
    scores -= np.minimum(rows, 0, out=rows) @ _WEIGHT_MATRIX
    return scores.T.reshape(len(SCORES), *error.shape[:-1])


def forecast_scores(outcome: Floats, forecast: Marginals) -> Floats:
    """Return the `grid_scores` of a forecast. For a Normal forecast, a table replaces the 99 quantiles."""
    if not isinstance(forecast, Normal):
        return grid_scores(outcome, forecast.quantiles(LEVELS))
    error = outcome - forecast.mean
    piece = np.searchsorted(_NORMAL_QUANTILES, error / forecast.sd, "right")
    return _SLOPES.take(piece, axis=1) * error + _INTERCEPTS.take(piece, axis=1) * forecast.sd


def _normal_pieces() -> tuple[Floats, Floats]:
    """Return the slopes and intercepts (score, piece) of the scoring rules for a standard Normal forecast.

    Between two neighbouring quantiles, each scoring rule is linear in the outcome.
    """
    outcome_is_below = np.arange(len(LEVELS))[:, None] >= np.arange(len(LEVELS) + 1)  # (level, piece)
    slopes = LEVELS[:, None] - outcome_is_below
    return _WEIGHT_MATRIX.T @ slopes, -_WEIGHT_MATRIX.T @ (slopes * _NORMAL_QUANTILES[:, None])


_SLOPES, _INTERCEPTS = _normal_pieces()
