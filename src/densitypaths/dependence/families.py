"""The copulas that an estimator can return. Each turns independent standard Normals into dependent ones."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from scipy.special import betaincinv, chdtri, ndtr, ndtri

from densitypaths.arrays import Floats, Ints, Seed
from densitypaths.dependence.algorithm_1 import joint_draws
from densitypaths.dependence.conditioning import draw_between, regress
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.matrices import matrix_root
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals, normal_jump
from densitypaths.marginals.frozen import as_marginals
from densitypaths.marginals.normal import Normal

_MAX_NORMAL_SCORE = 37.0  # beyond this normal score, the tail probability is too small for a float
_TAIL = np.linspace(8, _MAX_NORMAL_SCORE, 291)[1:]
# The normal scores at which the t and chi-square quantiles are tabulated.
_NORMAL_GRID = np.r_[-_TAIL[::-1], np.linspace(-8, 8, 3201), _TAIL]


class Copula(ABC):
    """A model of how the errors at different horizons move together. `fit_copula` returns one.

    Attributes
    ----------
    correlation : ndarray
        The copula's matrix, of shape (horizon, horizon).
    description : str
        How it was estimated.

    Examples
    --------
    >>> import numpy as np
    >>> import densitypaths as dp
    >>> outcomes = np.random.default_rng(0).normal(size=(40, 3))
    >>> copula = dp.fit_copula(dp.Normal(np.zeros((40, 3)), 1), outcomes, "markov")
    >>> copula
    Copula('markov', horizons=3)
    >>> copula.correlation.shape
    (3, 3)
    """

    def __init__(self, correlation: Floats, description: str) -> None:
        self.correlation, self.description = correlation, description

    def __repr__(self) -> str:
        return f"Copula({self.description!r}, horizons={len(self.correlation)})"

    def paths(
        self, marginals: Any, draws: int = 16384, seed: Seed = None, given: Mapping[int, float] | None = None
    ) -> Floats:
        """Draw paths that have these marginals and this dependence.

        Parameters
        ----------
        marginals : Marginals or scipy frozen distributions
            The forecasts, of shape (..., horizon).
        draws : int
            The number of paths.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same paths.
        given : mapping of int to float, optional
            Positions among the horizons, counted from 0, and the values that they take. The other horizons are drawn
            conditionally on them. This needs the marginals of a single origin.

        Returns
        -------
        ndarray
            The paths, of shape (..., horizon, draw).

        Examples
        --------
        >>> import numpy as np
        >>> import densitypaths as dp
        >>> outcomes = np.random.default_rng(0).normal(size=(400, 2)).cumsum(axis=1)
        >>> copula = dp.fit_copula(dp.Normal(np.zeros((400, 2)), [1, 1.4]), outcomes)
        >>> paths = copula.paths(dp.Normal([0, 0], [1, 1.4]), seed=0, given={0: 2.0})
        >>> paths.mean(axis=1).round()
        array([2., 2.])
        """
        forecasts, size = as_marginals(marginals), len(self.correlation)
        if forecasts.shape[-1:] != (size,):
            raise InputError(
                f"The copula has {size} horizons, but the marginals have shape {forecasts.shape}."
            )
        independent = independent_scores(size + 1, draws, seed)
        fixed = {} if given is None else dict(given)
        if not fixed:
            return self._joined(forecasts, independent)
        if len(forecasts.shape) > 1 or not set(fixed) <= set(range(size)):
            raise InputError(f"Given values need one origin's marginals, and positions from 0 to {size - 1}.")
        positions, values = np.array(list(fixed), dtype=int), np.array(list(fixed.values()), dtype=float)
        low, high = normal_jump(forecasts[positions], values)
        possible = (low < _MAX_NORMAL_SCORE) & (high > -_MAX_NORMAL_SCORE)
        if not possible.all():
            raise InputError(
                f"The given value {values[~possible][0]:g} has no probability under its forecast."
            )
        # The sampler works best with exact values first, and then the point masses from the smallest up.
        order = np.lexsort((low != high, ndtr(high) - ndtr(low)))
        normals = self._conditional_normals(
            independent, positions[order], low[order], high[order], np.random.default_rng(seed)
        )
        paths = forecasts.from_scores(normals)
        paths[positions] = values[:, None]
        return paths

    @abstractmethod
    def scores(self, independent: Floats) -> Floats:
        """Turn independent standard Normal values into normal scores that have this dependence.

        Parameters
        ----------
        independent : ndarray
            Values from `independent_scores`, with one row more than there are horizons. The last row serves what all
            horizons share, such as the volatility of a t copula.

        Returns
        -------
        ndarray
            Standard Normal values of shape (horizon, draw), for `Marginals.from_scores`.

        Examples
        --------
        >>> import numpy as np
        >>> import densitypaths as dp
        >>> outcomes = np.random.default_rng(0).normal(size=(40, 3))
        >>> copula = dp.fit_copula(dp.Normal(np.zeros((40, 3)), 1), outcomes)
        >>> copula.scores(dp.independent_scores(4, 256, seed=0)).shape
        (3, 256)
        """

    def _joined(self, marginals: Marginals, independent: Floats) -> Floats:
        """Return the paths that these independent standard Normal values give."""
        return marginals.from_scores(self.scores(independent))

    @abstractmethod
    def _conditional_normals(
        self, independent: Floats, positions: Ints, low: Floats, high: Floats, rng: np.random.Generator
    ) -> Floats:
        """Return dependent normal scores, given that those at the positions lie between `low` and `high`."""


class Gaussian(Copula):
    """The paper's copula, drawn by step 3 of Algorithm 1."""

    def scores(self, independent: Floats) -> Floats:
        return self._joined(Normal(np.zeros(len(self.correlation)), 1), independent)

    def _joined(self, marginals: Marginals, independent: Floats) -> Floats:
        return joint_draws(marginals, self.correlation, independent[:-1])

    def _conditional_normals(
        self, independent: Floats, positions: Ints, low: Floats, high: Floats, rng: np.random.Generator
    ) -> Floats:
        slopes, root = regress(self.correlation, positions)
        block = self.correlation[np.ix_(positions, positions)]
        # The residual root gives no weight to the given horizons' random numbers, so these are free for this draw.
        fixed = draw_between(block, np.inf, low, high, ndtr(independent[positions]), rng)
        return slopes @ fixed + root @ independent[:-1]


