"""scipy's frozen distributions as marginals."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed

_FAR_UPPER_TAIL = 6.0  # above this normal score, a probability is too near 1 to be precise


class _Frozen(Marginals):
    """A frozen distribution such as `stats.t(dof, loc, scale)`, whose parameters may be arrays.

    Any other object that has a cdf and a quantile function serves as a single distribution.
    """

    _batched = ("_parameters",)

    def __init__(self, frozen: Any) -> None:
        # scipy's newer distributions, such as stats.Normal, have other names for the same methods.
        newer = hasattr(frozen, "icdf")
        self._inverse, self._survival, self._inverse_survival = (
            ("icdf", "ccdf", "iccdf") if newer else ("ppf", "sf", "isf")
        )
        if not (hasattr(frozen, "cdf") and hasattr(frozen, self._inverse)):
            raise InputError(
                f"Expected marginals, or a frozen distribution such as stats.t(5), not {frozen!r:.60}."
            )
        args, named = getattr(frozen, "args", ()), getattr(frozen, "kwds", {})
        self._family = getattr(frozen, "dist", frozen)
        self._count, self._names = len(args), list(named)  # of the positional and the keyword parameters
        # The zero in front gives a distribution without parameters a shape.
        self._parameters = np.stack(np.broadcast_arrays(0.0, *args, *named.values()), axis=-1)
        self.shape = self._parameters.shape[:-1]
        probe = frozen.cdf(0.0)
        if np.isnan(probe).any() or np.shape(probe) != self.shape:
            raise InputError(
                "A distribution's parameters are not valid, or are arrays that cannot be told apart."
            )

    def _call(self, method: str, points: Floats) -> Floats:
        """Call a method of the scipy family at the points, with each distribution's parameters."""
        values = np.moveaxis(self._parameters[..., 1:, None], -2, 0)
        named = dict(zip(self._names, values[self._count :], strict=True))
        found = getattr(self._family, method)(points, *values[: self._count], **named)
        return np.array(np.broadcast_to(found, (*self.shape, points.shape[-1])), dtype=float)

    def _cdf(self, x: Floats) -> Floats:
        return self._call("cdf", x)

    def _ppf(self, p: Floats) -> Floats:
        return self._call(self._inverse, p)

    def _mass(self, x: Floats) -> Floats:
        return self._call("pmf", x) if hasattr(self._family, "pmf") else super()._mass(x)

    def _above(self, x: Floats) -> Floats:
        return self._call(self._survival, x) if hasattr(self._family, self._survival) else super()._above(x)

    def from_scores(self, scores: Floats) -> Floats:
        far = scores > _FAR_UPPER_TAIL
        if not (far.any() and hasattr(self._family, self._inverse_survival)):
            return super().from_scores(scores)
        upper = self._call(self._inverse_survival, ndtr(-scores))
        return np.where(far, upper, super().from_scores(scores))


def as_marginals(source: Any) -> Marginals:
    """Convert a frozen distribution, or nested lists of single ones, to Marginals. Marginals pass unchanged."""
    if isinstance(source, Marginals):
        return source
    objects = np.array(source, dtype=object)
    if objects.ndim == 0:
        return _Frozen(source)
    members = [_Frozen(member) for member in objects.flat]
    if not members or any(member.shape for member in members):
        raise InputError("A list of distributions needs one or more, each with single numbers as parameters.")
    return Mixed(
        [member[None] for member in members],
        np.arange(objects.size).reshape(objects.shape),
        np.zeros(objects.shape, int),
    )
