"""The estimators of the copula, and `fit_copula`, which applies one of them to past forecasts and outcomes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, ndtri

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.auto import auto
from densitypaths.dependence.families import Copula, Gaussian, Schaake, StudentT, t_of_normals
from densitypaths.dependence.labels import warn_if_out_of_order
from densitypaths.dependence.matrices import banded, correlations_about_zero, repaired
from densitypaths.dependence.mismatch import evidence_of_other_units, sides_missed
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import DependenceWarning, InputError, warn
from densitypaths.marginals.frozen import as_marginals

DEFAULT = "auto"
_DOFS = (3, 4, 6, 10, 20, 50)
_MIN_ORIGINS = 3
_RANK_BASED = ("spearman", "exponential", "schaake")


def fit_copula(
    marginals: Any,
    outcomes: ArrayLike,
    dependence: str = DEFAULT,
    *,
    periods: ArrayLike | None = None,
    horizons: ArrayLike | None = None,
    half_life: float | None = None,
) -> Copula:
    r"""Estimate how the horizons move together, from past forecasts and their outcomes.

    Parameters
    ----------
    marginals : Marginals or scipy frozen distributions
        The past forecasts, of shape (origin, horizon), from the earliest origin to the latest.
    outcomes : array_like
        What happened, in the same shape and order. NaN is a missing outcome.
    dependence : str
        The estimator: "auto", "spearman" (the paper's), "spearman-corrected", "normal-scores", "markov",
        "shrinkage", "exponential", "student-t" or "schaake". The Notes describe each.
    periods : sequence of int, optional
        The period of each origin, if they are not consecutive.
    horizons : sequence of int, optional
        How many periods each column lies after the last known outcome, if not 1, 2, 3 and so on.
    half_life : float, optional
        For "exponential", the number of periods over which an origin's weight halves. By default, half the history.

    Returns
    -------
    Copula
        The fitted copula, which holds the correlation matrix and can draw paths.

    Raises
    ------
    InputError
        If the shapes differ, fewer than three origins have an outcome, or no outcome is near its forecast.

    Notes
    -----
    Every estimator starts from the PITs :math:`u_{t,h} = G_{t,h}(y_{t+h})`. Below, :math:`r_{ij}` is the rank
    correlation of the PITs at horizons :math:`i` and :math:`j`, and :math:`z_{t,h} = \Phi^{-1}(u_{t,h})` is a *normal
    score*. Only "spearman" is in the paper. All but the last two give a Gaussian copula with the matrix :math:`R`.

    "auto"
        Our own estimator, and the default because it needs the least history. It averages simple matrices, some
        fitted to the normal scores and some implied by the revisions of the forecasts, with weights like the BIC's.
    "spearman"
        :math:`R_{ij} = r_{ij}`, as in step 2 of the paper's Algorithm 1.
    "spearman-corrected"
        :math:`R_{ij} = 2 \sin(\pi r_{ij} / 6)`, the parameter of the Gaussian copula whose rank correlation is
        :math:`r_{ij}`.
    "normal-scores"
        :math:`R_{ij} = \sum_t z_{t,i} z_{t,j} / \sqrt{\sum_t z_{t,i}^2 \sum_t z_{t,j}^2}`. The mean is not removed, so
        a bias in the forecasts counts as dependence.
    "markov"
        The "normal-scores" correlations of adjacent horizons, and their products for the others:
        :math:`R_{ij} = R_{i,i+1} \cdots R_{j-1,j}`.
    "shrinkage"
        :math:`(1 - w)` times "normal-scores" plus :math:`w` times "markov". The weight :math:`w` is the sampling
        variance of the former over the squared distance between the two, and at most 1. This choice is our own.
    "exponential"
        The rank correlation, with a weight on each origin that halves every `half_life` periods.
    "student-t"
        A t copula with the "spearman-corrected" matrix, under which extreme errors tend to come together. Its degrees
        of freedom, from 3 to 50, maximise the likelihood of adjacent pairs of horizons.
    "schaake"
        The Schaake shuffle, as used by Grothe, Kächele and Krüger. Each path takes the ranks of one past origin's
        PITs, so no family of copulas is assumed. It cannot condition on given values.

    Each pair of horizons uses the origins that have both outcomes. If many outcomes fall on point masses, as small
    counts do, the polychoric correlation replaces that of the normal scores and the corrected rank correlation.

    References
    ----------
    Mogliani, M. and Odendahl, F. Density forecast transformations.

    Grothe, O., Kächele, F. and Krüger, F. (2023). From point forecasts to multivariate probabilistic forecasts: the
    Schaake shuffle for day-ahead electricity price forecasting. *Energy Economics*, 120.

    Examples
    --------
    The errors of a random walk, one and two periods ahead, have a correlation of 0.71.

    >>> import numpy as np
    >>> import densitypaths as dp
    >>> walk = np.random.default_rng(0).normal(size=202).cumsum()
    >>> forecasts = dp.Normal(walk[:200, None], np.sqrt([1, 2]))
    >>> outcomes = np.column_stack([walk[1:201], walk[2:202]])
    >>> dp.fit_copula(forecasts, outcomes).correlation.round(1)
    array([[1. , 0.7],
           [0.7, 1. ]])
    """
    forecasts, values = as_marginals(marginals), np.asarray(outcomes, dtype=float)
    if values.ndim != 2 or forecasts.shape != values.shape or np.isinf(values).any():
        raise InputError(
            f"Give a finite or missing outcome for each origin and horizon. The marginals have shape "
            f"{forecasts.shape}, and the outcomes {values.shape}."
        )
    warn_if_out_of_order(outcomes)
    record = TrackRecord.of(
        forecasts,
        values,
        _increasing_integers(periods, len(values), "period for each origin"),
        _increasing_integers(horizons, values.shape[1], "horizon for each column"),
    )
    if (record.steps < 1).any():
        raise InputError("Count the horizons from the last known outcome, so that the next period is 1.")
    _check_outcomes_near_forecasts(record)
    return estimate(record, dependence, half_life)


def _increasing_integers(given: ArrayLike | None, count: int, what: str) -> Ints | None:
    """Return the argument as `count` increasing integers, or raise InputError. None stays None."""
    if given is None:
        return None
    numbers = np.asarray(given)
    whole = numbers.dtype.kind in "iuf" and (numbers % 1 == 0).all()
    if not whole or numbers.shape != (count,) or (numbers[1:] <= numbers[:-1]).any():
        raise InputError(f"Give one {what}, as whole numbers that increase.")
    return numbers.astype(np.int64)


def _check_outcomes_near_forecasts(record: TrackRecord) -> None:
    """Raise InputError if every outcome lies far from its forecast, and warn if the units seem to differ."""
    question = "Are forecasts and outcomes in different units, or in another order?"
    if record.observed.any() and sides_missed(record)[record.observed].all():
        raise InputError(f"Every outcome lies outside its forecast's 98% interval. {question}")
    column_names = [f"column {column}" for column in range(len(record.steps))]
    if evidence := evidence_of_other_units(record, column_names):
        warn(f"{evidence} {question}", code="outcomes-far-from-forecasts")


def estimate(record: TrackRecord, dependence: str, half_life: float | None = None) -> Copula:
    """Fit the copula with the estimator named `dependence`, on the origins that have at least one outcome."""
    check_choice(dependence, half_life)
    has_outcome = record.observed.any(axis=1)
    if not has_outcome.all():
        record = record[has_outcome]
    if len(record) < _MIN_ORIGINS:
        raise InputError(
            f"A copula needs outcomes for {_MIN_ORIGINS} or more origins, but has {len(record)}."
        )
    if record.hidden_by_ties and dependence in _RANK_BASED and len(record.steps) > 1:
        warn(
            f"Many outcomes fall on point masses, as counts do, and such ties weaken the dependence that "
            f"{dependence} finds. {argument('dependence', DEFAULT)} allows for them.",
            DependenceWarning,
            code="ties-weaken-ranks",
        )
    return _exponential(record, half_life) if half_life else ESTIMATORS[dependence](record)


def check_choice(dependence: str, half_life: float | None) -> None:
    """Raise InputError for an unknown estimator, or for a half-life that does not go with it."""
    if dependence not in ESTIMATORS:
        raise InputError(f"The dependence must be one of {', '.join(ESTIMATORS)}, not {dependence!r}.")
    if half_life is not None and not (dependence == "exponential" and 1 <= half_life < np.inf):
        raise InputError("A half-life must be 1 or more, and goes with the dependence 'exponential'.")


def _normal_matrix(record: TrackRecord) -> Floats:
    """Return the correlations of the normal scores, repaired if they do not form a valid matrix."""
    return repaired(record.normal_correlations)


def _corrected_rank_matrix(record: TrackRecord) -> Floats:
    """Return 2 sin(pi r / 6) for the rank correlations r. With ties that formula fails, so use the polychoric."""
    if record.hidden_by_ties:
        return _normal_matrix(record)
    matrix = 2 * np.sin(np.pi / 6 * record.rank_correlations)
    np.fill_diagonal(matrix, 1)
    return repaired(matrix)


def _shrinkage(record: TrackRecord) -> Gaussian:
    """Shrink toward the Markov matrix, by the share of the squared distance to it that sampling error explains."""
    sample = _normal_matrix(record)
    target, normals = banded(sample, 1), np.nan_to_num(record.normal_scores)
    # Bartlett's formula: autocorrelation in both of two series inflates the variance of their correlation.
    variance_factor = np.ones_like(sample)
    squares = (normals**2).sum(axis=0).clip(1e-12)
    for lag in range(1, min(len(sample), len(normals) // 2)):
        autocorrelation = (normals[lag:] * normals[:-lag]).sum(axis=0) / squares
        variance_factor += 2 * np.outer(autocorrelation, autocorrelation)
    # The two matrices agree on adjacent horizons, so only the entries further from the diagonal count.
    sampling_variance = np.triu((1 - sample**2) ** 2 * variance_factor.clip(1) / len(normals), 2).sum()
    distance = np.triu((sample - target) ** 2, 2).sum()
    weight = sampling_variance / distance if sampling_variance < distance else 1.0
    return Gaussian(sample + weight * (target - sample), f"shrinkage ({weight:.0%} of the way to markov)")


def _exponential(record: TrackRecord, half_life: float | None = None) -> Gaussian:
    """Estimate the rank correlations, with an origin's weight halving every `half_life` periods."""
    ages = record.periods[-1] - record.periods
    half_life = half_life or max(ages[0], 1) / 2
    weights = 0.5 ** (ages / half_life)
    means = weights @ np.nan_to_num(record.scaled_ranks) / (weights @ record.observed).clip(1e-300)
    matrix = correlations_about_zero(record.scaled_ranks - means, weights)
    return Gaussian(matrix, f"exponential (half-life {half_life:g} periods)")


def _student_t(record: TrackRecord) -> StudentT:
    """Fit a t copula. Its dof maximise the likelihood of adjacent pairs, which needs no invertible matrix."""
    matrix = _corrected_rank_matrix(record)
    adjacent = np.diagonal(matrix, 1).clip(-0.999, 0.999)
    # The horizons share their ranks, so each distinct rank is transformed once.
    ranks, which = np.unique(record.scaled_ranks, return_inverse=True)

    def log_likelihood(dof: int) -> float:
        """Sum the log of the bivariate t density over the product of its two margins."""
        quantiles = t_of_normals(ndtri(ranks), dof)
        values, log_margins = quantiles[which], np.log1p(quantiles**2 / dof)[which]
        left, right = values[:, :-1], values[:, 1:]
        mahalanobis = (left**2 - 2 * adjacent * left * right + right**2) / (1 - adjacent**2)
        margins = (dof + 1) / 2 * (log_margins[:, :-1] + log_margins[:, 1:])
        constant = gammaln(dof / 2 + 1) + gammaln(dof / 2) - 2 * gammaln((dof + 1) / 2)
        return float(np.nansum(constant + margins - (dof + 2) / 2 * np.log1p(mahalanobis / dof)))

    dof = max(_DOFS, key=log_likelihood)
    return StudentT(matrix, f"student-t ({dof} degrees of freedom)", dof)


def _schaake(record: TrackRecord) -> Schaake:
    """Set up the Schaake shuffle. A missing PIT may take any rank, which keeps each horizon uniform."""
    low, high = record.rank_bounds
    return Schaake(record.rank_correlations, "schaake", np.nan_to_num(low), np.nan_to_num(high, nan=1))


ESTIMATORS: dict[str, Callable[[TrackRecord], Copula]] = {
    "auto": auto,
    "spearman": lambda record: Gaussian(record.rank_correlations, "spearman"),
    "spearman-corrected": lambda record: Gaussian(_corrected_rank_matrix(record), "spearman-corrected"),
    "normal-scores": lambda record: Gaussian(_normal_matrix(record), "normal-scores"),
    "markov": lambda record: Gaussian(banded(record.normal_correlations, 1), "markov"),
    "shrinkage": _shrinkage,
    "exponential": _exponential,
    "student-t": _student_t,
    "schaake": _schaake,
}
