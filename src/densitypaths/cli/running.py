"""What each command does: it reads, computes and writes. An option goes to the library's argument of its name."""

import inspect
import shlex
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from densitypaths.cli.reporting import messages, print_summaries, reporting
from densitypaths.errors import InputError, listed, warn
from densitypaths.forecaster import backtest, transformation
from densitypaths.forecaster.example import example_files
from densitypaths.forecaster.history import History
from densitypaths.forecaster.hub.submission import submission
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.reading.reader import Reader, read_history
from densitypaths.forecaster.results.backtest_page import overview
from densitypaths.forecaster.results.figures import Look, as_thresholds
from densitypaths.forecaster.results.output import Files, write_files
from densitypaths.forecaster.results.tables import Events
from densitypaths.forecaster.results.writing import Part, Request, files_of, part_of, remark_files
from densitypaths.forecaster.series.by_series import BySeries, Policy, run_each
from densitypaths.forecaster.series.histories import series_readings
from densitypaths.forecaster.series.messages import warn_of_older_origins
from densitypaths.forecaster.series.workers import Workers

# Files that only some runs write, so that one left from an earlier run could pass for this one's.
_OF_SOME_SERIES = ("skipped.csv", "warnings.csv")
_ON_REQUEST = (
    "draws*.csv",
    "paths*.csv",
    "probabilities.csv",
    "fan*.png",
    "densities*.png",
    "correlation*.csv",
)


def transform(out: str, **options: Any) -> None:
    with reporting():
        request = _take_request(options)
        if request.events and not (options["target"] or options["weights"]):
            options["target"] = "min" if request.events.below else "max"
        options["quantiles"] = options["quantiles"] or ()
        parts = _for_each_series(transformation.transform, request, dict(options))
        if isinstance(parts, BySeries) and options["origin"] is None:
            warn_of_older_origins({series: part.origin for series, part in parts.items() if part.origin})
        files = files_of(parts)
        _write(files, out, options, _ON_REQUEST + _OF_SOME_SERIES)
    print_summaries(_summaries(parts), files, out)


def evaluate(out: str, **options: Any) -> None:
    with reporting() as caught:
        parts = _for_each_series(backtest.evaluate, Request(), dict(options))
        files = files_of(parts, messages(caught))
        _write(files, out, options, _OF_SOME_SERIES)
    sections = [] if isinstance(parts, Part) else [part.section for part in parts.values() if part.section]
    print_summaries(_summaries(parts), files, out, overview(sections) if len(sections) > 1 else ())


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
        policy, reading = _take_policy(options), _take_reading(options)
        made = submission(forecasts, actuals, tasks, origin, draws, reading, options, policy)
        files = {made.name: made.rows, **remark_files(made.series)}
        _write(files, out, {"forecasts": forecasts, "actuals": actuals, **options}, _OF_SOME_SERIES)
    print_summaries({"": made.summary}, files, out)


def example(folder: str) -> None:
    files = example_files()
    with reporting():
        for name, table in files.items():
            path, content = Path(folder, name), table.to_csv(index=False, lineterminator="\n").encode()
            if path.is_file() and path.read_bytes() != content:
                raise InputError(f"{path}: exists, and would be overwritten. Choose another folder.")
        write_files(files, folder)
    forecasts, actuals = (shlex.quote(Path(folder, name).as_posix()) for name in files)
    click.echo(
        "Wrote simulated quarterly growth and its forecasts. Try:\n"
        f"densitypaths transform {forecasts} --actuals {actuals} --input growth --target annual-average"
    )


def _for_each_series(
    compute: Callable[..., Any], request: Request, options: dict[str, Any]
) -> Part | BySeries[Part]:
    """`compute` gets a history, and the options that are not taken here."""
    target, weights = options.pop("target"), options.pop("weights")
    if (target is None) == (weights is None):
        raise InputError("Give either --target or --weights.")
    check_sampling(options["draws"], options["seed"])
    forecasts, actuals, by = (options.pop(name) for name in ("forecasts", "actuals", "by"))
    policy, reading = _take_policy(options), _take_reading(options)
    run = partial(_one_series, partial(compute, target=target or weights, **options), request)
    if not by:
        if policy.skip_failing:
            raise InputError("--skip-failing goes with --by.")
        return run(partial(read_history, forecasts, actuals, **reading))
    readings = series_readings(Reader.of(**reading), forecasts, actuals, by)
    return run_each({series: partial(run, read) for series, read in readings.items()}, policy)


def _one_series(compute: Callable[[History], Any], request: Request, read: Callable[[], History]) -> Part:
    return part_of(compute(read()), request)


def _summaries(parts: Part | BySeries[Part]) -> dict[str, str]:
    """A lone series has the name ""."""
    return (
        {"": parts.summary}
        if isinstance(parts, Part)
        else {name: part.summary for name, part in parts.items()}
    )


def _take_request(options: dict[str, Any]) -> Request:
    events = Events(*map(options.pop, Events._fields))
    thresholds = (*events.below, *events.above)
    if events.consecutive != 1 and not thresholds:
        raise InputError("--consecutive goes with --below or --above.")
    if events.count_observed and events.consecutive == 1:
        raise InputError("--count-observed goes with a --consecutive of 2 or more.")
    options["thresholds"] = as_thresholds(options["thresholds"] or thresholds)
    look = Look(*map(options.pop, Look._fields))
    return Request(
        look if options.pop("plots") else None, events if thresholds else None, options.pop("save_draws")
    )


def _take_policy(options: dict[str, Any]) -> Policy:
    return Policy(options.pop("skip_failing"), Workers(options.pop("cores"), may_fork=True))


def _take_reading(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options.pop(name) for name in inspect.signature(read_history).parameters if name in options}


def _write(files: Files, out: str, options: Mapping[str, Any], may_be_older: Sequence[str]) -> None:
    inputs = [options[name] for name in ("forecasts", "actuals", "correlation") if options[name]]
    write_files(files, out, inputs)
    found = {path.name for pattern in may_be_older for path in Path(out).glob(pattern)}
    if older := found - set(files) - {Path(path).name for path in inputs}:
        warn(f"In {out}, these are not from this run: {listed(sorted(older))}.")
