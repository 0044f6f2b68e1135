"""A hubverse hub's model output: `output_type` says whether `output_type_id` is a level, a draw or a point."""

from collections.abc import Callable

import numpy as np

from densitypaths.errors import listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.densities import Layout
from densitypaths.forecaster.reading.layouts import draws, histogram, quantiles

# In the order of preference.
_TYPES: dict[str, Callable[[Table, str], Layout | None]] = {
    "quantile": quantiles.read_long,
    "sample": draws.read_long,
    "cdf": histogram.read_cdf,
}


def recognises(table: Table) -> bool:
    return bool(table.find("output_type"))


def read(table: Table) -> Layout | None:
    if not recognises(table):
        return None
    return _TYPES[table.cell("output_type", 0).casefold()](table, "output_type_id")


def one_output_type(table: Table) -> Table:
    """A hub's files may mix kinds of output, of which one is used."""
    if not recognises(table):
        return table
    codes, texts = table.labels("output_type")
    kinds = list(dict.fromkeys(text.casefold() for text in texts))
    kind = next((kind for kind in _TYPES if kind in kinds), None)
    if kind is None:
        raise table.error(
            f"output_type is {listed(kinds, quoted=True)}, but a density needs one of {', '.join(_TYPES)}."
        )
    if len(kinds) > 1:
        warn(f"{table.source}: of the output types {listed(kinds, quoted=True)}, only {kind!r} is used.")
    return table.take(np.array([text.casefold() == kind for text in texts])[codes])


def without_seasonal_targets(table: Table) -> Table:
    """A target such as the season's peak has neither horizon nor date on any of its rows, and so has no path."""
    times = [name for names in (columns.HORIZON, columns.DATE) if (name := table.find(*names))]
    if not (recognises(table) and table.find("target") and times):
        return table
    codes, targets = table.labels("target")
    is_timed = ~np.all([table.missing(name) for name in times], axis=0)
    has_path = np.bincount(codes[is_timed], minlength=len(targets)) > 0
    if has_path.all():
        return table
    seasonal = listed(
        [target for target, kept in zip(targets, has_path, strict=True) if not kept], quoted=True
    )
    if not has_path.any():
        raise table.error(f"the target {seasonal} has no {times[0]}, so there are no horizons to join.")
    warn(f"{table.source}: the target {seasonal} has no {times[0]}, and is left out.")
    return table.take(has_path[codes])
