"""The files that hold a transformation or a backtest."""

import os
from collections.abc import Sequence
from typing import Any

import pandas as pd

from densitypaths.display import pages
from densitypaths.forecaster.backtest import Backtest
from densitypaths.forecaster.results import figures
from densitypaths.forecaster.results.output import Files, merged, write_files
from densitypaths.forecaster.transformation import Transformation


def write_results(result: Transformation | Backtest, folder: str | os.PathLike[str]) -> None:
    """Write the tables and figures, or the report, that the command would."""
    files = (
        transformation_files(result)
        if isinstance(result, Transformation)
        else backtest_files([result], False, [])
    )
    write_files(files, folder)


def transformation_files(result: Transformation, draws: bool = False, plots: bool = True) -> dict[str, Any]:
    files: dict[str, Any] = {
        "quantiles.csv": result.quantiles,
        "correlation.csv": result.correlation.reset_index(),
    }
    if plots:
        files |= {
            "fan.png": figures.png(figures.fan, result),
            "densities.png": figures.png(figures.densities, result),
        }
    if draws:
        long = result.draws.reset_index().melt(["method", "draw"], var_name="target")
        long.insert(0, "origin", result.quantiles["origin"].iloc[0])
        files |= {
            "draws.csv": long[["origin", "target", "method", "draw", "value"]],
            "paths.csv": result.paths.reset_index(),
        }
    return files


def probabilities(
    result: Transformation, below: Sequence[float], above: Sequence[float], consecutive: int
) -> pd.DataFrame:
    """Each event along the path; along the targets, if there are enough; and for each target alone."""
    names, rows = result._names, []
    subjects = ["path", *(["targets"] if len(names) >= max(consecutive, 2) else []), *names]
    for side, thresholds in (("below", below), ("above", above)):
        for threshold in thresholds:
            for over in subjects:
                run = 1 if over in names else consecutive
                event = f"{side} {threshold:g}" + (
                    "" if over in names else f" {run} times in a row" if run > 1 else " at least once"
                )
                chances = result.probability(**{side: threshold}, consecutive=run, over=over)
                rows += [(result.quantiles["origin"].iloc[0], over, event, *cell) for cell in chances.items()]
    return pd.DataFrame(rows, columns=["origin", "target", "event", "method", "probability"])


def backtest_files(backtests: Sequence[Backtest], several: bool, notes: Sequence[str]) -> Files:
    tables = [
        {"scores.csv": test.scores, "calibration.csv": test.calibration, "records.csv": test.records}
        for test in backtests
    ]
    sections = [
        {
            "series": test._history._series,
            "target": test._target.name,
            "test": test,
            "verdicts": test._verdicts,
            "pits": figures.png(figures.pits, test),
            "matrix": figures.png(figures.correlation, test),
        }
        for test in backtests
    ]
    page = pages.render(__package__, "backtest.html", sections=sections, notes=notes).encode()
    return {
        "report.html": page,
        **(merged([test._history._series for test in backtests], tables) if several else tables[0]),
    }
