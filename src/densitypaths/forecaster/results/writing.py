"""Write from Python what the command would."""

import os
from typing import Any

from densitypaths.errors import InputError
from densitypaths.forecaster.backtest import Backtest
from densitypaths.forecaster.projection import Transformation
from densitypaths.forecaster.results.backtest_page import backtest_files, backtest_section
from densitypaths.forecaster.results.output import Files, merged, write_files
from densitypaths.forecaster.results.remarks import remark_files
from densitypaths.forecaster.results.tables import transformation_files
from densitypaths.forecaster.series.by_series import BySeries


def write_results(
    result: Transformation | Backtest | BySeries[Transformation] | BySeries[Backtest],
    folder: str | os.PathLike[str],
) -> None:
    """Write the tables and figures, or the report, that the command would.

    Either every file is written or none is. Files of the same names are replaced, and no others are touched.

    Parameters
    ----------
    result : Transformation, Backtest, or a BySeries of either
        What `transform` or `evaluate` returned, for one series or for each.
    folder : path
        Where the files go. It is made if it does not exist.

    Examples
    --------
    >>> import os, pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.5, "sd": 1.0})
    >>> dp.write_results(dp.transform(dp.read_history(forecasts), "sum", ar1=0.5, draws=1024), "out")
    >>> sorted(os.listdir("out"))
    ['correlation.csv', 'densities.png', 'fan.png', 'quantiles.csv']
    """
    write_files(_of_several(result) if isinstance(result, BySeries) else _of_one(result), folder)


def _of_one(result: Transformation | Backtest) -> Files:
    if isinstance(result, Transformation):
        return transformation_files(result)
    return backtest_files([backtest_section(_checked(result))], False, [])


def _of_several(results: BySeries[Any]) -> Files:
    if all(isinstance(result, Transformation) for result in results.values()):
        files = merged(list(results), list(results.apply(transformation_files).values()))
    else:
        notes = [f"Series {series!r}: skipped. {error}" for series, error in results.skipped.items()]
        files = backtest_files([backtest_section(_checked(test)) for test in results.values()], True, notes)
    return {**files, **remark_files(results)}


def _checked(result: object) -> Backtest:
    if not isinstance(result, Backtest):
        raise InputError(f"Expected what transform or evaluate returns, not a {type(result).__name__}.")
    return result
