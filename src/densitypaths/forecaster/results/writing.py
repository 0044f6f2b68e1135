"""Turn results into files, in the one way that both Python and the command take."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from densitypaths.errors import InputError, warn
from densitypaths.forecaster.backtest import Backtest
from densitypaths.forecaster.projection import Transformation, projection_of
from densitypaths.forecaster.results import figures
from densitypaths.forecaster.results.backtest_page import Section, backtest_page, backtest_section
from densitypaths.forecaster.results.figures import Look
from densitypaths.forecaster.results.output import Files, as_cell, merged, write_files
from densitypaths.forecaster.results.tables import Events, draw_tables, probabilities
from densitypaths.forecaster.series.by_series import BySeries
from densitypaths.forecaster.series.messages import DatedOrigin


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
    """Write the tables and figures, or the report, that the command would.

    Either every file is written or none is. Files of the same names are replaced, and no others are touched.
    The keywords shape the two figures of a transformation.

    Parameters
    ----------
    result : Transformation, Backtest, or a BySeries of either
        What `transform` or `evaluate` returned, for one series or for each.
    folder : path
        Where the files go. It is made if it does not exist.
    title : str, optional
        The figures' title, or ``""`` for none. Among several series, each one's name leads it.
    comparison : bool, default True
        Draw the density of independent draws beside the copula's.
    sample_paths : bool, default True
        Draw three paths through the fan.
    thresholds : float or sequence of float, optional
        Values to draw as lines, in each panel whose values come near them.
    year_ticks : bool, optional
        Tick the fan's axis at the starts of years, and not by period. By default, if it shows three or more.

    Examples
    --------
    >>> import os, pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2], "mean": 0.5, "sd": 1.0})
    >>> dp.write_results(dp.transform(dp.read_history(forecasts), "sum", ar1=0.5, draws=1024), "out")
    >>> sorted(os.listdir("out"))
    ['correlation.csv', 'densities.png', 'fan.png', 'quantiles.csv']
    """
    request = Request(Look(title, comparison, sample_paths, figures.as_thresholds(thresholds), year_ticks))
    if isinstance(result, BySeries):
        notes = [f"Series {series!r}: skipped. {error}" for series, error in result.skipped.items()]
        files = files_of(result.apply(part_of, request), notes)
    else:
        files = files_of(part_of(result, request))
    if "report.html" in files and request.look != Look():
        warn("The options for figures have no effect on a backtest's report.")
    write_files(files, folder)


@dataclass(frozen=True)
class Request:
    """What is wanted of a transformation, beside its quantiles and its matrix."""

    look: Look | None = None  # None for no figures
    events: Events | None = None
    save_draws: bool = False


class Part(NamedTuple):
    """One series' share of the output. It holds no paths, so it is cheap to send between processes."""

    summary: str
    files: Files
    section: Section | None = None  # of a backtest's page
    origin: DatedOrigin | None = None  # of a transformation


def part_of(result: Transformation | Backtest, request: Request) -> Part:
    if isinstance(result, Backtest):
        tables = {
            "scores.csv": result.scores,
            "calibration.csv": result.calibration,
            "records.csv": result.records,
        }
        return Part(repr(result), tables, backtest_section(result))
    if not isinstance(result, Transformation):
        raise InputError(f"Expected what transform or evaluate returns, not a {type(result).__name__}.")
    summary = repr(result)
    files: dict[str, Any] = {
        "quantiles.csv": result.quantiles,
        "correlation.csv": result.correlation.reset_index(),
    }
    if request.look:
        for name, draw in (("fan.png", figures.fan), ("densities.png", figures.densities)):
            files[name] = figures.png(draw, projection_of(result), request.look)
    if request.save_draws:
        files |= draw_tables(result)
    if request.events:
        table = files["probabilities.csv"] = probabilities(result, request.events)
        chances = table.set_index(["event", "target", "method"])["probability"].unstack(sort=False)
        summary += "\n" + chances.to_string(float_format="{:.3f}".format)
    return Part(summary, files, origin=DatedOrigin.of(projection_of(result).origin))


def files_of(parts: Part | BySeries[Part], notes: Sequence[str] = ()) -> Files:
    """Of one series or of several. A backtest's page shows the notes."""
    if isinstance(parts, Part):
        each, files = [parts], parts.files
    else:
        each = list(parts.values())
        files = {**merged(list(parts), [part.files for part in each]), **remark_files(parts)}
    sections = [part.section for part in each if part.section]
    return {"report.html": backtest_page(sections, notes), **files} if sections else files


def remark_files(done: BySeries[Any]) -> Files:
    """What a run of many series left out and warned of. Each is written only if it has rows."""
    tables = {
        "skipped.csv": pd.DataFrame(done.skipped.items(), columns=["series", "reason"]),
        "warnings.csv": done.warnings,
    }
    return {name: table.map(as_cell) for name, table in tables.items() if len(table)}
