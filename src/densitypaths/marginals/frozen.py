"""scipy's frozen distributions as marginals."""

from typing import Any

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.mixed import Mixed


class _Frozen(Marginals):
    """One family, such as `stats.t(dof, loc, scale)`, whose parameters may be arrays."""

    _batched = ("_parameters",)

    def __init__(self, frozen: Any) -> None:
        if not all(hasattr(frozen, name) for name in ("dist", "args", "kwds")):
            raise InputError(
                f"Expected marginals, or a frozen distribution such as stats.t(5), not {frozen!r:.60}."
            )
        self._family, self._count, self._names = frozen.dist, len(frozen.args), list(frozen.kwds)
        values = np.broadcast_arrays(0.0, *frozen.args, *frozen.kwds.values())
        self._parameters, self.shape = np.stack(values, axis=-1)[..., 1:], values[0].shape
        if np.isnan(frozen.support()).any():
            raise InputError(f"The parameters of a {frozen.dist.name} distribution are not valid.")

    def _call(self, method: str, points: Floats) -> Floats:
        values = np.moveaxis(self._parameters[..., None], -2, 0)
        named = dict(zip(self._names, values[self._count :], strict=True))
        found = getattr(self._family, method)(points, *values[: self._count], **named)
        return np.array(np.broadcast_to(found, (*self.shape, points.shape[-1])), dtype=float)

    def _cdf(self, x: Floats) -> Floats:
        return self._call("cdf", x)

    def _ppf(self, p: Floats) -> Floats:
        return self._call("ppf", p)

    def _pit(self, x: Floats) -> Floats:
        return self._cdf(x) - (self._call("pmf", x) / 2 if hasattr(self._family, "pmf") else 0)


def as_marginals(source: Any) -> Marginals:
    """Marginals as they are; a frozen distribution with arrays of parameters; or (nested) lists of single ones."""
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
