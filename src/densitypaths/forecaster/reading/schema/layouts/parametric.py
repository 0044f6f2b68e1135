"""Layouts with one row for each forecast: the parameters of a family, or a distribution of scipy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.errors import warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.base import Cells, Forecasts, Layout
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.frozen import as_marginals
from densitypaths.marginals.normal import Normal
from densitypaths.marginals.skewt import SkewT
from densitypaths.marginals.two_piece import TwoPieceNormal

Names = tuple[str, ...]  # the names that one parameter may have, with the usual one first

_LOCATION, _SCALE = ("location", "xi", "loc", "mu"), ("scale", "omega", "sigma")
_SLANT, _DOF, _SKEW = ("slant", "alpha", "shape"), ("dof", "nu", "df"), ("skew", "skewness")
_LEFT, _RIGHT = ("sd_left", "sigma_left", "sd1", "sigma1"), ("sd_right", "sigma_right", "sd2", "sigma2")


class Family(NamedTuple):
    """A family of distributions, with the names that the columns of its parameters may have."""

    name: str
    build: Callable[..., Marginals]
    parameters: tuple[Names, ...]


_NORMAL = Family("Normal", Normal, (("mean", "mu"), ("sd", "std", "stdev", "sigma")))
# A family comes before those whose columns it may share.
FAMILIES = (
    Family("Skew-t", SkewT, (_LOCATION, _SCALE, _SLANT, _DOF)),
    Family("Two-piece normal", TwoPieceNormal, (("mode",), _LEFT, _RIGHT)),
    Family(
        "Two-piece normal, in the Bank of England's form",
        TwoPieceNormal.from_bank_of_england,
        (("mode",), ("uncertainty",), _SKEW),
    ),
    _NORMAL,
)
USUAL_NAMES = "; ".join(",".join(names[0] for names in family.parameters) for family in FAMILIES)
_POSITIVE = ("scale", "dof", "sd", "sd_left", "sd_right", "uncertainty")
_BEYOND_NORMAL = (*_SKEW, *_SLANT, *_DOF, "kurtosis")

DISTRIBUTION = "distribution"
_MEAN_INTERVAL = (("mean_ci_lower",), ("mean_ci_upper",))
_OUTCOME_INTERVAL = (("obs_ci_lower",), ("obs_ci_upper",))
_OFF_CENTRE = 0.1  # as a share of an interval's width: more than rounding explains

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
    (("xi",), ("omega",), ("alpha",)): "a skew normal. Add a column dof that holds inf, to make it a skew-t.",
    (("meanlog",), ("sdlog",)): f"a lognormal. {_GIVE_QUANTILES}",
    (("shape",), ("rate", "scale")): f"a gamma, Weibull or extreme-value distribution. {_GIVE_QUANTILES}",
    (("size", "dispersion"), ("mu", "mean", "prob")): f"a negative binomial. {_GIVE_QUANTILES}",
    (("lambda",),): f"a Poisson. {_GIVE_QUANTILES}",
}


@dataclass(frozen=True, kw_only=True)
class Parameters(Layout):
    """A column for each parameter of a family. The first is its location, and the second its scale."""

    description = "parameters"

    family: Family

    @classmethod
    def find(cls, table: Table) -> Self | None:
        for family in FAMILIES:
            if found := _columns(table, family.parameters):
                return cls(value_columns=found, family=family)
        return None

    def check(self, table: Table) -> None:
        if self.family is _NORMAL and (unused := table.find(*_BEYOND_NORMAL)):
            warn(
                f"{table.source}: the densities are taken to be Normal, so the column {unused} is not used.",
                code="unused-parameter",
            )

    def value_range(self, table: Table) -> tuple[Floats, Floats]:
        location, scale = (table.numbers(name, missing=True) for name in self.value_columns[:2])
        spread = np.abs(np.nan_to_num(scale))
        return np.where(spread > 0, -np.inf, location), np.where(spread > 0, np.inf, location)

    def read(self, table: Table, options: Options) -> Cells:
        numbers = []
        for (usual_name, *_), name in zip(self.family.parameters, self.value_columns, strict=True):
            values = table.numbers(name, infinite=usual_name == "dof")
            if usual_name in _POSITIVE:
                table.require(values > 0, f"{name} must be positive, but is zero or negative.")
            numbers.append(values)
        return _one_row_each(numbers)

    def build(self, forecasts: Forecasts, options: Options) -> Marginals:
        forecasts.findings.add("Densities", self.family.name)
        return self.family.build(*(values[forecasts.first_rows, 0] for values in forecasts.cells.numbers))


class StandardErrors(Parameters):
    """The `summary_frame()` of statsmodels: `mean,mean_se`, and intervals whose names do not say what they cover."""

    has_distinctive_names = False

    @classmethod
    def find(cls, table: Table) -> Self | None:
        if not (found := _columns(table, (("mean",), ("mean_se",)))):
            return None
        ends = [name for pair in (_MEAN_INTERVAL, _OUTCOME_INTERVAL) for name in _columns(table, pair)]
        return cls(value_columns=found + ends, family=_NORMAL)

    def check(self, table: Table) -> None:
        if _columns(table, _OUTCOME_INTERVAL) and not _columns(table, _MEAN_INTERVAL):
            raise table.error(
                "beside obs_ci_lower and obs_ci_upper, mean_se is not the outcome's standard deviation. Keep the "
                "columns mean_ci_lower and mean_ci_upper too, which show how much larger that is."
            )

    def read(self, table: Table, options: Options) -> Cells:
        mean_column, sd_column, *ends = self.value_columns
        mean, sd = table.numbers(mean_column), table.numbers(sd_column)
        table.require(sd > 0, f"{sd_column} must be positive, but is zero or negative.")
        widths = [
            _width(table, mean, lower, upper) for lower, upper in zip(ends[::2], ends[1::2], strict=True)
        ]
        if len(widths) == 2:
            # A regression's mean_se leaves out the error term. Both intervals span equally many standard errors.
            sd = sd * widths[1] / widths[0]
        return _one_row_each([mean, sd])


class ScipyDistributions(Layout):
    """A data frame's column `distribution` of frozen scipy distributions. The table holds only their positions."""

    description = "scipy distributions"

    @classmethod
    def find(cls, table: Table) -> Self | None:
        column = table.find(DISTRIBUTION)
        return cls(value_columns=[column]) if column and table.holds_numbers(column) else None

    def read(self, table: Table, options: Options) -> Cells:
        return _one_row_each([table.numbers(self.value_columns[0])])

    def build(self, forecasts: Forecasts, options: Options) -> Marginals:
        if forecasts.scipy_distributions is None:
            raise forecasts.table.error("only a pandas data frame can hold a column of distributions.")
        positions = forecasts.cells.numbers[0][forecasts.first_rows, 0].astype(int)
        return as_marginals(forecasts.scipy_distributions[positions])


