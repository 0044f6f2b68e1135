"""Skew-t marginals."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, parameters, require_positive
from densitypaths.marginals.skewt_exact import exact_cdf
from densitypaths.marginals.skewt_table import draws_at


class SkewT(Marginals):
    """Azzalini and Capitanio's skew-t: R's `sn` calls the parameters xi, omega, alpha and nu.

    The parameters broadcast against each other, to the shape of the array of distributions.

    Parameters
    ----------
    location : array_like
        Where the distribution lies. It is the mean only if the slant is zero.
    scale : array_like
        Its spread, above zero.
    slant : array_like
        Negative for a long left tail, and positive for a long right tail.
    dof : array_like
        The degrees of freedom, above zero. Infinity gives the skew-normal.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.SkewT(location=0, scale=1, slant=-1, dof=5).cdf([0.0])
    array([0.75])
    """

    _batched = ("location", "scale", "slant", "dof")

    def __init__(self, location: ArrayLike, scale: ArrayLike, slant: ArrayLike, dof: ArrayLike) -> None:
        self.location, self.scale, self.slant, self.dof = parameters(
            location=location, scale=scale, slant=slant, dof=dof
        )
        require_positive(scale=self.scale, dof=self.dof)
        self.shape = self.location.shape

    def _cdf(self, x: Floats) -> Floats:
        standard = (x - self.location[..., None]) / self.scale[..., None]
        slant, dof = (np.repeat(values, standard.shape[-1]) for values in (self.slant, self.dof))
        return exact_cdf(standard.ravel(), slant, dof).reshape(standard.shape)

    def _above(self, x: Floats) -> Floats:
        return SkewT(-self.location, self.scale, -self.slant, self.dof)._cdf(-x)

    def _ppf(self, p: Floats) -> Floats:
        return self.from_scores(ndtri(p))

    def from_scores(self, scores: Floats) -> Floats:
        location, scale, slant, dof = (getattr(self, name).ravel() for name in self._batched)
        draws = draws_at(location, scale, slant, dof, *self._point_rows(scores))
        return draws.reshape(*self.shape, scores.shape[-1])
