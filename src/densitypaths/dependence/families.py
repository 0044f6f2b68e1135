"""The copulas that an estimator can return. Each turns independent Normal scores into dependent ones."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from scipy.special import chdtri, ndtr, ndtri, stdtrit

from densitypaths.arrays import Floats, Ints, Seed
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.matrices import matrix_root
from densitypaths.errors import InputError
from densitypaths.marginals.frozen import as_marginals

_SCORES = np.linspace(-8, 8, 3201)


class Copula(ABC):
    """How the horizons move together. `description` says how it was estimated."""

    def __init__(self, correlation: Floats, description: str) -> None:
        self.correlation, self.description = correlation, description

    def paths(
        self, marginals: Any, draws: int = 16384, seed: Seed = None, given: Mapping[int, float] | None = None
    ) -> Floats:
        """Paths (..., horizon, draw) with these marginals (..., horizon).

        `given` maps positions among the horizons, counted from 0, to the values that they take.
        """
        members, size = as_marginals(marginals), len(self.correlation)
        if members.shape[-1:] != (size,):
            raise InputError(f"The copula has {size} horizons, but the marginals have shape {members.shape}.")
        independent = independent_scores(size + 1, draws, seed)
        if not given:
            return members.from_scores(self.scores(independent))
        if len(members.shape) > 1 or not set(given) <= set(range(size)):
            raise InputError(f"Given values need one origin's marginals, and positions from 0 to {size - 1}.")
        positions, values = np.array(list(given)), np.array(list(given.values()), dtype=float)
        fixed = ndtri(members[positions].pit(values))
        if not np.isfinite(fixed).all():
            raise InputError(
                f"The given value {values[~np.isfinite(fixed)][0]:g} has no probability under its forecast."
            )
        paths = members.from_scores(self._conditional_scores(independent, positions, fixed))
        paths[positions] = values[:, None]
        return paths

    @abstractmethod
    def scores(self, independent: Floats) -> Floats:
        """Dependent Normal scores (horizon, draw), from `independent_scores` with one row more than horizons."""

    @abstractmethod
    def _conditional_scores(self, independent: Floats, positions: Ints, fixed: Floats) -> Floats: ...

    def _regress(self, positions: Ints, fixed: Floats) -> tuple[Floats, Floats, float]:
        """Given elliptical values at the positions: the mean, a root of the scatter, and their squared length."""
        block, cross = self.correlation[np.ix_(positions, positions)], self.correlation[positions]
        if np.linalg.eigvalsh(block)[0] < 1e-8:
            raise InputError("The given horizons are perfectly correlated; give fewer of them.")
        slopes = np.linalg.solve(block, cross).T
        variances, axes = np.linalg.eigh(self.correlation - slopes @ cross)
        root = (axes * np.sqrt(variances.clip(0))) @ axes.T
        return (slopes @ fixed)[:, None], root, float(fixed @ np.linalg.solve(block, fixed))


class Gaussian(Copula):
    def scores(self, independent: Floats) -> Floats:
        return matrix_root(self.correlation) @ independent[:-1]

    def _conditional_scores(self, independent: Floats, positions: Ints, fixed: Floats) -> Floats:
        mean, root, _ = self._regress(positions, fixed)
        return mean + root @ independent[:-1]


class StudentT(Copula):
    def __init__(self, correlation: Floats, description: str, dof: int) -> None:
        super().__init__(correlation, description)
        self._dof = dof

    def scores(self, independent: Floats) -> Floats:
        normal = matrix_root(self.correlation) @ independent[:-1]
        return self._to_scores(normal * np.sqrt(self._dof / _chi_square(independent[-1], self._dof)))

    def _conditional_scores(self, independent: Floats, positions: Ints, fixed: Floats) -> Floats:
        mean, root, length = self._regress(positions, t_of_scores(fixed, self._dof))
        mixing = np.sqrt((self._dof + length) / _chi_square(independent[-1], self._dof + len(positions)))
        return self._to_scores(mean + mixing * (root @ independent[:-1]))

    def _to_scores(self, values: Floats) -> Floats:
        return np.interp(np.arcsinh(values), _t_table(self._dof), _SCORES)


class Schaake(Copula):
    """Each draw takes the ranks of one past origin. It falls anywhere between `low` and `high` (origin, horizon)."""

    def __init__(self, correlation: Floats, description: str, low: Floats, high: Floats) -> None:
        super().__init__(correlation, description)
        self._low, self._width = low.T, (high - low).T

    def scores(self, independent: Floats) -> Floats:
        uniforms, count = ndtr(independent), self._low.shape[1]
        rows = np.minimum((uniforms[-1] * count).astype(int), count - 1)
        return ndtri((self._low[:, rows] + self._width[:, rows] * uniforms[:-1]).clip(1e-15, 1 - 1e-15))

    def _conditional_scores(self, independent: Floats, positions: Ints, fixed: Floats) -> Floats:
        raise InputError("The Schaake shuffle only replays past ranks, so it cannot take given values.")


def independence(horizons: int) -> Gaussian:
    return Gaussian(np.eye(horizons), "independent")


def t_of_scores(scores: Floats, dof: int) -> Floats:
    """Student's t quantiles at the probabilities of these Normal scores."""
    return np.sinh(np.interp(scores, _SCORES, _t_table(dof)))


@cache
def _t_table(dof: int) -> Floats:
    return -np.sign(_SCORES) * np.arcsinh(stdtrit(dof, ndtr(-np.abs(_SCORES))))


@cache
def _log_chi_square_table(dof: int) -> Floats:
    return np.log(chdtri(dof, ndtr(-_SCORES)))


def _chi_square(scores: Floats, dof: int) -> Floats:
    return np.exp(np.interp(scores, _SCORES, _log_chi_square_table(dof)))
