"""The files that hold a transformation."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from densitypaths.forecaster.projection import Transformation, projection_of


def transformation_files(result: Transformation, draws: bool = False, plots: bool = True) -> dict[str, Any]:
    projection = projection_of(result)
    files: dict[str, Any] = {
        "quantiles.csv": result.quantiles,
        "correlation.csv": result.correlation.reset_index(),
    }
    if plots:
        from densitypaths.forecaster.results import figures  # matplotlib is slow to import

        files["fan.png"] = figures.png(figures.fan, projection)
        files["densities.png"] = figures.png(figures.densities, projection)
    if draws:
        long = result.draws.reset_index().melt(["method", "draw"], var_name="target")
        long.insert(0, "origin", projection.origin.label)
        files["draws.csv"] = long[["origin", "target", "method", "draw", "value"]]
        files["paths.csv"] = result.paths.reset_index()
    return files


def probabilities(
    result: Transformation, below: Sequence[float], above: Sequence[float], consecutive: int
) -> pd.DataFrame:
    """Each event along the path; along the targets, if there are enough; and for each target alone."""
    projection, rows = projection_of(result), []
    runs = ["path", "targets"] if len(projection.names) >= max(consecutive, 2) else ["path"]
    how_often = f" {consecutive} times in a row" if consecutive > 1 else " at least once"
    subjects = [(over, consecutive, how_often) for over in runs] + [
        (name, 1, "") for name in projection.names
    ]
    for side, thresholds in (("below", below), ("above", above)):
        for threshold in thresholds:
            for over, run, wording in subjects:
                chances = result.probability(**{side: threshold}, consecutive=run, over=over)
                event = f"{side} {threshold:g}{wording}"
                rows += [(projection.origin.label, over, event, *cell) for cell in chances.items()]
    return pd.DataFrame(rows, columns=["origin", "target", "event", "method", "probability"])
