"""statsmodels' `summary_frame()`: `mean,mean_se`, and intervals whose names do not say what they cover."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.layouts.parametric import Parameters
from densitypaths.marginals.normal import Normal

_OF_THE_MEAN, _OF_THE_OUTCOME = ("mean_ci_lower", "mean_ci_upper"), ("obs_ci_lower", "obs_ci_upper")
_OFF_CENTRE = 0.1  # as a share of the interval's width: more than rounding explains


def read(table: Table) -> Parameters | None:
    if not (table.find("mean") and table.find("mean_se")):
        return None
    mean, sd = table.numbers("mean"), table.numbers("mean_se")
    table.require(sd > 0, "mean_se must be positive, but is zero or negative.")
    widths = {
        ends: _width(table, mean, *ends) for ends in (_OF_THE_MEAN, _OF_THE_OUTCOME) if _has(table, ends)
    }
    if _OF_THE_OUTCOME in widths:
        # A regression's mean_se leaves out the error term. Both intervals span equally many standard errors.
        if _OF_THE_MEAN not in widths:
            raise table.error(
                "beside obs_ci_lower and obs_ci_upper, mean_se is not the outcome's standard deviation. Keep the "
                "columns mean_ci_lower and mean_ci_upper too, which show how much larger that is."
            )
        sd = sd * widths[_OF_THE_OUTCOME] / widths[_OF_THE_MEAN]
    read = ["mean", "mean_se", *_OF_THE_MEAN, *_OF_THE_OUTCOME]
    return Parameters(np.zeros((len(table), 1)), [mean[:, None], sd[:, None]], read, Normal)


def _has(table: Table, ends: tuple[str, str]) -> bool:
    return all(map(table.find, ends))


def _width(table: Table, mean: Floats, lower: str, upper: str) -> Floats:
    low, high = table.numbers(lower), table.numbers(upper)
    table.require(low < high, f"{lower} must be less than {upper}.")
    table.require(
        np.abs((low + high) / 2 - mean) <= _OFF_CENTRE * (high - low),
        f"mean is not in the middle of {lower} and {upper}, so mean_se does not describe this forecast. If the "
        "table was transformed, as from logs, give it as the model wrote it, or give quantiles.",
    )
    return high - low
