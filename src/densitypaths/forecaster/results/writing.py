"""Turn results into files. `write_results` and the command both do it here, so their files are the same."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from densitypaths.errors import InputError, warn
from densitypaths.forecaster.backtest import Backtest
from densitypaths.forecaster.projection import Transformation, simulation_of, summarise
from densitypaths.forecaster.results import figures
from densitypaths.forecaster.results.backtest_page import Section, backtest_page, backtest_section
from densitypaths.forecaster.results.figures import FigureOptions
from densitypaths.forecaster.results.output import Files, as_cell, merge_series_files, write_files
from densitypaths.forecaster.results.tables import Questions, draw_tables, probability_tables
from densitypaths.forecaster.series.by_series import BySeries
from densitypaths.forecaster.series.messages import DatedOrigin
from densitypaths.forecaster.values import as_numbers


def write_results(
    result: Transformation | Backtest | BySeries[Transformation] | BySeries[Backtest],
    folder: str | os.PathLike[str],
    *,
    title: str | None = None,
    comparison: bool = True,
    sample_paths: bool = True,
    thresholds: float | Sequence[float] = (),
    year_ticks: bool | None = None,
) -> None:
    """Write a result's tables and figures, or a backtest's report, as the command does.

    Either every file is written or none is. Files of the same names are replaced, and no others are touched.
    The keyword arguments apply to the two figures of a transformation.

    Parameters
    ----------
    result : Transformation, Backtest, or a BySeries of either
        What `transform` or `evaluate` returned, for one series or for each.
    folder : path
        Where the files go. It is made if it does not exist.
    title : str, optional
        The figures' title, or ``""`` for none. With several series, each one's name is put before it.
    comparison : bool, default True
        Draw the density of independent draws beside the copula's.
    sample_paths : bool, default True
        Draw three paths through the fan.
    thresholds : float or sequence of float, optional
        Values to draw as lines, in each panel whose values come near them.
    year_ticks : bool, optional
        Put the ticks of the fan chart at the starts of years, instead of at periods. By default this is done if
        three or more years start within the chart.

    Examples
    --------
    >>> import os, pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.5, "sd": 1.0})
    >>> dp.write_results(dp.transform(dp.read_history(forecasts), "sum", ar1=0.5, draws=1024), "out")
    >>> sorted(os.listdir("out"))
    ['correlation.csv', 'densities.png', 'fan.png', 'quantiles.csv']
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"The folder must be a path, not {folder!r}.")
    title = None if title is None else str(title)
    request = Request(
        FigureOptions(title, comparison, sample_paths, as_numbers(thresholds, "thresholds"), year_ticks)
    )
    if isinstance(result, BySeries):
        notes = [f"Series {series!r}: skipped. {error}" for series, error in result.skipped.items()]
        files = files_of(result.apply(output_of, request), notes)
    else:
        files = files_of(output_of(result, request))
    if "report.html" in files and request.figure_options != FigureOptions():
        warn(
            "The options for figures have no effect on a backtest's report.",
            code="no-effect-of-figure-options",
        )
    write_files(files, folder)


@dataclass(frozen=True)
class Request:
    """The output that is wanted of a transformation, in addition to its quantiles and its correlation matrix."""

    figure_options: FigureOptions | None = None  # None for no figures
    questions: Questions | None = None
    save_draws: bool = False


class SeriesOutput(NamedTuple):
    """The summary and the files of one series. It is small enough to send between processes."""

    summary: str
    files: Files
    section: Section | None = None  # for a backtest: the series' section of the report
    origin: DatedOrigin | None = None  # for a transformation: the origin that it is from


def output_of(result: Transformation | Backtest, request: Request) -> SeriesOutput:
    """Return the summary and the files of one series' result."""
    if isinstance(result, Backtest):
        tables = {
            "scores.csv": result.scores,
            "calibration.csv": result.calibration,
            "records.csv": result.records,
        }
        return SeriesOutput(repr(result), tables, backtest_section(result))
    if not isinstance(result, Transformation):
        raise InputError(f"Expected what transform or evaluate returns, not a {type(result).__name__}.")
    simulation, printed_tables = simulation_of(result), []
    files: dict[str, Any] = {
        "quantiles.csv": result.quantiles,
        "correlation.csv": result.correlation.reset_index(),
    }
    if request.figure_options:
        for name, draw in (("fan.png", figures.fan), ("densities.png", figures.densities)):
            files[name] = figures.png(draw, simulation, request.figure_options)
    if request.save_draws:
        files |= draw_tables(result)
    if request.questions:
        files["probabilities.csv"], printed = probability_tables(simulation, request.questions)
        printed_tables.append(printed)
    return SeriesOutput(summarise(result, printed_tables), files, origin=DatedOrigin.of(simulation.origin))


def files_of(outputs: SeriesOutput | BySeries[SeriesOutput], notes: Sequence[str] = ()) -> Files:
    """Return all the files of a run of one or several series. A backtest's report shows the `notes`."""
    if isinstance(outputs, SeriesOutput):
        all_outputs, files = [outputs], outputs.files
    else:
        all_outputs = list(outputs.values())
        files = {
            **merge_series_files(list(outputs), [output.files for output in all_outputs]),
            **skipped_and_warning_files(outputs),
        }
    sections = [output.section for output in all_outputs if output.section]
    return {"report.html": backtest_page(sections, notes), **files} if sections else files


def skipped_and_warning_files(results: BySeries[Any]) -> Files:
    """Return skipped.csv and warnings.csv for a run of several series, leaving out a table that has no rows."""
    tables = {
        "skipped.csv": pd.DataFrame(results.skipped.items(), columns=["series", "reason"]),
        "warnings.csv": results.warnings,
    }
    return {name: table.map(as_cell) for name, table in tables.items() if len(table)}
