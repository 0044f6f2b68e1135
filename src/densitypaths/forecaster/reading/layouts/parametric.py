"""A family's parameters, a column for each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from densitypaths.errors import warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.densities import Forecasts, Layout, Shape
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.normal import Normal
from densitypaths.marginals.skewt import SkewT
from densitypaths.marginals.two_piece import TwoPieceNormal

Names = tuple[str, ...]  # of one parameter; the first is the usual one

_LOCATION, _SCALE = ("location", "xi", "loc", "mu"), ("scale", "omega", "sigma")
_SLANT, _DOF, _SKEW = ("slant", "alpha", "shape"), ("dof", "nu", "df"), ("skew", "skewness")
_LEFT, _RIGHT = ("sd_left", "sigma_left", "sd1", "sigma1"), ("sd_right", "sigma_right", "sd2", "sigma2")
# A family comes before those whose columns it may share.
FAMILIES: dict[Callable[..., Marginals], tuple[Names, ...]] = {
    SkewT: (_LOCATION, _SCALE, _SLANT, _DOF),
    TwoPieceNormal: (("mode",), _LEFT, _RIGHT),
    TwoPieceNormal.from_bank_of_england: (("mode",), ("uncertainty",), _SKEW),
    Normal: (("mean", "mu"), ("sd", "std", "stdev", "sigma")),
}
USUAL_NAMES = "; ".join(",".join(names[0] for names in family) for family in FAMILIES.values())
_POSITIVE = ("scale", "dof", "sd", "sd_left", "sd_right", "uncertainty")
_BEYOND_NORMAL = (*_SKEW, *_SLANT, *_DOF, "kurtosis")

_GIVE_QUANTILES = "Give its quantiles or draws instead."
_OTHER_FAMILIES: dict[tuple[Names, ...], str] = {
    (_LOCATION, _SCALE, (*_SKEW, "gamma", "lambda"), _DOF): (
        "a two-piece t (Fernandez and Steel's, as in the IMF's growth-at-risk tool) or Hansen's skewed t. The skew of "
        f"these is not the slant of the skew-t of R's sn, and must not be renamed to it. {_GIVE_QUANTILES}"
    ),
    (_LOCATION, _SCALE, _DOF): (
        "a Student t. Add a column slant that holds 0, which makes it a skew-t. If its scale is the standard "
        "deviation, as from a GARCH model, first multiply that by the square root of 1 - 2 / dof."
    ),
    (
        ("xi",),
        ("omega",),
        ("alpha",),
    ): "a skew normal. Add a column dof that holds inf, which makes it a skew-t.",
    (("meanlog",), ("sdlog",)): f"a lognormal. {_GIVE_QUANTILES}",
    (("shape",), ("rate", "scale")): f"a gamma, Weibull or extreme-value distribution. {_GIVE_QUANTILES}",
    (("size", "dispersion"), ("mu", "mean", "prob")): f"a negative binomial. {_GIVE_QUANTILES}",
    (("lambda",),): f"a Poisson. {_GIVE_QUANTILES}",
}


@dataclass(frozen=True)
class Parameters(Layout):
    family: Callable[..., Marginals]

    def build(self, forecasts: Forecasts, shape: Shape) -> Marginals:
        rows = forecasts.order[forecasts.starts]
        return self.family(*(values[rows, 0] for values in self.numbers))


def recognises(table: Table) -> bool:
    return any(_columns(table, parameters) for parameters in FAMILIES.values())


def read(table: Table) -> Parameters | None:
    for family, parameters in FAMILIES.items():
        if not (found := _columns(table, parameters)):
            continue
        if family is Normal and (unused := table.find(*_BEYOND_NORMAL)):
            warn(f"{table.source}: the densities are taken to be Normal, so the column {unused} is not used.")
        numbers = []
        for (usual, *_), name in zip(parameters, found, strict=True):
            values = table.numbers(name, infinite=usual == "dof")
            if usual in _POSITIVE:
                table.require(values > 0, f"{name} must be positive, but is zero or negative.")
            numbers.append(values[:, None])
        return Parameters(np.zeros((len(table), 1)), numbers, found, family)
    return None


def refuse_other_families(table: Table) -> None:
    """So that nobody renames such columns until they are accepted, as parameters that they are not."""
    for parameters, what in _OTHER_FAMILIES.items():
        if found := _columns(table, parameters):
            raise table.error(f"the columns {', '.join(found)} look like the parameters of {what}")


def _columns(table: Table, parameters: tuple[Names, ...]) -> list[str]:
    """The column of each parameter, or none at all if one is lacking."""
    found = [name for names in parameters if (name := table.find(*names))]
    return found if len(found) == len(parameters) else []
