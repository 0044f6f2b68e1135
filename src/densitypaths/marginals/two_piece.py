"""Two-piece normal marginals, as in central banks' fan charts."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, parameters, require_positive


class TwoPieceNormal(Marginals):
    r"""Distributions made of the halves of two Normals, joined at the mode so that the density is continuous.

    Parameters
    ----------
    mode : array_like
        Where the halves meet.
    sd_left, sd_right : array_like
        The standard deviations of the Normals below and above the mode, all positive.

    Notes
    -----
    With the mode :math:`\mu`, and :math:`\sigma` equal to :math:`\sigma_L` below it and :math:`\sigma_R` above it,

    .. math:: f(y) = \frac{\sqrt{2 / \pi}}{\sigma_L + \sigma_R} \exp\Bigl(-\frac{(y - \mu)^2}{2 \sigma^2}\Bigr) .

    The mean is :math:`\mu + \sqrt{2 / \pi} \, (\sigma_R - \sigma_L)`.

    Examples
    --------
    >>> import densitypaths as dp
    >>> float(dp.TwoPieceNormal(2, sd_left=1, sd_right=3).cdf(2))
    0.25
    """

    _batched = ("mode", "sd_left", "sd_right")

    def __init__(self, mode: ArrayLike, sd_left: ArrayLike, sd_right: ArrayLike) -> None:
        self.mode, self.sd_left, self.sd_right = parameters(mode=mode, sd_left=sd_left, sd_right=sd_right)
        require_positive(sd_left=self.sd_left, sd_right=self.sd_right)
        self.shape = self.mode.shape

    @classmethod
    def from_bank_of_england(cls, mode: ArrayLike, uncertainty: ArrayLike, skew: ArrayLike) -> Self:
        """Build the distributions from the three numbers that the Bank of England publishes for a fan chart.

        Parameters
        ----------
        mode : array_like
            The most likely values.
        uncertainty : array_like
            The Bank's measure of spread: ``2 / uncertainty**2 = 1 / sd_left**2 + 1 / sd_right**2``.
        skew : array_like
            The mean minus the mode.

        Returns
        -------
        TwoPieceNormal
            The distributions.

        Examples
        --------
        >>> import densitypaths as dp
        >>> fan = dp.TwoPieceNormal.from_bank_of_england(mode=2, uncertainty=0.8, skew=0.3)
        >>> print(f"{fan.sd_left:.2f} {fan.sd_right:.2f}")
        0.67 1.05
        """
        sigma, shift = parameters(uncertainty=uncertainty, skew=skew)
        require_positive(uncertainty=sigma)
        # Solve for the difference, the product and then the sum of the two standard deviations.
        gap = shift * np.sqrt(np.pi / 2)
        product = sigma * (sigma + np.sqrt(sigma**2 + 2 * gap**2)) / 2
        total = np.sqrt(gap**2 + 4 * product)
        return cls(mode, (total - gap) / 2, (total + gap) / 2)

    def _halves(self) -> tuple[Floats, Floats, Floats]:
        """Return both standard deviations and the probability below the mode, with an axis for points."""
        left, right = self.sd_left[..., None], self.sd_right[..., None]
        return left, right, left / (left + right)

    def _cdf(self, x: Floats) -> Floats:
        left, _, share = self._halves()
        distance = x - self.mode[..., None]
        return np.where(distance < 0, 2 * share * ndtr(distance / left), 1 - self._above(x))

    def _above(self, x: Floats) -> Floats:
        left, right, share = self._halves()
        distance = x - self.mode[..., None]
        return np.where(
            distance < 0, 1 - 2 * share * ndtr(distance / left), 2 * (1 - share) * ndtr(-distance / right)
        )

    def _ppf(self, p: Floats) -> Floats:
        return self._quantile(p, 1 - p)

    def from_scores(self, scores: Floats) -> Floats:
        smaller = ndtr(-np.abs(scores))
        below = np.where(scores < 0, smaller, 1 - smaller)
        above = np.where(scores < 0, 1 - smaller, smaller)
        return self._quantile(below, above)

    def _quantile(self, below: Floats, above: Floats) -> Floats:
        """Return the value with these probabilities below and above it. The smaller one is the more precise."""
        left, right, share = self._halves()
        tail = np.where(below < share, below / share, above / (1 - share)) / 2
        return self.mode[..., None] + np.where(below < share, left, -right) * ndtri(tail)
