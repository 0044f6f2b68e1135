"""Every way to estimate the dependence from a track record, behind one function."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, ndtri

from densitypaths.arrays import Floats
from densitypaths.dependence.auto import auto
from densitypaths.dependence.families import Copula, Gaussian, Schaake, StudentT, t_of_scores
from densitypaths.dependence.matrices import banded, cosines, repaired
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.spearman import rank_bounds, rank_correlation
from densitypaths.errors import InputError
from densitypaths.marginals.frozen import as_marginals

DEFAULT = "auto"
_DOFS = (3, 4, 6, 10, 20, 50)
_FEWEST_ORIGINS = 3


def fit_copula(
    marginals: Any,
    outcomes: ArrayLike,
    dependence: str = DEFAULT,
    *,
    periods: ArrayLike | None = None,
    half_life: float | None = None,
) -> Copula:
    """Estimate a copula from past marginals and their outcomes, both (origin, horizon). NaN is a missing outcome.

    `periods` numbers the origins, if they are not consecutive. `half_life`, in periods, is for `exponential`.
    """
    members, values = as_marginals(marginals), np.asarray(outcomes, dtype=float)
    if values.ndim != 2 or members.shape != values.shape or np.isinf(values).any():
        raise InputError(
            f"Give a finite or missing outcome for each origin and horizon. The marginals have shape "
            f"{members.shape}, and the outcomes {values.shape}."
        )
    numbers = None if periods is None else np.asarray(periods)
    if numbers is not None and (numbers.shape != values.shape[:1] or (np.diff(numbers) < 1).any()):
        raise InputError("Give one period for each origin, as whole numbers that increase.")
    return estimate(TrackRecord.of(members, values, numbers), dependence, half_life)


def estimate(record: TrackRecord, dependence: str, half_life: float | None = None) -> Copula:
    check_choice(dependence, half_life)
    if not (informative := record.observed.any(axis=1)).all():
        record = record[informative]
    if len(record) < _FEWEST_ORIGINS:
        raise InputError(
            f"A copula needs outcomes for {_FEWEST_ORIGINS} or more origins, but has {len(record)}."
        )
    return _exponential(record, half_life) if half_life else ESTIMATORS[dependence](record)


def check_choice(dependence: str, half_life: float | None) -> None:
    if dependence not in ESTIMATORS:
        raise InputError(f"The dependence must be one of {', '.join(ESTIMATORS)}, not {dependence!r}.")
    if half_life is not None and not (dependence == "exponential" and 1 <= half_life < np.inf):
        raise InputError("A half-life must be 1 or more, and goes with the dependence 'exponential'.")


def _rank_matrix(record: TrackRecord) -> Floats:
    return rank_correlation(record.pits)


def _corrected_rank_matrix(record: TrackRecord) -> Floats:
    matrix = 2 * np.sin(np.pi / 6 * _rank_matrix(record))
    np.fill_diagonal(matrix, 1)
    return repaired(matrix)


def _shrinkage(record: TrackRecord) -> Gaussian:
    """Toward the Markov matrix, by the share of the distance to it that sampling error explains."""
    sample = cosines(record.normal_scores)
    target, scores = banded(sample, 1), np.nan_to_num(record.normal_scores)
    # Bartlett's formula: autocorrelation in both of two series inflates the variance of their correlation.
    inflation, squares = np.ones_like(sample), (scores**2).sum(axis=0).clip(1e-12)
    for lag in range(1, min(len(sample), len(scores) // 2)):
        autocorrelation = (scores[lag:] * scores[:-lag]).sum(axis=0) / squares
        inflation += 2 * np.outer(autocorrelation, autocorrelation)
    noise = np.triu((1 - sample**2) ** 2 * inflation.clip(1) / len(scores), 2).sum()
    distance = np.triu((sample - target) ** 2, 2).sum()
    weight = noise / distance if noise < distance else 1.0
    return Gaussian(sample + weight * (target - sample), f"shrinkage ({weight:.0%} of the way to markov)")


def _exponential(record: TrackRecord, half_life: float | None = None) -> Gaussian:
    ages = record.periods[-1] - record.periods
    half_life = half_life or ages[0] / 2
    weights = 0.5 ** (ages / half_life)
    means = weights @ np.nan_to_num(record.uniforms) / (weights @ record.observed).clip(1e-300)
    return Gaussian(
        cosines(record.uniforms - means, weights), f"exponential (half-life {half_life:g} periods)"
    )


def _student_t(record: TrackRecord) -> StudentT:
    """The degrees of freedom maximise the likelihood of adjacent pairs, which needs no invertible matrix."""
    matrix, scores = _corrected_rank_matrix(record), ndtri(record.uniforms)
    adjacent = np.diagonal(matrix, 1).clip(-0.999, 0.999)

    def log_likelihood(dof: int) -> float:
        values = t_of_scores(scores, dof)
        left, right = values[:, :-1], values[:, 1:]
        length = (left**2 - 2 * adjacent * left * right + right**2) / (1 - adjacent**2)
        margins = (dof + 1) / 2 * (np.log1p(left**2 / dof) + np.log1p(right**2 / dof))
        constant = gammaln(dof / 2 + 1) + gammaln(dof / 2) - 2 * gammaln((dof + 1) / 2)
        return float(np.nansum(constant + margins - (dof + 2) / 2 * np.log1p(length / dof)))

    dof = max(_DOFS, key=log_likelihood)
    return StudentT(matrix, f"student-t ({dof} degrees of freedom)", dof)


def _schaake(record: TrackRecord) -> Schaake:
    """A missing PIT may fall anywhere, which keeps each horizon uniform."""
    low, high = rank_bounds(record.pits)
    return Schaake(_rank_matrix(record), "schaake", np.nan_to_num(low), np.nan_to_num(high, nan=1))


ESTIMATORS: dict[str, Callable[[TrackRecord], Copula]] = {
    "auto": auto,
    "spearman": lambda record: Gaussian(_rank_matrix(record), "spearman"),
    "spearman-corrected": lambda record: Gaussian(_corrected_rank_matrix(record), "spearman-corrected"),
    "normal-scores": lambda record: Gaussian(cosines(record.normal_scores), "normal-scores"),
    "markov": lambda record: Gaussian(banded(cosines(record.normal_scores), 1), "markov"),
    "shrinkage": _shrinkage,
    "exponential": _exponential,
    "student-t": _student_t,
    "schaake": _schaake,
}
