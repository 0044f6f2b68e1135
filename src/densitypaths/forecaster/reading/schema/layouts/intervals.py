"""Central intervals, as R's forecast (`Lo 80,Hi 80`) and fable (`80%_lower,80%_upper`) write them.

The ends of an 80% interval are the 10% and 90% quantiles. A column called `median` is used too. Without one,
`medians` fills the gap, since a point forecast may be the mean or the median.
"""

import re
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts.bounds import CUT_OFF, beyond_the_bounds
from densitypaths.forecaster.reading.schema.layouts.entries import Batch
from densitypaths.forecaster.reading.schema.layouts.quantiles import QuantileColumns, find_point_forecast

_SIDE = r"(?:lo|low|lower|lb|lwr|hi|high|upper|ub|upr)(?:[ _]bound)?"
_COVERAGE, _GAP = r"\d+(?:[.,]\d+)? ?%?", r"[-_ .]?"
END = rf"{_SIDE}{_GAP}{_COVERAGE}|{_COVERAGE}{_GAP}{_SIDE}"
_END = re.compile(END, re.IGNORECASE)
_NARROWEST = 10  # per cent; lower_1 and lower_2 count something else
_STANDARD_ERROR = (
    *("se", "sd", "std", "stdev", "sigma"),
    *("std_err", "std_error", "stderr", "standard_error", "mean_se"),
)
_OTHER_COVERAGE = 0.03  # a larger difference in coverage than rounding or a t distribution explains


class End(NamedTuple):
    """One end of a central interval."""

    side: int  # -1 for the lower end, and 1 for the upper
    coverage: float


class Intervals(QuantileColumns):
    """A pair of columns for each central interval."""

    description = "interval ends"

    @classmethod
    def find(cls, table: Table) -> Self | None:
        def is_filled(name: str) -> bool:
            # In a table that is made of several models, each leaves the others' intervals empty.
            return (
                name not in table.unique_names or table.holds_numbers(name) or not table.missing(name).all()
            )

        ends = {name: end for name in table.names if (end := end_of(name)) and is_filled(name)}
        levels = {name: round(0.5 + side * coverage / 2, 10) for name, (side, coverage) in ends.items()}
        if ends and (median := table.find("median")) and is_filled(median):
            levels[median] = 0.5
        layout, model = cls.of(table, levels), table.find("model")
        if (
            layout
            and model
            and table.count_distinct(model) > 1
            and any(table.missing(end).any() for end in ends)
        ):
            # The empty cells of models with other intervals would be reported before the models themselves.
            return replace(layout, series_columns=(model,))
        return layout

    def check(self, table: Table) -> None:
        ends = {name: end for name in self.value_columns if (end := end_of(name))}
        _require_pairs(table, ends)
        super().check(table)
        _warn_if_coverage_differs(table, ends)

    def at_bounds(self, batch: Batch, values: Floats, options: Options) -> Floats:
        """Move the ends that lie on a stated bound beyond it, so that the bound gets its probability."""
        if np.isinf(options.bounds).all():
            return values
        values, is_cut_off = beyond_the_bounds(batch.keys[0], values, options)
        message = (
            f"{CUT_OFF}. It is taken from a Normal through the other ends. Give draws, or more quantiles."
        )
        batch.warn_where(is_cut_off, lambda _: message, "cut-off-intervals")
        return values


def end_of(name: str) -> End | None:
    """Return the end of an interval that a name such as lo80 stands for, or None."""
    if not _END.fullmatch(name):
        return None
    number = float(re.findall(r"\d+(?:[.,]\d+)?", name)[0].replace(",", "."))
    if not (0 < number < 1 or _NARROWEST <= number < 100):
        return None
    return End(-1 if "l" in name.casefold() else 1, round(number if number < 1 else number / 100, 10))


def refuse_without_coverage(table: Table) -> None:
    """Refuse ends such as Prophet's yhat_lower and yhat_upper. No coverage is proposed, since any would be accepted."""
    lower, upper = ([name for name in table.names if side in name.casefold()] for side in ("lower", "upper"))
    if not (lower and upper) or table.find("value"):
        return
    cause = f"{listed([*lower, *upper], 12)} do not say what their interval covers."
    if error := table.find(*_STANDARD_ERROR):
        normal = argument("columns", {"mean": find_point_forecast(table) or ..., "sd": error})
        raise table.error(
            f"{cause} If the outcome is Normal with the standard deviation {error}, use {normal}."
        )
    is_one_pair = len(lower) == len(upper) == 1  # of several, none is picked for the user
    ends = {"loNN": lower[0], "hiNN": upper[0]} if is_one_pair else {"loNN": ..., "hiNN": ...}
    raise table.error(
        f"{cause} Use {argument('columns', ends)}, with the per cent that your model was asked for in place of NN."
    )


def _require_pairs(table: Table, ends: dict[str, End]) -> None:
    lone = {name: end for name, end in ends.items() if End(-end.side, end.coverage) not in ends.values()}
    if not lone:
        return
    cause = f"{listed(lone, quoted=True)} should be one end of an interval, but the other is missing."
    has_both_sides = {end.side for end in lone.values()} == {-1, 1}
    # In lower_10 and upper_90, the lower end's number is below 50 and the upper end's is above.
    if has_both_sides and all(side * (number - 0.5) > 0 for side, number in lone.values()):
        as_quantiles = {f"q{100 * end.coverage:g}": name for name, end in lone.items()}
        cause += f" If the numbers are the levels of quantiles, use {argument('columns', as_quantiles)}."
    raise table.error(cause)


def _warn_if_coverage_differs(table: Table, ends: dict[str, End]) -> None:
    """If the user has named the interval of statsmodels, compare its stated coverage with the standard error."""
    if len(ends) != 2 or not table.find("mean_se") or table.find("mean_ci_lower", "obs_ci_lower"):
        return
    first, second = ends
    errors = table.numbers("mean_se", missing=True)
    half_widths = np.abs(table.numbers(first, missing=True) - table.numbers(second, missing=True)) / 2
    if not (known := (errors > 0) & ~np.isnan(half_widths)).any():
        return
    stated, shown = ends[first].coverage, 2 * ndtr(np.median(half_widths[known] / errors[known])) - 1
    if abs(shown - stated) > _OTHER_COVERAGE:
        warn(
            f"{table.source}: the interval is said to cover {stated:.0%}, but by mean_se it covers {shown:.0%}. "
            "Leave its columns unnamed, and mean and mean_se are read.",
            code="other-coverage",
        )