class StudentT(Copula):
    """A Gaussian copula whose horizons share a random volatility, so that their extremes come together."""

    def __init__(self, correlation: Floats, description: str, dof: int) -> None:
        super().__init__(correlation, description)
        self._dof = dof

    def scores(self, independent: Floats) -> Floats:
        normal = matrix_root(self.correlation) @ independent[:-1]
        volatility = np.sqrt(self._dof / _chi_square(independent[-1], self._dof))
        return self._to_normals(normal * volatility)

    def _conditional_normals(
        self, independent: Floats, positions: Ints, low: Floats, high: Floats, rng: np.random.Generator
    ) -> Floats:
        slopes, root = regress(self.correlation, positions)
        block, dof = self.correlation[np.ix_(positions, positions)], self._dof
        bounds = t_of_normals(low, dof), t_of_normals(high, dof)
        fixed = draw_between(block, dof, *bounds, ndtr(independent[positions]), rng)
        squared_length = (fixed * np.linalg.solve(block, fixed)).sum(axis=0)
        volatility = np.sqrt((dof + squared_length) / _chi_square(independent[-1], dof + len(positions)))
        return self._to_normals(slopes @ fixed + volatility * (root @ independent[:-1]))

    def _to_normals(self, values: Floats) -> Floats:
        """Return the normal scores of values that have this t distribution."""
        return np.interp(np.arcsinh(values), _t_table(self._dof), _NORMAL_GRID)


class Schaake(Copula):
    """The Schaake shuffle, in which each path takes the ranks of one past origin, chosen at random.

    A rank stands for the probabilities from `low` to `high` (origin, horizon), and the draw is uniform between them.
    """

    def __init__(self, correlation: Floats, description: str, low: Floats, high: Floats) -> None:
        super().__init__(correlation, description)
        self._low, self._width = low.T, (high - low).T

    def scores(self, independent: Floats) -> Floats:
        uniforms, count = ndtr(independent), self._low.shape[1]
        rows = np.minimum((uniforms[-1] * count).astype(int), count - 1)
        probabilities = self._low[:, rows] + self._width[:, rows] * uniforms[:-1]
        return ndtri(probabilities.clip(1e-15, 1 - 1e-15))

    def _conditional_normals(
        self, independent: Floats, positions: Ints, low: Floats, high: Floats, rng: np.random.Generator
    ) -> Floats:
        raise InputError("The Schaake shuffle only replays past ranks, so it cannot take given values.")


def joined(copula: Copula, marginals: Marginals, independent: Floats) -> Floats:
    """Draw paths as `Copula.paths` does, but from the caller's independent Normals, and without checks."""
    return copula._joined(marginals, independent)


def independence(horizons: int) -> Gaussian:
    """Return the copula of independent horizons, which is the paper's benchmark."""
    return Gaussian(np.eye(horizons), "independent")


def t_of_normals(normals: Floats, dof: int) -> Floats:
    """Return Student's t quantiles at the probabilities of these standard Normal values."""
    return np.sinh(np.interp(normals, _NORMAL_GRID, _t_table(dof)))


@cache
def _t_table(dof: int) -> Floats:
    """Tabulate asinh of the t quantiles, by the incomplete beta function, which is accurate far into the tails."""
    share = betaincinv(dof / 2, 0.5, 2 * ndtr(-np.abs(_NORMAL_GRID)))
    return np.sign(_NORMAL_GRID) * np.arcsinh(np.sqrt(dof * (1 - share) / share))


@cache
def _log_chi_square_table(dof: int) -> Floats:
    return np.log(chdtri(dof, ndtr(-_NORMAL_GRID.clip(-8, 8))))


def _chi_square(normals: Floats, dof: int) -> Floats:
    """Return chi-square quantiles at the probabilities of these standard Normal values."""
    return np.exp(np.interp(normals, _NORMAL_GRID, _log_chi_square_table(dof)))