def refuse_other_families(table: Table) -> None:
    """Name a family that is not supported, so that nobody renames its parameters to those of another family."""
    for parameters, what in _OTHER_FAMILIES.items():
        if found := _columns(table, parameters):
            raise table.error(f"the columns {', '.join(found)} look like the parameters of {what}")


def _columns(table: Table, parameters: tuple[Names, ...]) -> list[str]:
    """Return the column of each parameter, or an empty list if one is lacking."""
    found = [name for names in parameters if (name := table.find(*names))]
    return found if len(found) == len(parameters) else []


def _one_row_each(numbers: list[Floats]) -> Cells:
    return Cells(np.zeros((len(numbers[0]), 1)), [values[:, None] for values in numbers])


def _width(table: Table, mean: Floats, lower: str, upper: str) -> Floats:
    """Return the width of an interval of statsmodels, which must be centred on the mean."""
    low, high = table.numbers(lower), table.numbers(upper)
    table.require(low < high, f"{lower} must be less than {upper}.")
    table.require(
        np.abs((low + high) / 2 - mean) <= _OFF_CENTRE * (high - low),
        f"mean is not in the middle of {lower} and {upper}, so mean_se does not describe this forecast. If the "
        "table was transformed, as from logs, give it as the model wrote it, or give quantiles.",
    )
    return high - low
