"""The model output of a hubverse hub, and every rule of the reader that concerns such hubs.

The column `output_type` says whether `output_type_id` is a quantile's level, a draw's number or a point of the cdf.
"""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import numpy as np

from densitypaths.errors import listed, warn
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.layouts import draws, histogram, quantiles
from densitypaths.forecaster.reading.schema.layouts.base import Layout

TYPE, TYPE_ID, MODEL = "output_type", "output_type_id", "model_id"
# Samples are numbered apart in each series, so no duplicate row would reveal two labels in these columns.
_SERIES_COLUMNS = (MODEL, "target", "location", "age_group", "scenario_id")


_LAYOUTS: dict[str, Callable[..., Layout]] = {  # in the order of preference
    "quantile": partial(quantiles.LongQuantiles, advice_for_draws="make their output_type sample"),
    "sample": draws.LongDraws,
    "cdf": histogram.Cdf,
}


def is_hub(table: Table) -> bool:
    return bool(table.find(TYPE))


def find(table: Table) -> Layout | None:
    """Return the layout of the first row's output type. `usable_rows` leaves only rows of that type."""
    if not is_hub(table):
        return None
    layout = _LAYOUTS.get(table.cell(TYPE, 0).casefold(), _LAYOUTS["quantile"])
    return layout(
        type_column=table.find(TYPE),
        key_column=table.find(TYPE_ID) or TYPE_ID,
        value_columns=[table.find("value") or "value"],
        series_columns=tuple(filter(None, map(table.find, _SERIES_COLUMNS))),
    )


def column_for(role: str, table: Table) -> str:
    """Return the name that a role's column has in this table. A hub keeps levels and draw numbers in one column."""
    return TYPE_ID if role in ("draw", "quantile") and is_hub(table) else role


def output_folder(folder: Path) -> Path:
    """Return the folder that holds the forecasts, which in a clone of a hub is `model-output`."""
    return folder / "model-output" if (folder / "model-output").is_dir() else folder


def files_of_model(paths: list[Path], select: Mapping[str, str]) -> list[Path]:
    """Keep the files in the selected model's folder, so that the other models' need not be opened."""
    model = next((text for column, text in select.items() if column_key(column) == MODEL), "")
    return [path for path in paths if path.parent.name.casefold() == model.casefold()] or paths


def with_model(table: Table, path: Path) -> Table:
    """Label the rows of a hub's file with the name of its folder, which is that of the model."""
    return (
        table.with_label(MODEL, path.resolve().parent.name)
        if is_hub(table) and not table.find(MODEL)
        else table
    )


def usable_rows(table: Table, in_window: np.ndarray) -> Table:
    """Keep the rows of the preferred output type that the origins in the window have, and of targets with horizons."""
    codes, texts = table.labels(TYPE)
    present = list(dict.fromkeys(texts[code].casefold() for code in np.unique(codes[in_window])))
    chosen = next((kind for kind in _LAYOUTS if kind in present), None)
    kinds = listed(present, quoted=True)
    if chosen is None:
        raise table.error(f"output_type is {kinds}, but a density needs one of {', '.join(_LAYOUTS)}.")
    if len(present) > 1:
        warn(
            f"{table.source}: of the output types {kinds}, only {chosen!r} is used.",
            code="several-output-types",
        )
    table = table.take(np.array([text.casefold() == chosen for text in texts])[codes])
    return _without_seasonal_targets(table)


def _without_seasonal_targets(table: Table) -> Table:
    """Drop targets such as the season's peak, which have neither a horizon nor a date and so have no path."""
    times = [name for role in (names.HORIZON, names.DATE) if (name := table.find(*role))]
    if not (table.find("target") and times):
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
        raise table.error(f"the target {seasonal} has no {times[0]}, so it has no path to simulate.")
    warn(f"{table.source}: the target {seasonal} has no {times[0]}, and is left out.", code="seasonal-target")
    return table.take(has_path[codes])
