"""Two-piece normal marginals, as in central banks' fan charts."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, parameters, require_positive


class TwoPieceNormal(Marginals):
    """Halves of two Normals, joined at the mode so that the density is continuous."""

    _batched = ("mode", "sd_left", "sd_right")

    def __init__(self, mode: ArrayLike, sd_left: ArrayLike, sd_right: ArrayLike) -> None:
        self.mode, self.sd_left, self.sd_right = parameters(mode=mode, sd_left=sd_left, sd_right=sd_right)
        require_positive(sd_left=self.sd_left, sd_right=self.sd_right)
        self.shape = self.mode.shape

    @classmethod
    def from_bank_of_england(cls, mode: ArrayLike, uncertainty: ArrayLike, skew: ArrayLike) -> Self:
        """Skew is mean minus mode, and 2 / uncertainty^2 = 1 / sd_left^2 + 1 / sd_right^2."""
        sigma, shift = parameters(uncertainty=uncertainty, skew=skew)
        require_positive(uncertainty=sigma)
        gap = shift * np.sqrt(np.pi / 2)
        product = sigma * (sigma + np.sqrt(sigma**2 + 2 * gap**2)) / 2
        total = np.sqrt(gap**2 + 4 * product)
        return cls(mode, (total - gap) / 2, (total + gap) / 2)

    def _cdf(self, x: Floats) -> Floats:
        left, right, miss = self.sd_left[..., None], self.sd_right[..., None], x - self.mode[..., None]
        share = left / (left + right)
        return np.where(miss < 0, 2 * share * ndtr(miss / left), 1 - 2 * (1 - share) * ndtr(-miss / right))

    def _ppf(self, p: Floats) -> Floats:
        left, right = self.sd_left[..., None], self.sd_right[..., None]
        share = left / (left + right)
        tail = np.where(p < share, p / share, (1 - p) / (1 - share)) / 2
        return self.mode[..., None] + np.where(p < share, left, -right) * ndtri(tail)
