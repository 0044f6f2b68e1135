"""Run the commands: read the input, call the library, and write and print the results."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from densitypaths.cli.reporting import print_summaries, reporting, warning_texts
from densitypaths.cli.spelling import shell_quoted
from densitypaths.errors import InputError, listed, warn
from densitypaths.forecaster import backtest, transformation
from densitypaths.forecaster.example import example_files
from densitypaths.forecaster.history import History
from densitypaths.forecaster.hub.submission import submission
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.reading.reader import Reader, read_history
from densitypaths.forecaster.results.backtest_page import overview
from densitypaths.forecaster.results.figures import FigureOptions
from densitypaths.forecaster.results.output import Files, write_files
from densitypaths.forecaster.results.tables import Questions
from densitypaths.forecaster.results.writing import (
    Request,
    SeriesOutput,
    files_of,
    output_of,
    skipped_and_warning_files,
)
from densitypaths.forecaster.series.by_series import BySeries, RunOptions, run_each
from densitypaths.forecaster.series.histories import series_readings
from densitypaths.forecaster.series.messages import warn_if_origins_differ
from densitypaths.forecaster.series.workers import Workers
from densitypaths.forecaster.values import as_numbers

# Only some runs write these files, so one that is left from an earlier run could be mistaken for a new one.
_FILES_ABOUT_SERIES = ("skipped.csv", "warnings.csv")
_OPTIONAL_FILES = (
    "draws*.csv",
    "paths*.csv",
    "probabilities.csv",
    "fan*.png",
    "densities*.png",
    "correlation*.csv",
)


def transform(out: str, **options: Any) -> None:
    with reporting():
        request = _pop_request(options)
        if request.questions and not request.questions.has_target:
            options["target"] = "min" if request.questions.below else "max"
        outputs = _for_each_series(transformation.transform, request, dict(options))
        if isinstance(outputs, BySeries) and options["origin"] is None:
            warn_if_origins_differ(
                {series: output.origin for series, output in outputs.items() if output.origin}
            )
        files = files_of(outputs)
        _write(files, out, options, _OPTIONAL_FILES + _FILES_ABOUT_SERIES)
    print_summaries(_summaries(outputs), files, out)


def evaluate(out: str, **options: Any) -> None:
    with reporting() as caught:
        outputs = _for_each_series(backtest.evaluate, Request(), dict(options))
        files = files_of(outputs, warning_texts(caught))
        _write(files, out, options, _FILES_ABOUT_SERIES)
    overall = []
    if isinstance(outputs, BySeries) and len(outputs) > 1:
        overall = overview([output.section for output in outputs.values() if output.section])
    print_summaries(_summaries(outputs), files, out, overall)


def hub_samples(
    forecasts: str,
    actuals: str | None,
    tasks: str,
    out: str,
    origin: str | None,
    draws: int | None,
    **options: Any,
) -> None:
    with reporting():
        if Path(out).resolve().is_relative_to(Path(forecasts).resolve()):
            raise InputError(
                f"{out}: lies among the forecasts, whose file for the round would be lost. Choose another --out."
            )
        check_sampling(transformation.DRAWS, options["seed"])
        run_options, reading = _pop_run_options(options), _pop_reading_options(options)
        result = submission(forecasts, actuals, tasks, origin, draws, reading, options, run_options)
        files = {result.name: result.rows, **skipped_and_warning_files(result.series)}
        _write(files, out, {"forecasts": forecasts, "actuals": actuals, **options}, _FILES_ABOUT_SERIES)
    print_summaries({"": result.summary}, files, out)


def example(folder: str) -> None:
    files = example_files()
    with reporting():
        for name, table in files.items():
            path, content = Path(folder, name), table.to_csv(index=False, lineterminator="\n").encode()
            if path.is_file() and path.read_bytes() != content:
                raise InputError(f"{path}: exists, and would be overwritten. Choose another folder.")
        write_files(files, folder)
    forecasts, actuals = (shell_quoted(Path(folder, name).as_posix()) for name in files)
    click.echo(
        "Wrote simulated quarterly growth and its forecasts. Try:\n"
        f"densitypaths transform {forecasts} --actuals {actuals} --input growth --target annual-average"
    )


def _for_each_series(
    compute: Callable[..., Any], request: Request, options: dict[str, Any]
) -> SeriesOutput | BySeries[SeriesOutput]:
    """Read each series and call `compute` on its history, with the options that are not about reading."""
    target, weights = options.pop("target"), options.pop("weights")
    if (target is None) == (weights is None):
        raise InputError("Give either --target or --weights.")
    check_sampling(options["draws"], options["seed"])
    forecasts, actuals, by = (options.pop(name) for name in ("forecasts", "actuals", "by"))
    run_options, reading = _pop_run_options(options), _pop_reading_options(options)
    run = partial(_one_series, partial(compute, target=target or weights, **options), request)
    if not by:
        if run_options.skip_failing:
            raise InputError("--skip-failing needs --by.")
        return run(partial(read_history, forecasts, actuals, **reading))
    readings = series_readings(Reader.of(**reading), forecasts, actuals, by)
    return run_each({series: partial(run, read) for series, read in readings.items()}, run_options)


def _one_series(
    compute: Callable[[History], Any], request: Request, read: Callable[[], History]
) -> SeriesOutput:
    return output_of(compute(read()), request)


def _summaries(outputs: SeriesOutput | BySeries[SeriesOutput]) -> dict[str, str]:
    """Return each series' summary by its name, which is empty if there is only one series."""
    if isinstance(outputs, SeriesOutput):
        return {"": outputs.summary}
    return {name: output.summary for name, output in outputs.items()}


def _pop_request(options: dict[str, Any]) -> Request:
    """Remove the options for probabilities, figures and draws from `options`, and return what they ask for."""
    questions = Questions(
        below=as_numbers(options.pop("below"), "below"),
        above=as_numbers(options.pop("above"), "above"),
        consecutive=options.pop("consecutive"),
        count_observed=options.pop("count_observed"),
        has_target=bool(options["target"] or options["weights"]),
    )
    thresholds = (*questions.below, *questions.above)
    if questions.consecutive != 1 and not thresholds:
        raise InputError("--consecutive needs --below or --above.")
    if questions.count_observed and questions.consecutive == 1:
        raise InputError("--count-observed needs a --consecutive of 2 or more.")
    options["thresholds"] = as_numbers(options["thresholds"], "thresholds") or thresholds
    figure_options = FigureOptions(*map(options.pop, FigureOptions._fields))
    return Request(
        figure_options if options.pop("plots") else None,
        questions if thresholds else None,
        options.pop("save_draws"),
    )


def _pop_run_options(options: dict[str, Any]) -> RunOptions:
    return RunOptions(options.pop("skip_failing"), Workers(options.pop("cores"), may_fork=True))


def _pop_reading_options(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options.pop(name) for name in inspect.signature(read_history).parameters if name in options}


def _write(files: Files, out: str, options: Mapping[str, Any], stale_patterns: Sequence[str]) -> None:
    """Write the files, and warn if others that match the patterns are left from an earlier run."""
    inputs = [options[name] for name in ("forecasts", "actuals", "correlation") if options[name]]
    write_files(files, out, inputs)
    found = {path.name for pattern in stale_patterns for path in Path(out).glob(pattern)}
    if older := found - set(files) - {Path(path).name for path in inputs}:
        warn(
            f"In {out}, these files are left from an earlier run: {listed(sorted(older))}.",
            code="stale-files",
        )
