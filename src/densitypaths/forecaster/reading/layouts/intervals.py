"""Central intervals, as R's forecast (`Lo 80,Hi 80`) and fable (`80%_lower,80%_upper`) write them.

The ends of an 80% interval are the 10% and 90% quantiles. A point forecast is not used, since it may be the mean
or the median; a column that is called `median` is.
"""

import re

from densitypaths.arguments import argument
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.labels import how_to_choose, listed
from densitypaths.forecaster.reading.layouts import quantiles

_SIDE, _COVERAGE, _GAP = r"(?:lo|low|lower|hi|high|upper)", r"\d+(?:[.,]\d+)? ?%?", r"[-_ .]?"
END = rf"{_SIDE}{_GAP}{_COVERAGE}|{_COVERAGE}{_GAP}{_SIDE}"
_NARROWEST = 10  # per cent; lower_1 and lower_2 count something else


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
        raise table.error(f"holds more than one model ({listed(models)}). {how_to_choose('model')}")
    levels = {name: round(0.5 + side * coverage / 2, 10) for name, (side, coverage) in ends.items()}
    _require_pairs(table, ends)
    if (median := table.find("median")) and not table.missing(median).all():
        levels[median] = 0.5
    return quantiles.from_columns(table, levels, "name them draw1, draw2, ...")


def refuse_without_coverage(table: Table) -> None:
    """Such as Prophet's yhat_lower and yhat_upper. Its table has several pairs, so none is picked for the user."""
    lower, upper = ([name for name in table.names if side in name.casefold()] for side in ("lower", "upper"))
    if lower and upper and not table.find("value"):
        ends = (
            {"lo80": lower[0], "hi80": upper[0]}
            if len(lower) == len(upper) == 1
            else {"lo80": ..., "hi80": ...}
        )
        raise table.error(
            f"{', '.join([*lower, *upper])[:200]} do not say what their interval covers. "
            f"If it is 80%, use {argument('columns', ends)}."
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
    cause = f"{listed(list(lone))} should be one end of an interval, but the other is missing."
    # As in lower_10 and upper_90.
    if {side for side, _ in lone.values()} == {-1, 1} and all(
        side * (share - 0.5) > 0 for side, share in lone.values()
    ):
        as_quantiles = {f"q{100 * share:g}": name for name, (_, share) in lone.items()}
        cause += f" If the numbers are the levels of quantiles, use {argument('columns', as_quantiles)}."
    raise table.error(cause)
