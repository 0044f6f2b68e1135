"""Normal marginals."""

from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.marginals.base import Marginals, parameters, require_positive


class Normal(Marginals):
    """Normal distributions.

    Parameters
    ----------
    mean : array_like
        The means.
    sd : array_like
        The standard deviations, all positive. They broadcast against the means.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.Normal([2.0, 2.5], [0.5, 1.0]).quantiles(0.95).round(2)
    array([2.82, 4.14])
    """

    _batched = ("mean", "sd")

    def __init__(self, mean: ArrayLike, sd: ArrayLike) -> None:
        self.mean, self.sd = parameters(mean=mean, sd=sd)
        require_positive(sd=self.sd)
        self.shape = self.mean.shape

    def _cdf(self, x: Floats) -> Floats:
        return ndtr((x - self.mean[..., None]) / self.sd[..., None])

    def _above(self, x: Floats) -> Floats:
        return ndtr((self.mean[..., None] - x) / self.sd[..., None])

    def _ppf(self, p: Floats) -> Floats:
        return self.from_scores(ndtri(p))

    def from_scores(self, scores: Floats) -> Floats:
        draws = self.sd[..., None] * scores
        draws += self.mean[..., None]
        return draws
