"""Central intervals, as R's forecast (`Lo 80,Hi 80`) and fable (`80%_lower,80%_upper`) write them.

The ends of an 80% interval are the 10% and 90% quantiles. A point forecast is not used, since it may be the mean
or the median; a column that is called `median` is. `medians` deals with the gap that is left without one.
"""

import re

import numpy as np
from scipy.special import ndtr

from densitypaths.arguments import argument
from densitypaths.errors import listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.labels import how_to_choose
from densitypaths.forecaster.reading.layouts import quantiles
from densitypaths.forecaster.reading.layouts.entries import point_forecast

_SIDE, _COVERAGE, _GAP = r"(?:lo|low|lower|hi|high|upper)", r"\d+(?:[.,]\d+)? ?%?", r"[-_ .]?"
END = rf"{_SIDE}{_GAP}{_COVERAGE}|{_COVERAGE}{_GAP}{_SIDE}"
_NARROWEST = 10  # per cent; lower_1 and lower_2 count something else
_STANDARD_ERROR = (
    "se",
    "sd",
    "std",
    "stdev",
    "sigma",
    "std_err",
    "std_error",
    "stderr",
    "standard_error",
    "mean_se",
)
_OTHER_COVERAGE = 0.03  # more than rounding or a t distribution explains


def recognises(table: Table) -> bool:
    return any(map(end_of, table.names))


def read(table: Table) -> quantiles.Quantiles | None:
    ends = {name: end for name in table.names if (end := end_of(name))}
    # Where a table is made of several models, each leaves the others' intervals empty.
    ends = {name: end for name, end in ends.items() if not table.missing(name).all()}
    if not ends:
        return None
    models = table.labels("model")[1] if table.find("model") else []
    if len(models) > 1 and any(table.missing(name).any() for name in ends):
        raise table.error(
            f"holds more than one model ({listed(models, quoted=True)}). {how_to_choose('model')}"
        )
    levels = {name: round(0.5 + side * coverage / 2, 10) for name, (side, coverage) in ends.items()}
    _require_pairs(table, ends)
    _doubt_the_coverage(table, ends)
    if (median := table.find("median")) and not table.missing(median).all():
        levels[median] = 0.5
    return quantiles.from_columns(table, levels, "name them draw1, draw2, ...")


def refuse_without_coverage(table: Table) -> None:
    """Such as Prophet's yhat_lower and yhat_upper. No coverage is proposed, since any would be accepted."""
    lower, upper = ([name for name in table.names if side in name.casefold()] for side in ("lower", "upper"))
    if not (lower and upper) or table.find("value"):
        return
    cause = f"{listed([*lower, *upper], 12)} do not say what their interval covers."
    if error := table.find(*_STANDARD_ERROR):
        normal = argument("columns", {"mean": point_forecast(table) or ..., "sd": error})
        raise table.error(
            f"{cause} If the outcome is Normal with the standard deviation {error}, use {normal}."
        )
    is_one_pair = len(lower) == len(upper) == 1  # of several, none is picked for the user
    ends = {"loNN": lower[0], "hiNN": upper[0]} if is_one_pair else {"loNN": ..., "hiNN": ...}
    raise table.error(
        f"{cause} Use {argument('columns', ends)}, with the per cent that your model was asked for in place of NN."
    )


def end_of(name: str) -> tuple[int, float] | None:
    """-1 for a lower end and 1 for an upper, and the interval's probability."""
    if not re.fullmatch(END, name, re.IGNORECASE):
        return None
    number = float(re.findall(r"\d+(?:[.,]\d+)?", name)[0].replace(",", "."))
    if not (0 < number < 1 or _NARROWEST <= number < 100):
        return None
    return -1 if "lo" in name.casefold() else 1, round(number if number < 1 else number / 100, 10)


def _require_pairs(table: Table, ends: dict[str, tuple[int, float]]) -> None:
    lone = {
        name: (side, share) for name, (side, share) in ends.items() if (-side, share) not in ends.values()
    }
    if not lone:
        return
    cause = f"{listed(lone, quoted=True)} should be one end of an interval, but the other is missing."
    # As in lower_10 and upper_90.
    if {side for side, _ in lone.values()} == {-1, 1} and all(
        side * (share - 0.5) > 0 for side, share in lone.values()
    ):
        as_quantiles = {f"q{100 * share:g}": name for name, (_, share) in lone.items()}
        cause += f" If the numbers are the levels of quantiles, use {argument('columns', as_quantiles)}."
    raise table.error(cause)


def _doubt_the_coverage(table: Table, ends: dict[str, tuple[int, float]]) -> None:
    """Where the user has named statsmodels' interval, its standard error shows what that covers."""
    if len(ends) != 2 or not table.find("mean_se") or table.find("mean_ci_lower", "obs_ci_lower"):
        return
    (first, (_, stated)), (second, _) = ends.items()
    errors = table.numbers("mean_se", missing=True)
    if not (known := errors > 0).any():
        return
    half_widths = np.abs(table.numbers(first) - table.numbers(second)) / 2
    shown = 2 * ndtr(np.median(half_widths[known] / errors[known])) - 1
    if abs(shown - stated) > _OTHER_COVERAGE:
        warn(
            f"{table.source}: the interval is said to cover {stated:.0%}, but by mean_se it covers {shown:.0%}. "
            "Leave its columns unnamed, and mean and mean_se are read."
        )
